//! The long-run cost of an inspection policy, and the period that makes it least.

use serde::Serialize;

use super::Policy;
use crate::error::{Result, require};
use crate::model::markov::Process;
use crate::numeric::{log_grid, minimise};

/// Per period. It keeps Q invertible when a rate is 0, and moves a cost by less than a billionth.
const DISCOUNT: f64 = 1e-9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Costs {
    pub failure: f64,
    /// Of replacing a rejected part.
    pub replacement: f64,
    pub inspection: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(tag = "outcome", rename_all = "kebab-case")]
pub enum Cheapest {
    #[serde(rename = "found")]
    Every { period: f64, cost_rate: f64 },
    /// No period costs less than never inspecting.
    Never,
    /// The cost keeps falling as the period shrinks.
    Continuous,
}

impl Costs {
    pub fn check(self) -> Result<()> {
        let costs = [self.failure, self.replacement, self.inspection];
        require!(costs.iter().all(|cost| (0.0..=1e30).contains(cost)), "a cost must be from 0 to 1e30");
        Ok(())
    }

    /// The cost per unit of time, by renewal and reward: a failure or a rejection renews the part and
    /// restarts the inspection clock. With v the expected number of periods begun in each state, a life
    /// lasts v·Q⁻¹(P(M) − I)·1 and has v·P(M)·1 inspections, the one that rejects it included.
    pub fn rate(self, process: &Process, policy: Policy) -> f64 {
        let Some(period) = policy.period else { return self.failure / process.mean_life() };
        let kept = |state: usize| if process.accepted()[state] { 1.0 } else { policy.miss_probability };
        let matrix = process.transitions(period);
        // v = e·(I − P(M)K)⁻¹, by substitution. A state that is never left is given a very long stay.
        let mut begun = process.new_part();
        for &(from, to, probability) in matrix.entries() {
            if from == to {
                begun[to] /= (1.0 - probability * kept(to)).max(1e-15);
            } else {
                begun[to] += begun[from] * probability * kept(to);
            }
        }
        let ended = matrix.advance(&begun);
        let inspections: f64 = ended.iter().sum();
        let rejected: f64 = ended.iter().enumerate().map(|(state, mass)| mass * (1.0 - kept(state))).sum();
        let lost =
            begun.iter().zip(matrix.survival()).map(|(mass, survival)| mass * (1.0 - survival).max(0.0));
        let net = begun.iter().zip(&ended).map(|(begun, ended)| begun - ended + DISCOUNT * ended).collect();
        let length: f64 = process.time_in_states(net, DISCOUNT / period).iter().sum();
        (self.failure * lost.sum::<f64>() + self.replacement * rejected + self.inspection * inspections)
            / length
    }

    /// Searches from a millionth of the mean life to twenty times it.
    pub fn cheapest(self, process: &Process, miss_probability: f64) -> Cheapest {
        let life = process.mean_life();
        if !life.is_finite() {
            return Cheapest::Never;
        }
        let periods: Vec<f64> = log_grid(1e-6 * life, 20.0 * life, 60).collect();
        let never = self.rate(process, Policy::NEVER);
        match minimise(|period| self.rate(process, Policy::every(period, miss_probability)), &periods) {
            Some((period, cost_rate)) if cost_rate < never * (1.0 - 1e-6) => {
                if period > periods[1] {
                    Cheapest::Every { period, cost_rate }
                } else {
                    Cheapest::Continuous
                }
            }
            _ => Cheapest::Never,
        }
    }
}
