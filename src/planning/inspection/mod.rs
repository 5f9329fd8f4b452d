//! What periodic inspection buys, for a part that degrades as a Markov model says.

mod cost;
mod delay_time;
pub mod failure_finding;
mod left_alone;
mod longest;
mod policy;
mod rates;
mod two_step;
mod unseen;

pub use cost::{Cheapest, Costs};
pub use delay_time::{Caught, DelayTime, Duration};
pub use left_alone::LeftAlone;
pub use longest::{Longest, LongestPeriod};
pub use policy::Policy;
pub use rates::Rates;
pub use two_step::TwoStep;
pub use unseen::{RateBound, Unseen};

#[cfg(test)]
mod tests;
