//! Requests about tables of inspections.

mod basis;
mod check;
mod choices;
mod fit;
mod forecast;
mod hidden;
mod pf_interval;
mod plan;
mod rank;
mod what_if;

pub use basis::{Intrinsic, RateSource, ResolvedRates, Simulate};
pub use check::{Comparison, StatesByAge};
pub use choices::{Choices, MOST_PINNED, PlanChoices, ProposeSchedule};
pub use fit::{Describe, Description, FitModel, InspectionModel};
pub use forecast::{Curve, Forecast};
pub(super) use forecast::{chances_by_name, check_age};
pub use hidden::{HiddenFailure, RateFrom, TestPlan};
pub use pf_interval::{PfCurve, PfInterval, PfPlan};
pub use plan::{CostCurve, PeriodResult, Plan, Planned};
pub use rank::{LinkRanking, Rank};
pub use what_if::{Entry, MOST_TYPED_MECHANISMS, WhatIf, WhatIfForm};
