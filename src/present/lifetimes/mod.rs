//! The steps for a table of lifetimes.

pub mod bound;
mod charts;
pub mod checks;
mod comparison;
mod decision;
pub(super) mod doubts;
pub mod estimators;
pub mod forecast;
mod forms;
mod headline;
pub mod models;
pub mod plan;
pub mod survival;
mod tables;

use crate::model::lifetime::{Condition, Law};
use crate::present::prelude::*;
use crate::study::lifetimes::{Choices, Observe};

pub fn screen(study: &Study, step: Step, choices: &Choices) -> Result<Screen> {
    if !matches!(step, Step::Models | Step::Checks | Step::Forecast | Step::Plan) {
        return Err(step.does_not_apply());
    }
    if study.answer(&Observe)?.failures == 0 {
        return bound::screen(study, step, choices.assumed_shape.unwrap_or(1.0));
    }
    let in_use = InUse::new(study, choices)?;
    match step {
        Step::Models => models::screen(study, &in_use, choices),
        Step::Checks => checks::screen(study, &in_use, None),
        Step::Forecast => forecast::screen(study, &in_use, choices),
        _ => plan::screen(study, &in_use, choices),
    }
}

/// What the Summary shows of the Models step.
pub fn models_in_brief(study: &Study, choices: &Choices) -> Result<Screen> {
    match study.answer(&Observe)?.failures {
        0 => screen(study, Step::Models, choices),
        _ => models::lead(study, &InUse::new(study, choices)?, choices),
    }
}

/// "the Weibull law".
fn named(law: Law) -> String {
    format!("the {} law", law.noun())
}

/// "Supplier Acme and Load 60"; empty in a model with no columns.
fn described(Condition { levels, numbers }: &Condition) -> String {
    let levels = levels.iter().map(|(column, level)| format!("{column} {level}"));
    words::list(
        levels.chain(numbers.iter().map(|(column, &value)| format!("{column} {}", words::digits(value, 4)))),
    )
}

/// A clause made a sentence about parts in this condition.
fn for_parts(condition: &Condition, clause: &str) -> String {
    match described(condition).as_str() {
        "" => words::sentence(clause),
        described => format!("With {described}, {clause}."),
    }
}

/// A fitted chance, which is never a certainty.
fn chance(chance: f64) -> String {
    percent(chance.clamp(f64::EPSILON, 1.0 - f64::EPSILON))
}

fn quoted_list(names: &[String]) -> String {
    words::list(names.iter().map(|name| format!("“{name}”")))
}

#[cfg(test)]
mod form_tests;
#[cfg(test)]
mod tests;
