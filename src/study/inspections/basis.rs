//! Where the rates behind a forecast, a plan or a simulation come from.

use serde::Serialize;

use super::FitModel;
use crate::error::Result;
use crate::inference::{Named, Warning};
use crate::model::markov::{Markov, Schedule, simulate};
use crate::numeric::Random;
use crate::planning::inspection::{Rates, TwoStep};
use crate::records::Records;
use crate::study::{Request, Study};

const ONLY_A_COMPARISON: &str = "the two-step method is given for comparison only: it does not recover the true \
    rates from simulated fleets, and badly understates what inspection buys";

#[derive(Clone, Debug)]
pub enum RateSource {
    Fitted(FitModel),
    Given {
        model: Markov,
        values: Vec<f64>,
    },
    /// Billon's intrinsic rates, from rates that ignore the inspections made on this schedule.
    TwoStep {
        in_service: Box<RateSource>,
        schedule: Schedule,
    },
}

#[derive(Serialize)]
pub struct ResolvedRates {
    #[serde(skip)]
    pub rates: Rates,
    #[serde(flatten)]
    pub two_step: Option<Intrinsic>,
    pub warnings: Vec<Warning>,
}

#[derive(Clone, Serialize)]
pub struct Intrinsic {
    pub in_service: Named<f64>,
    pub intrinsic: Named<f64>,
    /// The Cramér-von Mises integral, not its root.
    pub distance: f64,
}

impl Request for RateSource {
    type Answer = ResolvedRates;

    fn compute(&self, study: &Study) -> Result<ResolvedRates> {
        match self {
            Self::Fitted(request) => {
                let fitted = study.answer(request)?;
                let rates = Rates::fitted(request.model.markov.clone(), &fitted.fit, &fitted.summary.unseen)?;
                let mut warnings = request.warnings(study)?;
                warnings.extend(fitted.summary.unseen.bounds.iter().map(|bound| {
                    format!(
                        "no failure is put down to {}, so estimates and costs leave such failures out, and \
                         only the lower limit of reliability allows for them",
                        bound.mechanism
                    )
                    .into()
                }));
                Ok(ResolvedRates { rates, two_step: None, warnings })
            }
            Self::Given { model, values } => Ok(ResolvedRates {
                rates: Rates::exact(model.clone(), values.clone())?,
                two_step: None,
                warnings: vec![],
            }),
            Self::TwoStep { in_service, schedule } => two_step(study, in_service, *schedule),
        }
    }
}

fn two_step(study: &Study, in_service: &RateSource, schedule: Schedule) -> Result<ResolvedRates> {
    let Rates { model, values, .. } = &study.answer(in_service)?.rates;
    let found = TwoStep::new(model, values, schedule.period())?;
    let named = |values: &[f64]| {
        model.parameters().into_iter().map(|parameter| parameter.name).zip(values.iter().copied()).collect()
    };
    let two_step =
        Intrinsic { in_service: named(values), intrinsic: named(&found.values), distance: found.distance };
    let mut warnings = vec![ONLY_A_COMPARISON.into()];
    // Here the inspections are ignored on purpose, so the caution against doing so is left out.
    if let RateSource::Fitted(request) = in_service {
        warnings.extend(study.answer(request)?.fit.warnings.clone());
    }
    warnings.extend(found.warnings.into_iter().map(Warning::from));
    Ok(ResolvedRates {
        rates: Rates::exact(model.clone(), found.values)?,
        two_step: Some(two_step),
        warnings,
    })
}

#[derive(Debug)]
pub struct Simulate {
    pub basis: RateSource,
    pub parts: usize,
    pub horizon: f64,
    pub period: Option<f64>,
}

impl Request for Simulate {
    type Answer = Records;

    fn compute(&self, study: &Study) -> Result<Records> {
        let Rates { model, values, .. } = &study.answer(&self.basis)?.rates;
        let mut random = Random::stream(study.seed(), 0);
        simulate(model, values, self.parts, self.horizon, self.period, &mut random).map(Records::Inspections)
    }
}
