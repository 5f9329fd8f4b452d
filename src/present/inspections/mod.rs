//! The steps for a table of inspections, and the what-if that needs no file.

mod checks;
mod cost;
mod failure_finding;
mod forecast;
mod forms;
mod models;
mod pf_interval;
mod plan;
mod plan_forms;
mod shared;
mod two_step;
mod what_if;

pub use checks::checks;
pub use forecast::forecast;
pub use models::{description, ranking};
pub use plan::{chart as plan_chart, plan};
pub(super) use plan_forms::cost_form;
pub use two_step::two_step;

use crate::present::prelude::*;
use crate::study::inspections::Choices;

pub fn screen(study: &Study, step: Step, choices: &Choices) -> Result<Screen> {
    match step {
        Step::Models => models::screen(study, &InUse::new(study, choices)?, choices),
        Step::Checks => checks(study, &InUse::new(study, choices)?, None),
        Step::Forecast => forecast::screen(study, &InUse::new(study, choices)?, choices),
        Step::Plan => plan::screen(study, &InUse::new(study, choices)?, choices),
        Step::InspectionWhatIf => what_if::screen(study, &choices.what_if),
        _ => Err(step.does_not_apply()),
    }
}

#[cfg(test)]
mod tests;
