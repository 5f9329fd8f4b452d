//! What a reader must know before trusting a finding about lifetimes.

use serde::Serialize;

use super::Untried;
use crate::error::Refusal;
use crate::study::Doubt;

#[derive(Clone, Debug, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum LifetimeDoubt {
    // Of the table.
    FewLifetimes { failures: u64 },
    MostStillWork { oldest: f64, share: f64 },
    CoarseTimes { failures: u64, times: u64 },
    EarlyLifeUnseen { first_entry: f64, share: f64 },
    AgeUnseen { oldest: f64 },
    ConstantRateAssumed,
    AssumedShape { oldest: f64 },

    // Of its columns.
    UnlikePartsPooled { columns: Vec<String> },
    ColumnsNotTried { columns: Vec<String>, reason: Untried },
    ShapesDiffer { column: String },
    NotOneLine { column: String },
    GroupWithoutFailure { column: String, level: String },
    AssumedDegrees { column: String, degrees: &'static str },
    StressLengthensLife { column: String },
    ConditionUnseen { column: String, least: f64, most: f64 },

    // Of its modes, and of a law of several parts.
    ShapeHeldAtOne { names: Vec<String> },
    UnknownModes { failures: u64 },
    ModesPooled { header: String },
    OthersTakenAsSound { oldest: f64 },
    ThresholdIsNoGuarantee,
    KindsAreInferred,

    // Of a forecast and a plan.
    NotChecked,
    CannotBeChecked { reason: Refusal },
    ForecastPastOldest { oldest: f64 },
    ReplacementsFailToo { share: f64 },
    BestAgeUnseen,
    ExampleCosts,
}

impl LifetimeDoubt {
    /// The records contradict the model, in a way that its test of fit need not see.
    pub fn is_of_a_wrong_model(&self) -> bool {
        matches!(self, Self::UnlikePartsPooled { .. } | Self::ShapesDiffer { .. } | Self::NotOneLine { .. })
    }
}

impl From<LifetimeDoubt> for Doubt {
    fn from(doubt: LifetimeDoubt) -> Self {
        Self::OfLifetimes(doubt)
    }
}
