//! Forecasts for each unit and for the fleet, and the back-test.

use std::rc::Rc;

use serde::Serialize;

use super::{FitModel, Reach};
use crate::error::{Result, require};
use crate::inference::{Fit, Interval, Named};
use crate::model::events::{EventModel, Specification};
use crate::numeric::{Random, band_of_counts, grid, mean, quantile, sorted, variance};
use crate::planning::forecast::{Failures, Future, RecentRate, UnitState, simulate_failures};
use crate::planning::pm::Practice;
use crate::records::{Maintenance, Unit};
use crate::study::budget::{LONG, Limit, Quota};
use crate::study::replicates::Draws;
use crate::study::{Fitted, Request, Study};

/// Only this many units, those most at risk, get intervals.
const MOST_WITH_INTERVALS: usize = 2000;
const STEPS: usize = 40;
const MOST_FUTURES: usize = 2000;
const ENOUGH_FUTURES: usize = 400;
/// With fewer the band is very rough, and with half as many there is none.
const FEW_FUTURES: usize = 40;
/// The work that may go to reach so many.
const FOR_A_FEW_FUTURES: f64 = 2.5 * LONG;
const MOST_PM_AHEAD: f64 = 5e5;
const TOO_LONG: &str = "that horizon holds too many failures and PM to simulate: shorten it";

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
        let Specification { model, .. } = &fitted.specification;
        let measures = |values: &[f64], rows: &[usize]| -> Vec<f64> {
            let Ok(law) = fitted.specification.law(values) else { return vec![f64::NAN; 3 * rows.len()] };
            let standings =
                rows.iter().map(|&row| UnitState::new(fitted.specification.member(&law, row), &units[row]));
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
    /// Each with its weight. With none, the recent rate goes on.
    pub models: Vec<(FitModel, f64)>,
    pub horizon: f64,
    /// The period of each kind of PM to come.
    pub schedule: Vec<(Option<u16>, f64)>,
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
    /// There are fewer draws than usual, as each is long.
    #[serde(skip)]
    pub is_cut_short: bool,
    #[serde(skip)]
    totals: Vec<f64>,
}

/// `judge` has the records of a fit whose likelihood is far from normal: draws that they rule out are made again.
pub(super) fn draw_future(
    (specification, fit): (&Specification, &Fit),
    judge: Option<&[Unit]>,
    futures: &[Future],
    horizon: f64,
    random: &mut Random,
) -> Option<Failures> {
    let is_allowed =
        |values: &Vec<f64>| judge.is_none_or(|units| fit.allows(&specification.likelihood(units), values));
    // A draw can also fall where the model does not exist, as with change points out of order.
    (0..20).find_map(|_| {
        let values = Some(fit.draw(random)).filter(is_allowed)?;
        simulate_failures((specification, &values), futures, (horizon, STEPS), random)
    })
}

impl FleetForecast {
    /// `draw` gives the failures so far at the end of each step. So many `jobs` share the draws of one forecast.
    pub(super) fn new(
        study: &Study,
        job: &impl std::fmt::Debug,
        horizon: f64,
        jobs: usize,
        draw: &dyn Fn(&mut Random) -> Option<Vec<f64>>,
    ) -> Result<Self> {
        let (cost, enough) = (study.cost_of_draw(job, draw).times(jobs), ENOUGH_FUTURES / jobs);
        let usual = cost.draws(Quota { most: MOST_FUTURES / jobs, enough, budget: LONG });
        let count = usual.max(cost.draws_within(FOR_A_FEW_FUTURES).min(FEW_FUTURES));
        require!(count >= FEW_FUTURES / 2, "{TOO_LONG}");
        let limit = Limit::new(FOR_A_FEW_FUTURES / jobs as f64, 0);
        let Draws { made: draws, planned, .. } = study.replicates_within(job, count, limit, draw);
        require!(planned >= FEW_FUTURES / 2, "{TOO_LONG}");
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
            is_cut_short: planned < enough,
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
    /// About how many PM lie ahead.
    fn planned(&self, units: &[Unit]) -> f64 {
        self.schedule.iter().map(|(_, period)| units.len() as f64 * self.horizon / period).sum()
    }

    fn futures(&self, units: &[Unit]) -> Result<Vec<Future>> {
        require!(self.horizon > 0.0, "the horizon must be above 0");
        require!(
            !units.iter().all(Unit::has_left),
            "every unit has left service, so there is nothing to forecast"
        );
        require!(
            self.schedule.iter().all(|(_, period)| *period > 0.0) && self.planned(units) <= MOST_PM_AHEAD,
            "that PM period is too short for this horizon"
        );
        let future = |unit: &Unit| {
            let until = unit.end() + if unit.has_left() { 0.0 } else { self.horizon };
            Future { past: unit.clone(), until, pm: Practice::ahead(&self.schedule, unit, until) }
        };
        Ok(units.iter().map(future).collect())
    }

    /// Each future has its own model and its own parameters, so a band holds chance and doubt about both.
    pub(super) fn simulator(&self, study: &Study) -> Result<impl Fn(&mut Random) -> Option<Failures>> {
        let (units, horizon) = (study.events()?.units(), self.horizon);
        let (futures, recent) =
            (self.futures(units)?, self.models.is_empty().then(|| RecentRate::new(units, horizon)));
        let fit = |(request, weight): &(FitModel, f64)| {
            Ok((study.answer(request)?, *weight, *study.answer(&Reach(request.clone()))?))
        };
        let models: Vec<(Rc<Fitted<EventModel>>, f64, f64)> =
            self.models.iter().map(fit).collect::<Result<_>>()?;
        Ok(move |random: &mut Random| {
            if let Some(recent) = &recent {
                return Some(Failures {
                    by_step: recent.draw(STEPS, random)?,
                    by_unit: recent.by_unit.clone(),
                });
            }
            let mut left = random.uniform();
            let (fitted, _, reach) = models.iter().find(|(_, weight, _)| {
                left -= weight;
                left <= 0.0
            })?;
            draw_future(
                (&fitted.specification, &fitted.fit),
                (*reach < 1.0).then_some(units),
                &futures,
                horizon,
                random,
            )
        })
    }
}

impl Request for ForecastFleet {
    type Answer = FleetForecast;

    fn compute(&self, study: &Study) -> Result<FleetForecast> {
        let simulate = self.simulator(study)?;
        FleetForecast::new(study, self, self.horizon, 1, &|random| Some(simulate(random)?.by_step))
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
