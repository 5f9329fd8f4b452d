//! Failure times recorded to a step, such as whole days.

use super::Row;
use crate::numeric::round;
use crate::records::Lifetimes;

/// A time this near a multiple of the step, in steps, is one.
const SLACK: f64 = 0.02;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rounding {
    pub step: f64,
    /// To the next multiple, as when failures are found on a round, and not to the nearest.
    pub is_upward: bool,
}

impl Rounding {
    /// The longest step of which every failure time is a multiple. It divides the smallest gap between them.
    pub fn step_of(lifetimes: &Lifetimes) -> Option<f64> {
        let failures = lifetimes.observations().iter().filter(|row| row.is_exact()).map(|row| row.lower);
        let mut times: Vec<f64> = [0.0].into_iter().chain(failures).collect();
        times.dedup();
        let gap = times.windows(2).map(|pair| pair[1] - pair[0]).reduce(f64::min)?;
        // Each time sharpens the step for the next, so that steps such as 1/365 survive being written short.
        let sharpened = |step: f64, &time: &f64| {
            let multiple = (time / step).round();
            ((time / step - multiple).abs() <= SLACK).then_some(time / multiple)
        };
        let step = (1..=1000).find_map(|parts| times[1..].iter().try_fold(gap / f64::from(parts), sharpened));
        step.map(|step| round(step, 12))
    }

    /// Never 0, which no table of lifetimes holds.
    pub fn apply(self, time: f64) -> f64 {
        let steps = time / self.step;
        if self.is_upward { steps.ceil() } else { steps.round() }.max(1.0) * self.step
    }

    /// An exact failure, as one among the ages that are recorded as its time.
    pub(super) fn widen(self, row: Row) -> Row {
        if !row.is_exact() {
            return row;
        }
        let upper = if self.is_upward { row.lower } else { row.lower + 0.5 * self.step };
        let lower = if row.lower < 1.5 * self.step { 0.0 } else { upper - self.step };
        Row { lower: lower.max(row.entry), upper: Some(upper), ..row }
    }
}
