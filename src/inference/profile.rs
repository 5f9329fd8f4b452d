//! The likelihood profile: the best that the other parameters can do for each value of one.

use nalgebra::DMatrix;

use super::space::coordinate_bounds;
use super::{Fit, Interval, IntervalMethod};
use crate::model::{Likelihood, Scale};
use crate::numeric::{Meter, Z_95, find_root, within};

impl Fit {
    /// The profile log-likelihood at each working value of a parameter; −∞ where the records are
    /// impossible. The values rise, and are walked outwards from the fit.
    pub fn profile(&self, likelihood: &impl Likelihood, index: usize, values: &[f64]) -> Vec<f64> {
        let mut heights = vec![f64::NEG_INFINITY; values.len()];
        let middle = values.partition_point(|&value| value < self.values[index]);
        for outward in [(middle..values.len()).collect::<Vec<_>>(), (0..middle).rev().collect()] {
            let mut walker = Walker::new(self, likelihood, index);
            for position in outward {
                heights[position] = walker.height(values[position]);
            }
        }
        heights
    }

    /// Replaces the intervals by the values whose profile lies within χ²₁(95%)/2 of the peak.
    pub fn use_profile_intervals(&mut self, likelihood: &impl Likelihood) {
        self.use_profile_intervals_of(likelihood, &self.space.free.clone());
    }

    /// The same for the free parameters at these positions alone.
    pub fn use_profile_intervals_of(&mut self, likelihood: &impl Likelihood, positions: &[usize]) {
        let errors = self.standard_errors(|values| {
            values
                .iter()
                .zip(self.definitions())
                .map(|(&value, parameter)| parameter.scale.coordinate(value))
                .collect()
        });
        let meter = Meter::start();
        for &index in positions {
            if self.converged && self.estimate(index).identified {
                let step = if errors[index] > 0.0 { (Z_95 * errors[index]).min(10.0) } else { 0.1 };
                let limits = || [-step, step].map(|step| self.profile_limit(likelihood, index, step));
                let Some(limits) = within(self.allowance - meter.seconds(), limits) else {
                    self.search_seconds += meter.seconds();
                    return self
                        .warnings
                        .push("profile intervals are too slow for this model, so some are Wald's".into());
                };
                let estimate = &mut self.parameters.0[index].1;
                [estimate.lower, estimate.upper] = limits.map(|limit| limit.is_finite().then_some(limit));
                estimate.interval = Some(IntervalMethod::Profile);
            }
        }
    }

    /// For a parameter that has run off to infinity, such as the coefficient of a group with no failure: its profile
    /// interval, in reported values. One end is the bound that it ran to, and the estimate is where the search stopped.
    /// `None` for any other parameter, or if the records limit it on neither side.
    pub fn one_sided_interval(&self, likelihood: &impl Likelihood, index: usize) -> Option<Interval> {
        let (parameter, estimate) = (&self.space.parameters[index], self.estimate(index));
        let [stop, start] =
            [self.values[index], *parameter.starts.first()?].map(|it| parameter.scale.coordinate(it));
        let outward = (stop - start).signum();
        let bound = if outward < 0.0 { parameter.bounds.0 } else { parameter.bounds.1 };
        if estimate.fixed || estimate.se.is_some() || parameter.working(bound).is_finite() {
            return None;
        }
        let mut walker = Walker::new(self, likelihood, index);
        let mut excess = |x: f64| walker.excess(x);
        if excess(stop + outward) > 0.1 - Z_95 {
            return None;
        }
        // Back towards the start, in steps that halve the way there, and then beyond it.
        let towards = [0.5, 0.25, 0.125].map(|share| start + share * (stop - start));
        let beyond = [0.0, 1.0, 2.0, 4.0, 8.0, 16.0].map(|distance| start - outward * distance);
        let mut inner = (stop, -Z_95);
        for x in towards.into_iter().chain(beyond) {
            let outer = (x, excess(x));
            if outer.1 > 0.0 {
                let limit =
                    parameter.reported(parameter.scale.working(find_root(excess, inner, outer, 1e-4)));
                return Some(Interval {
                    estimate: estimate.estimate,
                    lower: limit.min(bound),
                    upper: limit.max(bound),
                });
            }
            inner = outer;
        }
        None
    }

    /// Steps away from the peak until the profile has fallen far enough, then closes in.
    fn profile_limit(&self, likelihood: &impl Likelihood, index: usize, mut step: f64) -> f64 {
        let parameter = &self.space.parameters[index];
        let (low, high) = coordinate_bounds(parameter);
        let (edge, bound) = if step < 0.0 { (low, parameter.bounds.0) } else { (high, parameter.bounds.1) };
        let mut walker = Walker::new(self, likelihood, index);
        let mut excess = |x: f64| walker.excess(x);
        let mut inner = (parameter.scale.coordinate(self.values[index]).max(low).min(high), -Z_95);
        for _ in 0..12 {
            if inner.0 == edge {
                break;
            }
            let x = (inner.0 + step).max(low).min(high);
            let outer = (x, excess(x));
            if outer.1 > -1e-3 {
                return parameter.reported(parameter.scale.working(find_root(excess, inner, outer, 1e-3)));
            }
            step *= if outer.1 > -0.3 { 0.4 } else { 2.0 };
            inner = outer;
        }
        bound
    }
}

/// Follows the ridge of the likelihood as one parameter moves.
struct Walker<'a, L> {
    fit: &'a Fit,
    likelihood: &'a L,
    index: usize,
    /// The working values on the ridge so far, the fit's first.
    visited: Vec<Vec<f64>>,
    /// About that of the other coordinates, at the last point visited.
    hessian: Option<DMatrix<f64>>,
}

impl<'a, L: Likelihood> Walker<'a, L> {
    fn new(fit: &'a Fit, likelihood: &'a L, index: usize) -> Self {
        let slot = fit.space.free.iter().position(|&free| free == index);
        let hessian =
            fit.hessian.clone().zip(slot).map(|(all, slot)| all.remove_row(slot).remove_column(slot));
        Self { fit, likelihood, index, visited: vec![fit.space.values(&fit.point)], hessian }
    }

    /// Above 0 outside the 95% interval. The root of twice the drop is nearly linear in the coordinate, so few trials
    /// are needed to find a limit.
    fn excess(&mut self, coordinate: f64) -> f64 {
        let value = self.fit.space.parameters[self.index].scale.working(coordinate);
        let drop = self.fit.log_likelihood - self.height(value);
        (2.0 * drop.max(0.0)).sqrt() - Z_95
    }

    fn height(&mut self, value: f64) -> f64 {
        let distance = |values: &&Vec<f64>| (values[self.index] - value).abs();
        let nearest = self.visited.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let nearest = nearest.unwrap_or(&self.fit.values);
        let space = self.fit.space.holding(self.index, value);
        // The other coordinates stay where they were, so a level follows the parameters it leans on.
        let mut point = self.fit.space.point(nearest);
        if let Some(slot) = self.fit.space.free.iter().position(|&free| free == self.index) {
            point.remove(slot);
        }
        let mut starts = vec![point];
        if self.fit.space.parameters[self.index].scale == Scale::LogFactor {
            starts.insert(0, space.point(&self.along_ridge(nearest, value)));
        }
        match starts.iter().find_map(|start| space.climb_again(self.likelihood, start, self.hessian.as_ref()))
        {
            Some(peak) => {
                self.hessian = Some(peak.at.hessian).filter(|_| peak.converged && !peak.on_kink);
                self.visited.push(space.values(&peak.point));
                peak.at.value
            }
            None => f64::NEG_INFINITY,
        }
    }

    /// A factor such as α moves by many powers of ten; its exponent must move with it to keep the level.
    fn along_ridge(&self, from: &[f64], value: f64) -> Vec<f64> {
        let mut values = from.to_vec();
        let parameters = &self.fit.space.parameters;
        let mut leans = parameters[self.index].centred_on.iter();
        if let Some(&(on, weight)) =
            leans.find(|&&(on, weight)| parameters[on].held.is_none() && weight.abs() > 1.0)
        {
            values[on] = (values[on] + (from[self.index] - value) / weight).max(0.2 * values[on]);
        }
        values
    }
}
