//! Parameters that describe themselves, and the likelihood that every model provides.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::error::{Result, refusal, require};
use crate::numeric::Real;

/// A model joined to its records. Fits, intervals and tests are written against this alone.
pub trait Likelihood: Sized {
    fn parameters(&self) -> &[Parameter];

    /// `values` are working values, in the order of the parameters. An impossible point gives −∞.
    fn log_likelihood<R: Real>(&self, values: &[R]) -> R;

    /// The n of BIC and AICc.
    fn observations(&self) -> usize;

    /// What one evaluation costs, in plain observations.
    fn work(&self) -> usize {
        self.observations()
    }

    /// A far cheaper likelihood with the same parameters and about the same peaks, such as that of a small
    /// part of large records. Starting points are screened on it.
    fn subsample(&self) -> Option<Self> {
        None
    }

    /// Whether it has many small peaks, among which a part of the records is a poor guide.
    fn is_multimodal(&self) -> bool {
        false
    }

    /// Why a peak at these working values is an artefact and not a fit, if it is.
    fn objection(&self, _values: &[f64]) -> Option<String> {
        None
    }
}

/// How a parameter is searched: on a coordinate where a step of 1 is large but sane.
///
/// A parameter's *working value*, which formulas receive, is its reported value, except for `LogFactor`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scale {
    Linear {
        unit: f64,
    },
    /// Positive, and within a factor e⁴⁰ of `typical`.
    Log {
        typical: f64,
    },
    /// At most 1, and stretched near 1, where likelihoods have narrow peaks.
    Share,
    /// A factor such as Weibull's α, which can be too small for a float: its working value is its logarithm.
    LogFactor,
}

const SHARE_POLE: f64 = 1.02;

impl Scale {
    pub fn coordinate(self, working: f64) -> f64 {
        match self {
            Self::Linear { unit } => working / unit,
            Self::Log { typical } => (working / typical).ln(),
            Self::Share => -0.5 * (SHARE_POLE - working).ln(),
            Self::LogFactor => working,
        }
    }

    pub fn working<R: Real>(self, coordinate: R) -> R {
        match self {
            Self::Linear { unit } => coordinate * unit,
            Self::Log { typical } => coordinate.exp() * typical,
            Self::Share => -(coordinate * -2.0).exp() + SHARE_POLE,
            Self::LogFactor => coordinate,
        }
    }
}

/// A positive factor: a constant plus other parameters, each from 0 to 1, with weights.
#[derive(Clone, Debug, PartialEq)]
pub struct Multiplier {
    pub constant: f64,
    pub weights: Vec<(usize, f64)>,
}

impl Multiplier {
    pub fn at<R: Real>(&self, values: &[R]) -> R {
        self.weights.iter().fold(R::from(self.constant), |sum, &(on, weight)| sum + values[on] * weight)
    }

    pub fn greatest(&self) -> f64 {
        self.weights.iter().fold(self.constant, |sum, (_, weight)| sum + weight.max(0.0))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    pub name: String,
    /// In a few words, for someone who is no statistician.
    pub meaning: String,
    pub scale: Scale,
    /// The reported values that are searched, unless the user says otherwise.
    pub bounds: (f64, f64),
    /// The reported values for which the formulas hold.
    pub limits: (f64, f64),
    /// Working values to start from, the most usual first.
    pub starts: Vec<f64>,
    /// Other parameters, with weights, whose working values are added to this one's coordinate. Searching
    /// on ln α + β ln T in place of ln α is how time and covariates are rescaled. Starts include the sum.
    pub centred_on: Vec<(usize, f64)>,
    /// Of its coordinate; included in its starts. If it varies, one bound must be at coordinate 0.
    pub multiplier: Option<Multiplier>,
    /// Raising its coordinate by x multiplies the failure intensity by eˣ.
    pub is_level: bool,
    /// The working value at which the user holds it.
    pub held: Option<f64>,
}

impl Parameter {
    pub fn new(name: &str, meaning: &str, scale: Scale, starts: &[f64]) -> Self {
        let limits = match scale {
            Scale::Linear { .. } => (f64::NEG_INFINITY, f64::INFINITY),
            Scale::Log { .. } | Scale::LogFactor => (0.0, f64::INFINITY),
            Scale::Share => (0.0, 1.0),
        };
        let (name, meaning, starts) = (name.into(), meaning.into(), starts.into());
        Self {
            name,
            meaning,
            scale,
            bounds: limits,
            limits,
            starts,
            centred_on: vec![],
            multiplier: None,
            is_level: false,
            held: None,
        }
    }

    /// A positive parameter, started at these multiples of its typical value.
    pub fn positive(name: &str, meaning: &str, typical: f64, multiples: &[f64]) -> Self {
        let starts: Vec<f64> = multiples.iter().map(|multiple| multiple * typical).collect();
        Self::new(name, meaning, Scale::Log { typical }, &starts)
    }

    pub fn bounds(self, lower: f64, upper: f64) -> Self {
        Self { bounds: (lower, upper), ..self }
    }

    pub fn limits(self, lower: f64, upper: f64) -> Self {
        Self { limits: (lower, upper), ..self }
    }

    pub fn centring_on(mut self, index: usize, weight: f64) -> Self {
        self.centred_on.push((index, weight));
        self
    }

    pub fn level(self) -> Self {
        Self { is_level: true, ..self }
    }

    pub fn multiplier_at(&self, values: &[f64]) -> f64 {
        self.multiplier.as_ref().map_or(1.0, |multiplier| multiplier.at(values))
    }

    pub fn working(&self, reported: f64) -> f64 {
        if self.scale == Scale::LogFactor { reported.ln() } else { reported }
    }

    pub fn reported(&self, working: f64) -> f64 {
        if self.scale == Scale::LogFactor { working.exp() } else { working }
    }

    fn check(&self, value: f64) -> Result<f64> {
        let (name, (lower, upper)) = (&self.name, self.limits);
        require!(value >= lower, "{name} cannot be {value}: it is at least {lower}");
        require!(value <= upper, "{name} cannot be {value}: it is at most {upper}");
        Ok(value)
    }
}

/// The parameters that the user holds or bounds, by name and in reported values.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Constraints {
    pub fix: BTreeMap<String, f64>,
    pub lower: BTreeMap<String, f64>,
    pub upper: BTreeMap<String, f64>,
}

impl Constraints {
    pub fn holding(mut self, name: &str, value: f64) -> Self {
        self.fix.insert(name.into(), value);
        self
    }

    /// Without the entries for parameters that are not in this list.
    pub fn among(&self, parameters: &[Parameter]) -> Self {
        let known = |values: &BTreeMap<String, f64>| {
            let mut values = values.clone();
            values.retain(|name, _| parameters.iter().any(|parameter| parameter.name == *name));
            values
        };
        Self { fix: known(&self.fix), lower: known(&self.lower), upper: known(&self.upper) }
    }

    pub fn apply(&self, parameters: &[Parameter]) -> Result<Vec<Parameter>> {
        let names: Vec<&str> = parameters.iter().map(|parameter| parameter.name.as_str()).collect();
        for name in self.fix.keys().chain(self.lower.keys()).chain(self.upper.keys()) {
            require!(
                names.contains(&name.as_str()),
                "the model has no parameter {name}; it has {}",
                names.join(", ")
            );
        }
        let constrain = |parameter: &Parameter| {
            let name = &parameter.name;
            let given = |values: &BTreeMap<String, f64>| {
                values.get(name).map(|&value| parameter.check(value)).transpose()
            };
            let lower = given(&self.lower)?.unwrap_or(parameter.bounds.0);
            let upper = given(&self.upper)?.unwrap_or(parameter.bounds.1);
            require!(lower <= upper, "the lower bound of {name}, {lower}, is above its upper bound, {upper}");
            let held = given(&self.fix)?.or((lower == upper).then_some(lower));
            let working = held.map(|value| parameter.working(value));
            require!(
                working.is_none_or(f64::is_finite),
                "{name} cannot be held at {}",
                held.unwrap_or_default()
            );
            // Other bounds are sides of the search's box only if the multiplier is constant.
            let multiplier = parameter.multiplier.clone().map(|multiplier| {
                let constant = Multiplier { constant: multiplier.greatest() / 2.0, weights: Vec::new() };
                if (lower, upper) == parameter.bounds { multiplier } else { constant }
            });
            Ok(Parameter {
                bounds: (lower, upper),
                held: working.or(parameter.held),
                multiplier,
                ..parameter.clone()
            })
        };
        parameters.iter().map(constrain).collect()
    }

    /// The working values of a model whose parameters are all held.
    pub fn held_values(&self, parameters: &[Parameter]) -> Result<Vec<f64>> {
        let parameters = self.apply(parameters)?;
        let missing = parameters.iter().filter(|parameter| parameter.held.is_none());
        let missing: Vec<&str> = missing.map(|parameter| parameter.name.as_str()).collect();
        let values: Option<Vec<f64>> = parameters.iter().map(|parameter| parameter.held).collect();
        values.ok_or_else(|| {
            refusal!("with no file, every parameter needs a value (--fix): {}", missing.join(", "))
        })
    }
}
