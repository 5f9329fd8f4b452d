//! Records like the given ones, for a parametric bootstrap.

use super::simulate::Life;
use super::{Markov, Schedule};
use crate::error::Result;
use crate::model::risk_set::{Change, RiskSet, Spell};
use crate::numeric::Random;
use crate::records::{EarlierLook, Inspections, Part, State};

/// Each simulated part is due to be seen at the same age as its real twin. A failure or a rejection hides
/// that age; it is then drawn from the Kaplan-Meier law of the due ages, given that it was later.
pub struct Resampler<'a> {
    model: &'a Markov,
    records: &'a Inspections,
    schedule: Option<Schedule>,
    /// The known due ages in rising order, each with the estimated probability of a later one.
    due_ages: Vec<(f64, f64)>,
    oldest: f64,
    /// The working records, then the failed ones: their gaps are copied onto the simulated ones.
    by_outcome: [Vec<&'a Part>; 2],
}

impl<'a> Resampler<'a> {
    pub fn new(model: &'a Markov, records: &'a Inspections, schedule: Option<Schedule>) -> Self {
        let (parts, schedule) = (records.parts(), schedule.filter(|_| !records.is_mostly_revisited()));
        let spells = parts.iter().map(|part| Spell::new((), part.hours, !is_cut_short(part, schedule)));
        let steps = RiskSet::new(spells).steps();
        let known = steps.iter().filter(|step| step.change == Change::Event);
        let due_ages = known.map(|step| (step.time, step.survival)).collect();
        let by_outcome =
            [false, true].map(|failed| parts.iter().filter(|part| part.failed == failed).collect());
        Self {
            model,
            records,
            schedule,
            due_ages,
            oldest: steps.last().map_or(0.0, |last| last.time),
            by_outcome,
        }
    }

    pub fn draw(&self, values: &[f64], random: &mut Random) -> Result<Inspections> {
        let twin = |real: &Part| {
            let due = self.due_age(real, random);
            let life = Life::draw(self.model, values, random);
            let mut part = life.record(due, self.schedule.map(Schedule::period));
            let same_look = |look: &EarlierLook| {
                let states = life.states_at(look.hours).into_iter().zip(&look.states);
                EarlierLook { states: states.map(|(state, seen)| seen.and(state)).collect(), ..*look }
            };
            part.earlier =
                real.earlier.iter().filter(|look| look.hours < part.hours).map(same_look).collect();
            let alike = &self.by_outcome[usize::from(part.failed)];
            if let Some(pattern) = alike.get(random.below(alike.len())) {
                copy_gaps(pattern, &mut part);
            }
            Part { row: real.row, ..part }
        };
        Inspections::new(self.records.mechanisms().into(), self.records.parts().iter().map(twin).collect())
    }

    fn due_age(&self, part: &Part, random: &mut Random) -> f64 {
        if !is_cut_short(part, self.schedule) {
            return part.hours;
        }
        let earlier = self.due_ages.partition_point(|&(age, _)| age <= part.hours);
        let level = random.uniform() * self.due_ages[..earlier].last().map_or(1.0, |&(_, later)| later);
        let drawn = self.due_ages.get(self.due_ages.partition_point(|&(_, later)| later > level));
        drawn.map_or(self.oldest, |&(age, _)| age)
    }
}

fn is_cut_short(part: &Part, schedule: Option<Schedule>) -> bool {
    part.failed || schedule.is_some_and(|schedule| schedule.rejected(part))
}

fn copy_gaps(pattern: &Part, part: &mut Part) {
    let names_its_cause = pattern.states.contains(&Some(State::Failed));
    for (state, seen) in part.states.iter_mut().zip(&pattern.states) {
        if *state != Some(State::Failed) || !names_its_cause {
            *state = seen.and(*state).map(|state| state.min(State::OutOfTolerance));
        }
    }
}
