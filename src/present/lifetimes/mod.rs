//! The steps for a table of lifetimes.

pub mod bound;
mod charts;
pub mod checks;
pub(super) mod doubts;
pub mod estimators;
pub mod forecast;
pub mod models;
pub mod plan;

use crate::model::lifetime::Law;
use crate::present::prelude::*;
use crate::study::lifetimes::{Choices, Observe};

pub fn screen(study: &Study, step: Step, choices: &Choices) -> Result<Screen> {
    if !matches!(step, Step::Models | Step::Checks | Step::Plan) {
        return Err(step.does_not_apply());
    }
    if study.answer(&Observe)?.tally.failures == 0 {
        return bound::screen(study, step, choices.assumed_shape.unwrap_or(1.0));
    }
    let in_use = InUse::new(study, choices)?;
    match step {
        Step::Models => models::screen(study, &in_use, choices),
        Step::Checks => checks::screen(study, &in_use, None),
        _ => plan::screen(study, &in_use, &choices.plan),
    }
}

/// "the Weibull law".
fn named(law: Law) -> String {
    format!("the {} law", law.noun())
}

#[cfg(test)]
mod tests;
