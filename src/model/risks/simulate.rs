//! Histories drawn from the model's definition: the latent times of the PM and of the failure after each
//! maintenance, and each unseen outcome.

use super::dependence::{Latent, Times};
use super::history::History;
use super::risk::Risk;
use super::{RiskLaw, Specification};
use crate::error::{Result, refusal, require};
use crate::model::effect::{Condition, Gap};
use crate::numeric::Random;
use crate::records::{Event, Maintenance, Unit};

/// As many rows as a file may have.
const MOST_ROWS: usize = 2_000_000;

/// A unit with more maintenances than this has a rate that has run away.
const MOST_PER_UNIT: usize = 100_000;

const MOST_ATTEMPTS: usize = 100_000;

impl Specification {
    /// Units U1, U2… with no events, watched from new to the horizon.
    pub fn windows(units: usize, horizon: f64) -> Result<Vec<Unit>> {
        require!((1..=MOST_ROWS).contains(&units), "a simulation needs 1 to {MOST_ROWS} units");
        (1..=units).map(|number| Unit::new(format!("U{number}"), 0.0, Some(horizon), Vec::new())).collect()
    }

    /// Histories for such units, which take the design's covariates in turn.
    pub fn simulate(
        &self,
        values: &[f64],
        units: usize,
        horizon: f64,
        random: &mut Random,
    ) -> Result<Vec<Unit>> {
        let windows = Self::windows(units, horizon)?;
        self.simulate_like(
            values,
            &windows,
            (MOST_ROWS - units).min(MOST_PER_UNIT.saturating_mul(units)),
            random,
        )
    }

    /// Each unit is watched as its original was: to the same age or, with no `END`, for as many
    /// maintenances. Refused past `most_events`.
    pub fn simulate_like(
        &self,
        values: &[f64],
        originals: &[Unit],
        most_events: usize,
        random: &mut Random,
    ) -> Result<Vec<Unit>> {
        let latent = self.model.dependence.latent(&self.model, &values[self.dependence()]);
        let mut simulator = Simulator {
            law: self.law(values)?,
            latent: latent.ok_or_else(|| self.invalid())?,
            room: most_events,
        };
        originals
            .iter()
            .enumerate()
            .map(|(row, unit)| simulator.unit(row, unit, &mut random.fork()))
            .collect()
    }
}

struct Simulator<'a> {
    law: RiskLaw<'a, f64>,
    latent: Box<dyn Latent>,
    /// For more events.
    room: usize,
}

impl Simulator<'_> {
    fn unit(&mut self, row: usize, original: &Unit, random: &mut Random) -> Result<Unit> {
        let (law, covariates) = (&self.law, self.law.covariates(Some(row)));
        let (mut condition, mut history, mut successes) = (Condition::at(0.0), History::default(), 0.0);
        let (mut events, mut now, mut end) = (Vec::new(), original.start(), original.recorded_end());
        while end.is_some() || events.len() < original.events().len() {
            let origin = history.last_time;
            let (risk, start) = law.resume(condition.age, history, covariates, successes);
            let Times { pm, failure } = self.draw(&risk, start + (now - origin), random)?;
            let kind = if pm < failure { Maintenance::Pm } else { Maintenance::Cm };
            let time = (origin + (pm.min(failure) - start)).max(now.next_up());
            if time > end.unwrap_or(f64::MAX) {
                end = end.or(Some(original.end().max(now)));
                break;
            }
            require!(
                self.room > 0,
                "with these values maintenances come too fast to simulate up to this horizon"
            );
            self.room -= 1;
            let gap = Gap { origin, from: 0.0, to: time - origin, closed_by: Some(kind), pm_kind: None };
            if law.ageing.maintain(&mut condition, &gap).is_some_and(|chance| random.chance(chance)) {
                condition = law.ageing.renewed();
            }
            successes += f64::from(law.drift.success(kind).is_some_and(|chance| random.chance(chance)));
            history.record(time, kind);
            events.push(Event { time, kind });
            now = time;
        }
        Unit::new(original.name().into(), original.start(), end, events)
    }

    /// Given that both times are beyond `past`, by rejection.
    fn draw(&self, risk: &Risk<f64>, past: f64, random: &mut Random) -> Result<Times> {
        let mut attempts = (0..MOST_ATTEMPTS).map(|_| self.latent.draw(risk, past, random));
        let found = attempts.find(|times| times.pm >= past && times.failure >= past);
        found.ok_or_else(|| {
            refusal!("with these values a unit almost never reaches the age it must start from")
        })
    }
}
