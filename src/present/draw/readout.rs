//! The values under a pointer.

use super::frame::{Frame, visible};
use crate::present::chart::{Chart, Colour, Series, Style};
use crate::present::words;

/// A dot this close to the pointer, in pixels, is read in preference to the curves.
const REACH: f64 = 10.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Readout {
    /// The pixel of the point read.
    pub anchor: (f64, f64),
    pub heading: String,
    pub lines: Vec<(Colour, String)>,
}

impl Readout {
    pub fn at(chart: &Chart, frame: &Frame, hidden: &[String], pointer: (f64, f64)) -> Option<Self> {
        let is_curve = |series: &Series| !matches!(series.style, Style::Dots | Style::Crosses | Style::Rows);
        let pixel = |&(series, index): &(&Series, usize)| frame.place(series.points[index]);
        let distance =
            |found: &(&Series, usize)| (pixel(found).0 - pointer.0).hypot(pixel(found).1 - pointer.1);

        let dots = visible(chart, hidden)
            .filter(|series| !is_curve(series))
            .flat_map(|series| (0..series.points.len()).map(move |index| (series, index)));
        let dot = dots
            .filter(|found| frame.contains(pixel(found)))
            .min_by(|a, b| distance(a).total_cmp(&distance(b)));

        // With named rows, as on a timeline, curves are only guides.
        let curves = visible(chart, hidden)
            .filter(|series| is_curve(series) && (chart.y.ticks.is_empty() || dot.is_none()));
        let on_curves: Vec<_> =
            curves.filter_map(|series| Some((series, index_at(series, frame, pointer.0)?))).collect();
        let across = |found: &&(&Series, usize)| (pixel(found).0 - pointer.0).abs();
        let nearest = on_curves.iter().min_by(|a, b| across(a).total_cmp(&across(b))).copied();
        let (lead, found) = match dot.filter(|dot| nearest.is_none() || distance(dot) < REACH) {
            Some(dot) => (dot, vec![dot]),
            // A guide drawn from two points has no value of its own at this place.
            None => (
                nearest?,
                on_curves
                    .iter()
                    .filter(|(series, _)| series.points.len() > 2 || on_curves.len() == 1)
                    .copied()
                    .collect(),
            ),
        };
        let line = |(series, index): (&Series, usize)| {
            let band = series.band.get(index).filter(|band| band.0 < band.1);
            let band = band
                .map(|&(low, high)| format!(" ({})", words::between(low, high, |value| chart.y.show(value))));
            let value = series.points[index].1;
            let row = chart
                .y
                .ticks
                .iter()
                .map(|tick| tick.0)
                .find(|row| !is_curve(series) && !chart.y.log && (row - value).abs() < 0.5);
            (
                series.colour,
                format!(
                    "{}: {}{}",
                    series.name,
                    chart.y.show(row.unwrap_or(value)),
                    band.unwrap_or_default()
                ),
            )
        };
        Some(Self {
            anchor: (frame.x.clamp(pixel(&lead).0), frame.y.clamp(pixel(&lead).1)),
            heading: format!("{}: {}", chart.x.label, chart.x.show(lead.0.points[lead.1].0)),
            lines: if found.is_empty() { vec![line(lead)] } else { found.into_iter().map(line).collect() },
        })
    }
}

/// The point that gives a curve its value at this pixel column, if the curve reaches that far.
fn index_at(series: &Series, frame: &Frame, column: f64) -> Option<usize> {
    let finite = series.points.iter().enumerate().filter(|(_, point)| point.1.is_finite());
    let offsets: Vec<(usize, f64)> =
        finite.map(|(index, point)| (index, frame.x.pixel(point.0) - column)).collect();
    let reaches = series.style == Style::Bars || (offsets.first()?.1 < REACH && offsets.last()?.1 > -REACH);
    let step = offsets.iter().rfind(|(_, offset)| series.style == Style::Steps && *offset <= 0.0);
    step.or(offsets.iter().min_by(|a, b| a.1.abs().total_cmp(&b.1.abs())))
        .filter(|_| reaches)
        .map(|(index, _)| *index)
}
