//! The hazard of Cox and Lewis, whose logarithm is linear in age.

use super::{About, Slope, Hazard, Parameter, Real, Scale, Stretch};
use crate::numeric::ln_1p;

pub const ABOUT: About = About {
    name: "log-linear",
    title: "Log-linear",
    formula: "exp(a + bt)",
    is_bathtub: false,
    slope: Some(Slope { parameter: "b", flat_at: 0.0 }),
    parameters: |scales| {
        let level = Parameter::new("a", &format!("log {} when new", scales.rate_name), Scale::Linear { unit: 1.0 }, &[scales.rate.ln()]);
        let (unit, slope) = (1.0 / scales.age(), 1.0 / scales.span);
        vec![
            level.centring_on(1, scales.gap / 2.0).level(),
            Parameter::new("b", &format!("growth of the log {} with age", scales.rate_name), Scale::Linear { unit }, &[slope, -slope]),
        ]
    },
    example: &[-6.5, 0.0035],
};

pub struct LogLinear<R> {
    a: R,
    b: R,
}

pub fn bind<R: Real>(values: &[R]) -> Option<LogLinear<R>> {
    Some(LogLinear { a: values[0], b: values[1] })
}

impl<R: Real> Hazard<R> for LogLinear<R> {
    fn cumulative(&self, age: R) -> R {
        self.stretch(R::from(0.0), age).cumulative
    }

    fn log_rate(&self, age: R) -> R {
        self.a + self.b * age
    }

    fn stretch(&self, from: R, to: R) -> Stretch<R> {
        self.over(from, to - from)
    }

    /// Counts from the end with the higher rate, so that nothing overflows before the result does.
    fn over(&self, from: R, length: R) -> Stretch<R> {
        let log_rate = self.log_rate(from + length);
        let growth = self.b * length;
        let (highest, fall) = if growth.value() > 0.0 { (log_rate, -growth) } else { (log_rate - growth, growth) };
        Stretch { cumulative: highest.exp() * length * fall.exp_ratio(), log_rate }
    }

    fn time_to(&self, from: f64, amount: f64) -> f64 {
        let (b, at_this_rate) = (self.b.value(), amount / self.log_rate(from.into()).exp().value());
        match b * at_this_rate {
            0.0 => at_this_rate,
            ..=-1.0 => f64::INFINITY,
            growth => ln_1p(growth) / b,
        }
    }
}
