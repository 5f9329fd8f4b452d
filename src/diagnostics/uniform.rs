//! How far a sample on (0, 1), censored or not, is from uniform.

use crate::model::risk_set::{RiskSet, Spell};

/// D, W² and A², with no small-sample factor. All are NaN for an empty sample.
#[derive(Clone, Copy, Debug)]
pub struct Distances {
    pub kolmogorov_smirnov: f64,
    pub cramer_von_mises: f64,
    pub anderson_darling: f64,
}

impl Distances {
    /// Of a sorted, complete sample.
    pub fn of(sorted: &[f64]) -> Self {
        let size = sorted.len();
        Self::of_steps(sorted.iter().enumerate().map(|(i, &u)| (u, (i + 1) as f64 / size as f64)), size)
    }

    /// Of a distribution function, given as (position, value from there on), for a sample of this size.
    /// One that never reaches 1 is compared up to its last position.
    pub fn of_steps(steps: impl IntoIterator<Item = (f64, f64)>, size: usize) -> Self {
        let (mut largest, mut square, mut weighted) = (0.0_f64, 0.0, 0.0);
        let mut add = |(from, level): (f64, f64), to: f64| {
            largest = largest.max((level - from).abs()).max((level - to).abs());
            square += ((to - level).powi(3) - (from - level).powi(3)) / 3.0;
            let term = |weight: f64, ratio: f64| {
                if weight > 0.0 && to > from { weight * weight * ratio.ln() } else { 0.0 }
            };
            weighted += term(level, to / from) + term(1.0 - level, (1.0 - from) / (1.0 - to)) - (to - from);
        };
        let mut last = (0.0, 0.0);
        for step in steps {
            add(last, step.0);
            last = step;
        }
        add(last, if last.1 >= 1.0 { 1.0 } else { last.0 });
        let (largest, size) = if size == 0 { (f64::NAN, f64::NAN) } else { (largest, size as f64) };
        Self {
            kolmogorov_smirnov: largest,
            cramer_von_mises: size * square,
            anderson_darling: size * weighted,
        }
    }

    /// Under their keys in the command's JSON.
    pub fn named(self) -> [(&'static str, f64); 3] {
        [("ks", self.kolmogorov_smirnov), ("cvm", self.cramer_von_mises), ("ad", self.anderson_darling)]
    }
}

/// The Kaplan-Meier distribution function of (value, is complete), with a step at every value.
pub fn kaplan_meier(sample: Vec<(f64, bool)>) -> Vec<(f64, f64)> {
    let spells = sample.into_iter().map(|(value, is_complete)| Spell::new((), value, is_complete));
    RiskSet::new(spells).steps().iter().map(|step| (step.time, 1.0 - step.survival)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_integrals_equal_the_usual_sums() {
        let found = Distances::of(&[0.2, 0.9]);
        let anderson_darling = -2.0 - ((0.2_f64 * 0.1).ln() + 3.0 * (0.9_f64 * 0.8).ln()) / 2.0;
        assert!((found.kolmogorov_smirnov - 0.4).abs() < 1e-12);
        assert!((found.cramer_von_mises - (0.05_f64.powi(2) + 0.15_f64.powi(2) + 1.0 / 24.0)).abs() < 1e-12);
        assert!((found.anderson_darling - anderson_darling).abs() < 1e-12);
    }

    #[test]
    fn a_censored_value_passes_its_weight_on() {
        let steps = kaplan_meier(vec![(0.7, true), (0.1, true), (0.9, false), (0.4, false)]);
        assert_eq!(steps, [(0.1, 0.25), (0.4, 0.25), (0.7, 0.625), (0.9, 0.625)]);
    }
}
