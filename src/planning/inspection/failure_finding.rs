//! A hidden failure that comes at a constant rate, and stays until the next test.

use crate::inference::Interval;
use crate::numeric::{Real, chi_square_quantile, find_root};

/// The share of time in working order, (1 − e^(−λT))/(λT).
pub fn availability(rate: f64, period: f64) -> f64 {
    (-rate * period).exp_ratio()
}

/// The longest period that gives an availability between 0 and 1.
pub fn test_period(rate: f64, wanted: f64) -> f64 {
    let excess = |product: f64| (1.0 - availability(product, 1.0)) / (1.0 - wanted) - 1.0;
    let [low, high] = [1.0 - wanted, 2.0 / wanted].map(|product| (product, excess(product)));
    find_root(excess, low, high, 1e-10) / rate
}

/// With the exact 95% limits of a Poisson count (Garwood, 1936).
pub fn observed_rate(failures: f64, exposure: f64) -> Interval {
    let limit = |level: f64, failures: f64| chi_square_quantile(level, 2.0 * failures) / (2.0 * exposure);
    Interval {
        estimate: failures / exposure,
        lower: limit(0.025, failures),
        upper: limit(0.975, failures + 1.0),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::Random;

    #[test]
    fn eight_failures_in_eighty_years_need_a_test_every_fifth_of_a_year_for_99_percent() {
        let rate = observed_rate(8.0, 80.0);
        assert!((test_period(rate.estimate, 0.99) - 0.201_345).abs() < 1e-6);
        // The tabled limits of a count of 8 are 3.454 and 15.763.
        assert!((80.0 * rate.lower - 3.454).abs() < 1e-3 && (80.0 * rate.upper - 15.763).abs() < 1e-3);
    }

    #[test]
    fn availability_matches_a_simulation_of_the_tests() {
        let mut random = Random::stream(1, 0);
        let working: f64 = (0..200_000).map(|_| (random.exponential() / 0.4).min(2.0)).sum();
        assert!((working / (2.0 * 200_000.0) - availability(0.4, 2.0)).abs() < 0.003);
    }
}
