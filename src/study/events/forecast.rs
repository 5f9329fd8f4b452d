//! Forecasts for each unit and for the fleet, and the back-test.

use serde::Serialize;

use super::FitModel;
use crate::error::{Result, require};
use crate::inference::{Fit, Interval, Named};
use crate::model::events::Specification;
use crate::numeric::{Random, band_of_counts, grid, mean, quantile, sorted, variance};
use crate::planning::forecast::{Failures, Future, UnitState, simulate_failures};
use crate::planning::pm::Practice;
use crate::records::{EventLog, Maintenance, Unit};
use crate::study::{Request, Study};

/// Only this many units, those most at risk, get intervals.
const MOST_WITH_INTERVALS: usize = 2000;
const STEPS: usize = 40;
const MOST_PM_AHEAD: f64 = 5e6;

/// With no further PM.
#[derive(Debug)]
pub struct ForecastUnits {
    pub fit: FitModel,
    pub horizon: f64,
}

#[derive(Serialize)]
pub struct UnitForecast {
    /// At the end of its record.
    pub age: f64,
    pub virtual_age: f64,
    pub reliability: f64,
    /// Infinite, which JSON writes as null, if the unit may never fail.
    pub mean_time_to_failure: f64,
    /// By the delta method, under the same three names.
    pub intervals: Named<Interval>,
}

impl Request for ForecastUnits {
    /// The unit most likely to fail first.
    type Answer = Named<UnitForecast>;

    fn compute(&self, study: &Study) -> Result<Self::Answer> {
        require!(self.horizon > 0.0, "the horizon must be above 0");
        let (units, fitted) = (study.events()?.units(), study.answer(&self.fit)?);
        let Specification { design, model, .. } = &fitted.specification;
        let measures = |values: &[f64], rows: &[usize]| -> Vec<f64> {
            let Ok(law) = fitted.specification.law(values) else { return vec![f64::NAN; 3 * rows.len()] };
            let standings = rows.iter().map(|&row| UnitState::new(law.unit(design.row(row)), &units[row]));
            standings
                .flat_map(|standing| {
                    [standing.virtual_age(), standing.hazard(self.horizon), standing.mean_time_to_failure()]
                })
                .collect()
        };
        let mut rows: Vec<usize> = (0..units.len()).collect();
        let found = measures(&fitted.fit.values, &rows);
        rows.retain(|&row| !units[row].has_left());
        require!(
            !model.ageing.relieves() || found.chunks(3).all(|unit| unit[1].is_finite()),
            "beyond the records, the failure rate of {model} falls below 0, so it cannot forecast"
        );
        rows.sort_by(|&a, &b| found[3 * b + 1].total_cmp(&found[3 * a + 1]));
        let intervals = fitted
            .fit
            .positive_intervals(|values| measures(values, &rows[..rows.len().min(MOST_WITH_INTERVALS)]));
        let forecast = |(rank, &row): (usize, &usize)| {
            let survival = |hazard: f64| (-hazard).exp();
            let limits = intervals.get(3 * rank..3 * rank + 3).map(|of| [of[0], of[1].map(survival), of[2]]);
            let forecast = UnitForecast {
                age: units[row].end(),
                virtual_age: found[3 * row],
                reliability: survival(found[3 * row + 1]),
                mean_time_to_failure: found[3 * row + 2],
                intervals: ["virtual_age", "reliability", "mean_time_to_failure"]
                    .into_iter()
                    .zip(limits.into_iter().flatten())
                    .collect(),
            };
            (units[row].name(), forecast)
        };
        Ok(rows.iter().enumerate().map(forecast).collect())
    }
}

/// The failures of the whole fleet, each unit being followed from the end of its own record.
#[derive(Clone, Debug)]
pub struct ForecastFleet {
    pub fit: FitModel,
    pub horizon: f64,
    pub pm_period: Option<f64>,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub struct CountAt {
    pub time: f64,
    /// The mean, or the median where a few extreme futures take the mean out of the band.
    pub expected: f64,
    /// The 90% prediction band.
    pub lower: f64,
    pub upper: f64,
}

#[derive(Serialize)]
pub struct FleetForecast {
    /// At the end of the horizon.
    #[serde(flatten)]
    pub total: CountAt,
    /// The Monte Carlo standard error of `expected`.
    pub expected_se: f64,
    pub draws: usize,
    pub seed: u64,
    /// The share of futures in which some unit's failures run away.
    pub runaway_share: f64,
    pub curve: Vec<CountAt>,
    #[serde(skip)]
    totals: Vec<f64>,
}

fn draw_future(
    (specification, fit): (&Specification, &Fit),
    futures: &[Future],
    horizon: f64,
    random: &mut Random,
) -> Option<Failures> {
    // A draw can fall where the model does not exist, as with change points out of order.
    (0..20).find_map(|_| {
        simulate_failures((specification, &fit.draw(random)), futures, (horizon, STEPS), random)
    })
}

impl FleetForecast {
    /// Each draw has its own parameters, so the band holds both chance and doubt about the fit.
    fn new(
        study: &Study,
        job: &impl std::fmt::Debug,
        (specification, fit): (&Specification, &Fit),
        futures: &[Future],
        horizon: f64,
    ) -> Result<Self> {
        let draw =
            |random: &mut Random| Some(draw_future((specification, fit), futures, horizon, random)?.by_step);
        let draws = study.replicates(job, if fit.observations > 5000 { 400 } else { 2000 }, draw).made;
        let column = |step: usize| sorted(draws.iter().map(|counts| counts[step]));
        let totals = column(STEPS - 1);
        require!(!totals.is_empty(), "no future could be simulated from this fit");
        let runaway_share =
            totals.iter().filter(|total| total.is_infinite()).count() as f64 / totals.len() as f64;
        let count_at = |(step, time): (usize, f64)| {
            let counts = column(step);
            let (mean, (lower, upper)) = (mean(&counts), band_of_counts(&counts, 0.9));
            let expected =
                if mean <= upper.max(1.0) && mean.is_finite() { mean } else { quantile(&counts, 0.5) };
            CountAt { time, expected, lower, upper }
        };
        let curve: Vec<CountAt> = grid(0.0, horizon, STEPS + 1).skip(1).enumerate().map(count_at).collect();
        let expected_se = (variance(&totals) / totals.len() as f64).sqrt();
        Ok(Self {
            total: curve[STEPS - 1],
            expected_se,
            draws: totals.len(),
            seed: study.seed(),
            runaway_share,
            curve,
            totals,
        })
    }

    /// The least stock that covers every failure of the horizon with this probability, one spare a failure.
    pub fn spares(&self, service_level: f64) -> f64 {
        let covered = (service_level * self.totals.len() as f64).ceil() as usize;
        self.totals[covered.clamp(1, self.totals.len()) - 1]
    }
}

impl ForecastFleet {
    fn futures(&self, units: &[Unit]) -> Result<Vec<Future>> {
        require!(self.horizon > 0.0, "the horizon must be above 0");
        require!(
            !units.iter().all(Unit::has_left),
            "every unit has left service, so there is nothing to forecast"
        );
        require!(
            self.pm_period.is_none_or(
                |period| period > 0.0 && units.len() as f64 * self.horizon / period <= MOST_PM_AHEAD
            ),
            "that PM period is too short for this horizon"
        );
        let future = |unit: &Unit| {
            let until = unit.end() + if unit.has_left() { 0.0 } else { self.horizon };
            Future {
                past: unit.clone(),
                until,
                pm_times: self
                    .pm_period
                    .map(|period| Practice::ahead(period, unit, until))
                    .unwrap_or_default(),
            }
        };
        Ok(units.iter().map(future).collect())
    }
}

impl Request for ForecastFleet {
    type Answer = FleetForecast;

    fn compute(&self, study: &Study) -> Result<FleetForecast> {
        let (fitted, futures) = (study.answer(&self.fit)?, self.futures(study.events()?.units())?);
        FleetForecast::new(study, self, (&fitted.specification, &fitted.fit), &futures, self.horizon)
    }
}

/// Each unit's part of such a forecast, over the futures in which its failures do not run away.
#[derive(Debug)]
pub struct ExpectByUnit(pub ForecastFleet);

impl Request for ExpectByUnit {
    type Answer = Named<f64>;

    fn compute(&self, study: &Study) -> Result<Named<f64>> {
        let (fitted, futures) = (study.answer(&self.0.fit)?, self.0.futures(study.events()?.units())?);
        let draw = |random: &mut Random| {
            draw_future((&fitted.specification, &fitted.fit), &futures, self.0.horizon, random)
        };
        let draws = study.replicates(self, 400, |random| Some(draw(random)?.by_unit)).made;
        let expected =
            |row: usize| mean(&sorted(draws.iter().map(|draw| draw[row]).filter(|count| count.is_finite())));
        Ok(futures.iter().enumerate().map(|(row, future)| (future.past.name(), expected(row))).collect())
    }
}

/// Today's PM period.
#[derive(Debug)]
pub struct ReadPractice;

impl Request for ReadPractice {
    type Answer = Option<Practice>;

    fn compute(&self, study: &Study) -> Result<Self::Answer> {
        Ok(Practice::of(study.events()?))
    }
}

/// The failures of the units still in service, over this long before the end of each one's record, added up
/// against the time to that end, which is negative. A failure that closes a record is left out: it is there by construction.
#[derive(Debug)]
pub struct RecentFailures(pub f64);

impl Request for RecentFailures {
    type Answer = Vec<(f64, f64)>;

    fn compute(&self, study: &Study) -> Result<Self::Answer> {
        let units = study.events()?.units().iter().filter(|unit| !unit.has_left());
        let times = units.flat_map(|unit| {
            let events = &unit.events()[..unit.events().len() - usize::from(unit.ends_on_failure())];
            events.iter().filter(|event| event.kind == Maintenance::Cm).map(|event| event.time - unit.end())
        });
        let times = sorted(times.filter(|&time| time > -self.0));
        let count = times.len() as f64;
        Ok([(-self.0, 0.0)]
            .into_iter()
            .chain(times.into_iter().zip((1..).map(f64::from)))
            .chain([(0.0, count)])
            .collect())
    }
}

/// Fits the model without the last `length` of every record, and forecasts that part with the PM that was done.
#[derive(Debug)]
pub struct BackTest {
    pub fit: FitModel,
    pub length: f64,
}

impl BackTest {
    fn earlier_log(&self, study: &Study) -> Result<EventLog> {
        let log = study.events()?;
        let earlier =
            |unit: &Unit| if unit.has_left() { unit.clone() } else { unit.until(unit.end() - self.length) };
        log.with_units(log.units().iter().map(earlier).collect())
    }
}

#[derive(Debug)]
struct EarlierFit(BackTest);

impl Request for EarlierFit {
    type Answer = Fit;

    fn compute(&self, study: &Study) -> Result<Fit> {
        let (earlier, fitted) = (self.0.earlier_log(study)?, study.answer(&self.0.fit)?);
        require!(earlier.count(Maintenance::Cm) >= 3, "fewer than three failures come before that point");
        Fit::new(&fitted.specification.likelihood(earlier.units()), &self.0.fit.constraints)
    }
}

impl Request for BackTest {
    type Answer = FleetForecast;

    fn compute(&self, study: &Study) -> Result<FleetForecast> {
        require!(self.length > 0.0, "a back-test needs a length above 0");
        let (fitted, fit) =
            (study.answer(&self.fit)?, study.answer(&EarlierFit(Self { fit: self.fit.clone(), ..*self }))?);
        let future = |(past, unit): (&Unit, &Unit)| {
            let pm_times = unit.times(Maintenance::Pm).filter(|&time| time > past.end()).collect();
            Future { past: past.clone(), until: unit.end(), pm_times }
        };
        let futures: Vec<Future> =
            self.earlier_log(study)?.units().iter().zip(study.events()?.units()).map(future).collect();
        FleetForecast::new(study, self, (&fitted.specification, &fit), &futures, self.length)
    }
}
