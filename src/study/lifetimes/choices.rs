//! What the user has chosen in the steps for a table of lifetimes. What is `None` follows the records.

use serde::{Deserialize, Serialize};

use crate::inference::IntervalMethod;
use crate::model::Constraints;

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
