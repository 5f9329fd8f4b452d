//! Replacing a part when it fails or reaches a set age, whichever comes first.
//!
//! Each replacement renews the part, so in the long run failures come at the rate F(T)/M(T) and planned
//! replacements at S(T)/M(T), where M(T) = ∫₀ᵀ S(t) dt is the mean time between two replacements.

use super::pm::{Costs, Curve, Optimum, Rates};
use crate::model::lifetime::Distribution;
use crate::numeric::log_grid;

/// The cumulative hazards between which the best age is searched.
const SEARCHED: (f64, f64) = (1e-7, 12.0);
const POINTS: usize = 160;

/// For each of some rising, positive, finite replacement ages.
pub fn rates(distribution: &Distribution, ages: &[f64]) -> Vec<Rates> {
    let at = |(&age, service): (&f64, f64)| Rates {
        failures: distribution.share_failed(age) / service,
        pm: distribution.survival(age) / service,
    };
    ages.iter().zip(distribution.times_in_service(ages)).map(at).collect()
}

/// With no planned replacement.
pub fn run_to_failure(distribution: &Distribution) -> Rates {
    Rates { failures: 1.0 / distribution.mean(), pm: 0.0 }
}

/// The chance of no failure over a time from new: S(T)ᵏ S(t − kT), with k replacements on the way.
pub fn reliability(distribution: &Distribution, age: f64, time: f64) -> f64 {
    let replacements = (time / age).floor();
    let before = if replacements > 0.0 { replacements * distribution.cumulative_hazard(age) } else { 0.0 };
    (-before - distribution.cumulative_hazard(time - replacements * age)).exp()
}

/// The rates over all the ages worth searching. They do not depend on the costs, so one serves any.
pub struct Search {
    /// None for a law under which some parts last for ever, or whose lives do not fit in a float.
    curve: Option<Curve>,
    never: Rates,
}

impl Search {
    pub fn new(distribution: &Distribution) -> Self {
        let last = distribution.age_at(SEARCHED.1);
        let first = distribution.age_at(SEARCHED.0).max(1e-12 * last);
        let curve = (first > 0.0 && first < last && last.is_finite()).then(|| {
            let settings: Vec<f64> = log_grid(first, last, POINTS).collect();
            Curve { rates: rates(distribution, &settings), settings, few_lives: None }
        });
        Self { curve, never: run_to_failure(distribution) }
    }

    /// `None` when no age beats running to failure by a clear margin.
    pub fn optimum(&self, costs: Costs) -> Option<Optimum> {
        self.curve.as_ref()?.optimum(costs, Some(costs.rate(self.never)))
    }

    /// At the best age, as a share of the cost of running to failure.
    pub fn saving(&self, costs: Costs) -> f64 {
        self.optimum(costs).map_or(0.0, |best| 1.0 - best.cost_rate / costs.rate(self.never))
    }
}

#[cfg(test)]
mod tests;
