//! The longest period that keeps a required reliability over a service life.

use serde::Serialize;

use super::policy::most_inspections;
use super::{Policy, Rates};
use crate::numeric::find_root;

/// The search gives up at this many inspections in a service life.
const MOST_INSPECTIONS: f64 = 2000.0;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(tag = "outcome", rename_all = "kebab-case")]
pub enum Longest {
    /// The requirement is met with no inspection.
    NotNeeded,
    Found {
        period: f64,
    },
    /// No period meets it, down to the shortest that was tried.
    OutOfReach {
        shortest_tried: f64,
    },
}

#[derive(Clone, Copy, Debug, Serialize)]
pub struct LongestPeriod {
    pub required_reliability: f64,
    pub by_estimate: Longest,
    /// By the lower end of the 95% interval; `None` when the rates are taken as exact.
    pub by_lower_bound: Option<Longest>,
}

impl LongestPeriod {
    pub fn new(rates: &Rates, service_life: f64, miss_probability: f64, required_reliability: f64) -> Self {
        let policy = |period| Policy::every(period, miss_probability);
        let shortest = service_life / MOST_INSPECTIONS.min(most_inspections(&rates.model));
        let search = Search { service_life, shortest, required_reliability };
        let process = rates.process();
        let by_estimate =
            search.below(service_life, |period| policy(period).reliability(&process, service_life));
        let lower = |period| rates.reliability(policy(period), service_life).lower;
        // The lower bound cannot meet the requirement where the estimate does not.
        let by_lower_bound = rates.is_uncertain().then(|| match by_estimate {
            Longest::NotNeeded => search.below(service_life, lower),
            Longest::Found { period } => search.below(period, lower),
            Longest::OutOfReach { .. } => by_estimate,
        });
        Self { required_reliability, by_estimate, by_lower_bound }
    }
}

struct Search {
    service_life: f64,
    shortest: f64,
    required_reliability: f64,
}

impl Search {
    /// Walks down from `start` to the first period that meets the requirement. With few inspections,
    /// reliability ripples with where the last one falls, so the steps are short there.
    fn below(&self, start: f64, reliability: impl Fn(f64) -> f64) -> Longest {
        let margin = |period: f64| reliability(period) - self.required_reliability;
        let mut longer = (start, margin(start));
        if longer.1 >= 0.0 {
            return if start < self.service_life {
                Longest::Found { period: start }
            } else {
                Longest::NotNeeded
            };
        }
        while longer.0 > self.shortest {
            let shrink = match self.service_life / longer.0 {
                ..4.0 => 0.96,
                ..40.0 => 0.85,
                _ => 0.5,
            };
            let period = (longer.0 * shrink).max(self.shortest);
            let shorter = (period, margin(period));
            if shorter.1 >= 0.0 {
                let tolerance = 1e-6 * (1.0 - self.required_reliability);
                return Longest::Found { period: find_root(margin, longer, shorter, tolerance) };
            }
            longer = shorter;
        }
        Longest::OutOfReach { shortest_tried: self.shortest }
    }
}
