//! What the user has chosen in the steps for a table of lifetimes. What is `None` follows the records.

use serde::{Deserialize, Serialize};

use super::{FitLaw, Observe, Rank};
use crate::error::Result;
use crate::inference::IntervalMethod;
use crate::model::Constraints;
use crate::model::lifetime::Law;
use crate::study::Study;

/// With fewer failures than this, an estimated shape is mostly noise.
const FEWEST_FOR_A_SHAPE: u64 = 3;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Choices {
    /// The name of a law.
    pub model: Option<String>,
    pub constraints: Constraints,
    pub interval: Option<IntervalMethod>,
    /// The Weibull shape behind the bounds for a table with no failure; 1 if there is none.
    pub assumed_shape: Option<f64>,
    pub plan: PlanChoices,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct PlanChoices {
    pub replacement_age: Option<f64>,
    pub cost_failure: Option<f64>,
    pub cost_replacement: Option<f64>,
    /// The time from new over which reliability is given.
    pub mission: Option<f64>,
}

impl Choices {
    /// The user's law, or else the usual one, with the constraints that concern it.
    pub fn wanted(&self, study: &Study) -> Result<FitLaw> {
        let law = self.model.as_deref().map_or_else(|| Self::usual_law(study), Law::parse)?;
        Ok(FitLaw { law, constraints: self.constraints.among(&law.unscaled_parameters()) })
    }

    /// Weibull, which engineers know and can compare with, unless another law is clearly better or the
    /// failures are too few for it.
    pub fn usual_law(study: &Study) -> Result<Law> {
        if study.answer(&Observe)?.tally.failures < FEWEST_FOR_A_SHAPE {
            return Ok(Law::EXPONENTIAL);
        }
        let ranking = study.answer(&Rank)?;
        let is_as_good = ranking.contenders().iter().any(|entry| entry.key == Law::WEIBULL);
        Ok(if is_as_good { Law::WEIBULL } else { ranking.best()?.key })
    }
}
