//! A law as the likelihood reads it: the chance of what was seen of one part.

use super::Law;
use super::gamma::{self, Gamma};
use crate::model::hazard::Hazard;
use crate::numeric::Real;

/// Past this cumulative hazard, the chance of lasting is 0 to a float.
const CERTAIN: f64 = 700.0;

/// An interval is cut into this many slices, in each of which the modes share its failures as they do its hazard.
const SLICES: u32 = 16;

/// With its logarithm, which is worked out once for all the passes of a fit.
#[derive(Clone, Copy)]
pub(super) struct Age {
    pub value: f64,
    log: f64,
}

impl Age {
    pub fn new(value: f64) -> Self {
        Self { value, log: value.ln() }
    }
}

pub(super) trait Lives<R: Real> {
    /// For an age above 0.
    fn cumulative(&self, age: Age) -> R;

    fn log_density(&self, age: Age) -> R;

    fn up_to(&self, age: Age) -> R {
        if age.value > 0.0 { self.cumulative(age) } else { R::from(0.0) }
    }

    /// ln[S(lower) − S(upper)].
    fn log_chance_between(&self, lower: Age, upper: Age) -> R {
        let before = self.up_to(lower);
        log_chance_within(self.cumulative(upper) - before) - before
    }
}

/// ln(1 − e⁻ᴴ), with derivatives that need no second exponential.
fn log_chance_within<R: Real>(hazard: R) -> R {
    if hazard.value() > CERTAIN {
        return R::from(0.0);
    }
    let chance = -(-hazard.value()).exp_m1();
    let odds = (1.0 - chance) / chance;
    hazard.chain(chance.ln(), odds, -odds / chance)
}

/// A law at given values.
pub(super) enum Bound<R> {
    /// At a scale of 1. It is the usual law, and needs no age but its logarithm.
    Weibull {
        shape: R,
        log_shape: R,
    },
    /// Its density is cheap and its hazard is not.
    Gamma(Gamma<R>),
    Other(Box<dyn Hazard<R>>),
}

impl<R: Real> Bound<R> {
    /// From the law's own working values, with the logarithm of any scale that is still to be applied.
    pub fn new(law: Law, values: &[R]) -> Option<(Self, Option<R>)> {
        Some(match law {
            Law::WEIBULL => {
                let (log_alpha, shape) = (values[0], Some(values[1]).filter(|shape| shape.value() > 0.0)?);
                (Self::Weibull { shape, log_shape: shape.ln() }, Some(-log_alpha / shape))
            }
            Law::Gamma => (Self::Gamma(gamma::bind(values)?), None),
            _ => (Self::Other(law.bind(values)?), None),
        })
    }
}

/// A law whose lives are all multiplied by a scale.
#[derive(Clone, Copy)]
pub(super) struct Stretched<'a, R> {
    pub law: &'a Bound<R>,
    pub log_scale: Option<R>,
}

impl<R: Real> Stretched<'_, R> {
    fn own_age(&self, age: Age) -> R {
        self.log_scale.map_or(age.value.into(), |log_scale| (-log_scale + age.log).exp())
    }

    fn own_log_age(&self, age: Age) -> R {
        self.log_scale.map_or(age.log.into(), |log_scale| -log_scale + age.log)
    }
}

impl<R: Real> Lives<R> for Stretched<'_, R> {
    fn cumulative(&self, age: Age) -> R {
        match self.law {
            Bound::Weibull { shape, .. } => (*shape * self.own_log_age(age)).exp(),
            Bound::Gamma(law) => law.cumulative(self.own_age(age)),
            Bound::Other(law) => law.cumulative(self.own_age(age)),
        }
    }

    fn log_density(&self, age: Age) -> R {
        let own = match self.law {
            &Bound::Weibull { shape, log_shape } => {
                let log_cumulative = shape * self.own_log_age(age);
                return log_cumulative - log_cumulative.exp() + log_shape - age.log;
            }
            Bound::Gamma(law) => law.log_density(self.own_age(age)),
            Bound::Other(law) => {
                let stretch = law.stretch(R::from(0.0), self.own_age(age));
                stretch.log_rate - stretch.cumulative
            }
        };
        self.log_scale.map_or(own, |log_scale| own - log_scale)
    }
}

/// Independent modes, of which the first to strike ends the life.
pub(super) struct Race<'a, R> {
    pub modes: &'a [Stretched<'a, R>],
    /// The one that struck, if it is known.
    pub winner: Option<usize>,
}

impl<R: Real> Lives<R> for Race<'_, R> {
    fn cumulative(&self, age: Age) -> R {
        self.modes.iter().fold(R::from(0.0), |sum, mode| sum + mode.cumulative(age))
    }

    fn log_density(&self, age: Age) -> R {
        let log_rate = |mode: &Stretched<R>| mode.log_density(age) + mode.cumulative(age);
        let log_rate = match self.winner {
            Some(winner) => log_rate(&self.modes[winner]),
            None => self.modes.iter().map(log_rate).fold(R::from(f64::NEG_INFINITY), Real::ln_add_exp),
        };
        log_rate - self.cumulative(age)
    }

    fn log_chance_between(&self, lower: Age, upper: Age) -> R {
        let start = self.up_to(lower);
        let Some(winner) = self.winner.map(|winner| &self.modes[winner]) else {
            return log_chance_within(self.cumulative(upper) - start) - start;
        };
        let (mut all_before, mut own_before, mut chance) = (start, winner.up_to(lower), R::from(0.0));
        for slice in 1..=SLICES {
            // From new, the hazards change fastest at first, so the first slices are the thinnest.
            let share = (f64::from(slice) / f64::from(SLICES)).powi(if lower.value > 0.0 { 1 } else { 2 });
            let age = Age::new(lower.value + share * (upper.value - lower.value));
            let (all, own) = (self.cumulative(age), winner.cumulative(age));
            chance += (start - all_before).exp() * (all_before - all).exp_ratio() * (own - own_before);
            (all_before, own_before) = (all, own);
        }
        chance.ln() - start
    }
}
