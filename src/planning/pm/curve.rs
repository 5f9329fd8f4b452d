//! Cost against the setting of a policy, and its lowest point.

use serde::Serialize;

use super::Rates;
use crate::numeric::{find_root, minimise};

/// Settings that cost no more than this times the least are near enough.
const NEAR: f64 = 1.05;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Costs {
    pub cm: f64,
    pub pm: f64,
}

impl Costs {
    pub fn rate(self, rates: Rates) -> f64 {
        if rates.failures.is_finite() { self.cm * rates.failures + self.pm * rates.pm } else { f64::INFINITY }
    }
}

/// The rates do not depend on the costs, so one curve serves any.
#[derive(Clone, Debug)]
pub struct Curve {
    /// Evenly spaced in their logarithm.
    pub settings: Vec<f64>,
    pub rates: Vec<Rates>,
    /// The simulated lives behind it, where there are fewer than usual.
    pub few_lives: Option<usize>,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Optimum {
    #[serde(rename = "period")]
    pub setting: f64,
    pub cost_rate: f64,
    /// The settings within 5% of that cost; no upper end if all the longer ones searched are.
    pub near_from: f64,
    pub near_to: Option<f64>,
    /// The least setting searched is the best, so less still may be better.
    pub at_shortest: bool,
}

impl Curve {
    /// Between the settings: a cubic through the logarithms of the four nearest rates.
    pub fn rates_at(&self, setting: f64) -> Rates {
        let last = self.settings.len() - 1;
        let position = ((setting / self.settings[0]).ln() / (self.settings[last] / self.settings[0]).ln()
            * last as f64)
            .clamp(0.0, last as f64);
        let (below, first) = ((position as usize).min(last - 1), (position as usize).clamp(1, last - 2) - 1);
        let interpolate = |rate: fn(&Rates) -> f64| {
            let weight = |i: usize| {
                (first..first + 4)
                    .filter(|&j| j != i)
                    .map(|j| (position - j as f64) / (i as f64 - j as f64))
                    .product::<f64>()
            };
            let near = &self.rates[first..first + 4];
            if near.iter().all(|rates| rate(rates) > 0.0 && rate(rates).is_finite()) {
                return (first..first + 4).map(|i| weight(i) * rate(&self.rates[i]).ln()).sum::<f64>().exp();
            }
            let (low, high) = (rate(&self.rates[below]), rate(&self.rates[below + 1]));
            if (low + high).is_finite() {
                low + (high - low) * (position - below as f64)
            } else {
                f64::INFINITY
            }
        };
        Rates { failures: interpolate(|rates| rates.failures), pm: interpolate(|rates| rates.pm) }
    }

    /// `None` when no setting beats the longest, or doing no PM at the cost `never`, by a clear margin.
    pub fn optimum(&self, costs: Costs, never: Option<f64>) -> Option<Optimum> {
        let cost = |setting: f64| costs.rate(self.rates_at(setting));
        let (setting, cost_rate) = minimise(cost, &self.settings)?;
        let rival = never.unwrap_or(f64::INFINITY).min(costs.rate(*self.rates.last()?));
        let edge = |outward: &mut dyn Iterator<Item = &f64>| {
            let excess = |setting: f64| cost(setting) - NEAR * cost_rate;
            let beyond = outward.copied().find(|&other| excess(other) > 0.0)?;
            Some(find_root(excess, (setting, excess(setting)), (beyond, excess(beyond)), 1e-9 * cost_rate))
        };
        let (shorter, longer) =
            self.settings.split_at(self.settings.partition_point(|&other| other < setting));
        (cost_rate < 0.997 * rival).then(|| Optimum {
            setting,
            cost_rate,
            near_from: edge(&mut shorter.iter().rev()).unwrap_or(self.settings[0]),
            near_to: edge(&mut longer.iter()),
            at_shortest: shorter.is_empty(),
        })
    }
}
