//! Fits, intervals and likelihood-ratio tests, written once for every [`Likelihood`](crate::model::Likelihood).

mod fit;
mod named;
mod profile;
mod ratio;
mod search;
mod space;
mod uncertainty;

pub use fit::{Estimate, Fit, IntervalMethod};
pub use named::Named;
pub use ratio::RatioTest;
pub use search::Effort;
pub use uncertainty::Interval;

#[cfg(test)]
mod tests;
