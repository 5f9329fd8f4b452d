//! The facts about a lifetime law.

use statrs::function::gamma::ln_gamma;

use super::Landmarks;
use crate::model::hazard::{Family, Scales, Slope};
use crate::model::{Parameter, Scale};
use crate::numeric::Real;

pub struct About {
    /// As a model name.
    pub name: &'static str,
    pub title: &'static str,
    /// In the middle of a sentence.
    pub noun: &'static str,
    /// What the failure rate does with age, as a predicate.
    pub course: &'static str,
    /// The shape that tells wear from early failures, if the law has one.
    pub slope: Option<Slope>,
    pub parameters: fn(&Scales) -> Vec<Parameter>,
    /// From the working values, if it has a closed form.
    pub mean: Option<fn(&[f64]) -> f64>,
    /// For a law that is a scale and at most one shape. Its figures of life then get profile intervals.
    pub scaling: Option<Scaling>,
    /// For a law of several parts, whose likelihood has several peaks.
    pub compound: Option<Compound>,
    /// Reported values that give lives of a few hundred.
    pub example: &'static [f64],
}

#[derive(Clone, Copy)]
pub struct Compound {
    /// The positions of its scales of time.
    pub times: &'static [usize],
    pub delay: Option<Delay>,
    /// Sets the parameters' starts and bounds for a table.
    pub adapt: fn(&mut [Parameter], &Landmarks),
    /// Why a peak at these working values is an artefact, if it is.
    pub objection: fn(&[f64], &Landmarks) -> Option<String>,
}

/// The positions of a time that is added to every life, and of the shape below 1 of which the likelihood is
/// unbounded as that time nears the first failure.
#[derive(Clone, Copy)]
pub struct Delay {
    pub time: usize,
    pub shape: usize,
}

/// The positions of a law's scale and shape among its parameters.
#[derive(Clone, Copy)]
pub struct Scaling {
    pub scale: usize,
    pub form: ScaleForm,
    pub shape: Option<usize>,
}

/// The working value that stands for a scale of time η.
#[derive(Clone, Copy)]
pub enum ScaleForm {
    /// η.
    Time,
    /// ln η.
    LogTime,
    /// 1/η.
    Rate,
    /// ln α, where αt^shape = (t/η)^shape.
    LogFactor,
}

impl Scaling {
    /// The law's working values.
    pub fn values<R: Real>(self, log_scale: R, shape: R) -> Vec<R> {
        let mut values = vec![shape; 1 + usize::from(self.shape.is_some())];
        values[self.scale] = match self.form {
            ScaleForm::Time => log_scale.exp(),
            ScaleForm::LogTime => log_scale,
            ScaleForm::Rate => (-log_scale).exp(),
            ScaleForm::LogFactor => -shape * log_scale,
        };
        values
    }
}

impl About {
    /// Any baseline hazard is a law of lives. More is known of the two classic ones.
    pub fn of_baseline(family: Family) -> Self {
        let hazard = family.about();
        let about = Self {
            name: hazard.name,
            title: hazard.title,
            noun: hazard.name,
            course: if hazard.is_bathtub { "can fall, then rise" } else { "changes steadily with age" },
            slope: None,
            parameters: hazard.parameters,
            mean: None,
            scaling: None,
            compound: None,
            example: hazard.example,
        };
        match family {
            Family::Exponential => Self {
                title: "Exponential",
                course: "is constant",
                mean: Some(|values| 1.0 / values[0]),
                scaling: Some(Scaling { scale: 0, form: ScaleForm::Rate, shape: None }),
                ..about
            },
            Family::Weibull => Self {
                noun: "Weibull",
                course: "is a power of age",
                slope: hazard.slope,
                parameters: weibull_parameters,
                mean: Some(|values| {
                    let (log_alpha, beta) = (values[0], values[1]);
                    (ln_gamma(1.0 + 1.0 / beta) - log_alpha / beta).exp()
                }),
                scaling: Some(Scaling { scale: 0, form: ScaleForm::LogFactor, shape: Some(1) }),
                ..about
            },
            _ => about,
        }
    }
}

/// Lives can be far more alike than gaps between repairs, and with few failures the estimate of the shape is closer
/// to normal in its logarithm.
fn weibull_parameters(scales: &Scales) -> Vec<Parameter> {
    let mut parameters = (Family::Weibull.about().parameters)(scales);
    let beta = &mut parameters[1];
    (beta.scale, beta.bounds) = (Scale::Log { typical: 1.0 }, (0.01, 1000.0));
    parameters
}
