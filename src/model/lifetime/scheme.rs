//! How a table of lifetimes was observed, and other tables observed in the same way.

use rand_distr::Binomial;
use serde::Serialize;

use super::{Distribution, Rounding};
use crate::model::hazard::Scales;
use crate::model::risk_set::{Change, RiskSet, Spell};
use crate::numeric::Random;
use crate::records::{Lifetime, Lifetimes};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Censoring {
    /// Every part has failed.
    None,
    /// Every running part has exactly the last failure's time.
    Stopped,
    Scattered,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tally {
    pub parts: u64,
    pub failures: u64,
    /// How many different times the failures have.
    pub failure_times: u64,
    /// How many different times the running parts have.
    pub running_times: u64,
    /// The sum of all the parts' times.
    pub exposure: f64,
    /// 0 if there is no failure.
    pub last_failure: f64,
    /// The least and the greatest time.
    pub ages: (f64, f64),
    pub censoring: Censoring,
}

impl Tally {
    pub fn of(lifetimes: &Lifetimes) -> Self {
        let rows = lifetimes.rows();
        let time = |row: Option<&Lifetime>| row.map_or(0.0, |row| row.time);
        let mut tally = Self {
            parts: 0,
            failures: 0,
            failure_times: 0,
            running_times: 0,
            exposure: 0.0,
            last_failure: 0.0,
            ages: (time(rows.first()), time(rows.last())),
            censoring: Censoring::None,
        };
        let mut last_running = 0.0;
        for row in rows {
            tally.parts += u64::from(row.count);
            tally.exposure += row.time * f64::from(row.count);
            if row.failed {
                tally.failures += u64::from(row.count);
                tally.failure_times += u64::from(row.time > tally.last_failure);
                tally.last_failure = row.time;
            } else {
                tally.running_times += u64::from(row.time > last_running);
                last_running = row.time;
            }
        }
        if rows.iter().any(|row| !row.failed && row.time != tally.last_failure) {
            tally.censoring = Censoring::Scattered;
        } else if tally.running_times > 0 {
            tally.censoring = Censoring::Stopped;
        }
        tally
    }

    pub fn running(&self) -> u64 {
        self.parts - self.failures
    }

    /// The rows of a table simulated like this one, in which each failure has its own.
    pub fn simulated_rows(&self) -> u64 {
        self.failures + if self.censoring == Censoring::Scattered { self.running_times } else { 0 }
    }

    pub(super) fn scales(&self) -> Scales {
        Scales::new(1, self.exposure / self.failures.max(1) as f64, self.ages.1)
    }
}

/// One row for each time and status, with the number of parts in all the rows like it.
pub fn pooled(lifetimes: &Lifetimes) -> impl Iterator<Item = (Lifetime, u64)> {
    let tied = lifetimes.rows().chunk_by(|a, b| (a.time, a.failed) == (b.time, b.failed));
    tied.map(|rows| (rows[0], rows.iter().map(|row| u64::from(row.count)).sum()))
}

/// With one spell for each time and status.
pub fn risk_set(lifetimes: &Lifetimes) -> RiskSet<()> {
    RiskSet::new(
        pooled(lifetimes)
            .map(|(row, count)| Spell { count: count as f64, ..Spell::new((), row.time, row.failed) }),
    )
}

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
        let steps = risk_set(lifetimes).steps().into_iter();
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
                rows.push(Lifetime { time, failed: true, count: 1 });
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

fn add_running(rows: &mut Vec<Lifetime>, time: f64, mut parts: u64) {
    while parts > 0 {
        let count = u32::try_from(parts).unwrap_or(u32::MAX);
        rows.push(Lifetime { time, failed: false, count });
        parts -= u64::from(count);
    }
}
