//! Failures that come soon after the last one of their unit.

use serde::Serialize;

use crate::records::{Maintenance, Unit};

#[derive(Clone, Copy, Serialize)]
pub struct Repeats {
    /// From the end of a repair.
    pub within: f64,
    pub failures: usize,
    /// Of all failures.
    pub share: f64,
    /// The share if each unit's failures fell at random in its time at risk.
    pub share_by_chance: f64,
}

impl Repeats {
    /// `None` with no failure. Of n failures at random in a time T, each of the n − 1 waits is over w with a chance
    /// of (1 − w/T)ⁿ. `grain` is the step in which times are recorded, which lets longer waits round down to w.
    pub fn new(units: &[Unit], within: f64, grain: f64) -> Option<Self> {
        /// Times that are a whole number of days apart may not be so after subtraction.
        const ROUNDING: f64 = 1e-9;
        let (mut all, mut failures, mut expected) = (0, 0, 0.0);
        for unit in units.iter().map(Unit::without_pauses) {
            let times: Vec<f64> = unit.times(Maintenance::Cm).collect();
            all += times.len();
            failures +=
                times.windows(2).filter(|pair| pair[1] - pair[0] <= within * (1.0 + ROUNDING)).count();
            let clear = (1.0 - (within + grain / 2.0) / unit.watch().length()).max(0.0);
            expected += times.len().saturating_sub(1) as f64 * (1.0 - clear.powf(times.len() as f64));
        }
        (all > 0).then(|| Self {
            within,
            failures,
            share: failures as f64 / all as f64,
            share_by_chance: expected / all as f64,
        })
    }
}
