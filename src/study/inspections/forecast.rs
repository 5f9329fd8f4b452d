//! The reliability of a new part.

use serde::Serialize;

use super::{Intrinsic, RateSource};
use crate::error::{Result, require};
use crate::inference::{Interval, Warning};
use crate::model::markov::Markov;
use crate::planning::inspection::{LeftAlone, Policy};
use crate::study::{Request, Study};

/// For a part that nobody inspects.
#[derive(Debug)]
pub struct Forecast {
    pub basis: RateSource,
    pub horizon: f64,
}

#[derive(Clone, Serialize)]
pub struct Forecasted {
    pub model: Markov,
    pub horizon: f64,
    pub reliability: Interval,
    /// The method of the intervals; `None` when the rates are taken as exact.
    pub interval: Option<&'static str>,
    #[serde(flatten)]
    pub left_alone: LeftAlone,
    #[serde(flatten)]
    pub two_step: Option<Intrinsic>,
    pub warnings: Vec<Warning>,
}

impl Request for Forecast {
    type Answer = Forecasted;

    fn compute(&self, study: &Study) -> Result<Forecasted> {
        check_age(self.horizon)?;
        let resolved = study.answer(&self.basis)?;
        Ok(Forecasted {
            model: resolved.rates.model.clone(),
            horizon: self.horizon,
            reliability: resolved.rates.reliability(Policy::NEVER, self.horizon),
            interval: resolved.rates.interval_method(),
            left_alone: LeftAlone::new(&resolved.rates),
            two_step: resolved.two_step.clone(),
            warnings: resolved.warnings.clone(),
        })
    }
}

/// Reliability against age under a policy, to half as far again as the age of interest.
#[derive(Debug)]
pub struct Curve<'a> {
    pub basis: &'a RateSource,
    pub policy: Policy,
    pub age_of_interest: f64,
}

impl Request for Curve<'_> {
    type Answer = Vec<(f64, Interval)>;

    fn compute(&self, study: &Study) -> Result<Self::Answer> {
        let rates = &study.answer(self.basis)?.rates;
        check_age(self.age_of_interest)?;
        self.policy.check(&rates.model, self.age_of_interest)?;
        Ok(rates.curve(self.policy, 1.5 * self.age_of_interest))
    }
}

pub(super) fn check_age(age: f64) -> Result<()> {
    require!((1e-9..=1e15).contains(&age), "a service life or a horizon must be from 1e-9 to 1e15");
    Ok(())
}
