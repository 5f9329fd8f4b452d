//! What a fitted model expects next, of each unit and of a new one.

use serde::Serialize;

use super::FitModel;
use crate::error::{Result, refusal, require};
use crate::inference::{Interval, Named, Warning};
use crate::model::risks::{Outlook, RiskModel, WithoutPm};
use crate::numeric::{grid, within};
use crate::planning::next_maintenance::{NextMaintenance, mean_time_to_failure_without_pm};
use crate::records::Unit;
use crate::study::{Fitted, Request, Study, budget};

/// An interval costs a dozen forecasts, so only this many units have one: those likeliest to fail.
const MOST_WITH_INTERVALS: usize = 30;

/// From the end of each unit's record.
#[derive(Debug)]
pub struct ForecastFleet {
    pub fit: FitModel,
    pub horizon: f64,
}

#[derive(Serialize)]
pub struct Forecast {
    pub model: String,
    pub horizon: f64,
    pub interval: &'static str,
    /// The likeliest to fail first.
    pub units: Named<UnitForecast>,
    pub warnings: Vec<Warning>,
}

#[derive(Serialize)]
pub struct UnitForecast {
    pub virtual_age: f64,
    #[serde(flatten)]
    pub next: NextMaintenance,
    pub failure_first_interval: Option<Interval>,
    /// Over the horizon, and on average, if no PM were done; `None` where the model leaves that open.
    pub reliability: Option<f64>,
    pub mean_time_to_failure: Option<f64>,
}

impl Fitted<RiskModel> {
    pub fn knows_failures_without_pm(&self) -> bool {
        self.specification.model.dependence().about().without_pm != WithoutPm::Unknown
    }

    /// A figure from the outlook of the unit in this row, at the end of its record.
    fn ahead<T>(&self, values: &[f64], row: usize, unit: &Unit, figure: impl Fn(&Outlook) -> T) -> Result<T> {
        let law = self.specification.law(values)?;
        let elapsed = unit.end() - unit.events().last().map_or(0.0, |event| event.time);
        Ok(figure(&law.outlook(&law.follow(row, unit, &mut |_, _| {}), elapsed)))
    }
}

impl Request for ForecastFleet {
    type Answer = Forecast;

    fn compute(&self, study: &Study) -> Result<Forecast> {
        let (units, fitted, horizon) = (study.events()?.units(), study.answer(&self.fit)?, self.horizon);
        require!(horizon > 0.0 && horizon.is_finite(), "the horizon must be above 0");
        let knows = fitted.knows_failures_without_pm();
        let forecast = |outlook: &Outlook| UnitForecast {
            virtual_age: outlook.virtual_age,
            next: NextMaintenance::new(outlook, horizon),
            failure_first_interval: None,
            reliability: knows.then(|| outlook.survival_without_pm(horizon)),
            mean_time_to_failure: knows.then(|| mean_time_to_failure_without_pm(outlook)),
        };
        let mut rows = Vec::new();
        for (row, unit) in units.iter().enumerate().filter(|(_, unit)| !unit.has_left()) {
            if row % 50 == 0 {
                study.progress("Forecasting each unit", row, units.len());
            }
            rows.push((row, fitted.ahead(&fitted.fit.values, row, unit, forecast)?));
        }
        rows.sort_by(|a, b| b.1.next.failure_first.total_cmp(&a.1.next.failure_first));
        for (row, forecast) in rows.iter_mut().take(MOST_WITH_INTERVALS) {
            let chance = |outlook: &Outlook| NextMaintenance::new(outlook, horizon).failure_first;
            let chance =
                |values: &[f64]| vec![fitted.ahead(values, *row, &units[*row], chance).unwrap_or(f64::NAN)];
            let interval = fitted.fit.probability_intervals(chance).pop();
            forecast.failure_first_interval = interval.filter(|interval| interval.lower < interval.upper);
        }
        Ok(Forecast {
            model: fitted.model.clone(),
            horizon,
            interval: "delta",
            units: rows.into_iter().map(|(row, forecast)| (units[row].name(), forecast)).collect(),
            warnings: fitted.fit.warnings.clone(),
        })
    }
}

/// A new unit with mean covariates, with delta-method intervals.
#[derive(Debug)]
pub struct DescribeNewUnit {
    pub fit: FitModel,
    /// Where its curve ends.
    pub until: f64,
}

pub struct NewUnit {
    pub chance_pm: Interval,
    pub mean_time_to_maintenance: Interval,
    /// If no PM were done: the mean time to failure, and the chance of none by each time. `None` and empty
    /// where the model leaves that open.
    pub mean_time_to_failure: Option<Interval>,
    pub survival_without_pm: Vec<(f64, Interval)>,
}

impl Request for DescribeNewUnit {
    type Answer = NewUnit;

    fn compute(&self, study: &Study) -> Result<NewUnit> {
        let fitted = study.answer(&self.fit)?;
        let knows = fitted.knows_failures_without_pm();
        let times = grid(0.0, self.until, if knows { 60 } else { 0 });
        let figures = |values: &[f64], figures: &dyn Fn(&Outlook) -> Vec<f64>| {
            fitted.specification.law(values).map(|law| figures(&law.outlook_when_new())).unwrap_or_default()
        };
        let chances = |outlook: &Outlook| {
            let curve = times.clone().map(|time| outlook.survival_without_pm(time));
            [NextMaintenance::new(outlook, self.until).chance_pm].into_iter().chain(curve).collect()
        };
        let means = |outlook: &Outlook| {
            let wait = NextMaintenance::new(outlook, self.until).mean_time_to_maintenance;
            [wait].into_iter().chain(knows.then(|| mean_time_to_failure_without_pm(outlook))).collect()
        };
        let intervals = || {
            let chances = fitted.fit.probability_intervals(|values| figures(values, &chances));
            (chances.into_iter(), fitted.fit.positive_intervals(|values| figures(values, &means)).into_iter())
        };
        let (mut chances, mut means) = within(budget::WHOLE, intervals)
            .ok_or_else(|| refusal!("under this fit, the life of a new unit is too slow to work out"))?;
        let first = chances.next().zip(means.next());
        let (chance_pm, mean_time_to_maintenance) =
            first.ok_or_else(|| refusal!("the fitted values do not make a valid model"))?;
        Ok(NewUnit {
            chance_pm,
            mean_time_to_maintenance,
            mean_time_to_failure: means.next(),
            survival_without_pm: times.zip(chances).collect(),
        })
    }
}
