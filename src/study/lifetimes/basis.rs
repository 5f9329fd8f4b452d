//! The law that a plan, a forecast or a simulation rests on: fitted to the study's table, or given in full.

use std::rc::Rc;

use super::FitLaw;
use crate::error::Result;
use crate::inference::{Fit, Interval, Warning};
use crate::model::lifetime::{Distribution, Law};
use crate::study::{Fitted, Study};

pub struct LawInUse {
    law: Law,
    pub distribution: Distribution,
    fitted: Option<Rc<Fitted<Law>>>,
}

impl LawInUse {
    pub fn new(study: &Study, request: &FitLaw) -> Result<Self> {
        let FitLaw { model: law, constraints, .. } = request;
        let fitted = study.source().map(|_| study.answer(request)).transpose()?;
        let distribution = match &fitted {
            Some(fitted) => law.at(&fitted.fit.values)?,
            None => law.at(&constraints.held_values(&law.unscaled_parameters())?)?,
        };
        Ok(Self { law: *law, distribution, fitted })
    }

    /// For positive quantities. Those of a law given in full are exact.
    pub fn intervals(&self, quantities: impl Fn(&Distribution) -> Vec<f64>) -> Result<Vec<Interval>> {
        match &self.fitted {
            Some(fitted) => intervals(self.law, &fitted.fit, quantities),
            None => Ok(quantities(&self.distribution).into_iter().map(Interval::exact).collect()),
        }
    }

    pub fn warnings(&self) -> Vec<Warning> {
        self.fitted.as_ref().map(|fitted| fitted.fit.warnings.clone()).unwrap_or_default()
    }
}

/// Delta-method intervals, on the log scale, for positive quantities of the fitted law.
pub fn intervals(
    law: Law,
    fit: &Fit,
    quantities: impl Fn(&Distribution) -> Vec<f64>,
) -> Result<Vec<Interval>> {
    let fitted = law.at(&fit.values)?;
    Ok(fit.positive_intervals(|values| quantities(law.at(values).as_ref().unwrap_or(&fitted))))
}

/// The survival that goes with a cumulative hazard.
pub fn survival(cumulative_hazard: Interval) -> Interval {
    cumulative_hazard.map(|hazard| (-hazard).exp())
}
