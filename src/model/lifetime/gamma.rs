//! The gamma law, with density (t/θ)ᵏ e^(−t/θ) / (t Γ(k)).

use super::about::{About, ScaleForm, Scaling};
use super::distribution::solve_in_logs;
use super::special::{log_gamma, log_gamma_tail};
use crate::model::Parameter;
use crate::model::hazard::{Hazard, Slope};
use crate::numeric::Real;

pub const ABOUT: About = About {
    name: "gamma",
    title: "Gamma",
    noun: "gamma",
    course: "levels off with age",
    slope: Some(Slope { parameter: "shape", flat_at: 1.0 }),
    parameters: |scales| {
        vec![
            Parameter::positive("shape", "shape of the failure rate", 1.0, &[2.0, 0.7]).bounds(0.01, 1e5),
            Parameter::positive("scale", "mean life divided by the shape", scales.gap, &[1.0]),
        ]
    },
    mean: Some(|values| values[0] * values[1]),
    scaling: Some(Scaling { scale: 1, form: ScaleForm::Time, shape: Some(0) }),
    compound: None,
    example: &[3.9, 100.0],
};

pub struct Gamma<R> {
    shape: R,
    scale: R,
    log_scale: R,
    log_gamma: R,
}

pub fn bind<R: Real>(values: &[R]) -> Option<Gamma<R>> {
    let (shape, scale) = (values[0], values[1]);
    (shape.value() > 0.0 && scale.value() > 0.0).then(|| Gamma {
        shape,
        scale,
        log_scale: scale.ln(),
        log_gamma: log_gamma(shape),
    })
}

impl<R: Real> Gamma<R> {
    pub fn log_density(&self, age: R) -> R {
        self.log_front(age) - age.ln()
    }

    /// ln(t f(t)).
    fn log_front(&self, age: R) -> R {
        self.shape * (age.ln() - self.log_scale) - age / self.scale - self.log_gamma
    }
}

impl<R: Real> Hazard<R> for Gamma<R> {
    fn cumulative(&self, age: R) -> R {
        -log_gamma_tail(self.shape, age / self.scale, self.log_front(age))
    }

    fn log_rate(&self, age: R) -> R {
        match (age.value() > 0.0, self.shape.value()) {
            (true, _) => self.log_density(age) + self.cumulative(age),
            (false, 1.0) => -self.log_scale,
            (false, shape) => R::from((1.0 - shape) * f64::INFINITY),
        }
    }

    fn time_to(&self, from: f64, amount: f64) -> f64 {
        let shape = self.shape.value();
        solve_in_logs(self, from, amount, shape.ln() + self.log_scale.value(), 1.0 / shape.sqrt())
    }
}
