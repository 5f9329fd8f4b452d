//! Models of a fleet's failures, with PM on planned dates: hazard × effects × covariates × extras.

mod calendar;
mod course;
mod earlier;
mod extras;
mod law;
mod likelihood;
mod past;
mod simulate;

use std::fmt;

pub use calendar::{Calendar, YEAR};
pub use course::{Course, Life, PlannedPm};
pub use earlier::Earlier;
pub use extras::{Extras, Shift};
pub use law::{FleetLaw, UnitLaw};
pub use likelihood::{FleetLikelihood, Specification};
pub use past::{Past, Repeats};
pub use simulate::Watch;

pub use super::covariates::{Covariate, Design, invent_attributes};
use super::effect::{AgeingModel, Effect};
use super::hazard::Family;
use super::name::{Words, quoted};
use crate::error::{Result, require};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EventModel {
    pub ageing: AgeingModel,
    /// Attribute columns that multiply the intensity.
    pub covariates: Vec<String>,
    pub extras: Extras,
}

impl EventModel {
    pub fn parse(name: &str) -> Result<Self> {
        let words = Words::parse(name)?;
        let mut model = Self::from(AgeingModel::of_family(&words.family)?);
        for (key, value) in &words.settings {
            if key == "covariates" {
                model.covariates =
                    value.split(',').filter(|name| !name.is_empty()).map(String::from).collect();
            } else {
                require!(
                    (key == "risks" && value == "planned")
                        || model.ageing.read_word(key, value)?
                        || model.extras.read_word(key, value)?,
                    "a model name has no word \"{key}\"; it takes cm=, pm=, shared, early=, early-separate, \
                     covariates=, units=, repeats=, calendar=, times=, earlier= and risks="
                );
            }
        }
        model.check()?;
        Ok(model)
    }

    /// A constant rate, with the same covariates and extras.
    pub fn without_ageing(&self) -> Self {
        Self {
            ageing: AgeingModel::new(Family::Exponential, Effect::AsBadAsOld, Effect::AsBadAsOld),
            ..self.clone()
        }
    }

    pub fn check(&self) -> Result<()> {
        require!(
            !(self.ageing.is_hidden() && self.extras.learns_from_failures()),
            "units=unlike and repeats=fading cannot go with bp or btbp, whose unseen outcomes would explain the same failures"
        );
        self.ageing.check()
    }
}

impl From<AgeingModel> for EventModel {
    fn from(ageing: AgeingModel) -> Self {
        Self { ageing, covariates: Vec::new(), extras: Extras::default() }
    }
}

impl fmt::Display for EventModel {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}{}", self.ageing, self.extras)?;
        if self.covariates.is_empty() {
            return Ok(());
        }
        write!(
            out,
            " covariates={}",
            self.covariates.iter().map(|name| quoted(name)).collect::<Vec<_>>().join(",")
        )
    }
}

#[cfg(test)]
mod by_hand;
#[cfg(test)]
mod suite;
