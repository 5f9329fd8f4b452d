//! The baseline hazard as it stands after one maintenance.

use super::history::History;
use super::quadrature::tilt_rule;
use crate::model::hazard::{Hazard, Stretch};
use crate::numeric::{Random, Real, count_steps, is_overspent};

/// A term this far below another, in logs, is lost to rounding.
const LOST: f64 = 40.0;

/// The hazard `factor · h(offset + t)`, with its survival S and density f.
pub struct Risk<'a, R: Real> {
    hazards: Hazards<'a, R>,
    /// The age at time 0, and the cumulative hazard up to it.
    offset: Option<(R, R)>,
    /// With its logarithm.
    factor: Option<(R, R)>,
    pub history: History,
}

#[derive(Clone, Copy)]
pub struct Hazards<'a, R: Real> {
    pub exact: &'a dyn Hazard<R>,
    /// The same without derivatives, for placing the nodes of an integral.
    pub plain: &'a dyn Hazard<f64>,
    pub is_constant: bool,
}

impl<'a, R: Real> Risk<'a, R> {
    pub fn new(hazards: Hazards<'a, R>, offset: Option<R>, log_factor: Option<R>, history: History) -> Self {
        let offset = offset.filter(|age| age.value() > 0.0 && !hazards.is_constant);
        Self {
            offset: offset.map(|age| (age, hazards.exact.cumulative(age))),
            factor: log_factor.map(|log| (log.exp(), log)),
            hazards,
            history,
        }
    }

    fn age(&self, time: R) -> R {
        self.offset.map_or(time, |(age, _)| age + time)
    }

    fn scaled(&self, cumulative: R) -> R {
        self.factor.map_or(cumulative, |(factor, _)| cumulative * factor)
    }

    pub fn cumulative(&self, time: R) -> R {
        let hazard = self.hazards.exact;
        self.scaled(
            self.offset.map_or_else(|| hazard.up_to(time), |(age, before)| hazard.growth(age, before, time)),
        )
    }

    /// From time 0.
    pub fn stretch(&self, time: R) -> Stretch<R> {
        let Stretch { cumulative, log_rate } =
            self.hazards.exact.over(self.offset.map_or(R::from(0.0), |(age, _)| age), time);
        let log_rate = self.factor.map_or(log_rate, |(_, log)| log_rate + log);
        Stretch { cumulative: self.scaled(cumulative), log_rate }
    }

    pub fn log_density(&self, time: R) -> R {
        let Stretch { cumulative, log_rate } = self.stretch(time);
        log_rate - cumulative
    }

    /// ln ∫ f(x) e^(tilt·(x − from)) dx between two times: the chance of failing between them, weighted by
    /// that of an exponential delay being still under way.
    ///
    /// By parts, with M(x) = S(x) − S(to), it is M(from) + tilt ∫ M(x) e^(tilt·(x − from)) dx, whose
    /// integrand is bounded even where f is not.
    pub fn log_tilted(&self, from: R, to: R, tilt: R) -> R {
        if to.value() <= from.value() || is_overspent() {
            return f64::NEG_INFINITY.into();
        }
        if self.hazards.is_constant {
            let Stretch { cumulative, log_rate } = self.stretch(from);
            return log_rate - cumulative + log_exponential_integral(tilt - log_rate.exp(), to - from);
        }
        let (age, before) = self.offset.map_or((0.0, 0.0), |(age, before)| (age.value(), before.value()));
        let factor = self.factor.map_or(1.0, |(factor, _)| factor.value());
        let plain = |time: f64| factor * self.hazards.plain.growth(age, before, time);
        let (start, end) = (from.value(), to.value());
        let (nodes, log_scale) = tilt_rule(&plain, age, (start, end), tilt.value());
        // Each node takes the cumulative hazard, and then its exponential.
        count_steps::<R>(2 * nodes.len());
        let end_matters = (tilt.value() * (end - start)).max(0.0) - plain(end) > log_scale - LOST;
        let last = end_matters.then(|| self.cumulative(to));
        let integrand = |time: R| {
            let cumulative = self.cumulative(time);
            let unbounded = (tilt * (time - from) - cumulative - log_scale).exp();
            last.map_or(unbounded, |last| -unbounded * (cumulative - last).exp_m1())
        };
        // The nodes stand still. A midpoint rule over the ends' own shifts is exact to second order.
        let sliver = |edge: R| (edge - edge.value()) * integrand((edge + edge.value()) * 0.5);
        let mut integral = if end_matters { sliver(to) - sliver(from) } else { -sliver(from) };
        for (time, weight) in nodes {
            integral += integrand(time.into()) * weight;
        }
        let total = integrand(from) + tilt * integral;
        if total.value() > 0.0 { total.ln() + log_scale } else { f64::NEG_INFINITY.into() }
    }
}

impl Risk<'_, f64> {
    /// The time at which the cumulative hazard is `amount` above its value at `past`.
    pub fn time_after(&self, past: f64, amount: f64) -> f64 {
        let amount = self.factor.map_or(amount, |(factor, _)| amount / factor);
        past + self.hazards.exact.time_to(self.age(past), amount)
    }

    /// A time drawn from this hazard, given that it is beyond `past`.
    pub fn draw_after(&self, past: f64, random: &mut Random) -> f64 {
        self.time_after(past, random.exponential())
    }
}

/// ln ∫ e^(rate·x) dx from 0 to `length`, sound where the rate is 0 or the length is vast.
fn log_exponential_integral<R: Real>(rate: R, length: R) -> R {
    let exponent = rate * length;
    match exponent.value() {
        value if value < -LOST => -(-rate).ln(),
        ..-1.0 => (exponent.exp_m1() / rate).ln(),
        ..1.0 => (length * exponent.exp_ratio()).ln(),
        _ => exponent + (-(-exponent).exp_m1() / rate).ln(),
    }
}

/// ln(eᵃ + eᵇ). A term that adds nothing is dropped, since its derivatives may have overflowed.
pub fn log_sum<R: Real>(a: R, b: R) -> R {
    match a.value() - b.value() {
        lead if lead > LOST => a,
        lead if lead < -LOST => b,
        _ => a.ln_add_exp(b),
    }
}

pub fn later<R: Real>(a: R, b: R) -> R {
    if b.value() > a.value() { b } else { a }
}
