//! Answers as sentences, tables and charts: worded once, for the page, the report and the terminal.

pub mod card;
pub mod chart;
mod checks;
pub mod control;
pub mod data;
pub mod doubts;
pub mod draw;
pub mod events;
pub mod export;
mod fit;
pub mod glossary;
pub mod grades;
pub mod indicators;
mod inputs;
pub mod inspections;
mod interval;
pub mod lab;
pub mod lifetimes;
mod pooling;
mod prelude;
mod ranking;
pub mod report;
pub mod risks;
pub mod samples;
pub mod screen;
mod step;
mod summary;
pub mod table;
pub mod terminal;
#[cfg(test)]
pub(crate) mod testing;
mod unit_choice;
pub mod words;
mod workbook;

pub use step::Step;

use crate::error::Result;
use crate::records::Records;
use crate::study::{Doubt, Settings, Study};

/// What a step shows of a study.
pub fn show(study: &Study, step: Step, settings: &Settings) -> Result<screen::Screen> {
    let screen = whole(study, step, settings)?;
    Ok(match step {
        Step::Indicators | Step::Forecast | Step::Plan => screen.folded(true),
        Step::Trend | Step::Models | Step::Checks => screen.folded(false),
        _ => screen,
    })
}

fn whole(study: &Study, step: Step, settings: &Settings) -> Result<screen::Screen> {
    match step {
        Step::Summary => summary::screen(study, settings),
        Step::Data => data::screen(study, settings),
        Step::Indicators => indicators::screen(study, &settings.indicators),
        Step::InspectionWhatIf => inspections::screen(study, step, &settings.inspections),
        Step::Risks => risks::screen(study, &settings.risks),
        Step::Lab => lab::screen(study, &settings.lab),
        Step::Glossary => Ok(glossary::screen()),
        Step::PmWhatIf => events::screen(study, step, &settings.events),
        _ => match study.records()? {
            Records::Events(_) => events::screen(study, step, &settings.events),
            Records::Inspections(_) => inspections::screen(study, step, &settings.inspections),
            Records::Lifetimes(_) => lifetimes::screen(study, step, &settings.lifetimes),
            Records::Grades(_) => grades::screen(study, step, &settings.inspections),
            Records::Totals(_) => Err(step.does_not_apply()),
        },
    }
}

fn cautions<'a>(study: &Study, doubts: impl IntoIterator<Item = &'a Doubt>) -> Vec<String> {
    doubts.into_iter().map(|doubt| doubts::sentence(doubt, time_unit(study))).collect()
}

pub fn time_unit(study: &Study) -> words::TimeUnit<'_> {
    words::TimeUnit(study.time_unit())
}
