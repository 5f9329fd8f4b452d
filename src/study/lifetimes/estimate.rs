//! The exponential or Weibull law by one of three estimators, with no interval.

use serde::Serialize;

use super::{FitLaw, Observe};
use crate::diagnostics::lifetime::{Estimator, Life, Line};
use crate::error::{Result, require};
use crate::inference::Named;
use crate::model::Likelihood;
use crate::model::lifetime::{Censoring, Law, LifeLikelihood};
use crate::study::{Request, Study};

#[derive(Debug)]
pub struct EstimateBy(pub Law, pub Estimator);

#[derive(Serialize)]
pub struct Estimated {
    pub model: &'static str,
    pub method: Estimator,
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
        let (&Self(law, method), lifetimes) = (self, study.lifetimes()?);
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
        let (&Self(law, method), lifetimes) = (self, study.lifetimes()?);
        if method == Estimator::Likelihood {
            return Ok(study.answer(&FitLaw::new(law))?.fit.values.clone());
        }
        let (tally, title, is_weibull) = (study.answer(&Observe)?.tally, method.title(), law == Law::WEIBULL);
        require!(
            is_weibull || law == Law::EXPONENTIAL,
            "only the exponential and Weibull laws are fitted by {title}"
        );
        require!(tally.failures > 0, "no part has failed, so there is nothing to fit a law to");
        require!(
            tally.failure_times > 1 || !is_weibull,
            "a fit by {title} needs failures at two different times"
        );
        require!(
            method != Estimator::Moments || tally.censoring == Censoring::None,
            "a fit by moments needs every part to have failed, and this table is censored"
        );
        let weibull = |Line { log_scale, shape }| vec![-shape * log_scale, shape];
        Ok(match (method == Estimator::Moments, is_weibull) {
            (true, true) => weibull(Line::by_moments(lifetimes)),
            (true, false) => vec![tally.parts as f64 / tally.exposure],
            (false, true) => weibull(Line::by_least_squares(lifetimes, None)),
            (false, false) => vec![(-Line::by_least_squares(lifetimes, Some(1.0)).log_scale).exp()],
        })
    }
}
