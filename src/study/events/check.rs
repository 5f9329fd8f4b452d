//! Whether a fitted model describes the log.

use serde::Serialize;

use super::FitModel;
use crate::diagnostics::conditional::{self, Sampler};
use crate::diagnostics::residuals::residual_distribution;
use crate::diagnostics::uniform::Distances;
use crate::error::{Result, require};
use crate::inference::Named;
use crate::model::effect::gaps;
use crate::numeric::{MonteCarloP, Random, grid, quantile, sorted};
use crate::records::EventLog;
use crate::study::{Request, Study};

/// The places at which the bootstrap's envelope is kept.
const PLACES: usize = 51;

#[derive(Debug)]
pub struct CheckModel {
    pub fit: FitModel,
    /// By default fewer for a large log.
    pub draws: Option<usize>,
}

#[derive(Serialize)]
pub struct Check {
    pub model: String,
    /// `bootstrap`, or `conditional` for Krit's exact test.
    pub method: &'static str,
    /// The test chosen beforehand, on which the verdict rests.
    pub lead: &'static str,
    pub tests: Named<MonteCarloP>,
    pub seed: u64,
    pub warnings: Vec<String>,
    /// The distribution function of the transformed gaps.
    #[serde(skip)]
    pub distribution: Vec<(f64, f64)>,
    /// Where 95% of the bootstrap's distribution functions lie, at each place.
    #[serde(skip)]
    pub envelope: Vec<(f64, (f64, f64))>,
}

impl Check {
    pub fn verdict(&self) -> Option<&MonteCarloP> {
        self.tests.get(self.lead)
    }

    pub fn is_conditional(&self) -> bool {
        self.method == "conditional"
    }
}

impl Request for CheckModel {
    type Answer = Check;

    fn compute(&self, study: &Study) -> Result<Check> {
        let (log, fitted) = (study.events()?, study.answer(&self.fit)?);
        let (specification, values) = (&fitted.specification, &fitted.fit.values);
        require!(fitted.fit.observations >= 3, "a check needs three failures or more");
        let count = self.draws.unwrap_or(if fitted.fit.observations > 2000 { 199 } else { 999 });
        let distribution = residual_distribution(specification, values, log.units())?;

        let is_conditional = conditional::applies_to(&specification.model.ageing);
        let (observed, draws) = if is_conditional {
            let sampler = Sampler::new(specification, values, log.units())?;
            let hub = sampler.wander(&sampler.observed, &mut Random::stream(study.seed(), u64::MAX));
            let draws =
                study.replicates(self, count, |_, random| sampler.statistics(&sampler.wander(&hub, random)));
            (sampler.statistics(&sampler.observed), draws)
        } else {
            let draw = |random: &mut Random| {
                let (units, values) = fitted.resample(log, random)?;
                let distribution = residual_distribution(specification, &values, &units).ok()?;
                let at = |place: f64| {
                    distribution[..distribution.partition_point(|step| step.0 <= place)]
                        .last()
                        .map_or(0.0, |step| step.1)
                };
                Some(distances(&distribution).into_iter().chain(grid(0.0, 1.0, PLACES).map(at)).collect())
            };
            (
                distances(&distribution),
                study.replicates(self, count, |_, random| draw(random).unwrap_or_default()),
            )
        };

        let column = |index: usize| draws.iter().filter_map(move |draw| draw.get(index).copied());
        let failed = draws.len() - column(0).count();
        require!(
            failed < count,
            "no fleet simulated from this fit could be fitted again, so it cannot be checked"
        );
        // A draw that differs from the data by rounding alone is a tie, and counts against rejection.
        let test =
            |index: usize| MonteCarloP::upper(observed[index], column(index).map(|draw| draw * (1.0 + 1e-9)));
        let envelope =
            grid(0.0, 1.0, PLACES).zip(observed.len()..).map(|(place, index)| (place, sorted(column(index))));
        let envelope = envelope.filter(|(_, values)| !values.is_empty());
        let warnings = [
            (failed > 0).then(|| {
                format!(
                    "{failed} of {} simulated fleets ran away or could not be fitted, and are left out",
                    draws.len()
                )
            }),
            ties(log),
        ];
        Ok(Check {
            model: fitted.model.clone(),
            method: if is_conditional { "conditional" } else { "bootstrap" },
            lead: "cvm",
            tests: (0..observed.len()).map(|index| (conditional::STATISTICS[index], test(index))).collect(),
            seed: study.seed(),
            warnings: warnings.into_iter().flatten().collect(),
            envelope: envelope
                .map(|(place, values)| (place, (quantile(&values, 0.025), quantile(&values, 0.975))))
                .collect(),
            distribution,
        })
    }
}

fn distances(distribution: &[(f64, f64)]) -> Vec<f64> {
    Distances::of_steps(distribution.iter().copied(), distribution.len())
        .named()
        .map(|(_, distance)| distance)
        .into()
}

fn ties(log: &EventLog) -> Option<String> {
    let count = log.units().iter().flat_map(gaps).filter(|gap| gap.is_failure() && gap.to == 0.0).count();
    (count > 0).then(|| format!("{count} of the failures have the same time as the one before; the models allow no ties, so coarse dates alone can cause a rejection"))
}
