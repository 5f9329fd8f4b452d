//! Jiang and Murthy's falling, flat and rising Weibull sections: Dijoux (2008), 5.18. Written with the
//! floor and the change points as parameters, so that the hazard is continuous whatever their values.

use super::{About, Hazard, Parameter, Real, early_end, early_shape, log_power, wear_shape, wear_start};

pub const ABOUT: About = About {
    name: "three-section",
    title: "Three-section Weibull bathtub",
    formula: "λ(t/t_j)^(β_j−1) up to t_j, λ up to t_v, then λ(t/t_v)^(β_v−1)",
    is_bathtub: true,
    slope: None,
    parameters: |scales| {
        vec![
            Parameter::positive("lambda", &format!("lowest {}", scales.rate_name), scales.rate, &[0.5]).level(),
            early_shape("beta_j", &[0.5]),
            wear_shape("beta_v"),
            early_end(scales),
            wear_start(scales),
        ]
    },
    example: &[0.005, 0.5, 3.5, 120.0, 350.0],
};

pub struct Sections<R> {
    floor: R,
    log_floor: R,
    beta_j: R,
    beta_v: R,
    t_j: R,
    t_v: R,
}

pub fn bind<R: Real>(values: &[R]) -> Option<Sections<R>> {
    let &[floor, beta_j, beta_v, t_j, t_v] = values else { return None };
    let usable = beta_j.value() > 0.0 && 0.0 < t_j.value() && t_j.value() <= t_v.value();
    usable.then(|| Sections { floor, log_floor: floor.ln(), beta_j, beta_v, t_j, t_v })
}

impl<R: Real> Hazard<R> for Sections<R> {
    fn cumulative(&self, age: R) -> R {
        let Self { floor, beta_j, beta_v, t_j, t_v, .. } = *self;
        let early = t_j / beta_j;
        floor
            * match age.value() {
                time if time < t_j.value() => early * (age / t_j).pow(beta_j),
                time if time <= t_v.value() => early + age - t_j,
                _ => early + t_v - t_j + t_v / beta_v * ((age / t_v).pow(beta_v) - 1.0),
            }
    }

    fn log_rate(&self, age: R) -> R {
        self.log_floor
            + match age.value() {
                time if time < self.t_j.value() => log_power(age / self.t_j, self.beta_j - 1.0),
                time if time <= self.t_v.value() => R::from(0.0),
                _ => log_power(age / self.t_v, self.beta_v - 1.0),
            }
    }

    fn early_end(&self) -> Option<R> {
        Some(self.t_j)
    }

    fn wear_start(&self) -> Option<R> {
        (self.t_v.value() > self.t_j.value()).then_some(self.t_v)
    }
}
