//! A factor on the baseline hazard that changes at each maintenance (Dijoux 2008, 4.3.3 and 4.4.2.3).

use super::dependence::{Declared, Setup};
use super::history::History;
use super::rules::{DriftRule, Memory};
use crate::numeric::Real;
use crate::records::Maintenance;

/// A hidden level this much less likely than certain is dropped.
const NEGLIGIBLE: f64 = 1e-14;

impl DriftRule {
    pub fn is_hidden(self) -> bool {
        matches!(self, Self::Hidden | Self::HiddenByKind)
    }

    pub fn parameters(self, setup: &Setup) -> Vec<Declared> {
        let factor = |name, subject: &str, start, example| {
            Declared::positive(name, &format!("factor on the rate after {subject}"), start, example)
        };
        let chance = |name, subject: &str, example| {
            Declared::share(name, &format!("chance that {subject} is effective"), &[0.5], example)
        };
        let outcomes = [
            factor("factor_better", "an effective maintenance", 0.8, 0.5).bounds(0.01, 1.0),
            factor("factor_worse", "an ineffective maintenance", 1.2, 1.3).bounds(1.0, 100.0),
        ];
        match self {
            Self::Steady => vec![],
            Self::ByKind => {
                vec![factor("factor_cm", "a repair", 1.0, 1.05), factor("factor_pm", "a PM", 1.0, 0.85)]
            }
            Self::Geometric => vec![factor("factor", "a maintenance", 1.0, 0.9)],
            Self::Linear => {
                let meaning = "share of the first rate that each maintenance adds";
                vec![Declared::linear("growth", meaning, 0.05, 0.1).limits(0.0, f64::INFINITY)]
            }
            Self::Power => {
                let age = setup.failures.age();
                let level = factor("factor", "a maintenance at the reference age", 1.0, 1.2);
                let reference =
                    Declared::positive("reference_age", "age at which that factor holds", age, age);
                let power = Declared::linear("power", "power of age that the rate follows", 0.0, 0.3);
                vec![level, power, reference.held()]
            }
            Self::Hidden => {
                outcomes.into_iter().chain([chance("p_effective", "a maintenance", 0.6)]).collect()
            }
            Self::HiddenByKind => {
                let chances =
                    [chance("p_effective_cm", "a repair", 0.4), chance("p_effective_pm", "a PM", 0.8)];
                outcomes.into_iter().chain(chances).collect()
            }
        }
    }
}

pub struct Drift<R> {
    rule: DriftRule,
    values: Vec<R>,
}

impl<R: Real> Drift<R> {
    pub fn new(rule: DriftRule, values: &[R]) -> Self {
        Self { rule, values: values.into() }
    }

    /// The part that the records show: 4.99 or 4.123, 4.124, 4.125 and 4.126. A hidden drift counts every
    /// maintenance as ineffective here, and [`Drift::log_gain`] makes up for each that was not.
    pub fn log_factor(&self, history: &History) -> Option<R> {
        let (values, count) = (&self.values, history.maintenances());
        Some(match self.rule {
            DriftRule::Steady => return None,
            DriftRule::ByKind => {
                values[0].ln() * history.failures()
                    + values[1].ln() * history.count(Maintenance::Pm, Memory::Total)
            }
            DriftRule::Geometric => values[0].ln() * count,
            DriftRule::Linear => (values[0] * count).ln_1p(),
            DriftRule::Power if history.last_time == 0.0 => return None,
            DriftRule::Power => values[0].ln() + values[1] * (history.last_time / values[2].value()).ln(),
            DriftRule::Hidden | DriftRule::HiddenByKind => values[1].ln() * count,
        })
    }

    /// What each effective maintenance adds to the log factor (4.102).
    pub fn log_gain(&self) -> R {
        if self.rule.is_hidden() { (self.values[0] / self.values[1]).ln() } else { R::from(0.0) }
    }

    /// The chance that a maintenance is effective, if the drift is hidden (4.100 and 4.104).
    pub fn success(&self, kind: Maintenance) -> Option<R> {
        let offset = if self.rule == DriftRule::HiddenByKind { kind as usize } else { 0 };
        self.rule.is_hidden().then(|| self.values[2 + offset])
    }
}

/// A forward filter on the number of effective maintenances so far.
pub struct Successes<R> {
    /// Of `fewest`, one more, and so on.
    chances: Vec<R>,
    fewest: usize,
}

impl<R: Real> Successes<R> {
    pub fn none() -> Self {
        Self { chances: vec![R::from(1.0)], fewest: 0 }
    }

    /// Each number with its probability, given the history.
    pub fn counts(&self) -> impl Iterator<Item = (R, f64)> + '_ {
        self.chances.iter().zip(self.fewest..).map(|(&chance, count)| (chance, count as f64))
    }

    /// Takes in an observation, given its log-likelihood for each number, and returns its log-likelihood.
    pub fn observe(&mut self, log_likelihood: impl Fn(f64) -> R) -> R {
        let terms: Vec<R> = self.counts().map(|(_, count)| log_likelihood(count)).collect();
        let highest = terms.iter().map(|term| term.value()).fold(f64::NEG_INFINITY, f64::max);
        let mut total = R::from(0.0);
        for (chance, term) in self.chances.iter_mut().zip(terms) {
            let is_possible = term.value() > highest - 700.0;
            *chance = if is_possible { *chance * (term - highest).exp() } else { R::from(0.0) };
            total += *chance;
        }
        let scale = total.recip();
        self.chances.iter_mut().for_each(|chance| *chance *= scale);
        let matters = |chance: &R| chance.value() > NEGLIGIBLE;
        let first = self.chances.iter().position(matters).unwrap_or(0);
        self.chances.truncate(self.chances.iter().rposition(matters).unwrap_or(0) + 1);
        self.chances.drain(..first);
        self.fewest += first;
        total.ln() + highest
    }

    pub fn maintain(&mut self, success: R) {
        let mut carried = R::from(0.0);
        for chance in &mut self.chances {
            let moved = *chance * success;
            (*chance, carried) = (*chance - moved + carried, moved);
        }
        self.chances.push(carried);
    }
}
