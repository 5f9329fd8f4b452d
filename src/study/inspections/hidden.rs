//! The what-if on testing for a hidden failure. It travels in links, so nothing in it is trusted.
//!
//! These field names are stored in saved studies and links: add to them, never rename.

use serde::{Deserialize, Serialize};

use super::what_if::checked_name;
use crate::error::{Result, require};
use crate::inference::Interval;
use crate::numeric::round;
use crate::planning::inspection::failure_finding::{availability, observed_rate, test_period};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct HiddenFailure {
    pub rate_from: RateFrom,
    pub mtbf: f64,
    pub failures: f64,
    /// Devices times the time for which each was in service.
    pub exposure: f64,
    pub availability: f64,
    /// The one that the user is trying.
    pub period: Option<f64>,
    pub time_unit: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum RateFrom {
    Mtbf,
    FailuresFound,
}

impl Default for HiddenFailure {
    fn default() -> Self {
        Self {
            rate_from: RateFrom::FailuresFound,
            mtbf: 10.0,
            failures: 8.0,
            exposure: 80.0,
            availability: 0.99,
            period: None,
            time_unit: None,
        }
    }
}

pub struct TestPlan {
    pub rate: Interval,
    /// The longest that gives the wanted availability. With no failure found, only its lower limit is finite.
    pub longest: Interval,
    pub period: f64,
}

impl HiddenFailure {
    pub fn time_unit(&self) -> Result<&str> {
        checked_name(self.time_unit.as_deref(), "years")
    }

    pub fn is_example(&self) -> bool {
        let example = Self::default();
        match self.rate_from {
            RateFrom::Mtbf => self.mtbf == example.mtbf,
            RateFrom::FailuresFound => (self.failures, self.exposure) == (example.failures, example.exposure),
        }
    }

    pub fn plan(&self) -> Result<TestPlan> {
        let is_time = |time: f64| (1e-9..=1e15).contains(&time);
        require!(
            (0.5..=0.999_999).contains(&self.availability),
            "the availability wanted must be from 50% to 99.9999%"
        );
        let rate = match self.rate_from {
            RateFrom::Mtbf => {
                require!(is_time(self.mtbf), "the MTBF must be from 1e-9 to 1e15");
                Interval::exact(self.mtbf.recip())
            }
            RateFrom::FailuresFound => {
                require!(
                    (0.0..=1e6).contains(&self.failures) && self.failures.fract() == 0.0,
                    "the failures found must be a whole number from 0 to a million"
                );
                require!(is_time(self.exposure), "the time in service must be from 1e-9 to 1e15");
                observed_rate(self.failures, self.exposure)
            }
        };
        let longest = rate.map(|rate| test_period(rate, self.availability));
        let advised = if longest.estimate.is_finite() { longest.estimate } else { longest.lower };
        require!(self.period.is_none_or(is_time), "the test period must be from 1e-9 to 1e15");
        Ok(TestPlan { rate, longest, period: self.period.unwrap_or(round(advised, 2)) })
    }
}

impl TestPlan {
    pub fn availability(&self, period: f64) -> Interval {
        self.rate.map(|rate| availability(rate, period))
    }
}
