//! Fits, intervals and likelihood-ratio tests, written once for every [`Likelihood`](crate::model::Likelihood).

mod fit;
mod named;
mod profile;
mod ratio;
mod search;
mod space;
pub mod staged;
mod uncertainty;
mod wall;
mod warning;

pub use fit::{Estimate, Fit, IntervalMethod};
pub use named::Named;
pub use ratio::{RatioTest, is_significant};
pub use search::Effort;
pub use uncertainty::Interval;
pub use warning::Warning;

#[cfg(test)]
mod tests;
