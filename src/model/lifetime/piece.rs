//! A Weibull law by its characteristic life η and its shape β, as a piece of a wider law.

use statrs::function::gamma::ln_gamma;

use crate::model::Parameter;
use crate::numeric::Real;

/// A cumulative hazard stops at e to this power, where its derivatives still fit in a float.
const MOST_LOG_HAZARD: f64 = 200.0;

pub(super) const MOST_SHAPE: f64 = 100.0;

#[derive(Clone, Copy)]
pub(super) struct Piece<R> {
    log_eta: R,
    beta: R,
    log_beta: R,
}

/// `suffix` ends the names, and `whose` the meanings.
pub(super) fn parameters(suffix: &str, whose: &str, typical: f64, shapes: &[f64]) -> [Parameter; 2] {
    [
        Parameter::positive(
            &format!("eta{suffix}"),
            &format!("characteristic life {whose}"),
            typical,
            &[1.0],
        ),
        Parameter::positive(&format!("beta{suffix}"), &format!("shape {whose}"), 1.0, shapes)
            .bounds(0.05, MOST_SHAPE),
    ]
}

/// A share of the parts, searched in its logarithm since it is often small.
pub(super) fn share(name: &str, meaning: &str, starts: &[f64]) -> Parameter {
    Parameter::positive(name, meaning, 1.0, starts).bounds(0.0, 1.0).limits(0.0, 1.0)
}

pub(super) fn mean(eta: f64, beta: f64) -> f64 {
    eta * ln_gamma(1.0 + 1.0 / beta).exp()
}

impl<R: Real> Piece<R> {
    pub fn new(eta: R, beta: R) -> Option<Self> {
        (eta.value() > 0.0 && beta.value() > 0.0).then(|| Self {
            log_eta: eta.ln(),
            beta,
            log_beta: beta.ln(),
        })
    }

    /// For an age above 0.
    pub fn cumulative(&self, age: R) -> R {
        let log_cumulative = self.beta * (age.ln() - self.log_eta);
        if log_cumulative.value() > MOST_LOG_HAZARD {
            MOST_LOG_HAZARD.exp().into()
        } else {
            log_cumulative.exp()
        }
    }

    pub fn share_failed(&self, age: R) -> R {
        -(-self.cumulative(age)).exp_m1()
    }

    pub fn log_rate(&self, age: R) -> R {
        match (age.value() > 0.0, self.beta.value()) {
            (true, _) => self.log_beta - self.log_eta + (self.beta - 1.0) * (age.ln() - self.log_eta),
            (false, 1.0) => -self.log_eta,
            (false, beta) => R::from((1.0 - beta) * f64::INFINITY),
        }
    }

    pub fn log_density(&self, age: R) -> R {
        if age.value() > 0.0 { self.log_rate(age) - self.cumulative(age) } else { self.log_rate(age) }
    }

    /// The age at which the cumulative hazard reaches this amount.
    pub fn age_at(&self, amount: f64) -> f64 {
        (self.log_eta.value() + amount.ln() / self.beta.value()).exp()
    }
}
