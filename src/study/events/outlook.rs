//! What the Forecast step concludes.

use std::rc::Rc;

use super::behaviour::reading_doubts_ahead;
use super::{BackTest, FleetForecast, ForecastChoices, ForecastFleet, ReadPractice, RecentFailures};
use crate::error::{Result, require};
use crate::model::events::EventModel;
use crate::numeric::round;
use crate::records::EventLog;
use crate::study::{Doubt, InUse, Stage, Study};

pub const SERVICE_LEVEL: f64 = 0.95;

pub struct Outlook {
    pub request: ForecastFleet,
    pub fleet: Rc<FleetForecast>,
    pub service_level: f64,
    pub doubts: Vec<Doubt>,
}

/// How long a unit was watched, on average: the scale of a horizon.
pub fn usual_record(log: &EventLog) -> f64 {
    log.exposure() / log.units().len() as f64
}

impl Outlook {
    pub fn new(study: &Study, request: ForecastFleet, service_level: f64) -> Result<Self> {
        require!(0.0 < service_level && service_level < 1.0, "a service level is above 0% and below 100%");
        let (fleet, mut doubts) = (study.answer(&request)?, Vec::new());
        if request.horizon > study.events()?.span() / 2.0 {
            doubts.push(Doubt::LongHorizon);
        }
        if fleet.runaway_share > 0.0 {
            doubts.push(Doubt::RunawayFutures { share: fleet.runaway_share });
        }
        Ok(Self { request, fleet, service_level, doubts })
    }

    /// With PM going on as today, unless the user says otherwise.
    pub fn chosen(study: &Study, in_use: &InUse<EventModel>, choices: &ForecastChoices) -> Result<Self> {
        let log = study.events()?;
        let practice = study.answer(&ReadPractice)?.filter(|_| choices.with_pm != Some(false));
        let request = ForecastFleet {
            fit: in_use.request().clone(),
            horizon: choices.horizon.unwrap_or(round(usual_record(log) / 5.0, 1)),
            pm_period: practice.map(|practice| practice.period),
        };
        let outlook = Self::new(study, request, choices.service_level.unwrap_or(SERVICE_LEVEL))?;
        let count = log.units().iter().filter(|unit| unit.has_left()).count();
        let left = Vec::from_iter((count > 0).then_some(Doubt::LeftService { count }));
        Ok(Self {
            doubts: [in_use.doubts.clone(), outlook.doubts, reading_doubts_ahead(log), left].concat(),
            ..outlook
        })
    }
}

/// A back-test beside what happened.
pub struct Hindsight {
    pub forecast: Rc<FleetForecast>,
    pub observed: Rc<Vec<(f64, f64)>>,
    pub happened: f64,
    /// Of what happened to the band: `Equal` is within it.
    pub place: std::cmp::Ordering,
    /// Many records close on a failure, which is not counted.
    pub is_rough: bool,
}

impl Hindsight {
    pub fn in_time(study: &Study, request: &BackTest) -> Result<Option<Self>> {
        const MANY: f64 = 0.25;
        let Some(forecast) = study.answer_in_time(request).map(Stage::latest)? else { return Ok(None) };
        let (units, observed) = (study.events()?.units(), study.answer(&RecentFailures(request.length))?);
        let happened = observed.last().map_or(0.0, |point| point.1);
        let nearest_in_band = happened.max(forecast.total.lower).min(forecast.total.upper);
        let closing_on_failure = units.iter().filter(|unit| unit.ends_on_failure()).count();
        let is_rough = closing_on_failure as f64 > MANY * units.len() as f64;
        Ok(Some(Self { forecast, observed, happened, place: happened.total_cmp(&nearest_in_band), is_rough }))
    }
}
