//! Draws a [`Chart`] with plotters, on a canvas in the page and as SVG everywhere else.

mod frame;
mod label;
mod paint;
mod readout;

pub use frame::{Frame, View};
pub use paint::{colour_code, paint};
use plotters::prelude::{IntoDrawingArea, SVGBackend};
pub use readout::Readout;

use super::chart::Chart;
use crate::error::Result;

/// A picture that stands alone, with its title and legend.
pub fn svg(chart: &Chart, view: &View) -> Result<String> {
    // plotters rounds to whole pixels, so it draws large, and the picture is then shown at its true size.
    let view = View { scale: 4.0, is_framed: true, text_scale: 1.24, ..view.clone() };
    let (width, height) = view.device_size();
    let mut text = String::new();
    paint(&SVGBackend::with_string(&mut text, (width, height)).into_drawing_area(), chart, &view)?;
    let size = |width, height| format!("width=\"{width}\" height=\"{height}\"");
    // XML has no place for these letters, even escaped.
    let is_forbidden = |letter| matches!(letter, '\0'..='\u{8}' | '\u{b}' | '\u{c}' | '\u{e}'..='\u{1f}' | '\u{fffe}' | '\u{ffff}');
    let text = text.replace(is_forbidden, "\u{fffd}");
    Ok(text.replacen(&size(width, height), &size(view.width as u32, view.height as u32), 1))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::present::chart::{Axis, Colour, Series, Style};

    fn chart(points: &[(f64, f64)]) -> Chart {
        Chart::new("<b>Title</b>", Axis::new("x"), Axis::new("y")).with(Series::new(
            "a",
            Style::Line,
            Colour::Blue,
            points.iter().copied(),
        ))
    }

    #[test]
    fn text_in_a_picture_is_escaped() {
        let picture = svg(&chart(&[(0.0, 1.0), (2.0, 3.0)]), &View::new(600.0, 300.0)).unwrap();
        assert!(picture.starts_with("<svg width=\"600\" height=\"300\""), "{picture}");
        assert!(picture.contains("&lt;b&gt;Title") && !picture.contains("<b>"));
    }

    #[test]
    fn empty_flat_and_extreme_series_are_drawn_without_nan() {
        for points in [
            &[][..],
            &[(1.0, 1.0)],
            &[(0.0, f64::NAN), (1.0, f64::INFINITY)],
            &[(-1e308, 1e-320), (1e308, 0.0)],
        ] {
            assert!(!svg(&chart(points), &View::new(600.0, 300.0)).unwrap().contains("NaN"));
        }
    }

    #[test]
    fn the_readout_names_the_point_under_the_pointer() {
        let chart = chart(&[(0.0, 1.0), (10.0, 5.0), (20.0, 2.0)]);
        let frame = Frame::new(&chart, &View::new(600.0, 300.0));
        let readout = Readout::at(&chart, &frame, &[], (frame.x.pixel(11.0), frame.y.pixel(3.0))).unwrap();
        assert_eq!((readout.heading.as_str(), readout.lines[0].1.as_str()), ("x: 10", "a: 5"));
    }
}
