//! Requests about a log of events.

mod check;
mod efficiency;
mod fit;
mod rank;
mod simulate;
mod staged;
mod trajectory;
mod trend;

pub use check::{Check, CheckModel};
pub use efficiency::{EfficiencyProfile, EfficiencyTests, TestEfficiency};
pub use fit::{CovariateEffect, FitModel, Fitted, WithIntervals};
pub use rank::{EventRanking, Rank};
use serde::{Deserialize, Serialize};
pub use simulate::Simulate;
pub use trajectory::{Bathtub, DescribeBathtub, FollowUnit, Trajectory};
pub use trend::{MeanAt, MeanFunction, TestTrend, Trend};

use crate::inference::IntervalMethod;
use crate::model::Constraints;

/// What the user has chosen in the steps for a log of events.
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
}
