//! The reliability of a new part.

use serde::Serialize;

use super::{Intrinsic, RateSource};
use crate::error::{Result, require};
use crate::inference::{Interval, Named, Warning};
use crate::model::markov::grades::Ladder;
use crate::model::markov::{Markov, Mechanism};
use crate::planning::inspection::{LeftAlone, Policy, Rates};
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
    /// By mechanism, by state now and by state at the horizon: the chance, for that mechanism on its own.
    pub transitions: Named<Named<Named<f64>>>,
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
            transitions: transitions(&resolved.rates, self.horizon),
            interval: resolved.rates.interval_method(),
            left_alone: LeftAlone::new(&resolved.rates),
            two_step: resolved.two_step.clone(),
            warnings: resolved.warnings.clone(),
        })
    }
}

fn transitions(Rates { model, values, .. }: &Rates, horizon: f64) -> Named<Named<Named<f64>>> {
    let of_mechanism = |(index, Mechanism { name, kind }): (usize, &Mechanism)| {
        let codes: Vec<String> = kind.states().iter().map(|&state| (state as u8).to_string()).collect();
        (name.clone(), chances_by_name(&Ladder::new(values[model.rates_of(index)].into()), &codes, horizon))
    };
    model.mechanisms().iter().enumerate().map(of_mechanism).collect()
}

/// P(horizon), with its rows and columns named by `codes`.
pub(in crate::study) fn chances_by_name(
    ladder: &Ladder,
    codes: &[String],
    horizon: f64,
) -> Named<Named<f64>> {
    let row = |from: usize| codes.iter().zip(ladder.chances(from, horizon)).collect();
    codes.iter().enumerate().map(|(from, code)| (code, row(from))).collect()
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

pub(in crate::study) fn check_age(age: f64) -> Result<()> {
    require!((1e-9..=1e15).contains(&age), "a service life or a horizon must be from 1e-9 to 1e15");
    Ok(())
}
