//! The long-run cost of a rule, by renewal and reward, and the rules that make it least.

use super::Fleet;
use crate::numeric::{log_grid, minimise};
use crate::planning::inspection::{Cheapest, Costs};

/// Periods are sought between these multiples of the mean life.
const SHORTEST: f64 = 1e-4;
const LONGEST: f64 = 20.0;

/// The wait until the next look, for each grade that is accepted, the best first. With none, nobody looks.
#[derive(Clone, Debug, PartialEq)]
pub struct Rule(pub Vec<f64>);

/// For each position, per unit of time, in the long run.
#[derive(Clone, Copy, Debug, Default)]
pub struct Outcome {
    pub failures: f64,
    pub replacements: f64,
    pub looks: f64,
}

/// One wait, from one grade.
struct Wait {
    /// Of each grade at its end.
    chances: Vec<f64>,
    /// The mean time in service during it.
    length: f64,
}

impl Rule {
    pub const NEVER: Self = Self(Vec::new());

    pub fn fixed(period: f64, rejected: usize) -> Self {
        Self(vec![period; rejected])
    }

    /// The best grade in which a part is replaced at a look.
    pub fn rejected(&self) -> usize {
        self.0.len()
    }
}

impl Outcome {
    pub fn cost(self, costs: Costs) -> f64 {
        costs.failure * self.failures + costs.replacement * self.replacements + costs.inspection * self.looks
    }
}

impl Fleet {
    pub fn outcome(&self, rule: &Rule) -> Outcome {
        if rule.0.is_empty() {
            return Outcome {
                failures: self.mean(|pace| pace / self.ladder.mean_life(0)),
                ..Outcome::default()
            };
        }
        self.outcome_of(&self.waits(rule))
    }

    /// With parts replaced from this grade on.
    pub fn cheapest_period(&self, rejected: usize, costs: Costs) -> Cheapest {
        let (periods, never) = (self.periods(), self.outcome(&Rule::NEVER).cost(costs));
        match minimise(|period| self.outcome(&Rule::fixed(period, rejected)).cost(costs), &periods) {
            Some((period, cost)) if cost < never * (1.0 - 1e-6) && period <= periods[1] => {
                Cheapest::Continuous
            }
            Some((period, cost_rate)) if cost_rate < never * (1.0 - 1e-6) => {
                Cheapest::Every { period, cost_rate }
            }
            _ => Cheapest::Never,
        }
    }

    /// Improves on a rule by giving each accepted grade a wait of its own, one grade at a time.
    pub fn with_own_waits(&self, mut rule: Rule, costs: Costs) -> Rule {
        const ROUNDS: usize = 3;
        let (periods, mut waits) = (self.periods(), self.waits(&rule));
        for grade in (0..ROUNDS).flat_map(|_| (0..waits.len()).rev()).collect::<Vec<_>>() {
            let cost = |period: f64| {
                waits[grade] = self.wait(grade, period);
                self.outcome_of(&waits).cost(costs)
            };
            rule.0[grade] = minimise(cost, &periods).map_or(rule.0[grade], |(period, _)| period);
            waits[grade] = self.wait(grade, rule.0[grade]);
        }
        rule
    }

    fn periods(&self) -> Vec<f64> {
        log_grid(SHORTEST * self.mean_life(), LONGEST * self.mean_life(), 30).collect()
    }

    fn waits(&self, rule: &Rule) -> Vec<Vec<Wait>> {
        rule.0.iter().enumerate().map(|(grade, &period)| self.wait(grade, period)).collect()
    }

    /// For each group. The mean time in a grade is the chance of having left it, over its rate.
    fn wait(&self, from: usize, period: f64) -> Vec<Wait> {
        let of_group = |&(pace, _): &(f64, f64)| {
            let (chances, rates) = (self.ladder.chances(from, pace * period), self.ladder.rates());
            let time_in = |grade: usize| chances[grade + 1..].iter().sum::<f64>() / (pace * rates[grade]);
            Wait { length: (from..rates.len()).map(time_in).sum(), chances }
        };
        self.groups.iter().map(of_group).collect()
    }

    /// `waits` is by accepted grade, then by group.
    fn outcome_of(&self, waits: &[Vec<Wait>]) -> Outcome {
        let (failed, mut total) = (self.ladder.failed(), Outcome::default());
        for (group, &(_, share)) in self.groups.iter().enumerate() {
            // Over one life: the chance of ever being found in each grade, or of failing.
            let mut found = vec![0.0; failed + 1];
            found[0] = 1.0;
            let (mut length, mut looks) = (0.0, 0.0);
            for (grade, wait) in waits.iter().map(|by_group| &by_group[group]).enumerate() {
                let begun = found[grade] / wait.chances[grade + 1..].iter().sum::<f64>();
                (grade + 1..=failed).for_each(|to| found[to] += begun * wait.chances[to]);
                length += begun * wait.length;
                looks += begun * wait.chances[..failed].iter().sum::<f64>();
            }
            total.failures += share * found[failed] / length;
            total.replacements += share * found[waits.len()..failed].iter().sum::<f64>() / length;
            total.looks += share * looks / length;
        }
        total
    }
}
