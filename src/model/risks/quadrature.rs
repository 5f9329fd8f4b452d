//! The integrals behind the dependences, worked in plain numbers so that derivatives cost little.

use std::num::NonZeroUsize;
use std::sync::LazyLock;

use gauss_quad::GaussLegendre;

use crate::numeric::{Real, count_steps, exp, exp_m1, ln};

/// The nodes and weights of Gauss-Legendre with 8 points.
pub fn gauss_nodes(from: f64, to: f64) -> impl Iterator<Item = (f64, f64)> {
    static RULE: LazyLock<GaussLegendre> =
        LazyLock::new(|| GaussLegendre::new(NonZeroUsize::MIN.saturating_add(7)));
    let half = 0.5 * (to - from);
    RULE.as_node_weight_pairs().iter().map(move |&(node, weight)| (from + half * (1.0 + node), half * weight))
}

/// A stretch of the range, as (time, cumulative hazard) at each end, with the logarithms of bounds on its
/// part of the integral.
struct Panel {
    left: (f64, f64),
    right: (f64, f64),
    most: f64,
    least: f64,
}

/// Nodes and weights for tilt ∫ (S(x) − S(to)) e^(tilt·(x − from)) dx, and the logarithm of the size of
/// the tilted integral that it is part of. `age` is how far time 0 lies from the hazard's singular point.
///
/// The heaviest panel is halved until each is smooth or too light to matter.
pub fn tilt_rule(
    cumulative: &dyn Fn(f64) -> f64,
    age: f64,
    (from, to): (f64, f64),
    tilt: f64,
) -> (Vec<(f64, f64)>, f64) {
    const MOST_HALVINGS: usize = 200;
    const STEPS_OF_A_HALVING: usize = 6;
    let (first, last) = ((from, cumulative(from)), (to, cumulative(to)));
    let log_mass = |at: f64| if at < last.1 { ln(-exp_m1(at - last.1)) - at } else { f64::NEG_INFINITY };
    let panel = |left: (f64, f64), right: (f64, f64)| {
        let peak = (tilt * (left.0 - from)).max(tilt * (right.0 - from));
        let log_weight = peak + ln(-exp_m1(-tilt.abs() * (right.0 - left.0)));
        Panel { left, right, most: log_weight + log_mass(left.1), least: log_weight + log_mass(right.1) }
    };
    let (mut open, mut nodes, mut log_scale) = (vec![panel(first, last)], Vec::new(), log_mass(first.1));
    let mut halvings = 0;
    // The open panels are kept in order, the heaviest last.
    while let Some(Panel { left, right, most, least }) = open.pop() {
        if most < log_scale - 23.0 || !most.is_finite() {
            continue;
        }
        let time = 0.5 * (left.0 + right.0);
        let (middle, rise) = ((time, cumulative(time)), right.1 - left.1);
        let is_smooth = rise <= 5.0
            && tilt.abs() * (right.0 - left.0) <= 5.0
            && age + right.0 <= 3.0 * (age + left.0)
            && middle.1 - left.1 >= 0.15 * rise;
        let is_pinned = exp(most - log_scale) - exp(least - log_scale) < 1e-6;
        let halves = [panel(left, middle), panel(middle, right)];
        log_scale = log_scale.max(halves[0].least).max(halves[1].least);
        if is_smooth || is_pinned || halvings == MOST_HALVINGS {
            nodes.extend(gauss_nodes(left.0, right.0));
        } else {
            for half in halves {
                open.insert(open.partition_point(|other| other.most.total_cmp(&half.most).is_le()), half);
            }
            halvings += 1;
        }
    }
    count_steps::<f64>(STEPS_OF_A_HALVING * halvings);
    (nodes, log_scale)
}

/// ln(eˣ Eₙ(x)), where Eₙ(x) = ∫ t⁻ⁿ e^(−xt) dt from 1 to ∞ and x > 0. With no order, n = 1.
pub fn log_scaled_exponential_integral<R: Real>(x: R, order: Option<R>) -> R {
    let log_x = x.ln();
    let Some(order) = order else {
        let (x, scaled) = (x.value(), scaled_first_integral(x.value()));
        return log_x.chain(scaled.ln(), x - 1.0 / scaled, x + (x * scaled - 1.0) / (scaled * scaled));
    };
    let [value, by_x, by_order, by_x_twice, by_both, by_order_twice] = expansion(x.value(), order.value());
    log_x.chain(value, by_x, by_x_twice)
        + order.chain(0.0, by_order, by_order_twice)
        + (log_x - log_x.value()) * (order - order.value()) * by_both
}

/// eˣE₁(x), by its series below 2 and its continued fraction above (Abramowitz and Stegun, 5.1.11 and 5.1.22).
fn scaled_first_integral(x: f64) -> f64 {
    const EULER: f64 = 0.577_215_664_901_532_9;
    if x < 2.0 {
        let series = (1..24).map(f64::from).rev().fold(0.0, |sum, k| x / k * (1.0 / k - sum));
        return x.exp() * (series - EULER - x.ln());
    }
    let depth = 6 + (90.0 / x) as u32;
    1.0 / (x + 1.0 - (1..=depth).map(f64::from).rev().fold(0.0, |tail, k| k * k / (x + 2.0 * k + 1.0 - tail)))
}

/// ln ∫ exp(−u − (n − 1)s) ds over s > 0, with u = x(eˢ − 1), and its derivatives in ln x and n, which are
/// the cumulants of u and s under that weight.
fn expansion(x: f64, order: f64) -> [f64; 6] {
    const STEPS_OF_A_PANEL: usize = 3;
    let (mut sums, mut left) = ([0.0; 6], 0.0);
    for _ in 0..1000 {
        count_steps::<f64>(STEPS_OF_A_PANEL);
        let right = left + (4.0 / (x * exp(left) + (order - 1.0).abs())).min(1.0);
        let before = sums[0];
        for (s, weight) in gauss_nodes(left, right) {
            let u = x * exp_m1(s);
            let weight = weight * exp(-u - (order - 1.0) * s);
            for (sum, term) in sums.iter_mut().zip([1.0, u, s, u * u, u * s, s * s]) {
                *sum += weight * term;
            }
        }
        if sums[0] - before <= 1e-11 * sums[0] {
            break;
        }
        left = right;
    }
    let [_, u, s, uu, us, ss] = sums.map(|sum| sum / sums[0]);
    [sums[0].ln(), -u, -s, uu - u * u - u, us - u * s, ss - s * s]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_routes_to_the_exponential_integral_match_the_tables() {
        for (x, tabled) in
            [(0.01, 4.037_929_576_538_114), (1.0, 0.219_383_934_395_520_3), (2.0, 0.048_900_510_708_061_1)]
        {
            for order in [None, Some(1.0)] {
                let found = (log_scaled_exponential_integral(x, order) - x).exp();
                assert!((found / tabled - 1.0).abs() < 1e-8, "{x}, {order:?}: {found}");
            }
        }
    }

    #[test]
    fn higher_orders_follow_the_recurrence() {
        for (x, order) in [(1e-6, 0.3), (0.5, 1.0), (30.0, 7.5)] {
            let [this, next] =
                [order, order + 1.0].map(|n| log_scaled_exponential_integral(x, Some(n)).exp());
            assert!((order * next + x * this - 1.0).abs() < 1e-7, "{x}, {order}");
        }
    }
}
