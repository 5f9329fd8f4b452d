//! The periodic inspections that the recorded parts went through.

use serde::Serialize;

use crate::error::{Result, require};
use crate::records::{Inspections, Part, State};

/// In periods: 3 × 0.1 is on the third date, though it is not 0.3.
const ROUNDING: f64 = 1e-9;
const MOST_DATES: f64 = 100_000.0;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Schedule {
    period: f64,
    /// How far from its due date an inspection may take place.
    tolerance: f64,
}

impl Schedule {
    pub fn new(period: f64, tolerance: f64) -> Result<Self> {
        require!(period > 0.0 && period.is_finite(), "the current period is {period}, and must be above 0");
        require!(
            (0.0..period).contains(&tolerance),
            "the schedule tolerance is {tolerance}, and must be 0 or more and less than the period, {period}"
        );
        Ok(Self { period, tolerance })
    }

    pub fn period(self) -> f64 {
        self.period
    }

    pub fn tolerance(self) -> f64 {
        self.tolerance
    }

    pub(super) fn check(self, records: &Inspections) -> Result<()> {
        for Part { row, hours, .. } in records.parts() {
            require!(
                hours / self.period <= MOST_DATES,
                "row {row}: at {hours} hours and a period of {}, the part would have been inspected more \
                 than {MOST_DATES} times",
                self.period
            );
        }
        Ok(())
    }

    /// The number of due dates strictly before an age: ⌈t/M⌉ − 1.
    pub fn dates_before(self, age: f64) -> usize {
        ((age / self.period - ROUNDING).ceil() as usize).saturating_sub(1)
    }

    /// The number of inspections the part passed. One found out of tolerance shortly after a due date is
    /// taken to have been rejected by that inspection, held late.
    pub fn passed_by(self, part: &Part) -> usize {
        self.dates_before(part.hours - if Self::would_reject(part) { self.tolerance } else { 0.0 })
    }

    /// The number, from 1, of the due date within tolerance of an age.
    pub fn date_near(self, age: f64) -> Option<usize> {
        let date = (age / self.period).round();
        let is_near = (age - date * self.period).abs() <= self.tolerance + ROUNDING * self.period;
        (is_near && date >= 1.0).then_some(date as usize)
    }

    /// Whether the part still works but is out of tolerance.
    pub fn would_reject(part: &Part) -> bool {
        !part.failed && part.states.contains(&Some(State::OutOfTolerance))
    }

    /// Whether the record is that of a rejection by one of these inspections.
    pub fn rejected(self, part: &Part) -> bool {
        Self::would_reject(part) && self.date_near(part.hours).is_some()
    }
}
