//! The steps for a table of graded parts.

mod checks;
pub(super) mod doubts;
mod forecast;
mod forms;
mod models;
mod plan;
mod plan_blocks;
pub(super) mod shares;
mod years;

pub use checks::checks;
pub use forecast::new_part;
pub use models::{description, ranking};
pub use plan::what_if;

use crate::present::prelude::*;
use crate::study::inspections::Choices;

const MODEL_METHOD: &str = "A part moves down the scale one grade at a time, and stays in each for a random time that \
    does not depend on its age. Two looks count by the chance of the later grade, given the earlier one and the time \
    between them (Kalbfleisch and Lawless, 1985). An attribute multiplies every rate alike.";

pub fn screen(study: &Study, step: Step, choices: &Choices) -> Result<Screen> {
    let in_use = InUse::new(study, choices)?;
    match step {
        Step::Models => models::screen(study, &in_use, choices),
        Step::Checks => checks(study, &in_use, None),
        Step::Forecast => forecast::screen(study, &in_use, choices),
        Step::Plan => plan::screen(study, &in_use, choices),
        _ => Err(step.does_not_apply()),
    }
}

/// A grade in a sentence: "grade 3", or “poor”.
fn named(grade: &str) -> String {
    let is_code = grade.chars().count() == 1 || grade.parse::<f64>().is_ok();
    if is_code { format!("grade {grade}") } else { format!("“{grade}”") }
}

/// To two digits, which is all that an estimated time supports.
fn about(time: f64) -> String {
    number(words::round(time, 2))
}

#[cfg(test)]
mod tests;
