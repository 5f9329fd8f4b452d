//! Summaries of a sample.

use serde::Serialize;

/// To this many significant digits.
pub fn round(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits.saturating_sub(1)).parse().unwrap_or(value)
}

pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// With the divisor n − 1.
pub fn variance(values: &[f64]) -> f64 {
    let centre = mean(values);
    values.iter().map(|value| (value - centre).powi(2)).sum::<f64>() / (values.len() as f64 - 1.0)
}

/// In rising order, without NaN.
pub fn sorted(values: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let mut values: Vec<f64> = values.into_iter().filter(|value| !value.is_nan()).collect();
    values.sort_unstable_by(f64::total_cmp);
    values
}

/// Interpolates in a sorted sample; NaN if it is empty.
pub fn quantile(sorted: &[f64], level: f64) -> f64 {
    let position = level * sorted.len().saturating_sub(1) as f64;
    match (sorted.get(position.floor() as usize), sorted.get(position.ceil() as usize)) {
        (Some(low), Some(high)) if low == high => *low,
        (Some(low), Some(high)) => low + (high - low) * position.fract(),
        _ => f64::NAN,
    }
}

/// The least and greatest values of a central band that holds about this share of a sorted sample. A value
/// that many draws tie on is in if its middle draw is: keeping every one that a quantile touches would make
/// bands on small counts far too wide.
pub fn band_of_counts(sorted: &[f64], share: f64) -> (f64, f64) {
    let middle = |value: f64| {
        (sorted.partition_point(|&other| other < value) + sorted.partition_point(|&other| other <= value))
            as f64
            / 2.0
    };
    let is_in = |value: &&f64| (middle(**value) / sorted.len() as f64 - 0.5).abs() <= share / 2.0;
    let [lower, upper] = [sorted.iter().find(is_in), sorted.iter().rfind(is_in)]
        .map(|value| value.copied().unwrap_or(f64::NAN));
    (lower, upper)
}

/// A p-value found by simulation.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct MonteCarloP {
    pub statistic: f64,
    pub p_value: f64,
    /// The Monte Carlo standard error of the p-value.
    pub p_value_se: f64,
    pub draws: usize,
    /// How many of them are at least as extreme.
    #[serde(skip)]
    pub beyond: usize,
}

impl MonteCarloP {
    /// (1 + the number of draws at least as large) / (1 + the number of draws).
    pub fn upper(statistic: f64, draws: impl IntoIterator<Item = f64>) -> Self {
        let usable = draws.into_iter().filter(|draw| !draw.is_nan());
        let (draws, beyond) =
            usable.fold((0, 0), |(all, beyond), draw| (all + 1, beyond + usize::from(draw >= statistic)));
        let p_value = (1 + beyond) as f64 / (1 + draws) as f64;
        Self {
            statistic,
            p_value,
            p_value_se: (p_value * (1.0 - p_value) / (1 + draws) as f64).sqrt(),
            draws,
            beyond,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tied_count_is_in_the_band_if_most_of_it_is() {
        let sample = |zeros: usize| [vec![0.0; zeros], vec![1.0; 97 - zeros], vec![2.0; 3]].concat();
        assert_eq!(band_of_counts(&sample(8), 0.9), (1.0, 1.0));
        assert_eq!(band_of_counts(&sample(12), 0.9), (0.0, 1.0));
    }
}
