//! Where the label of a guide line is least in the way of the curves.

use super::frame::{Point, text_width};

const HEIGHT: f64 = 16.0;

/// Of these left ends for a label, the first that the fewest traces cross. All are in pixels.
pub fn clearest(label: &str, places: &[Point], traces: &[Vec<Point>]) -> Option<Point> {
    let crossings = |&(left, middle): &Point| {
        let right = left + text_width(label);
        let crosses = |pair: &[Point]| {
            let (a, b) = if pair[0].0 <= pair[1].0 { (pair[0], pair[1]) } else { (pair[1], pair[0]) };
            let height = |x: f64| a.1 + (b.1 - a.1) * (x - a.0) / (b.0 - a.0);
            let [from, to] =
                [if a.0 < left { height(left) } else { a.1 }, if b.0 > right { height(right) } else { b.1 }];
            a.0 <= right
                && b.0 >= left
                && from.min(to) <= middle + HEIGHT / 2.0
                && from.max(to) >= middle - HEIGHT / 2.0
        };
        traces.iter().filter(|trace| trace.windows(2).any(crosses)).count()
    };
    places.iter().copied().min_by_key(crossings)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_label_leaves_a_place_that_a_curve_runs_through() {
        let places = [(10.0, 50.0), (200.0, 50.0)];
        let place = |trace: &[Point]| clearest("no PM", &places, &[trace.into()]);
        assert_eq!(place(&[(0.0, 0.0), (50.0, 100.0)]), Some(places[1]));
        assert_eq!(place(&[(0.0, 0.0), (240.0, 60.0)]), Some(places[0]));
        assert_eq!(place(&[(0.0, 0.0), (300.0, 0.0)]), Some(places[0]));
    }
}
