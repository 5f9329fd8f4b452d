//! Requests about tables of lifetimes.

mod advice;
mod ageing;
mod basis;
mod bound;
mod candidates;
mod check;
mod choice;
mod choices;
mod comparison;
mod credible;
mod curves;
mod doubt;
mod effects;
mod estimate;
mod findings;
mod fit;
mod forecast;
mod life;
mod modes;
mod outlook;
mod plan;
mod simulate;
mod summary;
mod survival;
mod trust;

pub use advice::{Decision, Obstacle, Replacement};
pub use basis::PartLaw;
pub use bound::BoundLife;
pub use candidates::{Candidate, Candidates, Untried};
pub use choice::{Rank, TryWiderLaws, WiderLaw, mode_structure};
pub use choices::{Choices, PlanChoices};
pub use comparison::{ColumnTest, CompareColumns};
pub use credible::Credible;
pub use curves::{Observe, PlotLives, Plotted, Trace, TraceHazard, Whose};
pub use doubt::LifetimeDoubt;
pub use estimate::{EstimateBy, FitMethod};
pub(super) use findings::findings;
pub use fit::FitLaw;
pub use forecast::{CountFailures, Forecast, ForecastParts, ListRunning, Running};
pub use life::{AskLife, FindLife, LifeAnswer, LifeByClass};
pub use modes::{ModeEffect, WeighModes};
pub use outlook::Outlook;
pub use plan::{BestAge, Plan, PlanReplacement, Spread, SpreadOfBestAge, TraceCost};
pub use simulate::Simulate;
pub use summary::Summary;
pub use survival::{SurvivalAt, Survived};
pub use trust::{Trust, column_doubts, is_checked_unasked};

/// Tables with more rows than this are not simulated by the hundred: see `Tally::simulated_rows`.
const MOST_SIMULATED_ROWS: u64 = 50_000;

/// On a table with more rows than this, slow models are fitted only when they are asked for.
const MOST_ROWS_TO_TRY_ALL: u64 = 20_000;

/// With fewer failures than this, an estimated shape is mostly noise.
const FEWEST_FOR_A_SHAPE: u64 = 3;
