//! Every test of the Weibull law on a complete sample.

use std::f64::consts::FRAC_2_PI;

use super::estimators::{Estimator, Line, Scatter, height};
use super::generalised::{Generalised, Standardised};
use super::laplace::Side;
use super::spacings::Spacings;
use super::test::{Group, Tail, Test, distance_tests, distances, share_failed};
use crate::diagnostics::uniform::Distances;

/// What depends on the size of the sample alone.
pub struct WeibullTests {
    /// The heights of the plotting positions (i − ½)/n, (i − 0.3175)/(n + 0.365) and i/(n + 1).
    middles: Vec<f64>,
    medians: Vec<f64>,
    means: Vec<f64>,
    /// arcsin √((i − ½)/n).
    angles: Vec<f64>,
    spacings: Spacings,
    negative: Side,
    positive: Side,
}

impl WeibullTests {
    pub fn new(size: usize) -> Self {
        let positions =
            |less: f64, more: f64| (1..=size).map(move |rank| (rank as f64 - less) / (size as f64 + more));
        Self {
            middles: positions(0.5, 0.0).map(height).collect(),
            medians: positions(0.3175, 0.365).map(height).collect(),
            means: positions(0.0, 1.0).map(height).collect(),
            angles: positions(0.5, 0.0).map(angle).collect(),
            spacings: Spacings::new(size as f64, size),
            negative: Side::negative(),
            positive: Side::positive(),
        }
    }

    pub fn tests() -> Vec<Test> {
        let mut tests = Vec::from(distance_tests(""));
        tests.extend([
            Group::ProbabilityPlot.test("r2-ejg", "Evans-Johnson-Green", Tail::Lower),
            Group::ProbabilityPlot.test("z2", "Smith-Bain", Tail::Upper),
            Group::ProbabilityPlot.test("spp", "Coles's stabilised plot", Tail::Upper),
        ]);
        tests.extend(Spacings::tests());
        tests.extend(Estimator::ALL.map(|estimator| {
            let title = format!("Krit's transform test, after {}", estimator.title());
            Group::LaplaceTransform.test(format!("lt-{}", estimator.suffix()), title, Tail::Upper)
        }));
        tests.push(Group::LaplaceTransform.test(
            "lt1",
            "Krit's transform test, on both sides of 0",
            Tail::Upper,
        ));
        for estimator in Estimator::ALL {
            tests.extend(Generalised::with(estimator).flat_map(|family| family.tests(estimator)));
        }
        tests
    }

    /// From the rising logarithms of the times, in the order of [`Self::tests`].
    pub fn statistics(&self, logs: &[f64]) -> Vec<f64> {
        let (size, scatter) = (logs.len() as f64, Scatter::of(logs, &self.middles));
        let moments = scatter.moments();
        let lines = [Line::by_likelihood(logs, 0.0, moments.shape), scatter.least_squares(), moments];
        let samples = lines.map(|line| line.standardise(logs));

        let shares: Vec<f64> = samples[0].iter().map(|y| share_failed(y.exp())).collect();
        let strays =
            shares.iter().zip(&self.angles).map(|(&share, expected)| (angle(share) - expected).abs());
        let mut statistics = Vec::from(distances(Distances::of(&shares)));
        statistics.extend([
            Scatter::of(logs, &self.medians).squared_correlation(),
            size * (1.0 - Scatter::of(logs, &self.means).squared_correlation()),
            FRAC_2_PI * strays.fold(0.0, f64::max),
        ]);
        statistics.extend(self.spacings.statistics(logs));

        let transforms = samples.each_ref().map(|sample| self.negative.distance(sample));
        statistics.extend(transforms.map(|distance| size * distance));
        statistics.push((transforms[0] + self.positive.distance(&samples[0])) / (size * size));

        for (estimator, sample) in Estimator::ALL.into_iter().zip(&samples) {
            let sample = Standardised::new(sample);
            statistics.extend(Generalised::with(estimator).flat_map(|family| family.statistics(&sample)));
        }
        statistics
    }
}

/// The transform that gives every point of a probability plot the same variance.
fn angle(share: f64) -> f64 {
    share.sqrt().asin()
}
