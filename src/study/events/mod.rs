//! Requests about a log of events, and what is concluded from their answers.

mod advice;
mod behaviour;
mod check;
mod choices;
mod efficiency;
mod fit;
mod forecast;
mod outlook;
mod plan;
mod rank;
mod scenario;
mod simulate;
mod trajectory;
mod trend;

pub use advice::*;
pub use behaviour::*;
pub use check::CheckMethod;
pub use choices::*;
pub use efficiency::*;
pub use fit::*;
pub use forecast::*;
pub use outlook::*;
pub use plan::*;
pub use rank::*;
pub use scenario::*;
pub use simulate::*;
pub use trajectory::*;
pub use trend::*;
