//! What a check of a model of failures measures.

use serde::Serialize;

use crate::diagnostics::conditional::{self, Sampler};
use crate::diagnostics::lifetime::Calibration;
use crate::diagnostics::residuals::residual_distribution;
use crate::diagnostics::uniform::Distances;
use crate::error::{Result, require};
use crate::inference::Warning;
use crate::model::effect::gaps;
use crate::model::events::EventModel;
use crate::numeric::Random;
use crate::records::EventLog;
use crate::study::{CheckModel, Fitted, Measures, ModelFamily, Statistic, Study, TestPlan, Tests};

/// The places at which the bootstrap's envelope is kept.
const PLACES: usize = 51;

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum CheckMethod {
    Bootstrap,
    /// Krit's exact test.
    Conditional,
}

#[derive(Serialize)]
pub struct Evidence {
    pub method: CheckMethod,
    /// The distribution function of the transformed gaps.
    #[serde(skip)]
    pub distribution: Vec<(f64, f64)>,
}

pub fn run(
    study: &Study,
    request: &CheckModel<EventModel>,
    fitted: &Fitted<EventModel>,
) -> Result<(Tests, Evidence)> {
    let (log, Fitted { specification, fit, .. }) = (study.events()?, fitted);
    require!(fit.observations >= 3, "a check needs three failures or more");
    let distribution = residual_distribution(specification, &fit.values, log.units())?;
    let plan = |observed: Vec<f64>, method: Calibration| {
        let named = conditional::STATISTICS.into_iter().zip(observed);
        TestPlan {
            statistics: named.map(|(name, observed)| Statistic::upper(name, observed, method)).collect(),
            primary: &["cvm"],
            usual_draws: match fit.observations {
                ..=200 => 999,
                2001.. if specification.model.extras != Default::default() => 39,
                _ => 199,
            },
        }
    };
    let is_plain =
        specification.model.extras == Default::default() && specification.layout.pm_kinds().is_empty();
    let (method, mut tests) = if is_plain && conditional::applies_to(&specification.model.ageing) {
        let sampler = Sampler::new(specification, &fit.values, log.units())?;
        let hub = sampler.wander(&sampler.observed, &mut Random::stream(study.seed(), u64::MAX));
        let draw = |random: &mut Random| {
            Some(Measures {
                statistics: sampler.statistics(&sampler.wander(&hub, random)),
                curves: Vec::new(),
            })
        };
        let plan = plan(sampler.statistics(&sampler.observed), Calibration::Exact);
        (CheckMethod::Conditional, request.run(study, plan, &draw)?)
    } else {
        let resample = EventModel::resampler(fitted, log);
        let draw = |random: &mut Random| {
            let (units, values) = resample(random)?;
            let simulated = residual_distribution(specification, &values, &units).ok()?;
            Some(Measures {
                statistics: distances(&simulated),
                curves: vec![Measures::heights(&simulated, PLACES)],
            })
        };
        (
            CheckMethod::Bootstrap,
            request.run(study, plan(distances(&distribution), Calibration::Bootstrap), &draw)?,
        )
    };
    tests.warnings.extend(ties(log).filter(|_| specification.grain.is_none()));
    Ok((tests, Evidence { method, distribution }))
}

fn distances(distribution: &[(f64, f64)]) -> Vec<f64> {
    Distances::of_steps(distribution.iter().copied(), distribution.len())
        .named()
        .map(|(_, distance)| distance)
        .into()
}

fn ties(log: &EventLog) -> Option<Warning> {
    let count = log.units().iter().flat_map(gaps).filter(|gap| gap.is_failure() && gap.to == 0.0).count();
    (count > 0).then(|| format!("{count} of the failures have the same time as the one before; the models allow no ties, so coarse dates alone can cause a rejection").into())
}
