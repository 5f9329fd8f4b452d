//! A constant hazard.

use super::{About, Hazard, Parameter, Real, Stretch};

pub const ABOUT: About = About {
    name: "exponential",
    title: "Constant rate",
    formula: "λ",
    is_bathtub: false,
    slope: None,
    parameters: |scales| vec![Parameter::positive("lambda", scales.rate_name, scales.rate, &[1.0]).level()],
    example: &[0.005],
};

pub struct Exponential<R> {
    rate: R,
    log_rate: R,
}

pub fn bind<R: Real>(values: &[R]) -> Option<Exponential<R>> {
    Some(Exponential { rate: values[0], log_rate: values[0].ln() })
}

impl<R: Real> Hazard<R> for Exponential<R> {
    fn cumulative(&self, age: R) -> R {
        self.rate * age
    }

    fn log_rate(&self, _: R) -> R {
        self.log_rate
    }

    fn stretch(&self, from: R, to: R) -> Stretch<R> {
        self.over(from, to - from)
    }

    fn over(&self, _: R, length: R) -> Stretch<R> {
        Stretch { cumulative: self.rate * length, log_rate: self.log_rate }
    }

    fn time_to(&self, _: f64, amount: f64) -> f64 {
        amount / self.rate.value()
    }
}
