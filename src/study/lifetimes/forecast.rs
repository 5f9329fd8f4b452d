//! What to expect over a horizon, of a new part and of those still running.

use serde::Serialize;

use super::FitLaw;
use super::basis::{LawInUse, survival};
use crate::error::Result;
use crate::inference::{Interval, Warning};
use crate::model::lifetime::Distribution;
use crate::records::Lifetime;
use crate::study::{Request, Study};

#[derive(Debug)]
pub struct ForecastParts {
    pub fit: FitLaw,
    pub horizon: f64,
}

/// Intervals are by the delta method.
#[derive(Serialize)]
pub struct Forecast {
    pub model: &'static str,
    pub horizon: f64,
    /// Of a new part.
    pub reliability: Interval,
    pub running: u64,
    /// Σ [1 − S(t + horizon)/S(t)] over the running parts. Those that replace them are not counted.
    pub expected_failures: Interval,
    pub warnings: Vec<Warning>,
}

impl Request for ForecastParts {
    type Answer = Forecast;

    fn compute(&self, study: &Study) -> Result<Forecast> {
        let basis = LawInUse::new(study, &self.fit)?;
        let rows = if study.source().is_some() { study.lifetimes()?.rows() } else { &[] };
        let running_rows = || rows.iter().filter(|row| !row.failed);
        let running: u64 = running_rows().map(|row| u64::from(row.count)).sum();
        let failing = |law: &Distribution, row: &Lifetime| {
            let hazard = law.cumulative_hazard(row.time + self.horizon) - law.cumulative_hazard(row.time);
            -(-hazard).exp_m1() * f64::from(row.count)
        };
        let intervals = basis.intervals(|law| {
            vec![
                law.cumulative_hazard(self.horizon),
                running_rows().fold(0.0, |sum, row| sum + failing(law, row)),
            ]
        })?;
        Ok(Forecast {
            model: self.fit.model.name(),
            horizon: self.horizon,
            reliability: survival(intervals[0]),
            running,
            expected_failures: intervals[1].map(|failures| failures.min(running as f64)),
            warnings: basis.warnings(),
        })
    }
}
