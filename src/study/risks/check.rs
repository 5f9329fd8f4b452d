//! Whether a fitted model describes the dates and the kinds of the maintenances, by a parametric bootstrap.

use serde::Serialize;

use super::FitModel;
use crate::diagnostics::risks::Residuals;
use crate::error::{Result, require};
use crate::inference::Named;
use crate::numeric::{MonteCarloP, grid, quantile, sorted};
use crate::study::{Request, Study};

/// The places at which the bootstrap's envelopes are kept.
const PLACES: usize = 41;

#[derive(Debug)]
pub struct CheckModel {
    pub fit: FitModel,
    /// By default fewer for a slow model or a large log.
    pub draws: Option<usize>,
}

/// Where 95% of the simulated fleets' curves lie, at each place.
type Envelope = Vec<(f64, (f64, f64))>;

#[derive(Serialize)]
pub struct Check {
    pub model: String,
    pub method: &'static str,
    /// The smaller of the p-values of `cvm` and `kind`, times their number (Bonferroni).
    pub p_value: f64,
    pub tests: Named<MonteCarloP>,
    pub seed: u64,
    pub warnings: Vec<String>,
    #[serde(skip)]
    pub residuals: Residuals,
    #[serde(skip)]
    pub distribution_envelope: Envelope,
    #[serde(skip)]
    pub excess_envelope: Envelope,
}

impl Request for CheckModel {
    type Answer = Check;

    fn compute(&self, study: &Study) -> Result<Check> {
        let (log, fitted) = (study.events()?, study.answer(&self.fit)?);
        require!(fitted.fit().observations >= 3, "a check needs three maintenances or more");
        let residuals = Residuals::new(&fitted.specification, &fitted.fit().values, log.units())?;
        let observed = residuals.statistics();
        let is_slow = fitted.specification.likelihood(log.units()).work() > 2000;
        let count = self.draws.unwrap_or(if is_slow { 199 } else { 499 });
        let draws = study.replicates(self, count, |_, random| {
            let resampled = fitted.resample(log, random);
            let residuals = resampled
                .and_then(|(units, values)| Residuals::new(&fitted.specification, &values, &units).ok());
            residuals.as_ref().map(flattened).unwrap_or_default()
        });
        let usable: Vec<&Vec<f64>> =
            draws.iter().filter(|draw| draw.len() == 2 * PLACES + observed.len()).collect();
        let failed = draws.len() - usable.len();
        require!(
            failed < count,
            "this fit cannot be checked: none of the fleets drawn from it could be fitted"
        );

        let column = |index: usize| sorted(usable.iter().map(|draw| draw[index]));
        let test = |(&(name, statistic), index): (&(&'static str, f64), usize)| {
            (name, MonteCarloP::upper(statistic, column(index)))
        };
        let tests: Named<MonteCarloP> = observed.iter().zip(2 * PLACES..).map(test).collect();
        let envelope = |first: usize| {
            let columns = (first..).map(column).take_while(|values| !values.is_empty()).take(PLACES);
            grid(0.0, 1.0, PLACES)
                .zip(columns.map(|all| (quantile(&all, 0.025), quantile(&all, 0.975))))
                .collect()
        };
        let leads: Vec<f64> =
            ["cvm", "kind"].iter().filter_map(|name| Some(tests.get(name)?.p_value)).collect();
        let warning = format!("{failed} of {} simulated fleets ran away or could not be fitted", draws.len());
        Ok(Check {
            model: fitted.base.model.clone(),
            method: "bootstrap",
            p_value: leads.iter().map(|p_value| p_value * leads.len() as f64).fold(1.0, f64::min),
            seed: study.seed(),
            warnings: (failed > 0).then_some(warning).into_iter().collect(),
            distribution_envelope: envelope(0),
            excess_envelope: envelope(PLACES),
            tests,
            residuals,
        })
    }
}

/// The two curves at each place, then the statistics.
fn flattened(residuals: &Residuals) -> Vec<f64> {
    let heights = [&residuals.distribution, &residuals.excess_pms].into_iter().flat_map(|steps| {
        let passed = |place: f64| steps.partition_point(|step| step.0 <= place).checked_sub(1);
        grid(0.0, 1.0, PLACES).map(move |place| passed(place).map_or(0.0, |last| steps[last].1))
    });
    heights.chain(residuals.statistics().into_iter().map(|(_, statistic)| statistic)).collect()
}
