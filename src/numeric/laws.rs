//! Tail probabilities of the laws that tests refer to.

use std::f64::consts::{FRAC_PI_2, PI, SQRT_2};

use statrs::function::erf::erfc;
use statrs::function::gamma::{checked_gamma_lr, checked_gamma_ur};

/// The normal quantile of a two-sided 95% interval.
pub const Z_95: f64 = 1.959_963_984_540_054;

pub fn normal_two_sided(z: f64) -> f64 {
    erfc(z.abs() / SQRT_2)
}

pub fn chi_square_tail(statistic: f64, degrees: f64) -> f64 {
    checked_gamma_ur(degrees / 2.0, statistic / 2.0).unwrap_or(if statistic > 0.0 { 0.0 } else { 1.0 })
}

/// The value below which a χ² variable falls with this chance.
pub fn chi_square_quantile(level: f64, degrees: f64) -> f64 {
    if degrees <= 0.0 {
        return 0.0;
    }
    let excess = |log: f64| 1.0 - chi_square_tail(log.exp(), degrees) - level;
    let ends = [
        degrees.ln() - 10.0 / degrees.sqrt() - 20.0 / degrees,
        (degrees + 10.0 * degrees.sqrt() + 50.0).ln(),
    ];
    let [low, high] = ends.map(|log| (log, excess(log)));
    super::find_root(excess, low, high, 1e-11).exp()
}

/// Twice the smaller tail.
pub fn chi_square_two_sided(statistic: f64, degrees: f64) -> f64 {
    let lower = checked_gamma_lr(degrees / 2.0, statistic / 2.0).unwrap_or(0.0);
    2.0 * lower.min(chi_square_tail(statistic, degrees))
}

/// The upper tail of the limiting law of A², a sum of χ²₁/(j(j + 1)), by Smirnov's formula:
/// (1/π) Σₖ (−1)ᵏ⁺¹ ∫ e^(−xy/2) / (y √−D(y)) dy between the (2k − 1)-th and 2k-th roots of
/// D(y) = −cos(½π √(1 + 4y)) / (πy). Chebyshev nodes absorb the singular ends.
pub fn anderson_darling_tail(statistic: f64) -> f64 {
    const NODES: u32 = 16;
    if statistic < 0.02 {
        return 1.0;
    }
    let mut tail = 0.0;
    for k in 1..40 {
        let j = f64::from(2 * k);
        let node = |i: u32| {
            let angle = PI * (f64::from(i) + 0.5) / f64::from(NODES);
            let y = j * (j + angle.cos());
            let determinant = (FRAC_PI_2 * (1.0 + 4.0 * y).sqrt()).cos() / (PI * y);
            j * angle.sin() * (-statistic * y / 2.0).exp() / (y * determinant.abs().sqrt())
        };
        let term = (0..NODES).map(node).sum::<f64>() / f64::from(NODES);
        tail += if k % 2 == 1 { term } else { -term };
        if term <= 1e-8 * tail {
            break;
        }
    }
    tail.clamp(0.0, 1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tails_match_the_tabled_points() {
        assert!((normal_two_sided(-Z_95) - 0.05).abs() < 1e-9);
        assert!((chi_square_tail(3.0, 2.0) - (-1.5_f64).exp()).abs() < 1e-12);
        let quantiles = [(0.025, 2.0, 0.050_635_6), (0.975, 10.0, 20.483_177), (0.025, 2e6, 1_996_081.97)];
        for (level, degrees, tabled) in quantiles {
            assert!((chi_square_quantile(level, degrees) / tabled - 1.0).abs() < 1e-6, "{degrees}");
        }
        assert_eq!(chi_square_tail(0.0, 1.0), 1.0);
        assert!((anderson_darling_tail(2.492) - 0.05).abs() < 1e-4);
        assert!((anderson_darling_tail(1.933) - 0.10).abs() < 1e-4);
    }
}
