//! Weibull tests on normalised spacings, which stay exact when a life test stops at a failure.

use super::test::{Group, Tail, Test};
use crate::diagnostics::uniform::Distances;
use crate::numeric::mean;

pub struct Spacings {
    /// μᵢ₊₁ − μᵢ, for the means μ of the extreme-value order statistics.
    expected: Vec<f64>,
}

impl Spacings {
    /// μᵢ ≈ ln h + p(h − 1)/(2(n + 2)(1 − p)h²), with p = i/(n + 1) and h = −ln(1 − p).
    pub fn new(parts: f64, failures: usize) -> Self {
        let order_mean = |rank: usize| {
            let p = rank as f64 / (parts + 1.0);
            let h = -(-p).ln_1p();
            h.ln() + p * (h - 1.0) / (2.0 * (parts + 2.0) * (1.0 - p) * h * h)
        };
        Self { expected: (1..failures).map(|rank| order_mean(rank + 1) - order_mean(rank)).collect() }
    }

    pub fn tests() -> [Test; 3] {
        [
            Group::Spacings.test("msf", "Mann-Scheuer-Fertig", Tail::Both),
            Group::Spacings.test("ts", "Tiku-Singh", Tail::Both),
            Group::Spacings.test("los", "Lockhart-O'Reilly-Stephens", Tail::Upper),
        ]
    }

    /// With zⱼ the share of the first j spacings in their sum, for m ≥ 3 failures: 1 − z at ⌊m/2⌋, twice the
    /// mean of z₁ … zₘ₋₂, and their A², which a tie in the first or last spacing makes infinite.
    pub fn statistics(&self, logs: &[f64]) -> [f64; 3] {
        let mut total = 0.0;
        let add = |(pair, expected): (&[f64], &f64)| {
            total += (pair[1] - pair[0]) / expected;
            total
        };
        let mut shares: Vec<f64> = logs.windows(2).zip(&self.expected).map(add).collect();
        shares.pop();
        shares.iter_mut().for_each(|sum| *sum /= total);
        let is_inside = shares.iter().all(|&share| share > 0.0 && share < 1.0);
        [
            1.0 - shares[logs.len() / 2 - 1],
            2.0 * mean(&shares),
            if is_inside { Distances::of(&shares).anderson_darling } else { f64::INFINITY },
        ]
    }
}
