//! The usual indicators of a set of failures.

use std::collections::HashMap;

use serde::Serialize;

use crate::numeric::{chi_square_quantile, chi_square_tail};
use crate::records::{Detail, DowntimeClock, sum_of_known};

/// Failures are counted in so many equal shares of the time at risk, to see how unevenly they come.
const SHARES: usize = 10;

/// `None` where the records cannot tell.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Figures {
    pub failures: usize,
    pub watched: f64,
    pub mtbf: Option<f64>,
    /// 95% limits. With no failure there is only a lower one.
    pub mtbf_lower: Option<f64>,
    pub mtbf_upper: Option<f64>,
    /// How many times the variance of a steady count the interval allows for.
    pub dispersion: f64,
    pub mttr: Option<f64>,
    pub availability: Option<f64>,
    pub downtime: Option<f64>,
    pub cost: Option<f64>,
    pub failures_with_downtime: usize,
    pub failures_with_cost: usize,
}

/// What has been added up of a set of failures.
#[derive(Clone, Default)]
pub struct Tally {
    pub failures: usize,
    pub watched: f64,
    /// The downtime that falls within the time watched.
    pub time_down: f64,
    downtime: Option<f64>,
    cost: Option<f64>,
    with_downtime: usize,
    with_cost: usize,
    spread: Spread,
}

/// Counts by share of the time at risk.
#[derive(Clone, Default)]
pub struct Spread([usize; SHARES]);

/// Turns tallies into figures, for records that share these traits.
pub struct Reckoner {
    pub has_downtime: bool,
    pub has_cost: bool,
    pub clock: DowntimeClock,
    /// The limits of a Poisson mean, by count, as many units have the same.
    limits: HashMap<usize, (f64, f64)>,
}

impl Spread {
    /// `share` is how much of the time at risk had gone by. A failure that ends the watch is last by
    /// construction, and says nothing of the pace.
    pub fn add(&mut self, share: f64) {
        if share < 1.0 {
            self.0[((share * SHARES as f64) as usize).min(SHARES - 1)] += 1;
        }
    }

    /// Pearson's ratio of the variance of the counts to that of steady ones, or 1 unless it is clearly more.
    pub fn dispersion(&self) -> f64 {
        const FEWEST: usize = 20;
        const LEVEL: f64 = 0.05;
        let total: usize = self.0.iter().sum();
        let (mean, degrees) = (total as f64 / SHARES as f64, (SHARES - 1) as f64);
        let pearson: f64 = self.0.iter().map(|&count| (count as f64 - mean).powi(2) / mean).sum();
        if total >= FEWEST && chi_square_tail(pearson, degrees) < LEVEL { pearson / degrees } else { 1.0 }
    }
}

impl Tally {
    /// `count` failures that have these details between them.
    pub fn add(&mut self, count: usize, detail: Detail) {
        self.failures += count;
        self.downtime = sum_of_known(self.downtime, detail.downtime);
        self.cost = sum_of_known(self.cost, detail.cost);
        self.with_downtime += count * usize::from(detail.downtime.is_some());
        self.with_cost += count * usize::from(detail.cost.is_some());
    }

    /// One failure, when this share of its unit's time at risk had gone by.
    pub fn add_at(&mut self, share: f64, detail: Detail) {
        self.add(1, detail);
        self.spread.add(share);
    }
}

impl Reckoner {
    pub fn new(fleet: &Tally, clock: DowntimeClock) -> Self {
        Self {
            has_downtime: fleet.downtime.is_some(),
            has_cost: fleet.cost.is_some(),
            clock,
            limits: HashMap::new(),
        }
    }

    pub fn figures(&mut self, tally: &Tally) -> Figures {
        let Tally { failures, watched, .. } = *tally;
        let known =
            |sum: Option<f64>, is_recorded: bool| sum.or((failures == 0 && is_recorded).then_some(0.0));
        let (downtime, cost) = (known(tally.downtime, self.has_downtime), known(tally.cost, self.has_cost));
        let running = (watched - tally.time_down).max(0.0);
        let availability = match self.clock {
            DowntimeClock::Runs => downtime.map(|_| running / watched),
            DowntimeClock::Stops => downtime.map(|downtime| running / (running + downtime)),
            DowntimeClock::Apart => None,
        };
        let dispersion = tally.spread.dispersion();
        let (least, most) = match dispersion > 1.0 {
            true => poisson_limits(failures as f64 / dispersion),
            false => *self.limits.entry(failures).or_insert_with(|| poisson_limits(failures as f64)),
        };
        let per = |count: f64| Some(running / count).filter(|time| time.is_finite() && *time > 0.0);
        Figures {
            failures,
            watched,
            mtbf: per(failures as f64),
            mtbf_lower: per(most * dispersion),
            mtbf_upper: per(least * dispersion),
            dispersion,
            mttr: tally
                .downtime
                .filter(|_| tally.with_downtime > 0)
                .map(|sum| sum / tally.with_downtime as f64),
            availability: availability.filter(|share| share.is_finite()),
            downtime,
            cost,
            failures_with_downtime: tally.with_downtime,
            failures_with_cost: tally.with_cost,
        }
    }
}

/// Garwood's 95% limits of the mean of a Poisson count.
fn poisson_limits(count: f64) -> (f64, f64) {
    (chi_square_quantile(0.025, 2.0 * count) / 2.0, chi_square_quantile(0.975, 2.0 * count + 2.0) / 2.0)
}
