//! Charts of how parts divide among grades.

use crate::diagnostics::states::Shares;
use crate::present::prelude::*;

/// Each of up to ten grades has a look of its own.
pub(super) fn series(name: &str, grade: usize, points: impl IntoIterator<Item = (f64, f64)>) -> Series {
    const COLOURS: usize = 6;
    Series::new(name, if grade < COLOURS { Style::Line } else { Style::Dashed }, Colour::nth(grade), points)
}

pub(super) fn share_axis() -> Axis {
    Axis::new("Share of parts").percent().from(0.0).to(1.0)
}

/// `None` with too few bands to draw a line.
pub fn found_and_fitted(title: &str, age: &str, grades: &[String], bands: &[Shares]) -> Option<Chart> {
    let mut chart = Chart::new(title, Axis::new(age), share_axis());
    for (grade, name) in grades.iter().enumerate().take(bands.first()?.by_grade.len()) {
        let fitted = series(name, grade, bands.iter().map(|band| (band.age, band.by_grade[grade].1)));
        let style = if fitted.style == Style::Line { Style::Dots } else { Style::Crosses };
        let found = bands.iter().map(|band| (band.age, band.by_grade[grade].0));
        let found = Series::new(name, style, fitted.colour, found);
        chart = chart.with(fitted).with(found);
    }
    let caption = "Among parts still working. Dots are the shares found, and lines those that the model expects of the \
        same parts. Where worn parts are withdrawn, the dots of the worst grades fall below their lines.";
    (bands.len() > 1).then(|| chart.caption(caption))
}
