//! Idée's bounded bathtub, a perturbed constant rate: Dijoux (2008), 5.20 and 5.21. With u = t/η,
//! H = u − ln(1 + εu ln u).

use super::{About, Hazard, Parameter, Real, find_root, shape};

pub const ABOUT: About = About {
    name: "idee",
    title: "Idée bathtub",
    formula: "[1 − ε(1 + ln u)/(1 + εu ln u)]/η, with u = t/η",
    is_bathtub: true,
    slope: None,
    parameters: |scales| {
        vec![
            Parameter::positive("eta", "mean time between failures of a worn unit", 1.0 / scales.rate, &[1.0, 0.4, 4.0]),
            shape("epsilon", "depth of the bathtub", &[0.6, 0.1, 0.97], (1e-6, 1.0), (1e-12, 1.0)),
        ]
    },
    example: &[70.0, 0.8],
};

pub struct Idee<R> {
    eta: R,
    epsilon: R,
}

pub fn bind<R: Real>(values: &[R]) -> Option<Idee<R>> {
    Some(Idee { eta: values[0], epsilon: values[1] })
}

impl<R: Real> Hazard<R> for Idee<R> {
    fn cumulative(&self, age: R) -> R {
        let u = age / self.eta;
        u - (self.epsilon * u * u.ln()).ln_1p()
    }

    fn log_rate(&self, age: R) -> R {
        if age.value() <= 0.0 {
            return R::from(f64::INFINITY);
        }
        let u = age / self.eta;
        let log_u = u.ln();
        (-(self.epsilon * (log_u + 1.0) / (self.epsilon * u * log_u + 1.0))).ln_1p() - self.eta.ln()
    }

    /// x = ln u solves f(x) = x + ln(1 + x + x²) = −ln ε; its derivatives are those of f's inverse.
    fn early_end(&self) -> Option<R> {
        let target = -self.epsilon.ln();
        let excess = |x: f64| x + (x + x * x).ln_1p() - target.value();
        let x = find_root(excess, (0.0, excess(0.0)), (target.value(), excess(target.value())), 1e-14);
        let (sum, slope) = (1.0 + x + x * x, 1.0 + 2.0 * x);
        let (first, second) = (1.0 + slope / sum, 2.0 / sum - (slope / sum).powi(2));
        Some(self.eta * target.chain(x, 1.0 / first, -second / first.powi(3)).exp())
    }
}
