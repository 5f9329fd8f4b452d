//! The figures of life under a law, and their profile intervals.

use serde::Serialize;

use crate::inference::{Fit, Interval, IntervalMethod};
use crate::model::Constraints;
use crate::model::lifetime::{Anchored, Distribution, Law, LifeLikelihood};

/// The figures by which lives are compared.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Life<T> {
    /// The age by which 10% have failed.
    pub b10: T,
    pub median: T,
    /// The age by which 1 − 1/e have failed: Weibull's η.
    pub characteristic: T,
    pub mean: T,
}

const FIGURES: [fn(&Distribution) -> f64; 4] =
    [|law| law.quantile(0.1), |law| law.quantile(0.5), |law| law.age_at(1.0), Distribution::mean];

impl Life<f64> {
    pub fn of(distribution: &Distribution) -> Self {
        FIGURES.map(|figure| figure(distribution)).into()
    }
}

impl<T> From<[T; 4]> for Life<T> {
    fn from([b10, median, characteristic, mean]: [T; 4]) -> Self {
        Self { b10, median, characteristic, mean }
    }
}

impl<T> Life<T> {
    pub fn into_array(self) -> [T; 4] {
        [self.b10, self.median, self.characteristic, self.mean]
    }
}

/// With few failures the likelihood of a life is far from symmetric, and the delta method misleads.
pub fn profile_life(law: Law, fit: &Fit, likelihood: &LifeLikelihood) -> Option<Life<Interval>> {
    let distribution = law.at(&fit.values).ok()?;
    let profile = |figure: fn(&Distribution) -> f64| {
        let anchored = Anchored::new(likelihood, law, fit.definitions(), &fit.values, figure)?;
        let mut refitted = Fit::new(&anchored, &Constraints::default()).ok()?;
        refitted.use_profile_intervals(&anchored);
        let (_, logarithm) = refitted.parameters.iter().next()?;
        (logarithm.interval == Some(IntervalMethod::Profile)).then(|| Interval {
            estimate: figure(&distribution),
            lower: logarithm.lower.map_or(0.0, f64::exp),
            upper: logarithm.upper.map_or(f64::INFINITY, f64::exp),
        })
    };
    let [b10, median, characteristic, mean] = FIGURES.map(profile);
    Some([b10?, median?, characteristic?, mean?].into())
}
