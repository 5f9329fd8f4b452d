//! Baseline hazards: the failure rate of a unit that is never maintained, against its age.
//!
//! A family is one file with an [`About`] and a `bind` function, and one line in the list below.

use super::{Parameter, Scale};
use crate::numeric::{Real, count_steps, find_root};

macro_rules! families {
    ($($variant:ident => $module:ident,)*) => {
        $(mod $module;)*

        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Family {
            $($variant,)*
        }

        impl Family {
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            pub fn about(self) -> &'static About {
                match self {
                    $(Self::$variant => &$module::ABOUT,)*
                }
            }

            /// The hazard at these working values; `None` if they do not go together.
            pub fn bind<R: Real>(self, values: &[R]) -> Option<Box<dyn Hazard<R>>> {
                match self {
                    $(Self::$variant => Some(Box::new($module::bind(values)?)),)*
                }
            }
        }
    };
}

families! {
    Exponential => exponential,
    Weibull => weibull,
    LogLinear => log_linear,
    Hjorth => hjorth,
    HauptSchabe => haupt_schabe,
    AdditiveWeibull => additive_weibull,
    ReducedAdditiveWeibull => reduced_additive_weibull,
    XieTangGoh => xie_tang_goh,
    TwoSection => two_section,
    ThreeSection => three_section,
    ThreePeriod => three_period,
    Idee => idee,
}

impl Family {
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|family| family.about().name == name)
    }
}

pub struct About {
    /// In a model name.
    pub name: &'static str,
    pub title: &'static str,
    /// The hazard at age t.
    pub formula: &'static str,
    pub is_bathtub: bool,
    /// For a hazard that only rises or only falls.
    pub slope: Option<Slope>,
    pub parameters: fn(&Scales) -> Vec<Parameter>,
    /// Reported values that give a few failures per unit by age 1,000.
    pub example: &'static [f64],
}

/// The parameter that says whether a hazard rises with age: it does above `flat_at`, and falls below.
#[derive(Clone, Copy)]
pub struct Slope {
    pub parameter: &'static str,
    pub flat_at: f64,
}

/// The orders of magnitude of some records, from which parameters take their units and starts.
#[derive(Clone, Copy, Debug)]
pub struct Scales {
    /// The mean time between failures, or the span if that is shorter.
    pub gap: f64,
    /// The greatest age watched.
    pub span: f64,
    /// The span, short of the great ages that maintenance keeps a unit from reaching in a very long history.
    pub virtual_age: f64,
    /// Failures per unit of time watched.
    pub rate: f64,
    /// What the hazard is the rate of, for the meanings of its parameters.
    pub rate_name: &'static str,
}

/// A typical virtual age is at most this many mean times between failures.
const MOST_GAPS_OF_AGE: f64 = 100.0;

impl Scales {
    pub fn new(failures: usize, exposure: f64, span: f64) -> Self {
        let span = if span > 0.0 { span } else { 1.0 };
        let rate = failures.max(1) as f64 / if exposure > 0.0 { exposure } else { span };
        let gap = span.min(1.0 / rate);
        Self { gap, span, virtual_age: span.min(MOST_GAPS_OF_AGE * gap), rate, rate_name: "failure rate" }
    }

    /// Between the virtual ages of perfect and of minimal maintenance.
    pub fn age(&self) -> f64 {
        self.gap.sqrt() * self.span.sqrt()
    }
}

/// The hazard between two ages.
#[derive(Clone, Copy)]
pub struct Stretch<R> {
    pub cumulative: R,
    /// At the later age.
    pub log_rate: R,
}

/// A part below this share of a whole is not taken as a difference, which would lose five digits or more.
const SLIVER: f64 = 1e-5;

fn is_sliver<R: Real>(part: R, whole: R) -> bool {
    part.value() < SLIVER * whole.value()
}

pub trait Hazard<R: Real> {
    /// For an age above 0.
    fn cumulative(&self, age: R) -> R;

    /// At age 0 it may be infinite, of either sign.
    fn log_rate(&self, age: R) -> R;

    /// For any age.
    fn up_to(&self, age: R) -> R {
        if age.value() > 0.0 { self.cumulative(age) } else { R::from(0.0) }
    }

    fn stretch(&self, from: R, to: R) -> Stretch<R> {
        let before = self.up_to(from);
        let cumulative = self.up_to(to) - before;
        if is_sliver(cumulative, before) {
            return integrated(self, from, to - from);
        }
        Stretch { cumulative, log_rate: self.log_rate(to) }
    }

    /// The stretch of this length, even at an age so great that adding the length to it changes nothing.
    fn over(&self, from: R, length: R) -> Stretch<R> {
        if is_sliver(length, from) {
            integrated(self, from, length)
        } else {
            self.stretch(from, from + length)
        }
    }

    /// The integral of [`over`](Self::over), for less work given `before`, the cumulative hazard at `from`.
    fn growth(&self, from: R, before: R, length: R) -> R {
        let growth = self.up_to(from + length) - before;
        if !is_sliver(growth, before) {
            return growth;
        }
        count_steps::<R>(3);
        self.over(from, length).cumulative
    }

    /// For a bathtub, the age at which the hazard stops falling.
    fn early_end(&self) -> Option<R> {
        None
    }

    /// For a bathtub with a flat bottom, the age at which the hazard starts to rise.
    fn wear_start(&self) -> Option<R> {
        None
    }

    /// How long after age `from` the cumulative hazard has grown by `amount`; infinite if it never does.
    fn time_to(&self, from: f64, amount: f64) -> f64 {
        solve_for_time(self, from, amount)
    }
}

/// [`Hazard::time_to`] where it has no closed form.
fn solve_for_time<R: Real>(hazard: &(impl Hazard<R> + ?Sized), from: f64, amount: f64) -> f64 {
    let before = hazard.up_to(from.into());
    let guess = amount / hazard.log_rate(from.into()).exp().value();
    invert(|time| hazard.growth(from.into(), before, time.into()).value(), amount, guess)
}

/// By Simpson's rule, which is exact to rounding over a sliver. A hazard whose rate can leap within one writes
/// its own `over`.
#[cold]
fn integrated<R: Real>(hazard: &(impl Hazard<R> + ?Sized), from: R, length: R) -> Stretch<R> {
    let log_rate = hazard.log_rate(from + length);
    let last = log_rate.exp();
    if length.value() == 0.0 {
        return Stretch { cumulative: last * length, log_rate };
    }
    let [first, middle] = [from, from + length * 0.5].map(|age| hazard.log_rate(age).exp());
    Stretch { cumulative: (first + middle * 4.0 + last) * length / 6.0, log_rate }
}

/// The time at which a rising function, 0 at time 0, reaches `amount`; infinite if it never does.
pub fn invert(cumulative: impl Fn(f64) -> f64, amount: f64, guess: f64) -> f64 {
    let excess = |time: f64| {
        count_steps::<f64>(1);
        Some(cumulative(time) - amount).filter(|excess| !excess.is_nan()).unwrap_or(f64::INFINITY)
    };
    let mut low = (0.0, -amount);
    let mut time = if guess > 0.0 && guess.is_finite() { guess } else { 1.0 };
    for growth in (1..40).map(|round| 2_f64.powi(round)) {
        let high = (time, excess(time));
        if high.1 >= 0.0 {
            return find_root(excess, low, high, 1e-10 * amount);
        }
        (low, time) = (high, time * growth);
    }
    f64::INFINITY
}

/// ln(age^power), which at age 0 is infinite unless the power is 0.
fn log_power<R: Real>(age: R, power: R) -> R {
    match (age.value() > 0.0, power.value()) {
        (true, _) => age.ln() * power,
        (false, 0.0) => R::from(0.0),
        (false, power) => R::from(-power * f64::INFINITY),
    }
}

fn shape(name: &str, meaning: &str, starts: &[f64], bounds: (f64, f64), limits: (f64, f64)) -> Parameter {
    Parameter::new(name, meaning, Scale::Linear { unit: 1.0 }, starts)
        .bounds(bounds.0, bounds.1)
        .limits(limits.0, limits.1)
}

/// The power of age in a hazard that falls.
fn early_shape(name: &str, starts: &[f64]) -> Parameter {
    shape(name, "shape of the burn-in", starts, (0.05, 0.99), (0.0, 1.0))
}

/// The power of age in a hazard that rises.
fn wear_shape(name: &str) -> Parameter {
    shape(name, "shape of the wear", &[2.5, 7.0], (1.01, 10.0), (1.0, f64::INFINITY))
}

fn early_end(scales: &Scales) -> Parameter {
    let end = Parameter::positive("t_j", "age at which burn-in ends", scales.span, &[0.08, 0.03, 0.18]);
    end.bounds(0.0, scales.span)
}

fn wear_start(scales: &Scales) -> Parameter {
    let start = Parameter::positive("t_v", "age at which wear starts", scales.span, &[0.35, 0.2, 0.6]);
    start.bounds(0.0, scales.span)
}

/// The α of a term αt^β, whose β is the parameter at `exponent`, searched as the term's value at `age`.
fn power_factor(name: &str, meaning: &str, exponent: usize, age: f64, scales: &Scales) -> Parameter {
    Parameter::new(name, meaning, Scale::LogFactor, &[(scales.rate * age).ln()])
        .centring_on(exponent, age.ln())
        .level()
}

#[cfg(test)]
mod tests;
