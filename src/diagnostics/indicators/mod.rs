//! What a log shows with no model: how often, how long and how dear, and how that moves over time.

mod figures;
mod groups;
mod growth;
mod periods;
mod repeats;
#[cfg(test)]
mod tests;

pub use figures::Figures;
pub use groups::{Component, Indicators, JackKnife};
pub use growth::Growth;
pub use periods::{Period, Periods, Step};
pub use repeats::Repeats;
