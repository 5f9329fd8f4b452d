//! What a check of a model of competing risks measures: the dates and the kinds of the maintenances.

use serde::Serialize;

use crate::diagnostics::lifetime::Calibration;
use crate::diagnostics::risks::Residuals;
use crate::error::{Result, require};
use crate::model::Likelihood;
use crate::model::risks::RiskModel;
use crate::numeric::Random;
use crate::study::events::CheckMethod;
use crate::study::{CheckModel, Fitted, Measures, ModelFamily, Statistic, Study, TestPlan, Tests};

/// The places at which the bootstrap's envelopes are kept.
const PLACES: usize = 41;

/// The test of which maintenances are PM.
pub const KIND_TEST: &str = "kind";

/// The envelopes of its tests are those of the residuals' distribution, then of their excess of PM.
#[derive(Serialize)]
pub struct Evidence {
    method: CheckMethod,
    #[serde(skip)]
    pub residuals: Residuals,
}

pub fn run(
    study: &Study,
    request: &CheckModel<RiskModel>,
    fitted: &Fitted<RiskModel>,
) -> Result<(Tests, Evidence)> {
    let (log, Fitted { specification, fit, .. }) = (study.events()?, fitted);
    require!(fit.observations >= 3, "a check needs three maintenances or more");
    let residuals = Residuals::new(specification, &fit.values, log.units())?;
    let observed = residuals.statistics();
    let plan = TestPlan {
        statistics: observed
            .iter()
            .map(|&(name, value)| Statistic::upper(name, value, Calibration::Bootstrap))
            .collect(),
        primary: &["cvm", KIND_TEST],
        usual_draws: if specification.likelihood(log.units()).work() > 2000 { 199 } else { 499 },
    };
    let resample = RiskModel::resampler(fitted, log);
    let draw = |random: &mut Random| {
        let (units, values) = resample(random)?;
        let simulated = Residuals::new(specification, &values, &units).ok()?;
        let statistics: Vec<f64> = simulated.statistics().into_iter().map(|(_, value)| value).collect();
        let curves =
            [&simulated.distribution, &simulated.excess_pms].map(|steps| Measures::heights(steps, PLACES));
        (statistics.len() == observed.len()).then(|| Measures { statistics, curves: curves.into() })
    };
    Ok((request.run(study, plan, &draw)?, Evidence { method: CheckMethod::Bootstrap, residuals }))
}
