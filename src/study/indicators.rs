//! The requests of the Indicators step, which need no model.

use serde::{Deserialize, Serialize};

use super::{Request, Study};
use crate::diagnostics::indicators::{Growth, Indicators, Periods, Repeats};
use crate::error::{Result, require};
use crate::numeric::round;
use crate::records::{DowntimeClock, Maintenance, Records};

/// What is `None` follows the records.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Choices {
    pub rank_by: Option<Measure>,
    /// Rank units, even if the log has components.
    pub by_unit: bool,
    /// A failure this soon after the last is a repeat.
    pub within: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Measure {
    Failures,
    Downtime,
    Cost,
}

#[derive(Debug)]
pub struct Summarise;

impl Request for Summarise {
    type Answer = Indicators;

    fn compute(&self, study: &Study) -> Result<Indicators> {
        match study.records()? {
            Records::Totals(totals) => Ok(Indicators::of_totals(totals)),
            _ => Ok(Indicators::of_log(study.events()?)),
        }
    }
}

#[derive(Debug)]
pub struct CountByPeriod;

impl Request for CountByPeriod {
    type Answer = Periods;

    fn compute(&self, study: &Study) -> Result<Periods> {
        Ok(Periods::new(study.events()?))
    }
}

#[derive(Debug)]
pub struct FitGrowth;

impl Request for FitGrowth {
    type Answer = Option<Growth>;

    fn compute(&self, study: &Study) -> Result<Self::Answer> {
        Ok(Growth::new(study.events()?))
    }
}

/// Within so long; by default a week, or a tenth of the MTBF if times are not calendar time.
#[derive(Debug)]
pub struct CountRepeats(pub Option<f64>);

impl Request for CountRepeats {
    type Answer = Option<Repeats>;

    fn compute(&self, study: &Study) -> Result<Self::Answer> {
        const WEEK: f64 = 7.0;
        const FORTNIGHT: f64 = 2.0 * WEEK;
        let log = study.events()?;
        let mtbf = study.answer(&Summarise)?.fleet.mtbf;
        // Where units fail every few days, nearly every failure comes within a week of another.
        let usual = study.time_unit().and_then(crate::import::days_in).and_then(|days| {
            match mtbf.map_or(f64::INFINITY, |mtbf| mtbf * days) {
                ..1.0 => None,
                ..FORTNIGHT => Some(1.0 / days),
                _ => Some(WEEK / days),
            }
        });
        let within = self.0.or(usual).or(mtbf.map(|mtbf| round(mtbf / 10.0, 1))).unwrap_or(1.0);
        require!(
            within > 0.0 && within.is_finite(),
            "the time within which a failure is a repeat must be above 0"
        );
        let grain = log.window().map_or(0.0, |window| {
            let days = log.units().iter().enumerate().flat_map(|(position, unit)| {
                unit.times(Maintenance::Cm).map(move |time| window.day(position, time))
            });
            let to_the_day = days.filter(|day| (day - day.round()).abs() < 1e-6).count();
            if 2 * to_the_day > log.count(Maintenance::Cm) { window.days_per_unit.recip() } else { 0.0 }
        });
        Ok(Repeats::new(log.units(), within, grain))
    }
}

impl Study {
    /// That of the records, unless they are in a distance or in cycles.
    pub fn downtime_unit(&self) -> Option<&str> {
        let clock = match self.records().ok()? {
            Records::Events(log) => log.context().downtime_clock,
            Records::Totals(totals) => totals.downtime_clock,
            _ => return None,
        };
        if clock == DowntimeClock::Apart { Some("hours") } else { self.time_unit() }
    }
}
