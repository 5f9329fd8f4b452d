//! The what-if on testing for a hidden failure.

use super::shared::setting;
use crate::numeric::log_grid;
use crate::present::interval::{banded, bracket};
use crate::present::prelude::*;
use crate::study::inspections::{HiddenFailure, RateFrom, TestPlan};

const METHOD: [&str; 2] = [
    "The device fails at a constant rate λ, and nobody knows until the next test, which finds the failure and mends it at \
     once. Tested every T, it is failed for a share 1 − (1 − exp(−λT))/(λT) of the time, or about λT/2.",
    "From failures found, λ is their number over the time in service, with the exact 95% limits of a Poisson count. If \
     devices were failed for much of that time, take it out of the time in service.",
];

pub(super) fn screen(typed: &HiddenFailure) -> Result<Screen> {
    let (unit, plan) = (TimeUnit(Some(typed.time_unit()?)), typed.plan()?);
    let mut screen = Screen::new("How often should we test for a hidden failure?");
    let (wanted, longest) = (precisely(typed.availability), plan.longest);
    let every = |period: f64| strong(unit.of(words::round(period, 2)));
    screen.answer = if longest.estimate.is_finite() {
        format!(
            "To have the device working {wanted} of the time, test it about every {}.",
            every(longest.estimate)
        )
    } else {
        format!(
            "With no failure found, the rate has only a ceiling. A test every {} keeps the device working {wanted} of the \
             time even at that ceiling.",
            every(longest.lower)
        )
    };
    if longest.estimate.is_finite() && !longest.is_exact() {
        screen.details.push(format!(
            "So few failures leave the rate uncertain. At the worse end of its 95% interval, test every {}.",
            every(longest.lower)
        ));
    }
    let availability = plan.availability(plan.period);
    screen.details.push(match availability.estimate {
        1.0 => format!(
            "Tested every {}, it works at least {} of the time.",
            unit.of(plan.period),
            strong(precisely(availability.lower))
        ),
        share => format!(
            "Tested every {}, it works {} of the time{}.",
            unit.of(plan.period),
            strong(precisely(share)),
            bracket(availability, precisely)
        ),
    });
    screen
        .cautions
        .extend(typed.is_example().then(|| "These figures are a made-up example: type your own.".into()));
    screen.cautions.push("The test is taken to find every failure, to cause none, and to keep the device out of service for no time.".into());
    screen.summary = format!("every {}", unit.of(plan.period));
    screen.method = METHOD.map(String::from).into();
    let usual = words::round(if longest.estimate.is_finite() { longest.estimate } else { longest.lower }, 1);
    let periods = Track::log(usual / 10.0, usual * 10.0);
    screen.add(chart(&plan, typed.availability, &periods, unit));
    screen.panel.push(form(typed, plan.period, periods, unit));
    Ok(screen)
}

/// Availabilities differ in their last nines.
fn precisely(share: f64) -> String {
    let digits = (2.0 - (1.0 - share).max(1e-9).log10().ceil()).max(2.0);
    format!("{}%", words::digits(100.0 * share, digits as i32))
}

fn chart(plan: &TestPlan, wanted: f64, periods: &Track, unit: TimeUnit) -> Chart {
    let curve: Vec<_> =
        log_grid(periods.low, periods.high, 41).map(|it| (it, plan.availability(it))).collect();
    let chosen = [(plan.period, plan.availability(plan.period).estimate)];
    let axes =
        (Axis::new(unit.label("Test period")).log(), Axis::new("Time in working order").percent().to(1.0));
    Chart::new("Availability against period", axes.0, axes.1)
        .with(banded("each period", Style::Line, Colour::Blue, &curve))
        .with(Series::new("what if", Style::Dots, Colour::Blue, chosen))
        .horizontal(wanted, "wanted")
        .caption("The band, if there is one, is the 95% interval.")
}

fn form(typed: &HiddenFailure, period: f64, periods: Track, unit: TimeUnit) -> Form {
    let path = setting("what_if").join("hidden_failure");
    let number =
        |label: String, key: &str, value: f64| Control::number(label, path.join(key), Some(value), "");
    let sources = [("Failures found", RateFrom::FailuresFound), ("An MTBF", RateFrom::Mtbf)];
    let wanted = Track::linear(0.9, 0.9999).percent();
    let mut controls = vec![
        Control::slider(unit.label("Test period"), path.join("period"), period, periods),
        Control::slider("Availability wanted", path.join("availability"), typed.availability, wanted),
        Control::select("Failure rate from", path.join("rate_from"), &typed.rate_from, sources),
    ];
    match typed.rate_from {
        RateFrom::Mtbf => controls.push(number(unit.label("MTBF"), "mtbf", typed.mtbf)),
        RateFrom::FailuresFound => controls.extend([
            number("Failures found".into(), "failures", typed.failures),
            number(unit.label("Time in service"), "exposure", typed.exposure)
                .hint("Added up over all the devices"),
        ]),
    }
    controls.push(Control::text("Unit of time", path.join("time_unit"), typed.time_unit.as_deref(), "years"));
    Form::new("What if", controls)
}
