//! What a table of inspections shows, and whether a Markov model describes it.

mod by_age;
mod cautions;
mod moves;
mod schedule;
mod shares;

pub use by_age::{AgeBands, Count, Finding, pearson};
pub use cautions::{doubtful_schedule, sparse_records};
pub use moves::{Grouping, Moves, worsened};
pub use schedule::propose_schedule;
pub use shares::{Shares, shares_of_grades, shares_of_states};

#[cfg(test)]
mod tests;
