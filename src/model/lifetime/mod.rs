//! Laws of the life of a part that is not repaired: any baseline hazard, and laws of their own.
//!
//! Such a law is one file with an [`About`] and a `bind` function, and one line in the list below.

mod about;
mod anchored;
mod classes;
mod column;
mod distribution;
mod layout;
mod likelihood;
mod lives;
mod looks;
mod model;
mod modes;
mod piece;
mod relation;
mod rounding;
mod row;
mod scheme;
pub mod special;
mod specification;
mod tally;
mod watches;

use std::fmt;

use about::{About, Scaling};
pub use anchored::Anchored;
pub use classes::Traits;
pub use column::{Column, Condition, Level, Values};
pub use distribution::Distribution;
pub use likelihood::LifeLikelihood;
pub use model::{LifeModel, Structure};
pub use modes::read_modes;
pub use relation::{Degrees, Relation, Term};
pub use rounding::Rounding;
pub use row::{Row, risk_set};
pub use scheme::Scheme;
pub use specification::{Component, Specification, Subject};
pub use tally::{Censoring, Landmarks, Tally};
pub use watches::Watches;

use super::Parameter;
use super::hazard::{Family, Hazard, Scales, Slope};
use super::name::Words;
use crate::error::{Result, refusal, require};
use crate::numeric::Real;

macro_rules! laws {
    ($($variant:ident => $module:ident,)*) => {
        $(mod $module;)*

        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Law {
            Baseline(Family),
            $($variant,)*
        }

        impl Law {
            const LISTED: &[Self] = &[$(Self::$variant,)*];

            fn about(self) -> About {
                match self {
                    Self::Baseline(family) => About::of_baseline(family),
                    $(Self::$variant => $module::ABOUT,)*
                }
            }

            fn bind<R: Real>(self, values: &[R]) -> Option<Box<dyn Hazard<R>>> {
                match self {
                    Self::EXPONENTIAL if values[0].value() <= 0.0 => None,
                    Self::Baseline(family) => family.bind(values),
                    $(Self::$variant => Some(Box::new($module::bind(values)?)),)*
                }
            }
        }
    };
}

laws! {
    LogNormal => log_normal,
    Gamma => gamma,
    Threshold => threshold,
    Mixture => mixture,
    Defective => defective,
}

impl Law {
    pub const EXPONENTIAL: Self = Self::Baseline(Family::Exponential);
    pub const WEIBULL: Self = Self::Baseline(Family::Weibull);

    /// The laws that are ranked.
    pub const USUAL: [Self; 4] = [Self::EXPONENTIAL, Self::WEIBULL, Self::LogNormal, Self::Gamma];

    /// The usual laws first.
    pub fn all() -> impl Iterator<Item = Self> {
        let baselines = Family::ALL.iter().map(|&family| Self::Baseline(family));
        let others = Self::LISTED.iter().copied().chain(baselines).filter(|law| !Self::USUAL.contains(law));
        Self::USUAL.into_iter().chain(others)
    }

    pub fn parse(name: &str) -> Result<Self> {
        let Words { family, settings } = Words::parse(name)?;
        let law = Self::all().find(|law| law.name() == family).ok_or_else(|| {
            let names: Vec<&str> = Self::all().map(Self::name).collect();
            refusal!("there is no lifetime law \"{family}\"; there are {}", names.join(", "))
        })?;
        match settings.first() {
            Some((word, _)) => Err(refusal!("this takes a lifetime law alone, with no \"{word}\"")),
            None => Ok(law),
        }
    }

    /// As a model name.
    pub fn name(self) -> &'static str {
        self.about().name
    }

    pub fn title(self) -> &'static str {
        self.about().title
    }

    /// In the middle of a sentence.
    pub fn noun(self) -> &'static str {
        self.about().noun
    }

    /// What the failure rate does with age, as a predicate.
    pub fn course(self) -> &'static str {
        self.about().course
    }

    /// The shape that tells wear from early failures, if the law has one.
    pub fn slope(self) -> Option<Slope> {
        self.about().slope
    }

    /// Whether it is also a hazard of units that are repaired.
    pub fn is_baseline(self) -> bool {
        matches!(self, Self::Baseline(_))
    }

    /// Whether it is made of several parts, such as a threshold and a life beyond it.
    pub fn is_compound(self) -> bool {
        self.about().compound.is_some()
    }

    /// Whether it is a scale and at most one shape, and so can have covariates, groups or modes.
    pub fn is_scalable(self) -> bool {
        self.about().scaling.is_some()
    }

    fn scaling(self) -> Result<Scaling> {
        self.about().scaling.ok_or_else(|| {
            refusal!(
                "covariates, groups and modes go with the exponential, weibull, lognormal and gamma laws"
            )
        })
    }

    /// Other working values for the same law, where these are not in its customary order.
    pub fn reordered(self, values: &[f64]) -> Option<Vec<f64>> {
        if self == Self::Mixture { mixture::reordered(values) } else { None }
    }

    pub fn parameters(self, scales: &Scales) -> Vec<Parameter> {
        (self.about().parameters)(scales)
    }

    /// Working values that give lives of a few hundred, apart from a bathtub's early failures.
    pub fn example(self) -> Vec<f64> {
        let parameters = self.unscaled_parameters();
        parameters
            .iter()
            .zip(self.about().example)
            .map(|(parameter, &value)| parameter.working(value))
            .collect()
    }

    /// For their names and bounds, where there are no records to give them a scale.
    pub fn unscaled_parameters(self) -> Vec<Parameter> {
        self.parameters(&Scales::new(1, 1.0, 1.0))
    }

    /// The law at these working values: ln α and β for Weibull, the reported values for the other usual laws.
    pub fn at(self, values: &[f64]) -> Result<Distribution> {
        let count = self.unscaled_parameters().len();
        require!(values.len() == count, "the {self} law takes {count} values, not {}", values.len());
        // A bathtub with no burn-in, or no wear, has a factor whose logarithm is −∞.
        let is_usable = |value: &f64| {
            value.is_finite() || (*value < 0.0 && self.is_baseline() && !Self::USUAL.contains(&self))
        };
        let hazard = self.bind(values).filter(|_| values.iter().all(is_usable));
        let hazard = hazard.ok_or_else(|| refusal!("these values do not make a {self} law"))?;
        Ok(Distribution::new(self, values, hazard))
    }
}

impl fmt::Display for Law {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.name())
    }
}

#[cfg(test)]
pub(crate) mod tests;
