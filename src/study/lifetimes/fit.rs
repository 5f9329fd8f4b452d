//! Models of life, as a family.

use std::rc::Rc;

use super::{Choices, MOST_SIMULATED_ROWS, Observe, Summary, check, choice};
use crate::error::{Result, require};
use crate::inference::{Fit, IntervalMethod};
use crate::model::lifetime::{LifeLikelihood, LifeModel, Row, Scheme, Specification, Watches};
use crate::model::{Constraints, Likelihood};
use crate::numeric::Random;
use crate::records::Lifetimes;
use crate::study::{CheckModel, FitRequest, Fitted, ModelFamily, Request, Study, Tests};

pub type FitLaw = FitRequest<LifeModel>;

impl ModelFamily for LifeModel {
    type Records = Lifetimes;
    type Specification = Rc<Specification>;
    type Summary = Summary;
    type Sample = Vec<Row>;
    type Evidence = check::Evidence;
    type Choices = Choices;

    const LOST_SAMPLES: &str = "tables had too few failures";

    fn records(study: &Study) -> Result<&Lifetimes> {
        study.lifetimes()
    }

    fn lay_out(&self, lifetimes: &Lifetimes, _: &Constraints) -> Result<Rc<Specification>> {
        Specification::new(self, lifetimes).map(Rc::new)
    }

    fn likelihood<'a>(specification: &'a Rc<Specification>, _: &'a Lifetimes) -> impl Likelihood + 'a {
        LifeLikelihood::of(specification)
    }

    fn search(study: &Study, request: &FitLaw, specification: &Rc<Specification>) -> Result<Fit> {
        let (likelihood, tally) = (LifeLikelihood::of(specification), *study.answer(&Observe)?);
        let FitLaw { model, constraints, .. } = request;
        let parameters = constraints.apply(likelihood.parameters())?;
        let free = parameters.iter().filter(|parameter| parameter.held.is_none()).count();
        require!(tally.failures > 0 || free == 0, "no part has failed, so there is nothing to fit a law to");
        require!(
            free < 2 || tally.failure_times > 1 || tally.last_failure < tally.oldest,
            "every failure is at one age and no part has outlived it, so the likelihood is unbounded and the \
             spread of lives is unknown; hold the shape at a known value, or use the exponential law"
        );
        let fit = Fit::new(&likelihood, constraints)?;
        if model.law.is_scalable() && !(model.is_pooled() && tally.censoring.is_plain()) {
            require_estimates(&fit, specification, constraints)?;
        }
        let in_order = model.law.reordered(&fit.values).filter(|_| !request.is_constrained());
        match in_order.and_then(|values| Fit::from_values(&likelihood, constraints, &values)) {
            Some(mut reordered) => {
                (reordered.starts, reordered.starts_agreeing) = (fit.starts, fit.starts_agreeing);
                Ok(reordered)
            }
            None => Ok(fit),
        }
    }

    fn summarise(&self, _: &Study, specification: &Rc<Specification>, fit: &Fit) -> Result<Summary> {
        Summary::new(specification, fit)
    }

    fn resampler<'a>(
        Fitted { specification, fit, .. }: &'a Fitted<Self>,
        lifetimes: &'a Lifetimes,
    ) -> impl Fn(&mut Random) -> Option<(Vec<Row>, Vec<f64>)> + 'a {
        let is_plain = specification.rows.iter().all(|row| row.entry == 0.0 && !row.is_interval());
        let scheme = (is_plain && specification.model.is_pooled()).then(|| Scheme::like(lifetimes));
        let watches = Watches::like(specification, None);
        move |random| {
            let rows = match &scheme {
                Some(scheme) => {
                    Row::all(&scheme.simulate(&specification.model.law.at(&fit.values).ok()?, random)?)
                }
                None => watches.simulate(&fit.values, random)?,
            };
            let likelihood = LifeLikelihood::of_rows(specification, &rows);
            Some((rows, fit.refit(&likelihood).filter(|_| likelihood.observations() > 0)?.0))
        }
    }

    fn needs_wald(study: &Study, _: &Fitted<Self>, _: Option<IntervalMethod>) -> Result<bool> {
        Ok(study.answer(&Observe)?.simulated_rows() > MOST_SIMULATED_ROWS)
    }

    fn follow_intervals(study: &Study, fitted: &mut Fitted<Self>) -> Result<()> {
        fitted.summary = fitted.summary.following(study, &fitted.specification, &fitted.fit)?;
        Ok(())
    }

    fn check(
        study: &Study,
        request: &CheckModel<Self>,
        fitted: &Fitted<Self>,
    ) -> Result<(Tests, check::Evidence)> {
        check::run(study, request, fitted)
    }

    fn wanted(study: &Study, choices: &Choices) -> Result<FitLaw> {
        let model = choices.model.as_deref().map_or_else(|| Self::usual(study, choices), Self::parse)?;
        if choices.constraints == Constraints::default() {
            return Ok(FitLaw::new(model));
        }
        let constraints = choices.constraints.among(&study.answer(&ListParameters(model.clone()))?);
        Ok(FitLaw::under(model, constraints))
    }

    fn usual(study: &Study, _: &Choices) -> Result<Self> {
        choice::lead(study)
    }
}

#[derive(Debug)]
struct ListParameters(LifeModel);

impl Request for ListParameters {
    type Answer = Vec<crate::model::Parameter>;

    fn compute(&self, study: &Study) -> Result<Self::Answer> {
        Ok(Specification::new(&self.0, study.lifetimes()?)?.parameters)
    }
}

/// A parameter with no standard error adds nothing to any interval, which would then look far too sure. Only the
/// life ratio of a group with no failure may lack one: no figure is given for that group.
fn require_estimates(fit: &Fit, specification: &Specification, constraints: &Constraints) -> Result<()> {
    let open = specification.open_coefficients();
    for (position, parameter) in fit.definitions().iter().enumerate() {
        let (estimate, name) = (fit.estimate(position), &parameter.name);
        let is_bounded = constraints.lower.contains_key(name) || constraints.upper.contains_key(name);
        require!(
            estimate.se.is_some()
                || estimate.fixed
                || (is_bounded && estimate.at_bound)
                || open.contains(&position),
            "these records cannot tell the {} ({name})",
            parameter.meaning
        );
    }
    Ok(())
}
