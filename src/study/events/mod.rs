//! Requests about a log of events, and what is concluded from their answers.

mod advice;
mod back_test;
mod behaviour;
mod check;
mod choice;
mod choices;
mod decision;
mod efficiency;
mod fit;
mod forecast;
mod outlook;
mod plan;
mod rank;
mod scenario;
mod simulate;
mod support;
mod trajectory;
mod trend;

pub use advice::*;
pub use back_test::BackTest;
pub use behaviour::*;
pub use check::CheckMethod;
pub use choice::{Explanation, Untried};
pub use choices::*;
pub use decision::{Decision, Obstacle};
pub use efficiency::*;
pub use fit::*;
pub use forecast::*;
pub use outlook::*;
pub use plan::*;
pub use rank::*;
pub use scenario::*;
pub use simulate::*;
pub use support::Support;
pub use trajectory::*;
pub use trend::*;
