//! The law of a life whose logarithm is normal, with mean μ and deviation σ.

use super::about::{About, ScaleForm, Scaling};
use super::distribution::solve_in_logs;
use super::special::{log_normal_density, log_normal_tail};
use crate::model::hazard::{Hazard, Stretch};
use crate::model::{Parameter, Scale};
use crate::numeric::Real;

pub const ABOUT: About = About {
    name: "lognormal",
    title: "Log-normal",
    noun: "log-normal",
    course: "rises, then falls",
    slope: None,
    parameters: |scales| {
        vec![
            Parameter::new("mu", "logarithm of the median life", Scale::Linear { unit: 1.0 }, &[scales.gap.ln()]),
            Parameter::positive("sigma", "spread of the logarithm of life", 1.0, &[1.0, 3.0]),
        ]
    },
    mean: Some(|values| (values[0] + 0.5 * values[1] * values[1]).exp()),
    scaling: Some(Scaling { scale: 0, form: ScaleForm::LogTime, shape: Some(1) }),
    compound: None,
    example: &[5.9, 0.55],
};

pub struct LogNormal<R> {
    mu: R,
    sigma: R,
    log_sigma: R,
}

pub fn bind<R: Real>(values: &[R]) -> Option<LogNormal<R>> {
    let (mu, sigma) = (values[0], values[1]);
    (sigma.value() > 0.0).then(|| LogNormal { mu, sigma, log_sigma: sigma.ln() })
}

impl<R: Real> Hazard<R> for LogNormal<R> {
    fn cumulative(&self, age: R) -> R {
        -log_normal_tail((age.ln() - self.mu) / self.sigma)
    }

    fn log_rate(&self, age: R) -> R {
        self.stretch(R::from(0.0), age).log_rate
    }

    fn stretch(&self, from: R, to: R) -> Stretch<R> {
        if to.value() <= 0.0 {
            return Stretch { cumulative: R::from(0.0), log_rate: R::from(f64::NEG_INFINITY) };
        }
        let log_age = to.ln();
        let z = (log_age - self.mu) / self.sigma;
        let log_tail = log_normal_tail(z);
        Stretch {
            cumulative: -log_tail - self.up_to(from),
            log_rate: log_normal_density(z) - self.log_sigma - log_age - log_tail,
        }
    }

    fn time_to(&self, from: f64, amount: f64) -> f64 {
        solve_in_logs(self, from, amount, self.mu.value(), self.sigma.value())
    }
}
