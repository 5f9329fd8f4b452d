//! A fleet's failures by slice of each unit's window, for tests of trend that measure their own noise.
//!
//! Repeat failures, duplicates and a season common to all units make counts vary more than chance would, and plain tests
//! take that for a trend. A real trend is smooth, so the differences between neighbouring slices show the noise alone.
//! Each unit is compared only with itself, so unlike units do no harm.

use std::ops::Range;

use statrs::function::beta::checked_beta_reg;

use crate::numeric::{mean, normal_two_sided, variance};

const SLICES: usize = 20;

/// The first tenth of a window, the stretch in which a bathtub is usually lowest, and the last fifth.
const EARLY: Range<usize> = 0..2;
const MID_LIFE: Range<usize> = 4..12;
const LATE: Range<usize> = 16..SLICES;

/// Each failure counts for the length of its unit's window, as in Laplace's test.
#[derive(Clone, Debug, Default)]
pub struct Slices {
    totals: [f64; SLICES],
    squares: [f64; SLICES],
}

impl Slices {
    /// A failure at this share of a window of this length.
    pub fn add(&mut self, position: f64, length: f64) {
        let slice = ((position * SLICES as f64) as usize).min(SLICES - 1);
        self.totals[slice] += length;
        self.squares[slice] += length * length;
    }

    /// The variance of a slice, over what it would be if failures came one by one at random.
    pub fn dispersion(&self) -> f64 {
        self.noise(0..SLICES) / self.chance_variance(0..SLICES)
    }

    /// The two-sided p-value of a statistic that would be standard normal with a dispersion of 1.
    pub fn p_value(&self, z: f64) -> f64 {
        cautious_p_value(z, self.dispersion(), SLICES)
    }

    /// The greater of the p-values of the two ends, if each has more failures than mid-life.
    pub fn excess_at_both_ends(&self) -> Option<f64> {
        // The steep ends of a bathtub are not noise.
        let inner = EARLY.end..SLICES - EARLY.end;
        let dispersion = self.noise(inner.clone()) / self.chance_variance(inner.clone());
        let p_value = |end: Range<usize>| {
            let level = |slices: Range<usize>| mean(&self.totals[slices]);
            let squares: f64 = end.clone().chain(MID_LIFE).map(|slice| self.squares[slice]).sum();
            let z = (level(end.clone()) - level(MID_LIFE))
                / (squares / (end.len() * MID_LIFE.len()) as f64).sqrt();
            (z > 0.0).then(|| cautious_p_value(z, dispersion, inner.len()))
        };
        Some(p_value(EARLY)?.max(p_value(LATE)?))
    }

    /// The variance of a slice, from successive differences. A steady slope adds nothing to it.
    fn noise(&self, slices: Range<usize>) -> f64 {
        let steps: Vec<f64> = self.totals[slices].windows(2).map(|pair| pair[1] - pair[0]).collect();
        variance(&steps) / 2.0
    }

    fn chance_variance(&self, slices: Range<usize>) -> f64 {
        mean(&self.squares[slices])
    }
}

/// The greater of the plain p-value and Student's, with the dispersion measured on this many slices.
fn cautious_p_value(z: f64, dispersion: f64, slices: usize) -> f64 {
    // Successive differences overlap, which costs a third of the degrees of freedom.
    let steps = slices as f64 - 1.0;
    let degrees = 2.0 * steps * steps / (3.0 * steps - 1.0);
    let student = checked_beta_reg(degrees / 2.0, 0.5, degrees / (degrees + z * z / dispersion));
    normal_two_sided(z).max(student.unwrap_or(0.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of_counts(count: impl Fn(usize) -> usize) -> Slices {
        let mut slices = Slices::default();
        for slice in 0..SLICES {
            (0..count(slice)).for_each(|_| slices.add((slice as f64 + 0.5) / SLICES as f64, 7.0));
        }
        slices
    }

    #[test]
    fn a_swing_by_hand() {
        // Ten steps of +10 and nine of −10, about a mean count of 10.
        let slices = of_counts(|slice| 5 + 10 * (slice % 2));
        let dispersion = (1900.0 - 100.0 / 19.0) / 18.0 / 2.0 / 10.0;
        assert!((slices.dispersion() - dispersion).abs() < 1e-12);
        // Student's law with 13 degrees of freedom has its 5% point at 2.160.
        assert!((slices.p_value(2.16 * dispersion.sqrt()) - 0.05).abs() < 5e-4);
        assert_eq!(of_counts(|slice| slice).p_value(1.0), normal_two_sided(1.0));
    }

    #[test]
    fn a_bathtub_needs_an_excess_at_each_end() {
        let wear = |slice: usize| 5 + slice.pow(3) / 100;
        assert_eq!(of_counts(wear).excess_at_both_ends(), None);
        assert!(of_counts(|slice| wear(slice) + 60 / (1 + slice)).excess_at_both_ends().unwrap() < 0.001);
    }
}
