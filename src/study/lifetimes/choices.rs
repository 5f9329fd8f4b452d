//! What the user has chosen in the steps for a table of lifetimes. What is `None` follows the records.

use serde::{Deserialize, Serialize};

use crate::inference::IntervalMethod;
use crate::model::Constraints;
use crate::model::lifetime::{Column, Condition, LifeModel};
use crate::study::Fitted;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Choices {
    /// The name of a model.
    pub model: Option<String>,
    pub constraints: Constraints,
    pub interval: Option<IntervalMethod>,
    /// The Weibull shape behind the bounds for a table with no failure; 1 if there is none.
    pub assumed_shape: Option<f64>,
    /// The group and the conditions of use that figures and plans are for.
    pub condition: Condition,
    /// The age up to which reliability is given.
    pub reliability_at: Option<f64>,
    /// The x of a Bx life.
    pub b_life: Option<f64>,
    pub horizon: Option<f64>,
    /// The chance that the spares cover every failure.
    pub service_level: Option<f64>,
    pub plan: PlanChoices,
}

impl Choices {
    /// Without a group that this fit has no law for, as when the table has been read anew.
    pub fn condition_for(&self, fitted: &Fitted<LifeModel>) -> Condition {
        let mut condition = self.condition.clone();
        let columns = &fitted.specification.columns;
        condition.levels.retain(|name, wanted| {
            let mut levels = columns.iter().filter(|column| column.name == *name).flat_map(Column::levels);
            levels.any(|level| level.name == *wanted && level.failures > 0)
        });
        condition
    }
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
