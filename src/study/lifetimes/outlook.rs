//! The finding of the Forecast step: the failures to expect among the parts still running.

use std::rc::Rc;

use super::{
    Choices, CountFailures, Credible, Forecast, ForecastParts, LifetimeDoubt, ListRunning, Observe, PartLaw,
    Running, Trust,
};
use crate::error::{Result, require};
use crate::model::lifetime::{Condition, LifeModel};
use crate::numeric::round;
use crate::study::events::SERVICE_LEVEL;
use crate::study::{Doubt, InUse, Study};

/// The failures of replacements are a doubt when a new part fails within the horizon with this chance.
const OFTEN: f64 = 0.1;

/// So is the age of the parts, when this share of the expected failures is of parts that pass the oldest age by half.
const MUCH: f64 = 0.25;

pub struct Outlook {
    pub forecast: Rc<Forecast>,
    /// Of the new part whose reliability the forecast gives.
    pub condition: Condition,
    /// About 90% of simulated counts lie in it.
    pub band: (f64, f64),
    pub spares: f64,
    pub service_level: f64,
    pub draws: usize,
    /// How many laws the band is drawn from.
    pub laws: usize,
    pub parts: Rc<Vec<Running>>,
    pub doubts: Vec<Doubt>,
}

impl Outlook {
    /// A fifth of the oldest age.
    pub fn usual_horizon(study: &Study) -> Result<f64> {
        Ok(round(study.answer(&Observe)?.oldest / 5.0, 1))
    }

    pub fn new(study: &Study, in_use: &InUse<LifeModel>, choices: &Choices) -> Result<Self> {
        let horizon = choices.horizon.map_or_else(|| Self::usual_horizon(study), Ok)?;
        let service_level = choices.service_level.unwrap_or(SERVICE_LEVEL);
        require!(service_level > 0.0 && service_level < 1.0, "the service level must be between 0% and 100%");
        let (fit, credible) = (in_use.request().clone(), Credible::new(study, in_use, choices)?);
        let condition =
            in_use.fitted.specification.subject(&choices.condition_for(&in_use.fitted))?.condition;
        let part = PartLaw { fit: fit.clone(), condition: condition.clone() };
        let forecast = study.answer(&ForecastParts { part, horizon })?;
        let parts = study.answer(&ListRunning { fit: fit.clone(), horizon })?;
        let (laws, counts) = (credible.count(), study.answer(&CountFailures { fit, credible, horizon })?);

        let (mut doubts, oldest) = (Trust::new(study, in_use)?.doubts, study.answer(&Observe)?.oldest);
        let beyond = parts.iter().filter(|part| part.age + horizon > 1.5 * oldest);
        if beyond.map(|part| part.chance * f64::from(part.count)).sum::<f64>()
            > MUCH * forecast.expected_failures.estimate
        {
            doubts.push(LifetimeDoubt::ForecastPastOldest { oldest }.into());
        }
        let share = 1.0 - forecast.reliability.estimate;
        if share > OFTEN && forecast.running > 0 {
            doubts.push(LifetimeDoubt::ReplacementsFailToo { share }.into());
        }
        let (band, spares, draws) = (counts.band(), counts.spares(service_level), counts.draws());
        Ok(Self { forecast, condition, band, spares, service_level, draws, laws, parts, doubts })
    }
}
