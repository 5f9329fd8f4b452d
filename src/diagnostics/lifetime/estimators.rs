//! Three estimators of the Weibull law, each a line on its probability plot.

use std::f64::consts::PI;

use serde::Serialize;
use statrs::consts::EULER_MASCHERONI;

use super::peak::climb;
use crate::model::risk_set::{Change, RiskSet, Spell, Step};
use crate::records::{Lifetimes, Observation};

/// Tied failures take a plotting position each, as long as the table then has fewer than this.
pub(super) const MOST_POSITIONS: usize = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Estimator {
    Likelihood,
    LeastSquares,
    Moments,
}

impl Estimator {
    pub const ALL: [Self; 3] = [Self::Likelihood, Self::LeastSquares, Self::Moments];

    pub fn title(self) -> &'static str {
        match self {
            Self::Likelihood => "maximum likelihood",
            Self::LeastSquares => "least squares",
            Self::Moments => "moments",
        }
    }

    /// In the name of a test.
    pub(super) fn suffix(self) -> &'static str {
        match self {
            Self::Likelihood => "ml",
            Self::LeastSquares => "ls",
            Self::Moments => "me",
        }
    }
}

/// ln H(t) = β(ln t − ln η).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Line {
    pub log_scale: f64,
    pub shape: f64,
}

/// ln(−ln(1 − p)): the height of a share failed on the plot.
pub(super) fn height(share: f64) -> f64 {
    (-(-share).ln_1p()).ln()
}

/// Weighted means, and sums of squares and products about them, of the points of a probability plot.
#[derive(Clone, Copy, Default)]
pub(super) struct Scatter {
    weight: f64,
    mean_log: f64,
    mean_height: f64,
    log_squares: f64,
    height_squares: f64,
    products: f64,
}

impl Scatter {
    pub fn of(logs: &[f64], heights: &[f64]) -> Self {
        let mut scatter = Self::default();
        logs.iter().zip(heights).for_each(|(&log, &height)| scatter.add(log, height, 1.0));
        scatter
    }

    /// Each failure stands at the middle of its own step of the Kaplan-Meier curve, which for a complete
    /// sample is (i − ½)/n.
    fn of_table(lifetimes: &Lifetimes) -> Self {
        let most_per_row = (MOST_POSITIONS / lifetimes.observations().len()).max(1) as u32;
        let spell = |row: &Observation| Spell {
            count: row.count.into(),
            ..Spell::new(row.count.min(most_per_row), row.age(), row.has_failed())
        };
        let (mut scatter, mut failed) = (Self::default(), 0.0);
        for Step { subject: points, time, change, count, at_risk, .. } in
            RiskSet::new(lifetimes.observations().iter().map(spell)).steps()
        {
            if change == Change::Event {
                let rise = (1.0 - failed) * count / at_risk;
                for point in 0..points {
                    let share = failed + rise * (f64::from(point) + 0.5) / f64::from(points);
                    scatter.add(time.ln(), height(share), count / f64::from(points));
                }
                failed += rise;
            }
        }
        scatter
    }

    /// Welford's update, which loses no digits when the times are nearly equal.
    pub fn add(&mut self, log: f64, height: f64, weight: f64) {
        self.weight += weight;
        let (log_gap, height_gap, share) =
            (log - self.mean_log, height - self.mean_height, weight / self.weight);
        self.mean_log += share * log_gap;
        self.mean_height += share * height_gap;
        let kept = weight * (1.0 - share);
        self.log_squares += kept * log_gap * log_gap;
        self.height_squares += kept * height_gap * height_gap;
        self.products += kept * log_gap * height_gap;
    }

    pub fn squared_correlation(&self) -> f64 {
        self.products * self.products / (self.log_squares * self.height_squares)
    }

    /// With ln t as the response.
    pub fn least_squares(&self) -> Line {
        self.line_of_shape(self.height_squares / self.products)
    }

    /// With the height on the plot as the response.
    pub fn least_squares_of_heights(&self) -> Line {
        self.line_of_shape(self.products / self.log_squares)
    }

    pub fn line_of_shape(&self, shape: f64) -> Line {
        Line { log_scale: self.mean_log - self.mean_height / shape, shape }
    }

    /// ln t has deviation π/(β√6) and mean ln η − γ/β.
    pub fn moments(&self) -> Line {
        let shape = PI / (6.0 * self.log_squares / (self.weight - 1.0)).sqrt();
        Line { log_scale: self.mean_log + EULER_MASCHERONI / shape, shape }
    }
}

impl Line {
    /// With its shape estimated, which needs two different failure times, or given.
    pub fn by_least_squares(lifetimes: &Lifetimes, shape: Option<f64>) -> Self {
        let scatter = Scatter::of_table(lifetimes);
        shape.map_or_else(|| scatter.least_squares(), |shape| scatter.line_of_shape(shape))
    }

    /// For a complete sample with two different times.
    pub fn by_moments(lifetimes: &Lifetimes) -> Self {
        Scatter::of_table(lifetimes).moments()
    }

    /// From the rising logarithms of the failure times, with `running` more parts at the last one. The shape
    /// solves 1/β + mean(ln t) = Σ t^β ln t / Σ t^β, and is searched as a multiple of `guess`.
    pub(super) fn by_likelihood(logs: &[f64], running: f64, guess: f64) -> Self {
        let (last, failures) = (logs.last().copied().unwrap_or(0.0), logs.len() as f64);
        let scaled = || logs.iter().map(|log| guess * (log - last));
        let mean = scaled().sum::<f64>() / failures;
        let sums = |multiple: f64| {
            scaled().fold([running, 0.0, 0.0], |[plain, first, second], log| {
                let power = (multiple * log).exp();
                [plain + power, first + power * log, second + power * log * log]
            })
        };
        let slope = |multiple: f64| {
            let [plain, first, second] = sums(multiple);
            let tilted = first / plain;
            (1.0 / multiple + mean - tilted, multiple.powi(-2) + second / plain - tilted * tilted)
        };
        let multiple = climb(slope, 1.0, slope(1.0));
        let shape = multiple * guess;
        Self { log_scale: last + (sums(multiple)[0] / failures).ln() / shape, shape }
    }

    /// y = β ln(t/η): close to a sample of the standard extreme-value law, if the line is right.
    pub(super) fn standardise(self, logs: &[f64]) -> Vec<f64> {
        logs.iter().map(|log| self.shape * (log - self.log_scale)).collect()
    }
}
