//! Histories drawn from a model.

use super::{Course, PlannedPm, Specification, UnitLaw};
use crate::error::{Result, refusal, require};
use crate::numeric::Random;
use crate::records::{Detail, Event, Maintenance, Unit};

/// How a simulated unit is watched and maintained.
#[derive(Clone)]
pub struct Watch {
    pub name: String,
    pub start: f64,
    pub end: f64,
    pub pm: Vec<PlannedPm>,
    /// A time of the grid to which its failures are rounded, where the model rounds them.
    pub on_grid: f64,
    /// Observation stops at this failure, if it ever comes, and not at `end`.
    pub last_failure: Option<usize>,
}

impl Watch {
    /// As this unit was.
    pub fn like(unit: &Unit) -> Self {
        Self {
            name: unit.name().into(),
            start: unit.start(),
            end: unit.end(),
            pm: PlannedPm::done_on(unit).collect(),
            on_grid: unit.events().first().map_or(unit.end(), |event| event.time),
            last_failure: unit.ends_on_failure().then(|| unit.times(Maintenance::Cm).count()),
        }
    }

    /// From new to `horizon`, with a PM at each multiple of the period before it.
    pub fn periodic(name: String, horizon: f64, period: Option<f64>) -> Self {
        let multiples =
            period.into_iter().flat_map(|period| (1..).map(move |count| f64::from(count) * period));
        Self {
            name,
            start: 0.0,
            end: horizon,
            pm: multiples
                .take_while(|&time| time < horizon)
                .map(|time| PlannedPm { time, kind: None })
                .collect(),
            on_grid: 0.0,
            last_failure: None,
        }
    }

    fn simulate(
        &self,
        law: UnitLaw<f64>,
        grain: Option<f64>,
        room: &mut usize,
        random: &mut Random,
    ) -> Result<Unit> {
        let detailed = |kind, time, pm_kind| (Event { time, kind }, Detail { pm_kind, ..Detail::default() });
        // What came before the watch keeps in step with its PM.
        let mut first = None;
        let planned = self.pm.iter().map(|pm| detailed(Maintenance::Pm, pm.time, pm.kind));
        let planned =
            Unit::detailed(String::new(), self.start, None, planned.filter(|_| law.recalls()).collect())?;
        law.follow(&planned, |_, past| {
            first.get_or_insert_with(|| Course::after(law, past, self.start, random));
        });
        let mut course = first.ok_or_else(|| refusal!("unit {} has no interval", self.name))?;
        let (mut pm, mut events, mut failures) = (self.pm.iter().copied().peekable(), Vec::new(), 0);
        let end = if self.last_failure.is_some() { f64::MAX } else { self.end };
        while self.last_failure != Some(failures) {
            let (life, limit) = (&course.life, pm.peek().map_or(end, |pm| pm.time));
            let failure = course.next_failure(limit, random).max(life.now.next_up());
            let due = pm.next_if(|pm| pm.time < failure);
            let time = due.map_or(failure, |pm| pm.time);
            if due.is_none() && failure > end {
                let end = events.iter().map(|(event, _): &(Event, _)| event.time).fold(self.end, f64::max);
                return Unit::detailed(self.name.clone(), self.start, Some(end), events);
            }
            require!(
                !law.ageing.relieves || life.cumulative(&law, time + 1e-6 * (time - life.now)).is_finite(),
                "with these values the intensity becomes negative: a reduction of intensity needs a rising hazard, and no reduction of age beside it"
            );
            require!(*room > 0, "with these values failures come too fast to simulate up to this horizon");
            *room -= 1;
            if let Some(pm) = due {
                course.service(pm, random);
                events.push(detailed(Maintenance::Pm, time, pm.kind));
            } else {
                course.fail(time, random);
                events.push(detailed(
                    Maintenance::Cm,
                    grain.map_or(time, |grain| self.rounded(time, grain).min(end)),
                    None,
                ));
                failures += 1;
            }
        }
        Unit::detailed(self.name.clone(), self.start, None, events)
    }

    /// On the day of a PM, exactly its time.
    fn rounded(&self, time: f64, grain: f64) -> f64 {
        let rounded = self.on_grid + ((time - self.on_grid) / grain).round() * grain;
        let next_pm = self.pm.get(self.pm.partition_point(|pm| pm.time < rounded - 1e-6 * grain));
        let rounded =
            next_pm.map(|pm| pm.time).filter(|time| *time < rounded + 1e-6 * grain).unwrap_or(rounded);
        if rounded > self.start { rounded } else { rounded + grain }
    }
}

impl Specification {
    /// One history per watch, with the covariates of the unit in that place. Refused past `most_events`.
    pub fn simulate(
        &self,
        values: &[f64],
        watches: &[Watch],
        mut most_events: usize,
        random: &mut Random,
    ) -> Result<Vec<Unit>> {
        let law = self.law(values)?;
        let simulate = |(row, watch): (usize, &Watch)| {
            watch.simulate(self.member(&law, row), self.grain, &mut most_events, &mut random.fork())
        };
        watches.iter().enumerate().map(simulate).collect()
    }
}
