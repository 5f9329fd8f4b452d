//! What a PM policy would bring: failures, reliability and cost, for a unit that starts new.

mod curve;
mod policy;
mod practice;
mod rates;
mod setup;

pub use curve::{Costs, Curve, Optimum};
pub use policy::{Policy, Trigger};
pub use practice::Practice;
pub use rates::{CostBasis, Planner, Rates};
pub use setup::{Profile, Setup};

#[cfg(test)]
mod tests;
