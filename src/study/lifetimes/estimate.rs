//! The exponential or Weibull law by one of several estimators, with no interval.

use serde::Serialize;

use super::{FitLaw, Observe};
use crate::diagnostics::lifetime::{Life, Line, Response};
use crate::error::{Result, require};
use crate::inference::Named;
use crate::model::lifetime::{Censoring, Law, LifeLikelihood};
use crate::model::{Constraints, Likelihood};
use crate::study::{Request, Study};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum FitMethod {
    Likelihood,
    MedianRanks,
    MedianRanksY,
    LeastSquares,
    Moments,
}

impl FitMethod {
    pub const ALL: [Self; 5] =
        [Self::Likelihood, Self::MedianRanks, Self::MedianRanksY, Self::LeastSquares, Self::Moments];

    pub fn title(self) -> &'static str {
        match self {
            Self::Likelihood => "maximum likelihood",
            Self::MedianRanks => "median-rank regression on X",
            Self::MedianRanksY => "median-rank regression on Y",
            Self::LeastSquares => "least squares",
            Self::Moments => "moments",
        }
    }
}

#[derive(Debug)]
pub struct EstimateBy {
    pub law: Law,
    pub method: FitMethod,
    /// Of the Weibull law, where it is held.
    pub shape: Option<f64>,
}

#[derive(Serialize)]
pub struct Estimated {
    pub model: &'static str,
    pub method: FitMethod,
    pub log_likelihood: f64,
    pub parameters: Named<Point>,
    pub derived: Named<f64>,
    pub life: Life<Point>,
    #[serde(skip)]
    pub shape: f64,
}

/// An estimate under the same key as one with an interval.
#[derive(Clone, Copy, Serialize)]
pub struct Point {
    pub estimate: f64,
}

impl Request for EstimateBy {
    type Answer = Estimated;

    fn compute(&self, study: &Study) -> Result<Estimated> {
        let (&Self { law, method, .. }, lifetimes) = (self, study.lifetimes()?);
        let values = self.values(study)?;
        let likelihood = LifeLikelihood::new(law, lifetimes);
        let parameters = likelihood.parameters().iter().zip(&values);
        let life = Life::from(Life::of(&law.at(&values)?).into_array().map(|estimate| Point { estimate }));
        Ok(Estimated {
            model: law.name(),
            method,
            log_likelihood: likelihood.log_likelihood(&values),
            parameters: parameters
                .map(|(parameter, &value)| (&parameter.name, Point { estimate: parameter.reported(value) }))
                .collect(),
            derived: (law == Law::WEIBULL)
                .then_some(("eta", life.characteristic.estimate))
                .into_iter()
                .collect(),
            life,
            shape: values.get(1).copied().unwrap_or(1.0),
        })
    }
}

impl EstimateBy {
    fn values(&self, study: &Study) -> Result<Vec<f64>> {
        let (&Self { law, method, shape }, lifetimes) = (self, study.lifetimes()?);
        let constraints =
            shape.map_or_else(Constraints::default, |shape| Constraints::default().holding("beta", shape));
        if method == FitMethod::Likelihood {
            return Ok(study.answer(&FitLaw::under(law.into(), constraints))?.fit.values.clone());
        }
        let (tally, title, is_weibull) = (study.answer(&Observe)?, method.title(), law == Law::WEIBULL);
        require!(
            is_weibull || law == Law::EXPONENTIAL,
            "only the exponential and Weibull laws are fitted by {title}"
        );
        constraints.apply(&law.unscaled_parameters())?;
        require!(tally.failures > 0, "no part has failed, so there is nothing to fit a law to");
        require!(
            tally.censoring.is_plain(),
            "a fit by {title} needs exact failure times of parts watched from new"
        );
        let shape = if is_weibull { shape } else { Some(1.0) };
        require!(
            tally.failure_times > 1 || shape.is_some(),
            "a fit by {title} needs failures at two different times"
        );
        let Line { log_scale, shape } = match method {
            FitMethod::MedianRanks => Line::by_median_ranks(lifetimes, Response::Age, shape),
            FitMethod::MedianRanksY => Line::by_median_ranks(lifetimes, Response::Rank, shape),
            FitMethod::Likelihood | FitMethod::LeastSquares => Line::by_least_squares(lifetimes, shape),
            FitMethod::Moments => {
                require!(
                    tally.censoring == Censoring::None,
                    "a fit by moments needs every part to have failed, and this table is censored"
                );
                if !is_weibull {
                    return Ok(vec![tally.parts as f64 / tally.exposure]);
                }
                require!(shape.is_none(), "a fit by moments cannot hold the shape");
                Line::by_moments(lifetimes)
            }
        };
        Ok(if is_weibull { vec![-shape * log_scale, shape] } else { vec![(-log_scale).exp()] })
    }
}
