//! An estimate with its interval, in a sentence and in a chart.

use super::chart::{Colour, Series, Style};
use super::words;
use crate::inference::Interval;

/// " (95% interval 77% to 85%)", to follow an estimate; empty if it is exact.
pub fn bracket(interval: impl Into<Option<Interval>>, show: impl Fn(f64) -> String) -> String {
    let uncertain = interval.into().filter(|interval| interval.lower < interval.upper);
    uncertain.map_or_else(String::new, |it| {
        format!(" (95% interval {})", words::between(it.lower, it.upper, show))
    })
}

pub fn line(name: impl Into<String>, style: Style, colour: Colour, curve: &[(f64, Interval)]) -> Series {
    Series::new(name, style, colour, curve.iter().map(|(x, y)| (*x, y.estimate)))
}

/// A line with its 95% band, unless it is exact.
pub fn banded(name: impl Into<String>, style: Style, colour: Colour, curve: &[(f64, Interval)]) -> Series {
    let series = line(name, style, colour, curve);
    let is_exact = curve.iter().all(|(_, y)| y.is_exact());
    if is_exact { series } else { series.band(curve.iter().map(|(_, y)| (y.lower, y.upper))) }
}
