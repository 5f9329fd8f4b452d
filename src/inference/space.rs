//! The box in which the free parameters are searched, and the way from it to their values.

use nalgebra::DMatrix;

use crate::model::{Likelihood, Multiplier, Parameter, Scale};
use crate::numeric::{Function, Optimum, Real, count_steps, is_overspent, maximise, maximise_like};

/// The search keeps this far inside a bound, where derivatives can be infinite.
const MARGIN: f64 = 1e-9;

/// What a step of the search costs besides its likelihood, in observations.
const OVERHEAD: usize = 20;

#[derive(Clone, Debug)]
pub struct Space {
    pub parameters: Vec<Parameter>,
    /// The index of the parameter behind each coordinate.
    pub free: Vec<usize>,
    pub bounds: Vec<(f64, f64)>,
}

impl Space {
    pub fn new(parameters: Vec<Parameter>) -> Self {
        let free: Vec<usize> = (0..parameters.len()).filter(|&i| parameters[i].held.is_none()).collect();
        let bounds = free.iter().map(|&i| box_sides(&parameters[i])).collect();
        Self { parameters, free, bounds }
    }

    /// The same space with one more parameter held at a working value.
    pub fn holding(&self, index: usize, value: f64) -> Self {
        let mut parameters = self.parameters.clone();
        parameters[index].held = Some(value);
        Self::new(parameters)
    }

    /// The working values of all the parameters.
    pub fn values<R: Real>(&self, point: &[R]) -> Vec<R> {
        let mut values: Vec<R> = self.parameters.iter().map(|p| p.held.unwrap_or_default().into()).collect();
        // Those that lean or are multiplied come last, when the ones they rest on are known.
        for leaning in [false, true] {
            for (&index, &coordinate) in self.free.iter().zip(point) {
                let parameter = &self.parameters[index];
                if let Some(multiplier) = &parameter.multiplier {
                    if leaning {
                        values[index] = within_bounds(parameter, coordinate / multiplier.at(&values));
                    }
                } else if leans(parameter).is_empty() != leaning {
                    let own = leans(parameter)
                        .iter()
                        .fold(coordinate, |own, &(on, weight)| own - values[on] * weight);
                    values[index] = parameter.scale.working(own);
                }
            }
        }
        values
    }

    /// The point of the box nearest these working values.
    pub fn point(&self, values: &[f64]) -> Vec<f64> {
        let coordinate = |&index: &usize| {
            let parameter = &self.parameters[index];
            let lean: f64 = leans(parameter).iter().map(|&(on, weight)| values[on] * weight).sum();
            parameter.scale.coordinate(values[index]) * parameter.multiplier_at(values) + lean
        };
        self.inside(self.free.iter().map(coordinate))
    }

    pub fn inside(&self, point: impl IntoIterator<Item = f64>) -> Vec<f64> {
        point.into_iter().zip(&self.bounds).map(|(x, &(low, high))| x.max(low).min(high)).collect()
    }

    pub fn climb(&self, likelihood: &impl Likelihood, start: &[f64], tolerance: f64) -> Option<Optimum> {
        maximise(&Surface { space: self, likelihood }, start, &self.bounds, tolerance)
            .filter(|_| !is_overspent())
    }

    /// The same from near a known peak, whose Hessian spares most of the work if the likelihood is smooth there.
    pub fn climb_again(
        &self,
        likelihood: &impl Likelihood,
        start: &[f64],
        hessian: Option<&DMatrix<f64>>,
    ) -> Option<Optimum> {
        const TOLERANCE: f64 = 1e-5;
        match hessian {
            Some(hessian) => {
                maximise_like(&Surface { space: self, likelihood }, (start, hessian), &self.bounds, TOLERANCE)
            }
            None => self.climb(likelihood, start, TOLERANCE),
        }
    }
}

/// A bound on the parameter itself is a side of the box only if its coordinate is its own.
fn leans(parameter: &Parameter) -> &[(usize, f64)] {
    if parameter.bounds == parameter.limits { &parameter.centred_on } else { &[] }
}

/// A multiplied coordinate has room to reach its far bound at the greatest multiplier.
fn box_sides(parameter: &Parameter) -> (f64, f64) {
    let (low, high) = coordinate_bounds(parameter);
    let most = parameter.multiplier.as_ref().map_or(1.0, Multiplier::greatest);
    (low * most, high * most)
}

/// At a lesser multiplier the box runs past the far bound, where the value stops.
fn within_bounds<R: Real>(parameter: &Parameter, own: R) -> R {
    let (low, high) = coordinate_bounds(parameter);
    let is_beyond = own.value().abs() > high.max(-low);
    parameter.scale.working(if is_beyond { own.value().max(low).min(high).into() } else { own })
}

pub fn coordinate_bounds(parameter: &Parameter) -> (f64, f64) {
    let reach = if matches!(parameter.scale, Scale::Log { .. }) { 40.0 } else { f64::INFINITY };
    let side = |bound: f64| {
        let coordinate = parameter.scale.coordinate(parameter.working(bound));
        if coordinate.is_finite() { coordinate } else { reach.copysign(coordinate) }
    };
    (side(parameter.bounds.0) + MARGIN, side(parameter.bounds.1) - MARGIN)
}

/// The log-likelihood over the box.
pub struct Surface<'a, L> {
    pub space: &'a Space,
    pub likelihood: &'a L,
}

impl<L: Likelihood> Function for Surface<'_, L> {
    fn at<R: Real>(&self, point: &[R]) -> R {
        if is_overspent() {
            return R::from(f64::NEG_INFINITY);
        }
        count_steps::<R>(self.likelihood.work().saturating_add(OVERHEAD));
        self.likelihood.log_likelihood(&self.space.values(point))
    }
}
