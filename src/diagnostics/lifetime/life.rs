//! The figures of life under a law, and their profile intervals.

use serde::Serialize;

use crate::inference::{Fit, Interval, IntervalMethod};
use crate::model::Constraints;
use crate::model::lifetime::{Anchored, Distribution, LifeLikelihood, Traits};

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

/// A time that sums up a law.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Figure {
    /// The age by which this share has failed.
    Quantile(f64),
    Characteristic,
    Mean,
}

impl Figure {
    pub const B10: Self = Self::Quantile(0.1);

    /// In the order of [`Life::into_array`].
    pub const USUAL: [Self; 4] = [Self::B10, Self::Quantile(0.5), Self::Characteristic, Self::Mean];

    /// Infinite if too many parts never fail.
    pub fn of(self, law: &Distribution) -> f64 {
        match self {
            Self::Quantile(share) => law.quantile(share),
            Self::Characteristic => law.age_at(1.0),
            Self::Mean => law.mean(),
        }
    }

    /// With few failures the likelihood of a life is far from symmetric, and the delta method misleads.
    pub fn profile(self, fit: &Fit, likelihood: &LifeLikelihood, traits: Traits) -> Option<Interval> {
        let anchored = Anchored::new(likelihood, traits, fit.definitions(), &fit.values, |law| self.of(law))?;
        let mut refitted = Fit::new(&anchored, &Constraints::default()).ok()?;
        refitted.use_profile_intervals_of(&anchored, &[anchored.position()]);
        let logarithm = refitted.estimate(anchored.position());
        let estimate = self.of(&likelihood.specification().distribution(&fit.values, traits).ok()?);
        (logarithm.interval == Some(IntervalMethod::Profile)).then(|| Interval {
            estimate,
            lower: logarithm.lower.map_or(0.0, f64::exp),
            upper: logarithm.upper.map_or(f64::INFINITY, f64::exp),
        })
    }
}

impl Life<f64> {
    pub fn of(distribution: &Distribution) -> Self {
        Figure::USUAL.map(|figure| figure.of(distribution)).into()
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
