//! The `indicators` command.

use std::rc::Rc;

use serde::Serialize;
use wearline::diagnostics::indicators::{Growth, Indicators, Periods, Repeats};
use wearline::error::Result;
use wearline::present;
use wearline::study::indicators::{Choices, CountByPeriod, CountRepeats, FitGrowth, Summarise};
use wearline::study::{Settings, Study};

use crate::arguments::IndicatorFlags;
use crate::output::Output;

/// What needs the time of each failure is null for a table of totals.
#[derive(Serialize)]
struct Answer<'a> {
    time_unit: Option<&'a str>,
    downtime_unit: Option<&'a str>,
    #[serde(flatten)]
    indicators: Rc<Indicators>,
    repeats: Option<Rc<Option<Repeats>>>,
    crow_amsaa: Option<Rc<Option<Growth>>>,
    over_time: Option<Rc<Periods>>,
}

pub fn run<'a>(flags: &IndicatorFlags, study: &'a Study, settings: &Settings) -> Result<Output<'a>> {
    let choices =
        Choices { within: flags.within.or(settings.indicators.within), ..settings.indicators.clone() };
    let answer = Answer {
        time_unit: study.time_unit(),
        downtime_unit: study.downtime_unit(),
        indicators: study.answer(&Summarise)?,
        repeats: study.answer(&CountRepeats(choices.within)).ok(),
        crow_amsaa: study.answer(&FitGrowth).ok(),
        over_time: study.answer(&CountByPeriod).ok(),
    };
    Ok(Output::new(answer, move || present::indicators::screen(study, &choices)))
}
