//! The steps for a table of lifetimes.

pub mod bound;
mod charts;
pub mod checks;
pub mod estimators;
pub mod forecast;
pub mod models;
pub mod plan;

use super::screen::Screen;
use super::words;
use super::{Step, time_unit};
use crate::error::Result;
use crate::model::lifetime::Law;
use crate::study::Study;
use crate::study::lifetimes::{Choices, FitLaw, Observe};

pub fn screen(study: &Study, step: Step, choices: &Choices) -> Result<Screen> {
    if !matches!(step, Step::Models | Step::Checks | Step::Plan) {
        return Err(step.does_not_apply());
    }
    if study.answer(&Observe)?.tally.failures == 0 {
        return bound::screen(study, step, choices.assumed_shape.unwrap_or(1.0));
    }
    let (request, setback) = chosen(study, choices)?;
    let mut screen = match step {
        Step::Models => models::screen(study, &request, choices)?,
        Step::Checks => checks::screen(study, &request, None)?,
        _ => plan::screen(study, &request, &choices.plan)?,
    };
    screen.cautions.splice(0..0, setback);
    Ok(screen)
}

/// The law that the steps speak of, and why it is not the user's own, if it is not.
fn chosen(study: &Study, choices: &Choices) -> Result<(FitLaw, Option<String>)> {
    match choices.wanted(study).and_then(|request| study.answer(&request).map(|_| request)) {
        Ok(request) => Ok((request, None)),
        Err(refusal) => {
            let law = Choices::usual_law(study)?;
            let setback =
                format!("Your choice could not be fitted: {refusal}. Shown instead is {}.", named(law));
            Ok((law.into(), Some(setback)))
        }
    }
}

/// "the Weibull law".
fn named(law: Law) -> String {
    match law {
        Law::WEIBULL => "the Weibull law".into(),
        Law::LogNormal => "the log-normal law".into(),
        _ => format!("the {law} law"),
    }
}

/// A count of parts, which can be past the range of a `usize` in the page.
fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", words::number(count as f64), if count == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests;
