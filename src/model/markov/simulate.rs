//! Records drawn from the model's definition: the latent time of each jump.

use super::{Markov, Mechanism, Schedule};
use crate::error::{Result, require};
use crate::numeric::Random;
use crate::records::{Inspections, Part, State};

const MOST_PARTS: usize = 1_000_000;

/// For each mechanism, the ages at which it would enter each later state if the part never stopped.
pub struct Life<'a> {
    model: &'a Markov,
    jumps: Vec<Vec<f64>>,
}

impl<'a> Life<'a> {
    pub fn draw(model: &'a Markov, values: &[f64], random: &mut Random) -> Self {
        let mut life = Self { model, jumps: vec![Vec::new(); model.mechanisms().len()] };
        for mechanism in model.groups().concat() {
            let mut age = 0.0;
            for (step, rate) in values[model.rates_of(mechanism)].iter().enumerate() {
                age += random.exponential() / rate;
                if let Some(link) = model.link().filter(|link| link.target == mechanism && step == 0) {
                    // What is left of the wait when the source goes out of tolerance runs c times as fast.
                    let hastened_at = life.out_of_tolerance_by(link.source);
                    if age > hastened_at {
                        age = hastened_at + (age - hastened_at) / values[model.link_factor()];
                    }
                }
                life.jumps[mechanism].push(age);
            }
        }
        life
    }

    pub fn fails_at(&self) -> f64 {
        self.jumps.iter().filter_map(|ages| ages.last().copied()).fold(f64::INFINITY, f64::min)
    }

    /// The age from which an inspection would reject the part.
    pub fn out_of_tolerance_at(&self) -> f64 {
        (0..self.jumps.len())
            .map(|mechanism| self.out_of_tolerance_by(mechanism))
            .fold(f64::INFINITY, f64::min)
    }

    fn out_of_tolerance_by(&self, mechanism: usize) -> f64 {
        self.jumps[mechanism][self.jumps[mechanism].len() - 2]
    }

    pub(super) fn states_at(&self, hours: f64) -> Vec<Option<State>> {
        let state = |(mechanism, ages): (&Mechanism, &Vec<f64>)| {
            Some(mechanism.kind.states()[ages.iter().filter(|&&age| age <= hours).count()])
        };
        self.model.mechanisms().iter().zip(&self.jumps).map(state).collect()
    }

    /// The part as seen at the first of its failure, its rejection, and the look due at an age.
    pub(super) fn record(&self, due: f64, period: Option<f64>) -> Part {
        let rejected_at = period.map(|period| (self.out_of_tolerance_at() / period).ceil() * period);
        let hours = due.min(self.fails_at()).min(rejected_at.unwrap_or(due));
        let states = self.states_at(hours);
        let failed = states.contains(&Some(State::Failed));
        Part { name: String::new(), row: 0, hours, failed, states, earlier: Vec::new() }
    }
}

/// Each part is due for one look at an age drawn evenly up to `horizon`, and is recorded earlier if it
/// fails, or if one of the inspections made every `period` rejects it.
pub fn simulate(
    model: &Markov,
    values: &[f64],
    parts: usize,
    horizon: f64,
    period: Option<f64>,
    random: &mut Random,
) -> Result<Inspections> {
    model.check_values(values)?;
    require!((1..=MOST_PARTS).contains(&parts), "the number of parts must be from 1 to {MOST_PARTS}");
    require!(horizon > 0.0 && horizon.is_finite(), "the horizon must be above 0");
    let schedule = period.map(|period| Schedule::new(period, 0.0)).transpose()?;
    let width = parts.to_string().len();
    let part = |number: usize| {
        let due = horizon * random.uniform();
        let part = Life::draw(model, values, random).record(due, period);
        // A rounded age must stay on its side of each inspection.
        let keeps_its_place = |rounded: &f64| {
            let place = |due: Schedule, age| (due.dates_before(age), due.date_near(age));
            schedule.is_none_or(|due| place(due, *rounded) == place(due, part.hours))
        };
        let hours = format!("{:.5e}", part.hours).parse().ok().filter(keeps_its_place).unwrap_or(part.hours);
        Part { name: format!("P{number:0width$}"), row: number + 1, hours, ..part }
    };
    let names = model.mechanisms().iter().map(|mechanism| mechanism.name.clone()).collect();
    Inspections::new(names, (1..=parts).map(part).collect())
}
