//! The special functions of the log-normal and gamma laws, with exact derivatives.

use std::f64::consts::SQRT_2;

use statrs::consts::LN_SQRT_2PI;
use statrs::function::erf::erfc;
use statrs::function::gamma::{digamma, ln_gamma};

use crate::numeric::Real;

/// ψ′(x) for x > 0: the recurrence ψ′(x) = ψ′(x + 1) + 1/x² up to 12, then the asymptotic series.
pub fn trigamma(mut x: f64) -> f64 {
    const BERNOULLI: [f64; 5] = [1.0 / 6.0, -1.0 / 30.0, 1.0 / 42.0, -1.0 / 30.0, 5.0 / 66.0];
    let mut sum = 0.0;
    while (0.0..12.0).contains(&x) {
        sum += 1.0 / (x * x);
        x += 1.0;
    }
    let series = BERNOULLI.iter().rev().fold(0.0, |series, number| (series + number) / (x * x));
    sum + (1.0 + 0.5 / x + series) / x
}

pub(super) fn log_gamma<R: Real>(x: R) -> R {
    x.chain(ln_gamma(x.value()), digamma(x.value()), trigamma(x.value()))
}

pub(super) fn log_normal_density<R: Real>(z: R) -> R {
    z * z * -0.5 - LN_SQRT_2PI
}

/// ln(1 − Φ(z)). Far out, where erfc underflows, Laplace's continued fraction gives the hazard.
pub(super) fn log_normal_tail<R: Real>(z: R) -> R {
    let at = z.value();
    let log_density = log_normal_density(at);
    if at > 8.0 {
        let excess = (1..=20).rev().fold(0.0, |rest, term| f64::from(term) / (at + rest));
        let rate = at + excess;
        return z.chain(log_density - rate.ln(), -rate, -rate * excess);
    }
    let smaller_tail = 0.5 * erfc(at.abs() / SQRT_2);
    let log_tail = if at < 0.0 { (-smaller_tail).ln_1p() } else { smaller_tail.ln() };
    let rate = (log_density - log_tail).exp();
    z.chain(log_tail, -rate, -rate * (rate - at))
}

/// ln Q(k, x), the upper tail of the gamma law of shape k, given ln(xᵏe⁻ˣ/Γ(k)): by the power series of
/// 1 − Q for small x, and by Legendre's continued fraction for large x.
pub(super) fn log_gamma_tail<R: Real>(shape: R, x: R, log_front: R) -> R {
    if x.value() < shape.value() + 3.0 {
        let mut term = shape.recip();
        let mut sum = term;
        for order in 1..100_000 {
            term *= x / (shape + f64::from(order));
            sum += term;
            if term.value() <= 1e-16 * sum.value() {
                break;
            }
        }
        return (-log_front.exp() * sum).ln_1p();
    }
    // The depth is set beforehand: at a whole shape the value settles at once, but not its derivatives.
    let depth = (8.0 + 80.0 / x.value() + 3.0 * shape.value().sqrt()).min(1e5) as u32;
    let gap = x - shape;
    let rest = (1..=depth)
        .rev()
        .map(f64::from)
        .fold(R::from(0.0), |rest, level| (shape - level) * level / (gap + rest + (2.0 * level + 1.0)));
    log_front - (gap + rest + 1.0).ln()
}
