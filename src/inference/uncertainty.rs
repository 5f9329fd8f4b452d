//! Carries the uncertainty of a fit over to whatever is computed from it.

use nalgebra::DVector;
use serde::Serialize;

use super::{Fit, IntervalMethod};
use crate::model::Likelihood;
use crate::numeric::{Random, Z_95, chi_square_quantile, quantile, sorted};

/// An estimate with its 95% limits.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Interval {
    pub estimate: f64,
    pub lower: f64,
    pub upper: f64,
}

impl Interval {
    pub fn exact(estimate: f64) -> Self {
        Self { estimate, lower: estimate, upper: estimate }
    }

    /// The delta method on the log scale, from a quantity's values `reach` standard errors to each side on each axis.
    pub fn of_sigma_points(estimate: f64, reach: f64, sides: impl Iterator<Item = (f64, f64)>) -> Self {
        let (mut variance, mut is_open) = (0.0, false);
        for (a, b) in sides.filter(|(a, b)| a != b) {
            let slopes = [(a / b).ln() / 2.0, (a / estimate).ln(), (b / estimate).ln()];
            variance += slopes.into_iter().find(|slope| slope.is_finite()).unwrap_or(0.0).powi(2);
            is_open |= !(a + b).is_finite();
        }
        let factor = (Z_95 * variance.sqrt() / reach).exp();
        Self {
            estimate,
            lower: estimate / factor,
            upper: if is_open { f64::INFINITY } else { estimate * factor },
        }
    }

    pub fn is_exact(&self) -> bool {
        self.lower == self.upper
    }

    /// Through a monotone function.
    pub fn map(self, f: impl Fn(f64) -> f64) -> Self {
        let (a, b) = (f(self.lower), f(self.upper));
        Self { estimate: f(self.estimate), lower: a.min(b), upper: a.max(b) }
    }
}

impl Fit {
    /// Delta-method standard errors of functions of the working values. Parameters that are held, on a
    /// bound or not identified add nothing.
    pub fn standard_errors(&self, quantities: impl Fn(&[f64]) -> Vec<f64>) -> Vec<f64> {
        let mut variances = Vec::new();
        for axis in self.covariance_root.column_iter().filter(|axis| axis.norm() > 0.0) {
            let step = 1e-5 / axis.norm();
            let [up, down] =
                [step, -step].map(|step| quantities(&self.moved(axis.iter().map(|along| step * along))));
            variances.resize(up.len(), 0.0);
            for (variance, (up, down)) in variances.iter_mut().zip(up.iter().zip(&down)) {
                *variance += if up == down { 0.0 } else { ((up - down) / (2.0 * step)).powi(2) };
            }
        }
        if variances.is_empty() {
            variances.resize(quantities(&self.values).len(), 0.0);
        }
        variances.into_iter().map(f64::sqrt).collect()
    }

    /// Delta-method intervals for positive quantities, made on the log scale.
    pub fn positive_intervals(&self, quantities: impl Fn(&[f64]) -> Vec<f64>) -> Vec<Interval> {
        let errors = self.standard_errors(|values| quantities(values).into_iter().map(f64::ln).collect());
        let interval = |(estimate, error): (f64, f64)| match (Z_95 * error).exp() {
            factor if factor.is_nan() || estimate == 0.0 => Interval::exact(estimate),
            factor => Interval { estimate, lower: estimate / factor, upper: estimate * factor },
        };
        quantities(&self.values).into_iter().zip(errors).map(interval).collect()
    }

    /// Delta-method intervals for probabilities R, made on ln(−ln R), which keeps them within (0, 1).
    pub fn probability_intervals(&self, quantities: impl Fn(&[f64]) -> Vec<f64>) -> Vec<Interval> {
        let hazards = |values: &[f64]| quantities(values).into_iter().map(|r| (-r.ln()).max(0.0)).collect();
        self.positive_intervals(hazards).into_iter().map(|hazard| hazard.map(|h| (-h).exp())).collect()
    }

    /// Working values drawn from the normal approximation to the estimate's law, within the bounds.
    pub fn draw(&self, random: &mut Random) -> Vec<f64> {
        let shift =
            &self.covariance_root * DVector::from_fn(self.covariance_root.ncols(), |_, _| random.normal());
        self.moved(shift.iter().copied())
    }

    /// Working values `reach` standard errors to each side along each axis of the estimate's uncertainty: the
    /// delta method for quantities too noisy, or too costly, to differentiate over a small step.
    pub fn sigma_points(&self, reach: f64) -> Vec<[Vec<f64>; 2]> {
        let axes = self.covariance_root.column_iter().filter(|axis| axis.norm() > 0.0);
        axes.map(|axis| [reach, -reach].map(|sign| self.moved(axis.iter().map(|along| sign * along))))
            .collect()
    }

    /// How many standard errors, up to 1, the likelihood keeps the shape of a normal law. Along a curved ridge, a
    /// straight step soon leads to values that the records rule out.
    pub fn reach(&self, likelihood: &impl Likelihood) -> f64 {
        let keeps_shape = |&reach: &f64| {
            let drop = |values: &Vec<f64>| self.log_likelihood - likelihood.log_likelihood(values);
            self.sigma_points(reach).iter().flatten().all(|values| drop(values) < 2.0 * reach * reach)
        };
        [1.0, 0.5, 0.25].into_iter().find(keeps_shape).unwrap_or(0.125)
    }

    /// Whether these working values lie within the 99.9% region of the likelihood.
    pub fn allows(&self, likelihood: &impl Likelihood, values: &[f64]) -> bool {
        let drop = self.log_likelihood - likelihood.log_likelihood(values);
        2.0 * drop < chi_square_quantile(0.999, self.space.free.len().max(1) as f64)
    }

    fn moved(&self, shift: impl Iterator<Item = f64>) -> Vec<f64> {
        self.space.values(&self.space.inside(self.point.iter().zip(shift).map(|(x, shift)| x + shift)))
    }

    /// Replaces the intervals by percentiles of the working values refitted in a bootstrap.
    pub fn use_bootstrap_intervals(&mut self, refits: &[Vec<f64>]) {
        let entries = self.space.parameters.iter().zip(&mut self.parameters.0).enumerate();
        for (index, (parameter, (_, estimate))) in entries {
            let values = sorted(refits.iter().filter_map(|values| values.get(index).copied()));
            if !estimate.fixed && estimate.identified && !values.is_empty() {
                let limit =
                    |level| Some(parameter.reported(quantile(&values, level))).filter(|x| x.is_finite());
                (estimate.lower, estimate.upper) = (limit(0.025), limit(0.975));
                estimate.interval = Some(IntervalMethod::Bootstrap);
            }
        }
    }
}
