//! Requests about tables of inspections.

mod basis;
mod check;
mod choices;
mod fit;
mod forecast;
mod plan;
mod rank;
mod what_if;

pub use basis::{Intrinsic, RateSource, ResolvedRates, Simulate};
pub use check::Comparison;
pub use choices::{Choices, MOST_PINNED, PlanChoices, ProposeSchedule};
pub use fit::{Describe, Description, FitModel, InspectionModel};
pub use forecast::{Curve, Forecast};
pub use plan::{CostCurve, PeriodResult, Plan, Planned};
pub use rank::{LinkRanking, Rank};
pub use what_if::{Entry, MOST_TYPED_MECHANISMS, WhatIf};
