//! How a fleet's forecast divides among its units.

use super::{FitModel, ForecastFleet};
use crate::error::Result;
use crate::inference::Named;
use crate::model::events::EventModel;
use crate::model::hazard::Family;
use crate::numeric::{Random, mean, sorted};
use crate::records::{Maintenance, Unit};
use crate::study::budget::{LONG, Limit, Quota};
use crate::study::{Request, Study};

/// Of the units' own factors, where so few failures could hide any.
const GREATEST_HIDDEN_VARIANCE: f64 = 0.5;

const ENOUGH_DRAWS: usize = 40;
const FEWEST_DRAWS: usize = 2;

/// The share of such a forecast that falls to each unit in service, the greatest first.
#[derive(Debug)]
pub struct ExpectByUnit(pub ForecastFleet);

impl Request for ExpectByUnit {
    type Answer = Named<f64>;

    fn compute(&self, study: &Study) -> Result<Named<f64>> {
        let forecast = without_unclaimed_ageing(&self.0);
        let (units, simulate) = (study.events()?.units(), forecast.simulator(study)?);
        let draw = |random: &mut Random| Some(simulate(random)?.by_unit);
        let most = if units.len() > 1 { (100_000 / units.len()).clamp(ENOUGH_DRAWS, 400) } else { 0 };
        let quota = Quota { most, enough: ENOUGH_DRAWS, budget: LONG };
        let count = study.cost_of_draw(self, draw).draws(quota).max(FEWEST_DRAWS);
        let draws = study.replicates_within(self, count, Limit::new(LONG, FEWEST_DRAWS), draw).made;
        let common = forecast.models.iter().filter(|(fit, _)| has_one_rate(&fit.model));
        let factors = hidden_factors(units, common.map(|(_, weight)| weight).sum());
        // Futures in which a unit's failures run away say nothing of its share.
        let expected = |row: usize| {
            let finite = draws.iter().map(|draw| draw[row]).filter(|it| it.is_finite());
            mean(&sorted(finite)).max(0.0) * factors[row]
        };
        let in_service = units.iter().enumerate().filter(|(_, unit)| !unit.has_left());
        let mut parts: Vec<(&str, f64)> =
            in_service.map(|(row, unit)| (unit.name(), expected(row))).collect();
        parts.sort_by(|a, b| b.1.total_cmp(&a.1));
        let total = parts.iter().map(|(_, part)| part).sum::<f64>().max(f64::MIN_POSITIVE);
        Ok(parts.into_iter().map(|(name, part)| (name, part / total)).collect())
    }
}

/// Where the leading model finds no ageing, no unit is put first for its age: its rivals with ageing widen the fleet's
/// band, but their order of the units is noise.
fn without_unclaimed_ageing(forecast: &ForecastFleet) -> ForecastFleet {
    let is_steady = |(fit, _): &(FitModel, f64)| fit.model.ageing.family == Family::Exponential;
    let mut models = forecast.models.clone();
    if models.first().is_some_and(is_steady) {
        models.retain(is_steady);
        let total: f64 = models.iter().map(|(_, weight)| weight).sum();
        models.iter_mut().for_each(|(_, weight)| *weight /= total);
    }
    ForecastFleet { models, ..forecast.clone() }
}

fn has_one_rate(model: &EventModel) -> bool {
    model.ageing.family == Family::Exponential && !model.extras.unlike_units && model.covariates.is_empty()
}

/// Units that are not shown to differ still may. These are their factors if they differ by what the records could
/// hide: a variance of one standard error, √(2/ΣΛ²), times the weight of the models in which they share one rate.
fn hidden_factors(units: &[Unit], weight: f64) -> Vec<f64> {
    let failures = |unit: &Unit| unit.times(Maintenance::Cm).count() as f64;
    let rate = units.iter().map(failures).sum::<f64>() / units.iter().map(Unit::time_at_risk).sum::<f64>();
    let expected = |unit: &Unit| rate * unit.time_at_risk();
    let squares: f64 = units.iter().map(|unit| expected(unit).powi(2)).sum();
    let variance = weight * (2.0 / squares).sqrt().min(GREATEST_HIDDEN_VARIANCE);
    units.iter().map(|unit| (1.0 + variance * failures(unit)) / (1.0 + variance * expected(unit))).collect()
}
