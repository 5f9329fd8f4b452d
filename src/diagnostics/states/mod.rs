//! What a table of inspections shows, and whether a Markov model describes it.

mod by_age;
mod cautions;
mod schedule;

pub use by_age::{AgeBands, Count, Finding, pearson};
pub use cautions::{doubtful_schedule, sparse_records};
pub use schedule::propose_schedule;

#[cfg(test)]
mod tests;
