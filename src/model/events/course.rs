//! A unit's simulated future, from the model's definition: its own factor, a latent time to each failure, the repeats
//! that each brings on, and the outcome of each Brown-Proschan maintenance.

use rand_distr::{Gamma, Poisson};

use super::{Past, UnitLaw};
use crate::model::effect::{Condition, Gap};
use crate::numeric::Random;
use crate::records::{Maintenance, Unit};

/// A unit's ageing on its way through a simulated future.
#[derive(Clone)]
pub struct Life {
    pub condition: Condition<f64>,
    /// The time of the last maintenance, which `condition` follows.
    pub origin: f64,
    pub now: f64,
}

/// A PM to be done.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PlannedPm {
    pub time: f64,
    pub kind: Option<u16>,
}

impl PlannedPm {
    pub fn done_on(unit: &Unit) -> impl Iterator<Item = Self> {
        let done = unit.detailed_events().filter(|(event, _)| event.kind == Maintenance::Pm);
        done.map(|(event, detail)| Self { time: event.time, kind: detail.pm_kind })
    }
}

impl Life {
    /// Never maintained, and working at age `now`.
    pub fn new(now: f64) -> Self {
        Self { condition: Condition::at(0.0), origin: 0.0, now }
    }

    /// When the intensity, integrated from now with no maintenance, reaches `amount`.
    pub fn time_of(&self, law: &UnitLaw<f64>, amount: f64) -> f64 {
        self.origin + law.ageing.time_of(&self.condition, self.now - self.origin, amount / law.multiplier())
    }

    /// The integral of the intensity from now to `time`.
    pub fn cumulative(&self, law: &UnitLaw<f64>, time: f64) -> f64 {
        law.stretch(&self.condition, self.now - self.origin, time - self.origin).cumulative
    }

    pub fn maintain(
        &mut self,
        law: &UnitLaw<f64>,
        time: f64,
        kind: Maintenance,
        pm_kind: Option<u16>,
        random: &mut Random,
    ) {
        let gap =
            Gap { origin: self.origin, from: 0.0, to: time - self.origin, closed_by: Some(kind), pm_kind };
        if law.ageing.maintain(&mut self.condition, &gap).is_some_and(|chance| random.chance(chance)) {
            self.condition = law.ageing.renewed();
        }
        (self.origin, self.now) = (time, time);
    }
}

/// A life with all else that the model allows for.
pub struct Course<'a> {
    pub law: UnitLaw<'a, f64>,
    pub life: Life,
    /// The times of the repeats on their way, the soonest last.
    repeats: Vec<f64>,
}

impl<'a> Course<'a> {
    /// From the time `now`, in one of the states that the past allows, drawn by their chances.
    pub fn after(mut law: UnitLaw<'a, f64>, past: &Past<f64>, now: f64, random: &mut Random) -> Self {
        let mut left = if past.belief.conditions().nth(1).is_some() { random.uniform() } else { 0.5 };
        let mut life = Life { origin: past.origin, ..Life::new(now) };
        for (chance, condition) in past.belief.conditions() {
            if left > 0.0 {
                life.condition = condition.clone();
            }
            left -= chance;
        }
        let posterior = |variance: f64| {
            Gamma::new(1.0 / variance + past.own_failures, 1.0 / (1.0 / variance + past.expected_failures))
                .ok()
        };
        if let Some(factor) = law.unit_variance().filter(|&variance| variance > 1e-9).and_then(posterior) {
            law = law.scaled(random.sample(factor).max(1e-100));
        }
        let mut course = Self { law, life, repeats: Vec::new() };
        if let Some(repeats) = law.repeats() {
            course.bring_on(past.repeats_left(repeats, now), random);
        }
        course
    }

    fn bring_on(&mut self, mean: f64, random: &mut Random) {
        if let (Some(repeats), Ok(count)) = (self.law.repeats(), Poisson::new(mean)) {
            for _ in 0..random.sample(count) as usize {
                self.repeats.push(self.life.now + repeats.time * random.exponential());
            }
            self.repeats.sort_by(|a, b| b.total_cmp(a));
        }
    }

    /// The time of the next failure if nothing is done; past `limit`, only that it is past it.
    pub fn next_failure(&self, limit: f64, random: &mut Random) -> f64 {
        /// Of failures drawn at the calendar's highest rate and then not kept, before the rate is taken as none.
        const MOST_THINNED: usize = 100_000;
        let repeat = self.repeats.last().copied().unwrap_or(f64::INFINITY);
        let highest = self.law.on_calendar(0.0).map_or(1.0, |(factors, _)| factors.highest);
        let mut amount = 0.0;
        for _ in 0..MOST_THINNED {
            amount += random.exponential() / highest;
            let time = self.life.time_of(&self.law, amount);
            let calendar = self.law.on_calendar(time).filter(|_| time < limit.min(repeat));
            if calendar.is_none_or(|(factors, position)| random.chance(factors.at(position) / highest)) {
                return if repeat < time { repeat } else { time };
            }
        }
        repeat
    }

    pub fn fail(&mut self, time: f64, random: &mut Random) {
        self.repeats.pop_if(|repeat| *repeat <= time);
        self.life.maintain(&self.law, time, Maintenance::Cm, None, random);
        self.bring_on(self.law.repeats().map_or(0.0, |repeats| repeats.share), random);
    }

    pub fn service(&mut self, pm: PlannedPm, random: &mut Random) {
        self.life.maintain(&self.law, pm.time, Maintenance::Pm, pm.kind, random);
    }
}
