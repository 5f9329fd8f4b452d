//! One simulated future of the parts in service.

use serde::{Deserialize, Serialize};

use super::Rule;
use crate::model::markov::grades::entry_ages;
use crate::numeric::Random;

/// A position that goes through more parts than this is followed no further.
const MOST_LIVES: usize = 2000;
const MOST_REDRAWS: usize = 20;

/// A working part, at its last look.
#[derive(Clone, Copy, Debug)]
pub struct Standing {
    pub grade: usize,
    pub pace: f64,
    /// How long before the start of the forecast that look was.
    pub since: f64,
}

pub struct Future<'a> {
    pub rates: &'a [f64],
    pub rule: &'a Rule,
    /// The length of a year, and how many there are.
    pub year: f64,
    pub years: usize,
    /// A failure since a part's last look would be on record.
    pub knows_survival: bool,
}

/// Of one year.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Tally {
    /// The parts in each working grade at its end.
    pub in_grade: Vec<f64>,
    pub replacements: f64,
    pub failures: f64,
    pub looks: f64,
}

impl Future<'_> {
    pub fn draw(&self, parts: impl Iterator<Item = Standing>, random: &mut Random) -> Vec<Tally> {
        let mut years = vec![Tally { in_grade: vec![0.0; self.rates.len()], ..Tally::default() }; self.years];
        for mut standing in parts {
            let mut start = -standing.since;
            for _ in 0..MOST_LIVES {
                start = self.live(standing, start, &mut years, random);
                standing.grade = 0;
                if start > self.year * self.years as f64 {
                    break;
                }
            }
        }
        years
    }

    /// Follows one part from `start`, and returns when it is replaced. What was due before time 0 is done then.
    fn live(&self, standing: Standing, start: f64, years: &mut [Tally], random: &mut Random) -> f64 {
        let (waits, horizon) = (&self.rule.0, self.year * self.years as f64);
        let entries = self.entries(standing, start, random);
        let grade_at = |time: f64| standing.grade + entries.partition_point(|&entry| start + entry <= time);
        let year_of = |time: f64| ((time / self.year - 1e-9).max(0.0)) as usize;
        let fails_at = (start + entries[entries.len() - 1]).max(0.0);
        let (mut now, mut grade) = (start, standing.grade);
        let end = loop {
            let next = match waits.get(grade) {
                Some(wait) => (now + wait).max(0.0),
                None if waits.is_empty() => f64::INFINITY,
                None => break now.max(0.0),
            };
            if next.min(fails_at) > horizon * (1.0 + 1e-12) {
                break f64::INFINITY;
            } else if fails_at <= next {
                grade = self.rates.len();
                break fails_at;
            }
            (now, grade) = (next, grade_at(next));
            years[year_of(now)].looks += 1.0;
        };
        if let Some(tally) = years.get_mut(year_of(end)) {
            *(if grade == self.rates.len() { &mut tally.failures } else { &mut tally.replacements }) += 1.0;
        }
        for year in year_of(start)..year_of(end).min(self.years) {
            let at_end = grade_at((year + 1) as f64 * self.year).min(self.rates.len() - 1);
            years[year].in_grade[at_end] += 1.0;
        }
        end
    }

    fn entries(&self, Standing { grade, pace, .. }: Standing, start: f64, random: &mut Random) -> Vec<f64> {
        let mut entries = entry_ages(self.rates, grade, pace, random);
        for _ in 0..MOST_REDRAWS {
            if !self.knows_survival || start + entries[entries.len() - 1] > 0.0 {
                break;
            }
            entries = entry_ages(self.rates, grade, pace, random);
        }
        entries
    }
}
