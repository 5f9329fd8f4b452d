//! Likelihood-ratio tests.

use serde::Serialize;

use crate::numeric::chi_square_tail;

/// At the 5% level. A Monte Carlo p-value of exactly 0.05 counts, which is what gives its test that level.
pub fn is_significant(p_value: f64) -> bool {
    p_value <= 0.05
}

/// A test that one parameter has a given value.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct RatioTest {
    pub statistic: f64,
    pub p_value: f64,
}

impl RatioTest {
    /// From the log-likelihoods with the parameter free and held. When the value is on the parameter's
    /// bound, the statistic is 0 half the time, and the χ²₁ tail is halved.
    pub fn new(free: f64, held: f64, on_bound: bool) -> Self {
        let statistic = (2.0 * (free - held)).max(0.0);
        let tail = chi_square_tail(statistic, 1.0);
        Self { statistic, p_value: if on_bound && statistic > 1e-6 { tail / 2.0 } else { tail } }
    }
}
