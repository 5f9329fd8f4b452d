//! The Lab: simulations, studies of estimators and tests, and exercises.

mod exercises;
mod forms;
mod pictures;
mod simulate;
mod studies;

use super::data::clean_table;
use crate::present::prelude::*;
use crate::study::lab::{Choices, Experiment, View};

const SIMULATION: &str = "Simulated records";

pub fn screen(study: &Study, choices: &Choices) -> Result<Screen> {
    let experiment = Experiment::new(choices);
    let mut screen = match choices.view {
        View::Simulate => simulate::screen(study, &experiment)?,
        View::Estimators => studies::estimators(study, choices, &experiment)?,
        View::Tests => studies::tests(study, choices, &experiment)?,
        View::Exercises => exercises::screen(study, choices)?,
    };
    if choices.view != View::Exercises {
        screen.panel.extend(forms::experiment(study, &experiment)?);
    }
    screen.views = forms::views(choices);
    screen.summary = "simulated".into();
    Ok(screen)
}

/// The table that is made only to be downloaded or opened as a study.
pub fn download(study: &Study, name: &str, choices: &Choices) -> Result<Option<Table>> {
    (name == SIMULATION)
        .then(|| Ok(clean_table(&study.answer(&Experiment::new(choices))?.records)))
        .transpose()
}

fn setting(key: &str) -> Path {
    ["lab", key].into()
}

#[cfg(test)]
mod tests;
