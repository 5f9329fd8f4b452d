//! What is derived from a fitted model of life.

use std::rc::Rc;

use serde::Serialize;

use super::Observe;
use crate::diagnostics::lifetime::{Figure, Life};
use crate::error::Result;
use crate::inference::{Estimate, Fit, Interval, IntervalMethod, Named};
use crate::model::lifetime::{Condition, Law, LifeLikelihood, Specification, Traits};
use crate::study::Study;

/// Profiling the four figures of life takes some thousand passes over the table.
const MOST_ROWS_TO_PROFILE_LIFE: u64 = 5000;

#[derive(Clone, Serialize)]
pub struct Summary {
    /// For Weibull, `eta`: the scale α^(−1/β).
    pub derived: Named<f64>,
    /// With every mode acting. A figure that is never reached is infinite.
    pub life: Life<Interval>,
    /// `Profile`, or `Wald` for the delta method on the log scale.
    pub life_interval: IntervalMethod,
    /// Of the part whose life that is.
    #[serde(skip_serializing_if = "is_empty")]
    pub condition: Condition,
    #[serde(skip_serializing_if = "has_none")]
    pub covariates: Named<Effect>,
}

fn is_empty(condition: &Condition) -> bool {
    *condition == Condition::default()
}

fn has_none(covariates: &Named<Effect>) -> bool {
    covariates.0.is_empty()
}

/// Of a level against the first, or of one unit more of a number.
#[derive(Clone, Copy, Serialize)]
pub struct Effect {
    /// For a level with no failure, the estimate and the upper limit are infinite.
    pub life_ratio: Interval,
    /// Under the Weibull and exponential laws, for which it is the same at every age.
    pub hazard_ratio: Option<Interval>,
}

impl Summary {
    pub(super) fn new(specification: &Rc<Specification>, fit: &Fit) -> Result<Self> {
        let subject = specification.subject(&Condition::default())?;
        let life = by_delta_method(specification, fit, subject.traits(), &Figure::USUAL)?;
        let life = Life::from(std::array::from_fn(|index| life[index]));
        let has_eta = specification.model.law == Law::WEIBULL && specification.model.is_pooled();
        Ok(Self {
            derived: has_eta.then_some(("eta", life.characteristic.estimate)).into_iter().collect(),
            life,
            life_interval: IntervalMethod::Wald,
            condition: subject.condition,
            covariates: effects(specification, fit),
        })
    }

    /// In line with the fit's new intervals. A bootstrap is of the parameters alone.
    pub(super) fn following(
        &self,
        study: &Study,
        specification: &Rc<Specification>,
        fit: &Fit,
    ) -> Result<Self> {
        let mut summary = Self { covariates: effects(specification, fit), ..self.clone() };
        let is_profiled = |(_, estimate): (_, &Estimate)| estimate.interval == Some(IntervalMethod::Profile);
        if study.answer(&Observe)?.simulated_rows() <= MOST_ROWS_TO_PROFILE_LIFE
            && fit.parameters.iter().any(is_profiled)
            && let Some(life) = by_profile(
                specification,
                fit,
                specification.subject(&self.condition)?.traits(),
                &Figure::USUAL,
            )
        {
            summary.life = Life::from(std::array::from_fn(|index| life[index]));
            summary.life_interval = IntervalMethod::Profile;
        }
        Ok(summary)
    }
}

pub(super) fn by_delta_method(
    specification: &Specification,
    fit: &Fit,
    traits: Traits,
    figures: &[Figure],
) -> Result<Vec<Interval>> {
    let fitted = specification.distribution(&fit.values, traits)?;
    Ok(fit.positive_intervals(|values| {
        let moved = specification.distribution(values, traits);
        figures.iter().map(|figure| figure.of(moved.as_ref().unwrap_or(&fitted))).collect()
    }))
}

pub(super) fn by_profile(
    specification: &Rc<Specification>,
    fit: &Fit,
    traits: Traits,
    figures: &[Figure],
) -> Option<Vec<Interval>> {
    let likelihood = LifeLikelihood::of(specification);
    figures.iter().map(|figure| figure.profile(fit, &likelihood, traits)).collect()
}

fn effects(specification: &Rc<Specification>, fit: &Fit) -> Named<Effect> {
    let open = specification.open_coefficients();
    let has_hazard_ratios = [Law::WEIBULL, Law::EXPONENTIAL].contains(&specification.model.law);
    let effect = |position: usize| {
        let name = fit.definitions()[position].name.strip_prefix("log_life:")?;
        if open.contains(&position) {
            let limits = fit.one_sided_interval(&LifeLikelihood::of(specification), position);
            let lower = limits.map_or(0.0, |limits| limits.lower.exp());
            let life_ratio = Interval { estimate: f64::INFINITY, lower, upper: f64::INFINITY };
            return Some((name, Effect { life_ratio, hazard_ratio: None }));
        }
        let &Estimate { estimate, lower, upper, fixed, .. } = fit.estimate(position);
        let [lower, upper] = [(lower, f64::NEG_INFINITY), (upper, f64::INFINITY)]
            .map(|(limit, none)| limit.unwrap_or(if fixed { estimate } else { none }));
        let shape = |values: &[f64]| specification.components[0].shape.map_or(1.0, |shape| values[shape]);
        let hazard_ratio = has_hazard_ratios
            .then(|| fit.positive_intervals(|values| vec![(-shape(values) * values[position]).exp()])[0]);
        Some((name, Effect { life_ratio: Interval { estimate, lower, upper }.map(f64::exp), hazard_ratio }))
    };
    specification.coefficients.clone().filter_map(effect).collect()
}
