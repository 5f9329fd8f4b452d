//! One unit's rates of failure and of PM over time.

use crate::diagnostics::risks::UnitRates;
use crate::present::prelude::*;
use crate::present::unit_choice;
use crate::records::Maintenance;
use crate::study::risks::{FitModel, FollowUnit};

pub(super) fn add(screen: &mut Screen, study: &Study, request: &FitModel, unit: Option<&str>) -> Result<()> {
    let log = study.events()?;
    let position = unit_choice::position(log, unit);
    let name = log.units()[position].name();
    let chart = chart(&*study.answer(&FollowUnit(request.clone(), position))?, name, time_unit(study));
    screen.add(match log.window() {
        Some(window) => chart.dated(|time| window.day(position, time)),
        None => chart,
    });
    screen.panel.extend(unit_choice::form(log, "risks", name));
    Ok(())
}

pub fn chart(rates: &UnitRates, unit: &str, time: TimeUnit) -> Chart {
    let both = [&rates.failure[..], &rates.pm].concat();
    let heights = Axis::new(words::capitalised(&time.per())).from(0.0).below_spikes(&both);
    let line =
        |name, colour, points: &[(f64, f64)]| Series::new(name, Style::Line, colour, points.iter().copied());
    let done = |kind| rates.maintenances.iter().filter(move |done| done.0 == kind).map(|done| done.1);
    let series = [
        line("Failure rate", Colour::Orange, &rates.failure),
        line("Rate of PM", Colour::Green, &rates.pm),
        Series::new("Failure", Style::Crosses, Colour::Orange, done(Maintenance::Cm)),
        Series::new("PM", Style::Dots, Colour::Green, done(Maintenance::Pm)),
    ];
    let mut chart = Chart::new("Rates of one unit", Axis::new(time.label("Age")).from(0.0), heights);
    chart.series.extend(series.into_iter().filter(|series| !series.points.is_empty()).map(Series::thinned));
    chart.caption(format!(
        "Unit {unit}, as the model sees it. Whichever comes first, a failure or a PM, ends the gap, so these are the \
        rates with PM going on as it does."
    ))
}
