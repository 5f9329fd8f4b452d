//! Peaks against a wall: a greatest possible age cannot fall below the oldest virtual age in the records, which
//! itself moves with the other parameters. The likelihood may rise all the way to it, and a plain climb stalls there.

use std::cell::Cell;

use nalgebra::{DMatrix, DVector};

use super::space::{Space, Surface};
use crate::model::{Likelihood, Scale};
use crate::numeric::{Function, Optimum, Real, derivatives, maximise};

/// The climb keeps this far from the wall, where derivatives lose their digits.
const CLEARANCE: f64 = 1e-6;

/// A point this close to the wall is against it.
const TOUCHING: f64 = 1e-4;

/// The wall's slopes are differences over this step.
const STEP: f64 = 1e-5;

/// About a standard error of a coordinate.
const BROAD_STEP: f64 = 0.1;

/// The curvature given to a peak across its wall, which keeps its uncertainty along the wall.
const STIFFNESS: f64 = 1e6;

/// A climb gives up once it has looked for the wall in this many observations, or this many times if that is more.
const BUDGET: usize = 4_000_000;
const FEWEST_PROBES: usize = 3000;

/// The log-likelihood along the wall, over the other coordinates.
pub struct Wall<'a, L> {
    surface: Surface<'a, L>,
    /// The coordinate that the wall holds up.
    pub slot: usize,
    /// Where the wall was met.
    met_at: Vec<f64>,
    probes_left: Cell<usize>,
}

impl<'a, L: Likelihood> Wall<'a, L> {
    /// The wall that stops a positive parameter with no upper bound from falling, if the point is against one.
    pub fn at_point(likelihood: &'a L, space: &'a Space, point: &[f64]) -> Option<Self> {
        let surface = Surface { space, likelihood };
        let is_held_up = |&slot: &usize| {
            let (parameter, mut lower) = (&space.parameters[space.free[slot]], point.to_vec());
            lower[slot] -= TOUCHING;
            matches!(parameter.scale, Scale::Log { .. })
                && parameter.bounds.1 == f64::INFINITY
                && !surface.at(&lower).is_finite()
        };
        let slot = (0..point.len()).find(is_held_up)?;
        let probes_left = Cell::new(FEWEST_PROBES.max(BUDGET / likelihood.work().max(1)));
        Some(Self { surface, slot, met_at: point.into(), probes_left })
    }

    /// The top of the wall, uphill of where it was met. If the likelihood there rises away from the wall, the top is
    /// no peak, and is not marked as converged.
    fn climb(&self) -> Option<Optimum> {
        let bounds = self.without(&self.surface.space.bounds);
        let mut top = maximise(self, &self.without(&self.met_at), &bounds, 1e-6)?;
        let (height, slopes) = self.plane(&top.point)?;
        let away = self.surface.at(&self.with(&top.point, height + TOUCHING));
        let normal = DVector::from_vec(self.with(&slopes, -1.0));
        top.at.hessian = self.broad_hessian(&top.point, &bounds).unwrap_or(top.at.hessian);
        top.point = self.with(&top.point, height);
        top.at.gradient = top.at.gradient.insert_row(self.slot, 0.0);
        top.at.hessian = top.at.hessian.insert_row(self.slot, 0.0).insert_column(self.slot, 0.0)
            - STIFFNESS * &normal * normal.transpose();
        top.converged &= away <= top.at.value;
        top.shortfall = 0.0;
        Some(top)
    }

    /// From the slopes some way to each side, which take in the wall's own curvature and its corners.
    fn broad_hessian(&self, others: &[f64], bounds: &[(f64, f64)]) -> Option<DMatrix<f64>> {
        let mut hessian = DMatrix::zeros(others.len(), others.len());
        for (along, &(low, high)) in bounds.iter().enumerate() {
            let ends = [(others[along] - BROAD_STEP).max(low), (others[along] + BROAD_STEP).min(high)];
            let [before, after] = ends.map(|end| {
                let mut moved = others.to_vec();
                moved[along] = end;
                Some(derivatives(self, &moved)).filter(|at| at.is_finite())
            });
            hessian.set_column(along, &((after?.gradient - before?.gradient) / (ends[1] - ends[0])));
        }
        Some((&hessian + hessian.transpose()) / 2.0)
    }

    fn without<T: Copy>(&self, all: &[T]) -> Vec<T> {
        [&all[..self.slot], &all[self.slot + 1..]].concat()
    }

    fn with<T: Copy>(&self, others: &[T], own: T) -> Vec<T> {
        [&others[..self.slot], &[own], &others[self.slot..]].concat()
    }

    /// The lowest possible value of the coordinate, by bisection from a guess that is good to about `reach`.
    fn foot(&self, others: &[f64], guess: f64, reach: f64) -> Option<f64> {
        if self.probes_left.get() == 0 {
            return None;
        }
        let is_possible = |own: f64| {
            self.probes_left.set(self.probes_left.get().saturating_sub(1));
            self.surface.at(&self.with(others, own)).is_finite()
        };
        let reaches =
            || std::iter::successors(Some(reach), |reach| Some(4.0 * reach)).take_while(|&it| it < 40.0);
        let mut high = reaches().map(|reach| guess + reach).find(|&own| is_possible(own))?;
        let mut low = reaches().map(|reach| guess - reach).find(|&own| !is_possible(own))?;
        while high - low > 1e-6 * STEP {
            let middle = 0.5 * (low + high);
            *(if is_possible(middle) { &mut high } else { &mut low }) = middle;
        }
        Some(high)
    }

    /// The coordinate just clear of the wall, and its slope along each of the others.
    fn plane(&self, others: &[f64]) -> Option<(f64, Vec<f64>)> {
        let foot = self.foot(others, self.met_at[self.slot], 0.01)?;
        let bounds = self.without(&self.surface.space.bounds);
        let slope = |along: usize| {
            let (step, mut moved) =
                (if others[along] + STEP > bounds[along].1 { -STEP } else { STEP }, others.to_vec());
            moved[along] += step;
            Some((self.foot(&moved, foot, STEP)? - foot) / step)
        };
        Some((foot + CLEARANCE, (0..others.len()).map(slope).collect::<Option<_>>()?))
    }
}

impl<L: Likelihood> Function for Wall<'_, L> {
    /// The Hessian leaves out the wall's own curvature.
    fn at<R: Real>(&self, others: &[R]) -> R {
        let values: Vec<f64> = others.iter().map(|other| other.value()).collect();
        let Some((height, slopes)) = self.plane(&values) else { return f64::NEG_INFINITY.into() };
        let rises = others.iter().zip(slopes).map(|(&other, slope)| (other - other.value()) * slope);
        self.surface.at(&self.with(others, rises.fold(R::from(height), |own, rise| own + rise)))
    }
}

/// From where a climb has stalled against a wall, the peak along it or beyond its top.
pub fn follow(likelihood: &impl Likelihood, space: &Space, stalled: &Optimum) -> Option<Optimum> {
    let top = Wall::at_point(likelihood, space, &stalled.point)?.climb()?;
    let inland = (!top.converged).then(|| space.climb(likelihood, &top.point, 1e-6)).flatten();
    let peak = inland.filter(|peak| peak.at.value > top.at.value + 1e-3).unwrap_or(top);
    (peak.at.value > stalled.at.value - 1e-3).then_some(peak)
}
