//! The steps for a table of inspections, and the what-if that needs no file.

mod checks;
mod cost;
mod forecast;
mod forms;
mod models;
mod plan;
mod plan_forms;
mod shared;
mod two_step;
mod what_if;

pub use checks::checks;
pub use forecast::forecast;
pub use models::{description, ranking};
pub use plan::plan;
pub use two_step::two_step;

use super::Step;
use super::screen::Screen;
use crate::error::Result;
use crate::study::Study;
use crate::study::inspections::Choices;

pub fn screen(study: &Study, step: Step, choices: &Choices) -> Result<Screen> {
    match step {
        Step::Models => models::screen(study, choices),
        Step::Checks => checks::screen(study, choices),
        Step::Forecast => forecast::screen(study, choices),
        Step::Plan => plan::screen(study, choices),
        Step::InspectionWhatIf => what_if::screen(study, &choices.what_if),
        _ => Err(step.does_not_apply()),
    }
}

#[cfg(test)]
mod tests;
