//! The power hazard, with H(t) = αt^β.

use super::{About, Slope, Hazard, Real, Stretch, integrated, is_sliver, log_power, power_factor, shape};
use crate::numeric::{exp, exp_m1, ln, ln_1p};

pub const ABOUT: About = About {
    name: "weibull",
    title: "Weibull",
    formula: "αβt^(β−1)",
    is_bathtub: false,
    slope: Some(Slope { parameter: "beta", flat_at: 1.0 }),
    parameters: |scales| {
        vec![
            power_factor("alpha", &format!("level of the {}", scales.rate_name), 1, scales.age(), scales),
            shape("beta", &format!("shape of the {}", scales.rate_name), &[2.0, 0.7], (0.02, 50.0), (0.0, f64::INFINITY)),
        ]
    },
    example: &[3e-7, 2.5],
};

pub struct Weibull<R> {
    log_alpha: R,
    beta: R,
    log_beta: R,
}

pub fn bind<R: Real>(values: &[R]) -> Option<Weibull<R>> {
    let (log_alpha, beta) = (values[0], values[1]);
    (beta.value() > 0.0).then(|| Weibull { log_alpha, beta, log_beta: beta.ln() })
}

impl<R: Real> Hazard<R> for Weibull<R> {
    fn cumulative(&self, age: R) -> R {
        (self.log_alpha + self.beta * age.ln()).exp()
    }

    fn log_rate(&self, age: R) -> R {
        self.log_alpha + self.log_beta + log_power(age, self.beta - 1.0)
    }

    /// Shares one logarithm between the rate and its integral: this is the hottest path of all.
    fn stretch(&self, from: R, to: R) -> Stretch<R> {
        if to.value() <= 0.0 {
            return Stretch { cumulative: R::from(0.0), log_rate: self.log_rate(to) };
        }
        let log_age = to.ln();
        let log_cumulative = self.log_alpha + self.beta * log_age;
        let before = self.up_to(from);
        let cumulative = log_cumulative.exp() - before;
        if is_sliver(cumulative, before) {
            return integrated(self, from, to - from);
        }
        Stretch { cumulative, log_rate: log_cumulative + self.log_beta - log_age }
    }

    fn time_to(&self, from: f64, amount: f64) -> f64 {
        let (before, beta) = (self.up_to(from.into()).value(), self.beta.value());
        if before > amount {
            from * exp_m1(ln_1p(amount / before) / beta)
        } else {
            exp((ln(before + amount) - self.log_alpha.value()) / beta) - from
        }
    }
}
