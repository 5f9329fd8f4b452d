//! Hjorth's bathtub: Dijoux (2008), 5.7 and 5.8.

use super::{About, Hazard, Parameter, Real};

pub const ABOUT: About = About {
    name: "hjorth",
    title: "Hjorth bathtub",
    formula: "δt + θ/(1 + βt)",
    is_bathtub: true,
    slope: None,
    parameters: |scales| {
        let age = scales.virtual_age;
        vec![
            Parameter::positive("delta", &format!("growth of the {} with wear", scales.rate_name), scales.rate / age, &[1.0]).level(),
            Parameter::positive("theta", &format!("{} when new", scales.rate_name), scales.rate, &[4.0, 0.7]).level(),
            Parameter::positive("beta", "speed of the burn-in", 1.0 / age, &[20.0, 200.0, 2.0]),
        ]
    },
    example: &[1.5e-5, 0.06, 0.1],
};

pub struct Hjorth<R> {
    delta: R,
    theta: R,
    beta: R,
}

pub fn bind<R: Real>(values: &[R]) -> Option<Hjorth<R>> {
    let (delta, theta, beta) = (values[0], values[1], values[2]);
    (delta.value() > 0.0 && beta.value() > 0.0).then_some(Hjorth { delta, theta, beta })
}

impl<R: Real> Hazard<R> for Hjorth<R> {
    fn cumulative(&self, age: R) -> R {
        self.delta * age * age * 0.5 + self.theta / self.beta * (self.beta * age).ln_1p()
    }

    fn log_rate(&self, age: R) -> R {
        (self.delta * age + self.theta / (self.beta * age + 1.0)).ln()
    }

    fn early_end(&self) -> Option<R> {
        let ratio = self.theta * self.beta / self.delta;
        Some(if ratio.value() > 1.0 { (ratio.sqrt() - 1.0) / self.beta } else { R::from(0.0) })
    }
}
