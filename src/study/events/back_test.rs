//! A forecast of part of the records, from what came before it.

use super::forecast::draw_future;
use super::{FitModel, FleetForecast};
use crate::error::{Result, require};
use crate::inference::Fit;
use crate::model::events::{PlannedPm, Specification};
use crate::planning::forecast::{Future, RecentRate};
use crate::records::{EventLog, Maintenance, Unit};
use crate::study::{Request, Study};

/// Of the `length` that ends so long before the end of each record, with the PM that was really done.
#[derive(Clone, Debug)]
pub struct BackTest {
    pub fit: FitModel,
    pub length: f64,
    pub before_end: f64,
}

impl BackTest {
    /// How many stretches of a log are tested.
    pub const COUNT: usize = 3;

    /// Each unit as it was known so long before its end. One that was not yet watched, or has since left, has no future.
    fn log_at(log: &EventLog, before_end: f64) -> Result<EventLog> {
        let earlier = |unit: &Unit| match unit.end() - before_end {
            _ if unit.has_left() => unit.clone(),
            time => unit.until(time).leaving(time < unit.start()),
        };
        log.with_units(log.units().iter().map(earlier).collect())
    }

    fn earlier_log(&self, study: &Study) -> Result<EventLog> {
        Self::log_at(study.events()?, self.before_end + self.length)
    }

    /// What the recent rate would have forecast, and what happened. A failure that closes a record is there by
    /// construction, and is not counted.
    pub fn recent_rate_and_outcome(&self, study: &Study) -> Result<(f64, f64)> {
        let (earlier, log) = (self.earlier_log(study)?, study.events()?);
        let count = |(past, unit): (&Unit, &Unit)| {
            let counted = unit.times(Maintenance::Cm).count() - usize::from(unit.ends_on_failure());
            let is_within = |time: &f64| past.end() < *time && *time <= unit.end() - self.before_end;
            unit.times(Maintenance::Cm).take(counted).filter(is_within).count()
        };
        let followed = earlier.units().iter().zip(log.units()).filter(|(past, _)| !past.has_left());
        Ok((
            RecentRate::new(earlier.units(), self.length).expected,
            followed.map(count).sum::<usize>() as f64,
        ))
    }
}

#[derive(Debug)]
struct EarlierFit(BackTest);

impl Request for EarlierFit {
    type Answer = (Specification, Fit);

    fn compute(&self, study: &Study) -> Result<Self::Answer> {
        let (earlier, request) = (self.0.earlier_log(study)?, &self.0.fit);
        require!(earlier.count(Maintenance::Cm) >= 3, "fewer than three failures come before that point");
        let specification = Specification::new(&request.model, &earlier)?;
        let fit = {
            let (likelihood, whole) = (specification.likelihood(earlier.units()), study.answer(request)?);
            Fit::from_values(&likelihood, &request.constraints, &whole.fit.values)
                .map_or_else(|| Fit::new(&likelihood, &request.constraints), Ok)?
        };
        Ok((specification, fit))
    }
}

impl Request for BackTest {
    type Answer = FleetForecast;

    fn compute(&self, study: &Study) -> Result<FleetForecast> {
        require!(self.length > 0.0, "a back-test needs a length above 0");
        let (specification, fit) = &*study.answer(&EarlierFit(self.clone()))?;
        let future = |(past, unit): (&Unit, &Unit)| {
            let until = if past.has_left() { past.end() } else { unit.end() - self.before_end };
            let pm = PlannedPm::done_on(unit).filter(|pm| past.end() < pm.time && pm.time <= until).collect();
            Future { past: past.clone(), until, pm }
        };
        let earlier = self.earlier_log(study)?;
        let judge = (fit.reach(&specification.likelihood(earlier.units())) < 1.0).then_some(earlier.units());
        let futures: Vec<Future> = earlier.units().iter().zip(study.events()?.units()).map(future).collect();
        FleetForecast::new(study, self, self.length, BackTest::COUNT, &|random| {
            Some(draw_future((specification, fit), judge, &futures, self.length, random)?.by_step)
        })
    }
}
