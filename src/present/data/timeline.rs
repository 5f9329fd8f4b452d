//! Each unit's history along a line.

use crate::import::Reading;
use crate::present::chart::{Axis, Chart, Colour, Series, Style};
use crate::present::words::{self, TimeUnit};
use crate::records::{EventLog, Maintenance};

/// More lines than this cannot be told apart.
const MOST_UNITS: usize = 30;
const LONGEST_NAME: usize = 18;

/// A large fleet is shown from the unit of the first row in the preview.
pub fn chart(log: &EventLog, reading: &Reading, preview_from: usize) -> Chart {
    let entries = &reading.account.entries;
    let previewed = entries.get(entries.partition_point(|entry| (entry.index as usize) < preview_from));
    let first = previewed.or(entries.last()).map_or(0, |entry| entry.unit as usize);
    let first = first.min(log.units().len().saturating_sub(MOST_UNITS));
    let units = &log.units()[first..log.units().len().min(first + MOST_UNITS)];
    // The first unit is at the top.
    let placed = || units.iter().enumerate().map(|(position, unit)| ((units.len() - position) as f64, unit));

    let spans = placed().flat_map(|(y, unit)| [(unit.start(), y), (unit.end(), y), (f64::NAN, f64::NAN)]);
    let ticks = placed().map(|(y, unit)| (y, shortened(unit.name()))).collect();
    let x = Axis::new(TimeUnit(reading.time_unit()).label("Age")).from(0.0);
    let y = Axis::new("Unit").from(0.5).to(units.len() as f64 + 0.5).ticks(ticks);
    let mut chart = Chart::new("History of each unit", x, y).with(Series::new(
        "Observed",
        Style::Line,
        Colour::Grey,
        spans,
    ));
    let mut caption = "A line spans the ages at which a unit was observed. Crosses are failures, and dots are preventive maintenance.".to_owned();
    let mut is_thinned = false;
    for (kind, name, style, colour) in [
        (Maintenance::Cm, "Failure (CM)", Style::Crosses, Colour::Orange),
        (Maintenance::Pm, "Preventive (PM)", Style::Dots, Colour::Green),
    ] {
        let series = Series::new(
            name,
            style,
            colour,
            placed().flat_map(|(y, unit)| unit.times(kind).map(move |time| (time, y))),
        );
        let count = series.points.len();
        let series = series.thinned();
        is_thinned |= series.points.len() < count;
        chart.series.extend((count > 0).then_some(series));
    }
    if units.len() < log.units().len() {
        let fleet = words::count(log.units().len(), "unit");
        caption += &format!(" It shows {} of {fleet}, and follows the rows shown below.", units.len());
    }
    if is_thinned {
        caption += " There are too many events to draw them all, so they are thinned evenly.";
    }
    chart.caption(caption)
}

fn shortened(name: &str) -> String {
    // Long names mostly differ at the end.
    match name.chars().count().saturating_sub(LONGEST_NAME) {
        0 => name.into(),
        excess => "…".chars().chain(name.chars().skip(excess + 1)).collect(),
    }
}
