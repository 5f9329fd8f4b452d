//! What a fitted model expects of each unit, and of the fleet, beyond the records.

mod fleet;
mod recent;
mod unit;

pub use fleet::{Failures, Future, simulate_failures};
pub use recent::RecentRate;
pub use unit::UnitState;
