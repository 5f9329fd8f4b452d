//! The law that a plan, a forecast or a simulation rests on: fitted to the study's table, or given in full.

use std::rc::Rc;

use super::FitLaw;
use crate::error::{Result, require};
use crate::inference::{Interval, Warning};
use crate::model::lifetime::{Condition, Distribution, LifeModel, Subject};
use crate::study::{Fitted, Study};

/// A fit, and the part of which it is asked.
#[derive(Clone, Debug, PartialEq)]
pub struct PartLaw {
    pub fit: FitLaw,
    pub condition: Condition,
}

impl From<FitLaw> for PartLaw {
    fn from(fit: FitLaw) -> Self {
        Self { fit, condition: Condition::default() }
    }
}

impl PartLaw {
    /// From a command's pairs of header and value, each of which must be of a column of the model.
    pub fn of_profile(study: &Study, fit: FitLaw, profile: &[(String, String)]) -> Result<Self> {
        let mut condition = Condition::default();
        for (name, value) in profile {
            let columns = fit.model.structure.columns();
            require!(columns.contains(&name.as_str()), "the model has no covariate or group {name}");
            let fitted = study.answer(&fit)?;
            if fitted
                .specification
                .columns
                .iter()
                .any(|column| column.name == *name && column.levels().is_empty())
            {
                let number = value.parse().unwrap_or(f64::NAN);
                require!(number.is_finite(), "{name} takes a number, not \"{value}\"");
                condition.numbers.insert(name.clone(), number);
            } else {
                condition.levels.insert(name.clone(), value.clone());
            }
        }
        Ok(Self { fit, condition })
    }
}

pub struct LawInUse {
    pub distribution: Distribution,
    pub subject: Subject,
    fitted: Option<Rc<Fitted<LifeModel>>>,
}

impl LawInUse {
    pub fn new(study: &Study, PartLaw { fit, condition }: &PartLaw) -> Result<Self> {
        if study.source().is_none() {
            require!(fit.model.is_pooled(), "covariates, groups and modes need a table of lifetimes");
            let law = fit.model.law;
            let distribution = law.at(&fit.constraints.held_values(&law.unscaled_parameters())?)?;
            return Ok(Self { distribution, subject: Subject::default(), fitted: None });
        }
        let fitted = study.answer(fit)?;
        let subject = fitted.specification.subject(condition)?;
        let distribution = fitted.specification.distribution(&fitted.fit.values, subject.traits())?;
        Ok(Self { distribution, subject, fitted: Some(fitted) })
    }

    /// Delta-method intervals, on the log scale, for positive quantities. Those of a law given in full are exact.
    pub fn intervals(&self, quantities: impl Fn(&Distribution) -> Vec<f64>) -> Vec<Interval> {
        let Some(fitted) = &self.fitted else {
            return quantities(&self.distribution).into_iter().map(Interval::exact).collect();
        };
        fitted.fit.positive_intervals(|values| {
            let moved = fitted.specification.distribution(values, self.subject.traits());
            quantities(moved.as_ref().unwrap_or(&self.distribution))
        })
    }

    pub fn warnings(&self) -> Vec<Warning> {
        self.fitted.as_ref().map(|fitted| fitted.fit.warnings.clone()).unwrap_or_default()
    }
}

/// The survival that goes with a cumulative hazard.
pub fn survival(cumulative_hazard: Interval) -> Interval {
    cumulative_hazard.map(|hazard| (-hazard).exp())
}
