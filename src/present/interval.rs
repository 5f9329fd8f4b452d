//! An estimate with its interval, in a sentence and in a chart.

use super::chart::{Colour, Series, Style};
use super::words;
use crate::inference::Interval;

/// " (95% interval 77% to 85%)", to follow an estimate; empty if it is exact.
pub fn bracket(interval: impl Into<Option<Interval>>, show: impl Fn(f64) -> String) -> String {
    let uncertain = interval.into().filter(|interval| interval.lower < interval.upper);
    let limits = uncertain.and_then(|interval| limits(interval.lower, interval.upper, show));
    limits.map_or_else(String::new, |limits| format!(" (95% interval {limits})"))
}

/// "0.3 to 0.6", or "0.3 or more" where an end is infinite; `None` where both are.
pub fn limits(lower: f64, upper: f64, show: impl Fn(f64) -> String) -> Option<String> {
    match (lower.is_finite(), upper.is_finite()) {
        (true, true) => Some(words::between(lower, upper, show)),
        (true, false) => Some(format!("{} or more", show(lower))),
        (false, true) => Some(format!("{} or less", show(upper))),
        (false, false) => None,
    }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_infinite_end_is_never_written() {
        let worded = |lower, upper| bracket(Interval { estimate: 3.0, lower, upper }, words::number);
        assert_eq!(worded(2.0, f64::INFINITY), " (95% interval 2 or more)");
        assert_eq!(worded(f64::NEG_INFINITY, 4.0), " (95% interval 4 or less)");
        assert_eq!(worded(f64::NEG_INFINITY, f64::INFINITY), "");
    }
}
