//! Requests about PM and failures as competing risks.

mod check;
mod fit;
mod follow;
mod forecast;
mod look;
mod moments;
mod rank;
mod simulate;

pub use check::KIND_TEST;
pub use fit::FitModel;
pub use follow::FollowUnit;
pub use forecast::{DescribeNewUnit, Forecast, ForecastFleet};
pub use look::{BoundFailures, Look, LookAtGaps, PhiAt};
pub use moments::FitByMoments;
pub use rank::Rank;
use serde::{Deserialize, Serialize};
pub use simulate::{Simulate, SimulateGaps, SimulatedGaps};

use crate::diagnostics::risks::Tail;
use crate::inference::IntervalMethod;
use crate::model::Constraints;
use crate::model::risks::CopulaFamily;

/// What the user has chosen in the step "PM and failures".
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Choices {
    pub view: View,
    /// The value of φ beyond the longest gap.
    pub tail: Tail,
    /// A model name; the best of the ranking if there is none.
    pub model: Option<String>,
    pub constraints: Constraints,
    pub interval: Option<IntervalMethod>,
    /// The unit whose rates are drawn; the busiest if there is none.
    pub unit: Option<String>,
    /// Of the forecast; about the median gap if there is none.
    pub horizon: Option<f64>,
    /// Assumed for the estimate of failures without PM, with its Kendall's τ.
    pub copula: CopulaFamily,
    pub tau: Option<f64>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum View {
    #[default]
    Gaps,
    Models,
    Check,
    Forecast,
    WithoutPm,
}
