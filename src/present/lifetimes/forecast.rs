//! What the command says of a forecast.

use crate::present::interval::bracket;
use crate::present::prelude::*;
use crate::study::lifetimes::Forecast;

pub fn screen(study: &Study, forecast: &Forecast) -> Screen {
    let &Forecast { reliability, expected_failures, running, .. } = forecast;
    let answer = format!(
        "A new part lasts {} with a chance of {}{}.",
        time_unit(study).of(forecast.horizon),
        strong(percent(reliability.estimate)),
        bracket(reliability, percent)
    );
    let mut screen = Screen { answer, ..Screen::default() };
    if running > 0 {
        screen.details.push(format!(
            "Of the {} still running, {} are expected to fail in that time{}. The count itself varies more by \
             chance, and failures of the parts that replace them are not in it.",
            words::count(running, "part"),
            strong(number(expected_failures.estimate)),
            bracket(expected_failures, number)
        ));
    }
    if !reliability.is_exact() {
        screen.details.push("Intervals are by the delta method.".into());
    }
    screen.cautions = doubts::warnings(&forecast.warnings);
    screen
}
