//! The whole part at given rates: where it is likely to be, and for how long.

use super::Markov;
use super::generator::{Generator, conditions, is_accepted};
use super::group::{Group, Scaled};
use crate::numeric::Real;
use crate::records::State;

/// Vectors over its working states have the new part first.
pub struct Process<'a, R = f64> {
    model: &'a Markov,
    values: &'a [R],
    groups: Vec<Group<R>>,
    accepted: Vec<bool>,
}

/// The entries of P(t) that are not 0, as (from, to, probability). Each diagonal entry comes after all
/// those that lead into its state and before all those that lead out, as substitution needs.
pub struct TransitionMatrix<R> {
    size: usize,
    entries: Vec<(usize, usize, R)>,
}

/// The law of the state of a part that is still in service at some age.
pub struct Snapshot<'a> {
    groups: &'a [Group<f64>],
    laws: Vec<Vec<f64>>,
    /// The logarithm of the probability of being in service.
    pub log_survival: f64,
}

impl<'a, R: Real> Process<'a, R> {
    pub fn new(model: &'a Markov, values: &'a [R]) -> Self {
        let conditions = conditions(model, &model.groups().concat());
        let accepted =
            conditions.into_iter().map(|condition| condition.into_iter().all(is_accepted)).collect();
        Self { model, values, groups: Group::all(model, values), accepted }
    }

    /// For each working state, whether an inspection accepts it.
    pub fn accepted(&self) -> &[bool] {
        &self.accepted
    }

    pub fn new_part(&self) -> Vec<R> {
        (0..self.accepted.len()).map(|state| R::from(f64::from(state == 0))).collect()
    }

    /// The Kronecker product of the groups' matrices.
    pub fn transitions(&self, time: f64) -> TransitionMatrix<R> {
        let mut entries = vec![(0, 0, R::from(1.0))];
        for group in &self.groups {
            let size = group.conditions().len();
            let pairs = (0..size).flat_map(|from| (from..size).map(move |to| (from, to)));
            let own: Vec<_> = pairs
                .filter_map(|(from, to)| {
                    group.entry(from, to, time).map(|entry| (from, to, entry.factor * entry.exponent.exp()))
                })
                .collect();
            let product = |(from, to, outer): (usize, usize, R)| {
                own.iter()
                    .map(move |&(row, column, inner)| (from * size + row, to * size + column, outer * inner))
            };
            entries = entries.into_iter().flat_map(product).collect();
        }
        TransitionMatrix { size: self.accepted.len(), entries }
    }
}

impl Process<'_> {
    /// At an age, for a part that passed its last inspection at `inspected_at` (0 if it had none).
    pub fn snapshot(&self, inspected_at: f64, age: f64) -> Snapshot<'_> {
        let mut log_survival = 0.0;
        let law = |group: &Group<f64>| {
            let passed = group.passed(inspected_at);
            let reach = |to| group.reach(&passed, to, age - inspected_at);
            let entries: Vec<_> = (0..group.conditions().len()).map(reach).collect();
            let total = Scaled::sum(entries.iter().flatten().copied());
            log_survival += total.ln();
            let share =
                |entry: Scaled<f64>| entry.factor / total.factor * (entry.exponent - total.exponent).exp();
            let possible = entries.into_iter().map(|entry| entry.filter(|entry| entry.factor > 0.0));
            possible.map(|entry| entry.map_or(0.0, share)).collect()
        };
        let laws = self.groups.iter().map(law).collect();
        Snapshot { groups: &self.groups, laws, log_survival }
    }

    /// R(t), the sum of e·P(t), for a part that nobody inspects.
    pub fn reliability(&self, age: f64) -> f64 {
        self.snapshot(0.0, age).log_survival.exp().min(1.0)
    }

    /// The rate at which each mechanism fails the parts in service.
    pub fn hazards(&self, snapshot: &Snapshot) -> Vec<f64> {
        let hazard = |cause| {
            snapshot.share_in(cause, State::OutOfTolerance) * self.values[self.model.failure_rate(cause)]
        };
        (0..self.model.mechanisms().len()).map(hazard).collect()
    }

    /// e·(−Q)⁻¹·1; infinite if some parts never fail.
    pub fn mean_life(&self) -> f64 {
        self.time_in_states(self.new_part(), 0.0).iter().sum()
    }

    /// Each mechanism's share of the failures of parts that are left to fail; `None` if none ever does.
    pub fn failure_shares(&self) -> Option<Vec<f64>> {
        let times = self.time_in_states(self.new_part(), 0.0);
        let conditions = conditions(self.model, &self.model.groups().concat());
        let chance = |cause: usize| {
            let rate = self.values[self.model.failure_rate(cause)];
            let exposed = conditions.iter().zip(&times).filter(|(at, _)| at[cause] == State::OutOfTolerance);
            if rate > 0.0 { rate * exposed.map(|(_, time)| time).sum::<f64>() } else { 0.0 }
        };
        let chances: Vec<f64> = (0..self.model.mechanisms().len()).map(chance).collect();
        let total: f64 = chances.iter().sum();
        (total > 0.0).then(|| chances.iter().map(|chance| chance / total).collect())
    }

    /// start·(δI − Q)⁻¹: the time spent in each state before failure, discounted at the rate δ.
    pub fn time_in_states(&self, start: Vec<f64>, discount: f64) -> Vec<f64> {
        let generator = Generator::new(self.model, &self.model.groups().concat(), self.values);
        let mut times = start;
        for (state, exit) in generator.exits.iter().enumerate() {
            if times[state] != 0.0 {
                times[state] /= exit + discount;
                for step in generator.moves_from(state) {
                    times[step.to] += times[state] * step.rate;
                }
            }
        }
        times
    }
}

impl<R: Real> TransitionMatrix<R> {
    pub fn entries(&self) -> &[(usize, usize, R)] {
        &self.entries
    }

    /// law·P.
    pub fn advance(&self, law: &[R]) -> Vec<R> {
        let mut next = vec![R::from(0.0); self.size];
        for &(from, to, probability) in &self.entries {
            next[to] += law[from] * probability;
        }
        next
    }

    /// P·1: from each state, the probability of no failure.
    pub fn survival(&self) -> Vec<R> {
        let mut sums = vec![R::from(0.0); self.size];
        for &(from, _, probability) in &self.entries {
            sums[from] += probability;
        }
        sums
    }
}

impl Snapshot<'_> {
    /// The probability that `holds` is true of every mechanism and its state.
    pub fn share(&self, holds: impl Fn(usize, State) -> bool) -> f64 {
        let share = |(group, law): (&Group<f64>, &Vec<f64>)| {
            let states = group.conditions().iter().zip(law);
            let kept = states.filter(|(at, _)| group.members.iter().all(|&member| holds(member, at[member])));
            kept.map(|(_, probability)| probability).sum::<f64>()
        };
        self.groups.iter().zip(&self.laws).map(share).product()
    }

    pub fn share_in(&self, mechanism: usize, state: State) -> f64 {
        self.share(|member, at| member != mechanism || at == state)
    }

    /// The probability that an inspection now would accept the part.
    pub fn accepted(&self) -> f64 {
        self.share(|_, state| is_accepted(state))
    }
}
