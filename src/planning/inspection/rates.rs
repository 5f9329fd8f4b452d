//! The rates that a forecast or a plan rests on, and how well they are known.

use super::{Policy, Unseen};
use crate::error::Result;
use crate::inference::{Fit, Interval};
use crate::model::markov::{Markov, Process};

pub struct Rates {
    pub model: Markov,
    pub values: Vec<f64>,
    fit: Option<Fit>,
    /// The values with each transition that was never seen at its upper bound, if there is one such.
    worst_case: Option<Vec<f64>>,
}

impl Rates {
    pub fn exact(model: Markov, values: Vec<f64>) -> Result<Self> {
        model.check_values(&values)?;
        Ok(Self { model, values, fit: None, worst_case: None })
    }

    pub fn fitted(model: Markov, fit: &Fit, unseen: &Unseen) -> Result<Self> {
        let exact = Self::exact(model, fit.values.clone())?;
        let worst_case = (!unseen.bounds.is_empty()).then(|| unseen.worst_case.clone());
        Ok(Self { fit: (fit.free_parameters > 0).then(|| fit.clone()), worst_case, ..exact })
    }

    pub fn is_uncertain(&self) -> bool {
        self.fit.is_some()
    }

    /// How the intervals of reliability are made; `None` if there are none.
    pub fn interval_method(&self) -> Option<&'static str> {
        let method =
            if self.worst_case.is_some() { "delta method and one-sided bound" } else { "delta method" };
        self.is_uncertain().then_some(method)
    }

    pub fn process(&self) -> Process<'_> {
        Process::new(&self.model, &self.values)
    }

    pub fn reliability(&self, policy: Policy, age: f64) -> Interval {
        self.reliabilities(|process| vec![policy.reliability(process, age)])[0]
    }

    /// Reliability against age, from 0 to `end`.
    pub fn curve(&self, policy: Policy, end: f64) -> Vec<(f64, Interval)> {
        let ages = policy.curve(&self.process(), end).into_iter().map(|(age, _)| age);
        let heights = |process: &Process| policy.curve(process, end).iter().map(|point| point.1).collect();
        ages.zip(self.reliabilities(heights)).collect()
    }

    /// Intervals by the delta method on ln(−ln p).
    pub fn probabilities(&self, of: impl Fn(&Process) -> Vec<f64>) -> Vec<Interval> {
        match &self.fit {
            Some(fit) => fit.probability_intervals(|values| of(&Process::new(&self.model, values))),
            None => of(&self.process()).into_iter().map(Interval::exact).collect(),
        }
    }

    /// Intervals by the delta method on the logarithm.
    pub fn positives(&self, of: impl Fn(&Process) -> Vec<f64>) -> Vec<Interval> {
        match &self.fit {
            Some(fit) => fit.positive_intervals(|values| of(&Process::new(&self.model, values))),
            None => of(&self.process()).into_iter().map(Interval::exact).collect(),
        }
    }

    /// The delta method gives a rate estimated at 0 no uncertainty at all. So the lower limit is cut by
    /// the share of the reliability that is lost with such rates at their one-sided bounds.
    fn reliabilities(&self, of: impl Fn(&Process) -> Vec<f64>) -> Vec<Interval> {
        // Near 1, rounding would pass for a risk, and its differences for a huge relative error.
        let rounded = |reliability: f64| if reliability > 1.0 - 1e-10 { 1.0 } else { reliability };
        let mut intervals = self.probabilities(|process| of(process).into_iter().map(rounded).collect());
        if let Some(values) = &self.worst_case {
            for (interval, worst) in intervals.iter_mut().zip(of(&Process::new(&self.model, values))) {
                interval.lower *= (worst / interval.estimate).min(1.0);
            }
        }
        intervals
    }
}
