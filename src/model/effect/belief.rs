//! The conditions that a unit may be in when the outcomes of its maintenances are unseen.

use super::{Ageing, Condition, Gap};
use crate::numeric::{Real, exp, ln};

/// Past this many conditions the two most alike are merged, so that a long history takes linear time.
const MOST_CONDITIONS: usize = 24;

/// A condition this much less likely than the likeliest is dropped.
const NEGLIGIBLE: f64 = 1e-13;

/// A forward filter: each condition with the joint chance of being in it and of the history so far.
/// Without hidden effects there is only ever one.
#[derive(Clone)]
pub struct Belief<R> {
    /// The least recently renewed first.
    conditions: Vec<(R, Condition<R>)>,
    /// The logarithm of a factor common to all the weights.
    log_scale: R,
}

impl<R: Real> Belief<R> {
    pub fn new_unit() -> Self {
        Self { conditions: vec![(R::from(1.0), Condition::at(R::from(0.0)))], log_scale: R::from(0.0) }
    }

    /// The log-likelihood of everything observed so far.
    pub fn log_likelihood(&self) -> R {
        self.log_scale + self.total().ln()
    }

    /// Each condition with its probability, given the history.
    pub fn conditions(&self) -> impl Iterator<Item = (R, &Condition<R>)> {
        let total = self.total();
        self.conditions.iter().map(move |(weight, condition)| (*weight / total, condition))
    }

    /// The least recently renewed, which is the only one without hidden effects.
    pub fn first(&self) -> Option<&Condition<R>> {
        self.conditions.first().map(|(_, condition)| condition)
    }

    /// Takes in an observation, given its log-likelihood in each condition.
    pub fn observe(&mut self, log_likelihood: impl Fn(&Condition<R>) -> R) {
        if let [(_, only)] = &self.conditions[..] {
            self.log_scale += log_likelihood(only);
            return;
        }
        let terms: Vec<R> = self.conditions.iter().map(|(_, condition)| log_likelihood(condition)).collect();
        let highest = terms.iter().map(|term| term.value()).fold(f64::NEG_INFINITY, f64::max);
        if !highest.is_finite() {
            self.log_scale = highest.into();
            return;
        }
        let scaled = |(weight, _): &(R, _), term: &R| weight.value() * exp(term.value() - highest);
        let weights: Vec<f64> =
            self.conditions.iter().zip(&terms).map(|(entry, term)| scaled(entry, term)).collect();
        let heaviest = weights.iter().copied().fold(0.0, f64::max);
        let shift = highest + ln(heaviest);
        let mut updates = terms.into_iter().zip(weights);
        self.conditions.retain_mut(|(weight, _)| {
            let update = updates.next().filter(|(_, weight)| *weight > NEGLIGIBLE * heaviest);
            update.inspect(|(term, _)| *weight *= (*term - shift).exp()).is_some()
        });
        self.log_scale = self.log_scale + shift;
    }

    /// Carries every condition through the maintenance that closes the gap.
    pub fn maintain(&mut self, ageing: &Ageing<R>, gap: &Gap) {
        let mut renewed: Option<R> = None;
        for (weight, condition) in &mut self.conditions {
            if let Some(chance) = ageing.maintain(condition, gap) {
                let moved = *weight * chance;
                renewed = Some(renewed.map_or(moved, |sum| sum + moved));
                *weight -= moved;
            }
        }
        let Some(renewed) = renewed else { return };
        self.conditions.push((renewed, ageing.renewed()));
        self.conditions.retain(|(weight, _)| weight.value() > 0.0);
        if self.conditions.len() > MOST_CONDITIONS {
            self.merge_closest();
        }
    }

    fn total(&self) -> R {
        self.conditions.iter().fold(R::from(0.0), |sum, (weight, _)| sum + *weight)
    }

    /// Keeps the mean age, and picks the neighbours whose merging loses the least spread of relative age.
    fn merge_closest(&mut self) {
        let loss = |pair: &[(R, Condition<R>)]| {
            let [(a, age_a), (b, age_b)] =
                [&pair[0], &pair[1]].map(|(weight, at)| (weight.value(), at.age.value()));
            a * b / (a + b) * ((age_a - age_b) / (age_a + age_b + f64::MIN_POSITIVE)).powi(2)
        };
        let losses = self.conditions.windows(2).map(loss).enumerate();
        let Some((index, _)) = losses.min_by(|a, b| a.1.total_cmp(&b.1)) else { return };
        let (added, absorbed) = self.conditions.remove(index);
        let (weight, condition) = &mut self.conditions[index];
        *weight += added;
        condition.age += (absorbed.age - condition.age) * (added / *weight);
    }
}
