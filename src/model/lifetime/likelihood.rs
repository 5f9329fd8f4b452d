//! The likelihood of right-censored lifetimes: ln f(t) for a failure, and ln S(t) for a running part.

use super::{Law, Rounding, Tally, gamma, pooled};
use crate::model::hazard::Hazard;
use crate::model::{Likelihood, Parameter};
use crate::numeric::Real;
use crate::records::Lifetimes;

/// Starting points for a table with far more distinct times are screened on this many groups of them.
const GROUPS: usize = 500;

pub struct LifeLikelihood {
    law: Law,
    parameters: Vec<Parameter>,
    /// Distinct ages, each with its number of parts.
    failed: Vec<(f64, f64)>,
    running: Vec<(f64, f64)>,
    rounding: Option<Rounding>,
}

impl LifeLikelihood {
    pub fn new(law: Law, lifetimes: &Lifetimes) -> Self {
        let ages = |failed: bool| {
            let rows = pooled(lifetimes).filter(|(row, _)| row.failed == failed);
            rows.map(|(row, count)| (row.time, count as f64)).collect()
        };
        let parameters = law.parameters(&Tally::of(lifetimes).scales());
        Self { law, parameters, failed: ages(true), running: ages(false), rounding: None }
    }

    /// Each failure is known only to lie among the ages that round to its time.
    pub fn rounded(self, rounding: Rounding) -> Self {
        Self { rounding: Some(rounding), ..self }
    }

    fn sum<R: Real>(&self, hazard: &dyn Hazard<R>, log_density: impl Fn(R) -> R) -> R {
        let mut sum = R::from(0.0);
        for &(age, count) in &self.failed {
            sum += match self.rounding.map(|rounding| rounding.cell(age)) {
                None => log_density(age.into()),
                Some((from, to)) => {
                    let before = hazard.up_to(from.into());
                    (-(before - hazard.cumulative(to.into())).exp_m1()).ln() - before
                }
            } * count;
        }
        for &(age, count) in &self.running {
            sum -= hazard.cumulative(age.into()) * count;
        }
        sum
    }
}

impl Likelihood for LifeLikelihood {
    fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    fn log_likelihood<R: Real>(&self, values: &[R]) -> R {
        let sum = match self.law {
            // Its density is cheap and its hazard is not.
            Law::Gamma => gamma::bind(values).map(|law| self.sum(&law, |age| law.log_density(age))),
            law => law.bind(values).map(|hazard| {
                self.sum(hazard.as_ref(), |age| {
                    let stretch = hazard.stretch(R::from(0.0), age);
                    stretch.log_rate - stretch.cumulative
                })
            }),
        };
        sum.filter(|sum| !sum.value().is_nan()).unwrap_or(R::from(f64::NEG_INFINITY))
    }

    fn observations(&self) -> usize {
        self.failed.iter().map(|&(_, count)| count).sum::<f64>() as usize
    }

    /// Neighbouring ages are pooled at their mean, which leaves the peak nearly where it is.
    fn subsample(&self) -> Option<Self> {
        let grouped = |ages: &[(f64, f64)]| {
            let pool = |group: &[(f64, f64)]| {
                let parts: f64 = group.iter().map(|&(_, count)| count).sum();
                (group.iter().map(|&(age, count)| age * (count / parts)).sum(), parts)
            };
            ages.chunks(ages.len().div_ceil(GROUPS).max(1)).map(pool).collect()
        };
        (self.failed.len() + self.running.len() > 8 * GROUPS).then(|| Self {
            parameters: self.parameters.clone(),
            failed: grouped(&self.failed),
            running: grouped(&self.running),
            ..*self
        })
    }
}
