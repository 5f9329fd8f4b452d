//! The life of a part that nobody inspects.

use serde::Serialize;

use super::Rates;
use crate::inference::{Interval, Named};

/// With delta-method intervals.
#[derive(Clone, Serialize)]
pub struct LeftAlone {
    /// `None` if, at these rates, some parts never fail.
    pub mean_life: Option<Interval>,
    /// By mechanism; empty if no part ever fails.
    pub failure_shares: Named<Interval>,
}

impl LeftAlone {
    pub fn new(rates: &Rates) -> Self {
        let process = rates.process();
        let mean_life =
            process.mean_life().is_finite().then(|| rates.positives(|at| vec![at.mean_life()])[0]);
        let count = rates.model.mechanisms().len();
        let shares = match process.failure_shares() {
            Some(_) => rates.probabilities(|at| at.failure_shares().unwrap_or_else(|| vec![0.0; count])),
            None => Vec::new(),
        };
        let names = rates.model.mechanisms().iter().map(|mechanism| &mechanism.name);
        Self { mean_life, failure_shares: names.zip(shares).collect() }
    }
}
