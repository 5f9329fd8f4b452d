//! Haupt and Schäbe's bathtub, in which no unit outlives `t_max`: Dijoux (2008), 5.9 and 5.10.

use super::{About, Hazard, Parameter, Real, Stretch, shape};

pub const ABOUT: About = About {
    name: "haupt-schabe",
    title: "Haupt-Schäbe bathtub",
    formula: "(1 + 2β) / (2TA(1 + β − A)), with A = √(β² + (1 + 2β)t/T)",
    is_bathtub: true,
    slope: None,
    parameters: |scales| {
        vec![
            // A negative β gives the same hazard as −β/(1 + 2β), so it is not searched.
            shape("beta", "shape of the bathtub", &[0.15, 0.5], (0.0, 0.99), (-1.0 / 3.0, 1.0)),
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
    /// A.
    fn root(&self, age: R) -> R {
        if age.value() <= 0.0 {
            return self.beta * self.beta.value().signum();
        }
        (self.beta * self.beta + (self.beta * 2.0 + 1.0) * age / self.t_max).sqrt()
    }
}

impl<R: Real> Hazard<R> for HauptSchabe<R> {
    fn cumulative(&self, age: R) -> R {
        self.over(R::from(0.0), age).cumulative
    }

    fn log_rate(&self, age: R) -> R {
        self.over(age, R::from(0.0)).log_rate
    }

    fn stretch(&self, from: R, to: R) -> Stretch<R> {
        self.over(from, to - from)
    }

    /// The survival is proportional to 1 + β − A, or (1 + 2β)(1 − t/T)/(1 + β + A): a form that keeps its digits
    /// both close to T and far below it.
    fn over(&self, from: R, length: R) -> Stretch<R> {
        let to = from + length;
        if to.value() >= self.t_max.value() {
            return Stretch { cumulative: f64::INFINITY.into(), log_rate: f64::INFINITY.into() };
        }
        let root = self.root(to);
        let steepness = (self.beta + root + 1.0) / (self.t_max - to);
        let cumulative = if root.value() > 0.0 { (steepness * length / (self.root(from) + root)).ln_1p() } else { R::from(0.0) };
        Stretch { cumulative, log_rate: (steepness / (root * 2.0)).ln() }
    }

    fn early_end(&self) -> Option<R> {
        let width = self.beta * 2.0 + 1.0;
        Some(self.t_max * (width - self.beta * self.beta * 3.0) / (width * 4.0))
    }
}
