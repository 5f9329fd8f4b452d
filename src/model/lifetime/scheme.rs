//! Tables of parts that are all alike and watched from new, censored like a given one.

use rand_distr::Binomial;

use super::{Censoring, Distribution, Rounding, Row, Tally, risk_set};
use crate::model::risk_set::Change;
use crate::numeric::Random;
use crate::records::{Lifetimes, Observation};

pub struct Scheme {
    parts: u64,
    /// Ages, each with the chance that a part which reaches it is watched no further.
    withdrawals: Vec<(f64, f64)>,
    /// The failure at which all watching stops.
    last_failure: Option<u64>,
    /// A simulation with more failures than this is given up.
    room: u64,
    rounding: Option<Rounding>,
}

impl Scheme {
    /// As this table was observed. Scattered censoring ages follow their own Kaplan-Meier estimate.
    pub fn like(lifetimes: &Lifetimes) -> Self {
        let tally = Tally::of(lifetimes);
        let is_stopped = tally.censoring == Censoring::Stopped;
        let steps = risk_set(&Row::all(lifetimes)).steps().into_iter();
        let censorings = steps.filter(|step| step.change == Change::Censoring && !is_stopped);
        let withdrawals = censorings.map(|step| (step.time, step.count / step.at_risk)).collect();
        Self {
            parts: tally.parts,
            withdrawals,
            last_failure: is_stopped.then_some(tally.failures),
            room: 1000 + 20 * tally.failures,
            rounding: None,
        }
    }

    /// New parts, all watched up to one age.
    pub fn up_to(parts: u64, horizon: f64) -> Self {
        Self { parts, withdrawals: vec![(horizon, 1.0)], last_failure: None, room: parts, rounding: None }
    }

    pub fn rounded(self, rounding: Option<Rounding>) -> Self {
        Self { rounding, ..self }
    }

    /// Goes from one failure to the next: among r parts, the cumulative hazard grows by an exponential
    /// amount of mean 1/r in between. Millions of running parts thus cost no more than one.
    /// `None` if the law cannot give such a table.
    pub fn simulate(&self, distribution: &Distribution, random: &mut Random) -> Option<Lifetimes> {
        let (mut rows, mut at_risk, mut failures, mut reached) = (Vec::new(), self.parts, 0, 0.0);
        for &(age, chance) in self.withdrawals.iter().chain(&[(f64::INFINITY, 1.0)]) {
            let limit = if age.is_finite() { distribution.cumulative_hazard(age) } else { age };
            while at_risk > 0 {
                reached += random.exponential() / at_risk as f64;
                if reached > limit {
                    reached = limit;
                    break;
                }
                if failures == self.room {
                    return None;
                }
                let time = distribution.age_at(reached).max(f64::MIN_POSITIVE).min(age);
                let time = self.rounding.map_or(time, |rounding| rounding.apply(time));
                rows.push(Observation::failed_at(time));
                (at_risk, failures) = (at_risk - 1, failures + 1);
                if self.last_failure == Some(failures) {
                    add_running(&mut rows, time, std::mem::take(&mut at_risk));
                }
            }
            let withdrawn = random.sample(Binomial::new(at_risk, chance).ok()?);
            add_running(&mut rows, age, withdrawn);
            at_risk -= withdrawn;
        }
        Lifetimes::new(rows).ok()
    }
}

fn add_running(rows: &mut Vec<Observation>, time: f64, mut parts: u64) {
    while parts > 0 {
        let count = u32::try_from(parts).unwrap_or(u32::MAX);
        rows.push(Observation::running_at(time).times(count));
        parts -= u64::from(count);
    }
}
