//! Requests of the Lab: simulate a model, fit it again, and study estimators and tests.

mod studies;
mod trial;

use std::collections::BTreeMap;

pub use crate::model::{AnyModel, ModelKind};
use serde::{Deserialize, Serialize};
pub use studies::{Behaviour, Share, StudyEstimators, StudyTests, Sweep};
pub use trial::{Experiment, Reading, Refit, Trial};

use crate::inference::IntervalMethod;

const TOO_LONG: &str = "that would take too long: take fewer units, a shorter time or a simpler model";

/// What the user has chosen in the Lab. It travels in links; what is `None` takes the usual value.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Choices {
    pub view: View,
    pub kind: ModelKind,
    pub model: Option<String>,
    /// By the name of each input.
    pub values: BTreeMap<String, f64>,
    pub units: Option<usize>,
    pub horizon: Option<f64>,
    /// Of planned PM or inspections; 0 for none.
    pub period: Option<f64>,
    /// The input that a study varies; the number of units if there is none.
    pub against: Option<String>,
    /// The input whose estimator is drawn.
    pub watched: Option<String>,
    pub interval: Option<IntervalMethod>,
    pub draws: Option<usize>,
    /// Counted from 0, and the student's answer to it.
    pub exercise: usize,
    pub attempt: Option<f64>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum View {
    #[default]
    Simulate,
    Estimators,
    Tests,
    Exercises,
}
