//! A lifetime law at given values: its probabilities, quantiles, mean and samples.

use super::Law;
use crate::error::{Result, require};
use crate::model::hazard::Hazard;
use crate::numeric::{Random, Real, find_root, integrate, log_grid, sorted};

/// The cumulative hazards between which a law has all its mass, to the precision of an integral.
const FIRST_HAZARD: f64 = 1e-9;
const LAST_HAZARD: f64 = 60.0;

pub struct Distribution {
    hazard: Box<dyn Hazard<f64>>,
    /// Where it has a closed form.
    mean: Option<f64>,
}

/// The hazard of a part that fails by the first of several independent modes.
struct Modes(Vec<Distribution>);

impl Hazard<f64> for Modes {
    fn cumulative(&self, age: f64) -> f64 {
        self.0.iter().map(|mode| mode.cumulative_hazard(age)).sum()
    }

    fn log_rate(&self, age: f64) -> f64 {
        self.0.iter().map(|mode| mode.hazard(age)).sum::<f64>().ln()
    }

    fn time_to(&self, from: f64, amount: f64) -> f64 {
        let target = self.up_to(from) + amount;
        let latest = self.0.iter().map(|mode| mode.age_at(target)).fold(f64::INFINITY, f64::min);
        if latest.is_normal() { solve_in_logs(self, from, amount, latest.ln(), 0.25) } else { latest }
    }
}

impl Distribution {
    pub(super) fn new(law: Law, values: &[f64], hazard: Box<dyn Hazard<f64>>) -> Self {
        Self { hazard, mean: law.about().mean.map(|mean| mean(values)) }
    }

    /// The law of the shortest of these independent lives, if there is any.
    pub(super) fn first_of(mut modes: Vec<Self>) -> Option<Self> {
        if modes.len() > 1 { Some(Self { hazard: Box::new(Modes(modes)), mean: None }) } else { modes.pop() }
    }

    /// From its characteristic life η and its shape β.
    pub fn weibull(eta: f64, beta: f64) -> Result<Self> {
        require!(eta > 0.0, "the characteristic life must be above 0, not {eta}");
        Law::WEIBULL.at(&[-beta * eta.ln(), beta])
    }

    /// Infinite past the end of a law that has one.
    pub fn cumulative_hazard(&self, age: f64) -> f64 {
        let cumulative = self.hazard.up_to(age);
        if cumulative.is_nan() { f64::INFINITY } else { cumulative.max(0.0) }
    }

    pub fn hazard(&self, age: f64) -> f64 {
        self.hazard.log_rate(age).exp()
    }

    pub fn survival(&self, age: f64) -> f64 {
        (-self.cumulative_hazard(age)).exp()
    }

    pub fn share_failed(&self, age: f64) -> f64 {
        -(-self.cumulative_hazard(age)).exp_m1()
    }

    /// The chance that a part of this age fails within a further time.
    pub fn chance_within(&self, age: f64, time: f64) -> f64 {
        let hazard = self.cumulative_hazard(age + time) - self.cumulative_hazard(age);
        if hazard.is_nan() { 1.0 } else { -(-hazard.max(0.0)).exp_m1() }
    }

    /// The further time within which this share of the parts of this age fail; infinite if so many never do.
    pub fn remaining(&self, age: f64, share: f64) -> f64 {
        self.hazard.time_to(age, -(-share).ln_1p()).max(0.0)
    }

    /// The age at which the cumulative hazard reaches `amount`; infinite if it never does.
    pub fn age_at(&self, amount: f64) -> f64 {
        self.hazard.time_to(0.0, amount)
    }

    /// The age by which this share of the parts has failed.
    pub fn quantile(&self, share: f64) -> f64 {
        self.age_at(-(-share).ln_1p())
    }

    /// Infinite if some parts never fail.
    pub fn mean(&self) -> f64 {
        if let Some(mean) = self.mean {
            return mean;
        }
        let end = self.age_at(LAST_HAZARD);
        if end > 0.0 && end.is_finite() { self.times_in_service(&[end])[0] } else { f64::INFINITY }
    }

    /// ∫₀ᵀ S(t) dt, the mean service of a part removed at age T, for each of some rising, positive, finite ages.
    /// The integral is taken in ln t and cut at quantiles, so that it suits a law of any width.
    pub fn times_in_service(&self, ages: &[f64]) -> Vec<f64> {
        let last = ages.last().copied().unwrap_or(0.0);
        let quantiles = log_grid(FIRST_HAZARD, LAST_HAZARD, 26).map(|amount| self.age_at(amount));
        let knots = sorted(quantiles.filter(|&age| age > 0.0 && age < last).chain(ages.iter().copied()));
        let mut sums: Vec<f64> = knots.first().map(|&age| age * self.survival(age)).into_iter().collect();
        for (index, pair) in knots.windows(2).enumerate() {
            let (from, width) = (pair[0].ln(), pair[1].ln() - pair[0].ln());
            let pieces = (width / 2.0).ceil();
            let edge = |piece: u32| from + width * f64::from(piece) / pieces;
            let integrand = |log_age: f64| (log_age - self.cumulative_hazard(log_age.exp())).exp();
            let added = (0..pieces as u32).map(|piece| integrate(edge(piece), edge(piece + 1), integrand));
            sums.push(sums[index] + added.sum::<f64>());
        }
        ages.iter().map(|&age| sums[knots.partition_point(|&knot| knot < age)]).collect()
    }

    /// A complete sample, in rising order.
    pub fn sample(&self, size: usize, random: &mut Random) -> Vec<f64> {
        sorted((0..size).map(|_| self.age_at(random.exponential())))
    }
}

/// [`Hazard::time_to`] for a law whose quantiles span many powers of ten. ln H is nearly straight in ln t,
/// where the root is bracketed from `centre`, by steps that start at `step` and double.
pub(super) fn solve_in_logs<R: Real>(
    hazard: &impl Hazard<R>,
    from: f64,
    amount: f64,
    centre: f64,
    step: f64,
) -> f64 {
    let target = (hazard.up_to(from.into()).value() + amount).ln();
    let excess = |shift: f64| hazard.up_to((centre + shift).exp().into()).value().ln() - target;
    let mut near = (0.0, excess(0.0));
    let is_late = near.1 > 0.0;
    for doubling in 0..60 {
        let shift = if is_late { -step } else { step } * 2_f64.powi(doubling);
        let far = (shift, excess(shift));
        if far.1.is_nan() {
            break;
        }
        if (far.1 > 0.0) != is_late {
            return (centre + find_root(excess, near, far, 1e-12)).exp() - from;
        }
        near = far;
    }
    if is_late { 0.0 } else { f64::INFINITY }
}
