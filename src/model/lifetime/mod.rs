//! Laws of the life of a part that is not repaired: any baseline hazard, the log-normal and the gamma.

mod anchored;
mod distribution;
mod gamma;
mod likelihood;
mod log_normal;
mod rounding;
mod scheme;
pub mod special;

use std::fmt;

pub use anchored::Anchored;
pub use distribution::Distribution;
pub use likelihood::LifeLikelihood;
pub use rounding::Rounding;
pub use scheme::{Censoring, Scheme, Tally, pooled};

use super::hazard::{Family, Hazard, Scales, Slope};
use super::name::Words;
use super::{Parameter, Scale};
use crate::error::{Result, refusal, require};
use crate::numeric::Real;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Law {
    Baseline(Family),
    LogNormal,
    Gamma,
}

impl Law {
    pub const EXPONENTIAL: Self = Self::Baseline(Family::Exponential);
    pub const WEIBULL: Self = Self::Baseline(Family::Weibull);

    /// The laws that are ranked.
    pub const USUAL: [Self; 4] = [Self::EXPONENTIAL, Self::WEIBULL, Self::LogNormal, Self::Gamma];

    /// The usual laws first.
    pub fn all() -> impl Iterator<Item = Self> {
        let baselines = Family::ALL.iter().map(|&family| Self::Baseline(family));
        Self::USUAL.into_iter().chain(baselines.filter(|law| !Self::USUAL.contains(law)))
    }

    pub fn parse(name: &str) -> Result<Self> {
        let Words { family, settings } = Words::parse(name)?;
        let law = Self::all().find(|law| law.name() == family).ok_or_else(|| {
            let names: Vec<&str> = Self::all().map(Self::name).collect();
            refusal!("there is no lifetime law \"{family}\"; there are {}", names.join(", "))
        })?;
        match settings.first() {
            Some((word, _)) => Err(refusal!(
                "parts in a table of lifetimes are not maintained, so the model is a law alone, with no \"{word}\""
            )),
            None => Ok(law),
        }
    }

    /// As a model name.
    pub fn name(self) -> &'static str {
        match self {
            Self::Baseline(family) => family.about().name,
            Self::LogNormal => "lognormal",
            Self::Gamma => "gamma",
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::EXPONENTIAL => "Exponential",
            Self::Baseline(family) => family.about().title,
            Self::LogNormal => "Log-normal",
            Self::Gamma => "Gamma",
        }
    }

    /// In the middle of a sentence.
    pub fn noun(self) -> &'static str {
        match self {
            Self::WEIBULL => "Weibull",
            Self::LogNormal => "log-normal",
            _ => self.name(),
        }
    }

    /// What the failure rate does with age, as a predicate.
    pub fn course(self) -> &'static str {
        match self {
            Self::EXPONENTIAL => "is constant",
            Self::WEIBULL => "is a power of age",
            Self::LogNormal => "rises, then falls",
            Self::Gamma => "levels off with age",
            Self::Baseline(family) if family.about().is_bathtub => "can fall, then rise",
            Self::Baseline(_) => "changes steadily with age",
        }
    }

    /// The shape that tells wear from early failures, if the law has one.
    pub fn slope(self) -> Option<Slope> {
        match self {
            Self::WEIBULL => Family::Weibull.about().slope,
            Self::Gamma => Some(Slope { parameter: "shape", flat_at: 1.0 }),
            Self::Baseline(_) | Self::LogNormal => None,
        }
    }

    pub fn parameters(self, scales: &Scales) -> Vec<Parameter> {
        match self {
            Self::WEIBULL => {
                // Lives can be far more alike than gaps between repairs, and with few failures the
                // estimate of the shape is closer to normal in its logarithm.
                let mut parameters = (Family::Weibull.about().parameters)(scales);
                (parameters[1].scale, parameters[1].bounds) = (Scale::Log { typical: 1.0 }, (0.01, 1000.0));
                parameters
            }
            Self::Baseline(family) => (family.about().parameters)(scales),
            Self::LogNormal => log_normal::parameters(scales),
            Self::Gamma => gamma::parameters(scales),
        }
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
        let is_usable = |value: &f64| value.is_finite() || (*value < 0.0 && !Self::USUAL.contains(&self));
        let hazard = self.bind(values).filter(|_| values.iter().all(is_usable));
        let hazard = hazard.ok_or_else(|| refusal!("these values do not make a {self} law"))?;
        Ok(Distribution::new(self, values, hazard))
    }

    fn bind<R: Real>(self, values: &[R]) -> Option<Box<dyn Hazard<R>>> {
        match self {
            Self::EXPONENTIAL if values[0].value() <= 0.0 => None,
            Self::Baseline(family) => family.bind(values),
            Self::LogNormal => Some(Box::new(log_normal::bind(values)?)),
            Self::Gamma => Some(Box::new(gamma::bind(values)?)),
        }
    }
}

impl fmt::Display for Law {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.name())
    }
}

#[cfg(test)]
pub(crate) mod tests;
