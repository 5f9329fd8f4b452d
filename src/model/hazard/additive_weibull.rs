//! Xie and Lai's sum of a rising and a falling Weibull hazard, with H(t) = (at)^b + (ct)^d: Dijoux (2008),
//! 5.11 and 5.12, with the scale factors that the print lacks.

use super::{About, Hazard, Parameter, Real, early_shape, log_power, wear_shape};

pub const ABOUT: About = About {
    name: "additive-weibull",
    title: "Additive Weibull bathtub",
    formula: "ab(at)^(b−1) + cd(ct)^(d−1)",
    is_bathtub: true,
    slope: None,
    parameters: |scales| {
        vec![
            Parameter::positive("a", "pace of the wear", 1.0 / scales.age(), &[1.0, 0.3]),
            wear_shape("b"),
            Parameter::positive("c", "pace of the burn-in", scales.rate, &[1.0]),
            early_shape("d", &[0.5]),
        ]
    },
    example: &[0.0022, 3.0, 0.03, 0.5],
};

pub struct AdditiveWeibull<R> {
    /// The pace and the shape of each term, the rising one first.
    terms: [(R, R); 2],
}

pub fn bind<R: Real>(values: &[R]) -> Option<AdditiveWeibull<R>> {
    let usable = values[1].value() > 1.0 && values[3].value() < 1.0 && values.iter().all(|x| x.value() > 0.0);
    usable.then_some(AdditiveWeibull { terms: [(values[0], values[1]), (values[2], values[3])] })
}

impl<R: Real> Hazard<R> for AdditiveWeibull<R> {
    fn cumulative(&self, age: R) -> R {
        let [wear, early] = self.terms.map(|(pace, shape)| (pace * age).pow(shape));
        wear + early
    }

    fn log_rate(&self, age: R) -> R {
        let [wear, early] = self.terms.map(|(pace, shape)| (pace * shape).ln() + log_power(pace * age, shape - 1.0));
        wear.ln_add_exp(early)
    }

    fn early_end(&self) -> Option<R> {
        let [(a, b), (c, d)] = self.terms;
        let log_ratio = c.ln() * d + (d * d.complement()).ln() - a.ln() * b - (b * (b - 1.0)).ln();
        Some((log_ratio / (b - d)).exp())
    }
}
