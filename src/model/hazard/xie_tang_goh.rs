//! Chen's bathtub with the scale of Xie, Tang and Goh: Dijoux (2008), 5.15 and 5.16, with the sign of the
//! exponent corrected.

use super::{About, Hazard, Parameter, Real, early_shape, log_power};

pub const ABOUT: About = About {
    name: "xie-tang-goh",
    title: "Xie-Tang-Goh bathtub",
    formula: "λβ(t/α)^(β−1) exp((t/α)^β)",
    is_bathtub: true,
    slope: None,
    parameters: |scales| {
        vec![
            Parameter::positive("lambda", &format!("level of the {}", scales.rate_name), scales.rate, &[0.5]).level(),
            Parameter::positive("alpha", "time scale of the bathtub", scales.span, &[0.2, 0.05, 0.8, 0.002]).bounds(scales.span / 1000.0, f64::INFINITY),
            early_shape("beta", &[0.5, 0.25, 0.9]),
        ]
    },
    example: &[0.005, 100.0, 0.5],
};

pub struct XieTangGoh<R> {
    lambda: R,
    alpha: R,
    beta: R,
}

pub fn bind<R: Real>(values: &[R]) -> Option<XieTangGoh<R>> {
    let (lambda, alpha, beta) = (values[0], values[1], values[2]);
    (0.0 < beta.value() && beta.value() < 1.0).then_some(XieTangGoh { lambda, alpha, beta })
}

impl<R: Real> Hazard<R> for XieTangGoh<R> {
    fn cumulative(&self, age: R) -> R {
        self.lambda * self.alpha * (age / self.alpha).pow(self.beta).exp_m1()
    }

    fn log_rate(&self, age: R) -> R {
        let scaled = age / self.alpha;
        (self.lambda * self.beta).ln() + log_power(scaled, self.beta - 1.0) + scaled.pow(self.beta)
    }

    fn early_end(&self) -> Option<R> {
        Some(self.alpha * (self.beta.recip() - 1.0).pow(self.beta.recip()))
    }
}
