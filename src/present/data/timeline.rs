//! Each unit's history along a line.

use crate::import::Reading;
use crate::import::grid::Place;
use crate::present::prelude::*;
use crate::records::{EventLog, Maintenance, Span};

/// More lines than this cannot be told apart.
const MOST_UNITS: usize = 30;

/// A large fleet is shown from the unit of the first row in the preview.
pub fn chart(log: &EventLog, reading: &Reading, preview_from: usize) -> Chart {
    let entries = &reading.import_log.entries;
    let from = Place { sheet: reading.layout().sheet(), index: preview_from.try_into().unwrap_or(u32::MAX) };
    let previewed = entries.get(entries.partition_point(|entry| entry.place < from));
    let first = previewed.or(entries.last()).map_or(0, |entry| entry.unit as usize);
    let first = first.min(log.units().len().saturating_sub(MOST_UNITS));
    let units = &log.units()[first..log.units().len().min(first + MOST_UNITS)];
    // The first unit is at the top.
    let placed = || {
        (first..).zip(units).map(|(position, unit)| ((first + units.len() - position) as f64, position, unit))
    };
    let across = |position: usize, time: f64| log.window().map_or(time, |window| window.day(position, time));

    let spans = placed().flat_map(|(y, position, _)| {
        let ends = move |span: Span| {
            [(across(position, span.from), y), (across(position, span.to), y), (f64::NAN, f64::NAN)]
        };
        log.watched_spans(position).flat_map(ends)
    });
    let ticks = placed().map(|(y, _, unit)| (y, words::shortened(unit.name()))).collect();
    let ages = Axis::new(TimeUnit(reading.time_unit()).label("Age")).from(0.0);
    let x = if log.window().is_some() { Axis::dates("Date") } else { ages };
    let y = Axis::new("Unit").from(0.5).to(units.len() as f64 + 0.5).ticks(ticks);
    let mut chart = Chart::new("History of each unit", x, y).with(Series::new(
        "Observed",
        Style::Line,
        Colour::Grey,
        spans,
    ));
    let mut caption = "A line spans the time in which a unit was observed. Crosses are failures, and dots are preventive maintenance.".to_owned();
    let mut is_subsample = false;
    for (kind, name, style, colour) in [
        (Maintenance::Cm, "Failure (CM)", Style::Crosses, Colour::Orange),
        (Maintenance::Pm, "Preventive (PM)", Style::Dots, Colour::Green),
    ] {
        let series = Series::new(
            name,
            style,
            colour,
            placed().flat_map(|(y, position, unit)| {
                unit.times(kind).map(move |time| (across(position, time), y))
            }),
        );
        let count = series.points.len();
        let series = series.thinned();
        is_subsample |= series.points.len() < count;
        chart.series.extend((count > 0).then_some(series));
    }
    if units.len() < log.units().len() {
        let fleet = words::count(log.units().len(), "unit");
        caption += &format!(" It shows {} of {fleet}, and follows the rows shown below.", units.len());
    }
    if is_subsample {
        caption += " There are too many events to draw them all, so they are thinned evenly.";
    }
    chart.caption(caption)
}
