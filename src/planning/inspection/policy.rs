//! The reliability of a position whose part is inspected periodically, and replaced when out of tolerance.

use crate::error::{Result, require};
use crate::model::markov::{Markov, Process};
use crate::numeric::{Real, grid};

/// The least number of steps in a curve.
const CURVE_STEPS: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Policy {
    /// `None` is never to inspect.
    pub period: Option<f64>,
    /// The probability that an inspection leaves an out-of-tolerance part in service, anew each time.
    pub miss_probability: f64,
}

impl Policy {
    pub const NEVER: Self = Self { period: None, miss_probability: 0.0 };

    pub fn every(period: f64, miss_probability: f64) -> Self {
        Self { period: Some(period), miss_probability }
    }

    /// Refuses a policy that makes no sense, or that would take too long to follow up to an age.
    pub fn check(self, model: &Markov, age: f64) -> Result<()> {
        require!((0.0..=1.0).contains(&self.miss_probability), "the chance of a miss must be from 0 to 100%");
        let Some(period) = self.period else { return Ok(()) };
        require!((1e-12..=1e15).contains(&period), "an inspection period must be from 1e-12 to 1e15");
        let most = most_inspections(model);
        require!(
            age / period <= most,
            "a period of {period} makes more than {most} inspections in {age}: lengthen it, or shorten the \
             service life"
        );
        Ok(())
    }

    /// The number of inspections up to an age, that age included.
    pub fn inspections(self, age: f64) -> usize {
        self.period.map_or(0, |period| (age / period + 1e-9) as usize)
    }

    /// The probability of no failure by an age: the sum of e·(P(M)J)ᵏ·P(T − kM), with k = ⌊T/M⌋ and J the
    /// inspection (Billon et al., section 5.1, here for any number of mechanisms).
    pub fn reliability(self, process: &Process, age: f64) -> f64 {
        let Some(period) = self.period.filter(|period| *period < age) else {
            return process.reliability(age);
        };
        let (count, between) = (self.inspections(age), process.transitions(period));
        let mut law = process.new_part();
        for _ in 0..count {
            law = between.advance(&law);
            self.inspect(process, &mut law);
        }
        total(&process.transitions((age - count as f64 * period).max(0.0)).advance(&law))
    }

    /// (age, reliability) from 0 to `end`, at ages that do not depend on the rates. Steps divide the period,
    /// so that one matrix serves them all and the corners at the inspections are drawn.
    pub fn curve(self, process: &Process, end: f64) -> Vec<(f64, f64)> {
        let period = self.period.map_or(end, |period| period.min(end));
        let steps_per_period = (period / end * CURVE_STEPS as f64).ceil().max(1.0) as usize;
        let step = period / steps_per_period as f64;
        let steps = (end / step - 1e-9) as usize;
        let matrix = process.transitions(step);
        let (mut law, mut points) = (process.new_part(), vec![(0.0, 1.0)]);
        for (index, age) in grid(0.0, steps as f64 * step, steps + 1).enumerate().skip(1) {
            law = matrix.advance(&law);
            if index.is_multiple_of(steps_per_period) {
                self.inspect(process, &mut law);
            }
            if index.is_multiple_of(steps.div_ceil(2 * CURVE_STEPS)) {
                points.push((age, total(&law)));
            }
        }
        points.push((end, total(&process.transitions(end - steps as f64 * step).advance(&law))));
        points
    }

    /// Applies J: a part found out of tolerance on any mechanism gives way to one that is new on all.
    pub(super) fn inspect<R: Real>(self, process: &Process<R>, law: &mut [R]) {
        let mut replaced = R::from(0.0);
        for (mass, _) in law.iter_mut().zip(process.accepted()).filter(|(_, accepted)| !**accepted) {
            replaced += *mass * (1.0 - self.miss_probability);
            *mass = *mass * self.miss_probability;
        }
        law[0] += replaced;
    }
}

/// Keeps the work of one reliability to some ten million products.
pub(super) fn most_inspections(model: &Markov) -> f64 {
    let states = model.mechanisms().iter().map(|mechanism| mechanism.kind.working_states().len());
    let matrix_entries: usize = states.map(|states| states * (states + 1) / 2).product();
    (10_000_000 / matrix_entries).min(100_000) as f64
}

fn total(law: &[f64]) -> f64 {
    law.iter().sum::<f64>().clamp(0.0, 1.0)
}
