//! Functions of one variable: grids, roots, minima and integrals.

use std::num::NonZeroUsize;
use std::sync::LazyLock;

use gauss_quad::GaussLegendre;

/// `count` evenly spaced points, both ends included.
pub fn grid(from: f64, to: f64, count: usize) -> impl DoubleEndedIterator<Item = f64> + Clone {
    let last = count.max(2) - 1;
    (0..count).map(move |i| if i == last { to } else { from + (to - from) * i as f64 / last as f64 })
}

pub fn log_grid(from: f64, to: f64, count: usize) -> impl DoubleEndedIterator<Item = f64> + Clone {
    grid(from.ln(), to.ln(), count).map(f64::exp)
}

/// A root between two points, given as (x, f(x)) with values of opposite signs, to within `tolerance` of
/// f = 0 or to the precision of x. False position with the Illinois rule; halving where a value is infinite.
pub fn find_root(mut f: impl FnMut(f64) -> f64, mut a: (f64, f64), mut b: (f64, f64), tolerance: f64) -> f64 {
    for round in 0..200 {
        if b.1.abs() <= tolerance || (b.0 - a.0).abs() <= 1e-14 * b.0.abs() {
            break;
        }
        let secant = b.0 - b.1 * (b.0 - a.0) / (b.1 - a.1);
        let is_inside = (secant - a.0) * (secant - b.0) < 0.0;
        let x = if is_inside && round % 8 != 7 { secant } else { 0.5 * (a.0 + b.0) };
        let next = (x, f(x));
        a = if (next.1 > 0.0) == (b.1 > 0.0) { (a.0, 0.5 * a.1) } else { b };
        b = next;
    }
    b.0
}

/// The least of f over sorted `points`, refined between the best one's neighbours by golden section.
pub fn minimise(mut f: impl FnMut(f64) -> f64, points: &[f64]) -> Option<(f64, f64)> {
    let values = points.iter().map(|&x| f(x)).enumerate().filter(|(_, value)| !value.is_nan());
    let (index, value) = values.min_by(|a, b| a.1.total_cmp(&b.1))?;
    let (mut low, mut high) = (points[index.saturating_sub(1)], points[(index + 1).min(points.len() - 1)]);
    let mut best = (points[index], value);
    for _ in 0..30 {
        let far = if high - best.0 > best.0 - low { high } else { low };
        let x = best.0 + 0.381_966 * (far - best.0);
        let trial = (x, f(x));
        let (better, worse) = if trial.1 < best.1 { (trial, best) } else { (best, trial) };
        *(if worse.0 < better.0 { &mut low } else { &mut high }) = worse.0;
        best = better;
    }
    Some(best)
}

/// Gauss-Legendre with 16 points: exact to rounding for a function that is smooth on the scale of the range.
pub fn integrate(from: f64, to: f64, f: impl FnMut(f64) -> f64) -> f64 {
    static RULE: LazyLock<GaussLegendre> =
        LazyLock::new(|| GaussLegendre::new(NonZeroUsize::MIN.saturating_add(15)));
    RULE.integrate(from, to, f)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_a_root_past_an_infinite_value() {
        let root = find_root(|x| x.ln() - 1.0, (0.0, f64::NEG_INFINITY), (50.0, 50_f64.ln() - 1.0), 1e-13);
        assert!((root - std::f64::consts::E).abs() < 1e-11);
    }

    #[test]
    fn finds_the_lower_of_two_valleys() {
        let points: Vec<f64> = grid(-2.0, 2.0, 21).collect();
        let (x, _) = minimise(|x| (x * x - 1.0).powi(2) + 0.1 * (x - 1.0).powi(2), &points).unwrap();
        assert!((x - 1.0).abs() < 1e-5);
    }

    #[test]
    fn integrates_an_exponential() {
        assert!((integrate(0.0, 3.0, f64::exp) - 3_f64.exp_m1()).abs() < 1e-12);
    }
}
