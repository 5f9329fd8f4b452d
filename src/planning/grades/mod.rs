//! What inspection buys for parts that move down a scale of grades.
//!
//! A part is replaced by a new one when a look finds it in the rejected grade or worse, or as soon as it fails. Its
//! successor's looks count from then.

mod cost;
mod fleet;
mod future;
mod reliability;

pub use cost::{Outcome, Rule};
pub use fleet::Fleet;
pub use future::{Future, Standing, Tally};

#[cfg(test)]
mod tests;
