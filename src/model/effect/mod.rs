//! What a maintenance does to a unit (Dijoux 2008, 1.3, 2.2 and 5.3).

mod ageing;
mod belief;
mod catalogue;
mod condition;
mod early;
mod model;

pub use ageing::{Ageing, AgeingLayout};
pub use belief::Belief;
pub use catalogue::Effect;
pub use condition::{Condition, Gap, gaps, parts_at_risk};
pub use early::EarlyEffect;
pub use model::AgeingModel;

#[cfg(test)]
mod extremes;
