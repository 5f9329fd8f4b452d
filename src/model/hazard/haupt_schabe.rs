//! Haupt and Schäbe's bathtub, in which no unit outlives `t_max`: Dijoux (2008), 5.9 and 5.10.

use super::{About, Hazard, Parameter, Real, shape};

pub const ABOUT: About = About {
    name: "haupt-schabe",
    title: "Haupt-Schäbe bathtub",
    formula: "(1 + 2β) / (2TA(1 + β − A)), with A = √(β² + (1 + 2β)t/T)",
    is_bathtub: true,
    slope: None,
    parameters: |scales| {
        vec![
            shape("beta", "shape of the bathtub", &[0.15, -0.15], (-0.33, 0.99), (-1.0 / 3.0, 1.0)),
            Parameter::positive("t_max", "greatest possible age", scales.span, &[1.1, 3.0]),
        ]
    },
    example: &[0.1, 1050.0],
};

pub struct HauptSchabe<R> {
    beta: R,
    t_max: R,
}

pub fn bind<R: Real>(values: &[R]) -> Option<HauptSchabe<R>> {
    Some(HauptSchabe { beta: values[0], t_max: values[1] })
}

impl<R: Real> HauptSchabe<R> {
    /// A, and ln(1 + β − A), which is −∞ from `t_max` on.
    fn terms(&self, age: R) -> (R, R) {
        let root = (self.beta * self.beta + (self.beta * 2.0 + 1.0) * age / self.t_max).sqrt();
        let left = self.beta + 1.0 - root;
        (root, if left.value() > 0.0 { left.ln() } else { R::from(f64::NEG_INFINITY) })
    }
}

impl<R: Real> Hazard<R> for HauptSchabe<R> {
    fn cumulative(&self, age: R) -> R {
        let at_zero = if self.beta.value() < 0.0 { (self.beta * 2.0).ln_1p() } else { R::from(0.0) };
        at_zero - self.terms(age).1
    }

    fn log_rate(&self, age: R) -> R {
        let (root, log_left) = self.terms(age);
        ((self.beta + 0.5) / (self.t_max * root)).ln() - log_left
    }

    fn early_end(&self) -> Option<R> {
        let width = self.beta * 2.0 + 1.0;
        Some(self.t_max * (width - self.beta * self.beta * 3.0) / (width * 4.0))
    }
}
