//! Histories drawn from the model's definition: a latent failure time after each maintenance, and the
//! outcome of each Brown-Proschan maintenance.

use super::{Specification, UnitLaw};
use crate::error::{Result, require};
use crate::model::effect::{Condition, Gap};
use crate::numeric::Random;
use crate::records::{Event, Maintenance, Unit};

/// A unit on its way through a simulated future.
#[derive(Clone)]
pub struct Life {
    pub condition: Condition<f64>,
    /// The time of the last maintenance, which `condition` follows.
    pub origin: f64,
    pub now: f64,
}

impl Life {
    /// Never maintained, and working at age `now`.
    pub fn new(now: f64) -> Self {
        Self { condition: Condition::at(0.0), origin: 0.0, now }
    }

    /// When the intensity, integrated from now with no maintenance, reaches `amount`.
    pub fn time_of(&self, law: &UnitLaw<f64>, amount: f64) -> f64 {
        let amount = law.multiplier.map_or(amount, |(factor, _)| amount / factor);
        self.origin + law.ageing.time_of(&self.condition, self.now - self.origin, amount)
    }

    /// The integral of the intensity from now to `time`.
    pub fn cumulative(&self, law: &UnitLaw<f64>, time: f64) -> f64 {
        law.stretch(&self.condition, self.now - self.origin, time - self.origin).cumulative
    }

    pub fn maintain(&mut self, law: &UnitLaw<f64>, time: f64, kind: Maintenance, random: &mut Random) {
        let gap = Gap {
            origin: self.origin,
            from: 0.0,
            to: time - self.origin,
            closed_by: Some(kind),
            pm_kind: None,
        };
        if law.ageing.maintain(&mut self.condition, &gap).is_some_and(|chance| random.chance(chance)) {
            self.condition = law.ageing.renewed();
        }
        (self.origin, self.now) = (time, time);
    }
}

/// How a simulated unit is watched and maintained.
#[derive(Clone)]
pub struct Watch {
    pub name: String,
    pub start: f64,
    pub end: f64,
    pub pm_times: Vec<f64>,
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
            pm_times: unit.times(Maintenance::Pm).collect(),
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
            pm_times: multiples.take_while(|&time| time < horizon).collect(),
            last_failure: None,
        }
    }

    fn simulate(&self, law: &UnitLaw<f64>, room: &mut usize, random: &mut Random) -> Result<Unit> {
        let (mut life, mut events, mut failures) = (Life::new(self.start), Vec::new(), 0);
        let mut pm_times = self.pm_times.iter().copied().peekable();
        while self.last_failure != Some(failures) {
            let failure = life.time_of(law, random.exponential()).max(life.now.next_up());
            let event = match pm_times.next_if(|&time| time < failure) {
                Some(time) => Event { time, kind: Maintenance::Pm },
                None if failure <= self.end || (self.last_failure.is_some() && failure.is_finite()) => {
                    Event { time: failure, kind: Maintenance::Cm }
                }
                None => {
                    return Unit::new(self.name.clone(), self.start, Some(self.end.max(life.now)), events);
                }
            };
            require!(
                !law.ageing.relieves
                    || life.cumulative(law, event.time + 1e-6 * (event.time - life.now)).is_finite(),
                "with these values the intensity becomes negative: a reduction of intensity needs a rising hazard, and no reduction of age beside it"
            );
            require!(*room > 0, "with these values failures come too fast to simulate up to this horizon");
            *room -= 1;
            failures += usize::from(event.kind == Maintenance::Cm);
            life.maintain(law, event.time, event.kind, random);
            events.push(event);
        }
        Unit::new(self.name.clone(), self.start, None, events)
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
            watch.simulate(&law.unit(self.design.row(row)), &mut most_events, &mut random.fork())
        };
        watches.iter().enumerate().map(simulate).collect()
    }
}
