//! Requests about tables of graded parts.

mod advice;
mod check;
mod choices;
mod doubt;
mod fit;
mod forecast;
mod next_looks;
mod plan;
mod rank;
mod years;

pub use advice::{Counsel, Decision, Obstacle, doubts_ahead, findings};
pub use check::{Comparison, SharesByAge};
pub use choices::{Choices, Today};
pub use doubt::GradeDoubt;
pub use fit::{FitGrades, Unseen};
pub use forecast::{Forecast, NewPart, Simulate};
pub use next_looks::{DuePart, NextLooks, NextLooksFound};
pub use plan::{CostCurves, Optimum, Plan, Planned, RuleResult};
pub use rank::Rank;
pub use years::{Year, YearByYear};
