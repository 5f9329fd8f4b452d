//! How failures fall over time: by month, as repeats, and on the Crow-AMSAA plot.

use super::wording::Units;
use crate::diagnostics::indicators::{Growth, Period, Periods, Repeats, Step};
use crate::present::prelude::*;
use crate::records::EventLog;

pub fn periods(periods: &Periods, log: &EventLog, units: Units) -> Chart {
    let Some(window) = log.window() else {
        let width = periods.periods.first().map_or(0.0, |band| band.to - band.from);
        let watched = periods.periods.iter().filter(|band| band.watched > 0.0);
        let bars =
            watched.map(|band| ((band.from + band.to) / 2.0, band.failures as f64 * width / band.watched));
        return Chart::new("Failures by age", Axis::new(units.time.label("Age")).from(0.0), Axis::new("Failures of a unit").from(0.0))
            .with(Series::new("Failures of a unit", Style::Bars, Colour::Blue, bars))
            .caption(format!(
                "In each band of {}, for a unit watched throughout it. Bands that few units reached are the least sure.",
                units.time.of(width)
            ));
    };
    let (title, noun) = match periods.step {
        Step::Day => ("Failures by day", "day"),
        Step::Year => ("Failures by year", "year"),
        Step::Month | Step::AgeBand => ("Failures by month", "month"),
    };
    let middle = |period: &Period| (period.from + period.to) / 2.0;
    let total = |figure: fn(&Period) -> f64| periods.periods.iter().map(figure).sum::<f64>();
    let rate = total(|period| period.failures as f64) / total(|period| period.watched);
    let bars = periods.periods.iter().map(|period| (middle(period), period.failures as f64));
    let steady = periods.periods.iter().map(|period| (middle(period), rate * period.watched));
    let mut chart = Chart::new(title, Axis::dates(words::capitalised(noun)), Axis::new("Failures").from(0.0))
        .with(Series::new("Failures", Style::Bars, Colour::Blue, bars))
        .with(Series::new("At the average rate", Style::Dashed, Colour::Ink, steady))
        .caption(format!(
            "The dashed line follows the time watched in each {noun}, so it moves when units join or leave.{}",
            if window.silences.is_empty() { "" } else { " Nothing was logged in the shaded time." }
        ));
    chart.marks.extend(Mark::silences(window, f64::NEG_INFINITY));
    chart
}

pub fn repeats(repeats: Repeats, units: Units) -> String {
    format!(
        "{} of failures came within {} of the unit's last one, where chance alone would give {}.",
        strong(percent(repeats.share)),
        units.time.of(repeats.within),
        percent(repeats.share_by_chance)
    )
}

pub fn growth_sentence(growth: &Growth, log: &EventLog, units: Units) -> String {
    let shape = format!(
        "Crow-AMSAA shape {}; 95% interval {}",
        number(growth.shape),
        words::between(growth.shape_lower, growth.shape_upper, number)
    );
    let course = if log.window().is_some() { "Over the records" } else { "With age" };
    let change = match (growth.shape_lower > 1.0, growth.shape_upper < 1.0) {
        (true, _) => "came faster",
        (_, true) => "became rarer",
        _ => return format!("{course}, the fleet's failure rate shows no steady rise or fall ({shape})."),
    };
    let doubt = if growth.is_uneven { ", though the line fits them poorly" } else { "" };
    format!(
        "{course}, failures {} ({shape}). That puts the MTBF now near {}{doubt}.",
        strong(change),
        units.length(words::round(growth.mtbf_now, 2))
    )
}

pub fn growth(growth: &Growth, units: Units) -> Chart {
    let (first, last) = (growth.points[0], growth.points[growth.points.len() - 1]);
    let line = [first.0, growth.total_watched]
        .map(|time| (time, last.1 * (time / growth.total_watched).powf(growth.shape)));
    let x = Axis::new(units.time.label("Time watched, all units together")).log();
    Chart::new("Crow-AMSAA plot", x, Axis::new("Failures so far").log().from(0.8))
        .with(Series::new("Observed", Style::Dots, Colour::Blue, growth.points.iter().copied()))
        .with(Series::new("Power law", Style::Line, Colour::Orange, line))
        .caption(format!(
            "The slope is the shape, {}: above 1 failures come faster, and below 1 they become rarer. The line gives an MTBF now of {}. A bend in the dots marks a change.",
            number(growth.shape),
            units.length(growth.mtbf_now)
        ))
}
