//! What the user has chosen in the steps for a log of events. What is `None` follows the records.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Profile;
use crate::inference::IntervalMethod;
use crate::model::Constraints;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Choices {
    /// A model name; the best of the ranking if there is none.
    pub model: Option<String>,
    pub constraints: Constraints,
    pub interval: Option<IntervalMethod>,
    /// Fit a three-period model by the staged search.
    pub staged: bool,
    /// The unit whose history is drawn.
    pub unit: Option<String>,
    pub forecast: ForecastChoices,
    pub plan: PlanChoices,
    pub what_if: WhatIf,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ForecastChoices {
    pub horizon: Option<f64>,
    pub service_level: Option<f64>,
    /// Whether PM goes on as in the log.
    pub with_pm: Option<bool>,
    /// How much of the end of each record the back-test hides.
    pub back_test: Option<f64>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct PlanChoices {
    pub period: Option<f64>,
    /// Today's period, in place of the one read from the log.
    pub current_period: Option<f64>,
    pub cost_cm: Option<f64>,
    pub cost_pm: Option<f64>,
    /// The time from new over which reliability is given.
    pub mission: Option<f64>,
    pub service_life: Option<f64>,
    /// Count costs over the service life even where a long run exists.
    pub over_service_life: bool,
    /// The share of age that a PM is assumed to remove.
    pub pm_removes: Option<f64>,
    /// Empty for the fleet as it is.
    pub profile: Profile,
    /// The name of the kind of PM to plan; the strongest if there is none.
    pub pm_kind: Option<String>,
}

/// The plan with no file. It travels in links.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct WhatIf {
    pub model: Option<String>,
    /// By the name of each input.
    pub values: BTreeMap<String, f64>,
    pub plan: PlanChoices,
}
