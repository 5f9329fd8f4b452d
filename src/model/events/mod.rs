//! Models of a fleet's failures, with PM on planned dates: hazard × effects × covariates.

mod likelihood;
mod simulate;

use std::fmt;

pub use likelihood::{FleetLaw, FleetLikelihood, Specification, UnitLaw};
pub use simulate::{Life, Watch};

pub use super::covariates::{Covariate, Design, invent_attributes};
use super::effect::AgeingModel;
use super::name::{Words, quoted};
use crate::error::{Result, require};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EventModel {
    pub ageing: AgeingModel,
    /// Attribute columns that multiply the intensity.
    pub covariates: Vec<String>,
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
                    (key == "risks" && value == "planned") || model.ageing.read_word(key, value)?,
                    "a model name has no word \"{key}\"; it takes cm=, pm=, shared, early=, early-separate, \
                     covariates= and risks="
                );
            }
        }
        model.ageing.check()?;
        Ok(model)
    }
}

impl From<AgeingModel> for EventModel {
    fn from(ageing: AgeingModel) -> Self {
        Self { ageing, covariates: Vec::new() }
    }
}

impl fmt::Display for EventModel {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}", self.ageing)?;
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
