//! A constant rate, with a power term added before t_j and another after t_v: Dijoux (2008), 5.19 and 6.6.

use super::{About, Hazard, Parameter, Real, Stretch, early_end, is_sliver, power_factor, shape, solve_for_time, wear_shape, wear_start};

pub const ABOUT: About = About {
    name: "three-period",
    title: "Three-period bathtub",
    formula: "λ + α_jβ_j(t_j − t)^(β_j−1) up to t_j, λ up to t_v, then λ + α_vβ_v(t − t_v)^(β_v−1)",
    is_bathtub: true,
    slope: None,
    parameters: |scales| {
        vec![
            Parameter::positive("lambda", &format!("{} in useful life", scales.rate_name), scales.rate, &[0.5]).level(),
            power_factor("alpha_j", "level of the burn-in", 2, 0.1 * scales.span, scales),
            shape("beta_j", "shape of the burn-in", &[2.5], (1.01, 10.0), (1.0, f64::INFINITY)),
            power_factor("alpha_v", "level of the wear", 4, 0.3 * scales.span, scales),
            wear_shape("beta_v"),
            early_end(scales),
            wear_start(scales),
        ]
    },
    example: &[0.003, 5e-7, 3.0, 2e-7, 3.0, 150.0, 350.0],
};

pub struct ThreePeriod<R> {
    floor: R,
    log_floor: R,
    /// ln α and β of each power term.
    early: (R, R),
    wear: (R, R),
    t_j: R,
    t_v: R,
    /// All the failures that the burn-in adds.
    early_total: R,
}

pub fn bind<R: Real>(values: &[R]) -> Option<ThreePeriod<R>> {
    let &[floor, log_alpha_j, beta_j, log_alpha_v, beta_v, t_j, t_v] = values else { return None };
    let (early, wear) = ((log_alpha_j, beta_j), (log_alpha_v, beta_v));
    (t_j.value() <= t_v.value()).then(|| ThreePeriod { floor, log_floor: floor.ln(), early, wear, t_j, t_v, early_total: power(early, t_j) })
}

/// α distance^β, or 0 for a distance that is not positive.
fn power<R: Real>((log_alpha, beta): (R, R), distance: R) -> R {
    if distance.value() > 0.0 { (log_alpha + beta * distance.ln()).exp() } else { R::from(0.0) }
}

/// What a power term gains over the last `length` of a distance.
fn gain<R: Real>(term: (R, R), distance: R, length: R) -> R {
    let whole = power(term, distance);
    if is_sliver(length, distance) {
        return -whole * (term.1 * (-length / distance).ln_1p()).exp_m1();
    }
    whole - power(term, distance - length)
}

impl<R: Real> ThreePeriod<R> {
    /// In useful life, where most stretches lie, the power terms are not worked out at all.
    fn integral(&self, from: R, length: R) -> R {
        let mut integral = self.floor * length;
        if from.value() < self.t_j.value() {
            integral += gain(self.early, self.t_j - from, length);
        }
        if from.value() - self.t_v.value() + length.value() > 0.0 {
            integral += gain(self.wear, from - self.t_v + length, length);
        }
        integral
    }
}

impl<R: Real> Hazard<R> for ThreePeriod<R> {
    fn cumulative(&self, age: R) -> R {
        if age.value() < self.t_j.value() {
            return self.integral(R::from(0.0), age);
        }
        self.floor * age + self.early_total + power(self.wear, age - self.t_v)
    }

    fn stretch(&self, from: R, to: R) -> Stretch<R> {
        self.over(from, to - from)
    }

    fn over(&self, from: R, length: R) -> Stretch<R> {
        Stretch { cumulative: self.integral(from, length), log_rate: self.log_rate(from + length) }
    }

    fn log_rate(&self, age: R) -> R {
        if (self.t_j.value()..=self.t_v.value()).contains(&age.value()) {
            return self.log_floor;
        }
        let ((log_alpha, beta), distance) =
            if age.value() < self.t_j.value() { (self.early, self.t_j - age) } else { (self.wear, age - self.t_v) };
        (self.floor + beta * power((log_alpha, beta - 1.0), distance)).ln()
    }

    fn time_to(&self, from: f64, amount: f64) -> f64 {
        let at_the_floor = amount / self.floor.value();
        if self.t_j.value() <= from && from + at_the_floor <= self.t_v.value() {
            return at_the_floor;
        }
        solve_for_time(self, from, amount)
    }

    fn early_end(&self) -> Option<R> {
        Some(self.t_j)
    }

    fn wear_start(&self) -> Option<R> {
        Some(self.t_v)
    }
}
