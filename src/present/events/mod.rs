//! The steps for a log of events.

pub mod advice;
mod bathtub;
pub(super) mod behaviour;
pub(super) mod builder;
pub mod checks;
mod decision;
mod efficiency;
pub(super) mod extras;
pub mod forecast;
pub(super) mod history;
pub mod models;
mod plan;
mod plan_blocks;
pub(super) mod summary;
#[cfg(test)]
mod tests;
pub mod trend;
mod unit;

use crate::present::prelude::*;
use crate::study::events::{Choices, Support};

pub fn screen(study: &Study, step: Step, choices: &Choices) -> Result<Screen> {
    match step {
        Step::Trend => trend::screen(study),
        Step::Models => models::screen(study, &InUse::new(study, choices)?, choices),
        Step::Checks => checks::screen(study, &InUse::new(study, choices)?, None),
        Step::Forecast => forecast::screen(study, &Support::new(study, choices)?, &choices.forecast),
        Step::Plan => advice::fitted(study, &Support::new(study, choices)?, &choices.plan),
        Step::Unit => unit::screen(study, choices),
        Step::PmWhatIf => advice::what_if(study, &choices.what_if),
        _ => Err(step.does_not_apply()),
    }
}
