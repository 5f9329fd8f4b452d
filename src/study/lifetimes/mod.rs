//! Requests about tables of lifetimes.

mod advice;
mod basis;
mod bound;
mod check;
mod choices;
mod curves;
mod doubt;
mod estimate;
mod findings;
mod fit;
mod forecast;
mod plan;
mod simulate;

pub use advice::Replacement;
pub use bound::BoundLife;
pub use choices::{Choices, PlanChoices};
pub use curves::{Observe, TraceCurves};
pub use doubt::LifetimeDoubt;
pub use estimate::EstimateBy;
pub(super) use findings::findings;
pub use fit::{FitLaw, Rank, Summary};
pub use forecast::{Forecast, ForecastParts};
pub use plan::{BestAge, Plan, PlanReplacement, Spread, SpreadOfBestAge, TraceCost};
pub use simulate::Simulate;

/// Tables with more rows than this are not simulated by the hundred: see `Tally::simulated_rows`.
const MOST_SIMULATED_ROWS: u64 = 50_000;
