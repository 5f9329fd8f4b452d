//! Models of competing risks, as a family.

use serde::Serialize;

use super::{Choices, Rank, check};
use crate::error::{Refusal, Result, refusal, require};
use crate::inference::{Effort, Fit, IntervalMethod, Warning};
use crate::model::effect::gaps;
use crate::model::risks::{RiskModel, Specification};
use crate::model::{Constraints, Likelihood, Parameter};
use crate::numeric::Random;
use crate::records::{EventLog, Maintenance, Unit};
use crate::study::events::{self, Behaviour, FAILURES_PER_PARAMETER};
use crate::study::{CheckModel, Doubt, FitRequest, Fitted, ModelFamily, Study, Tests};

/// Past this, a model with an integral in each gap would keep the user waiting for its profiles.
const MOST_WORK_FOR_PROFILE: usize = 4000;

pub type FitModel = FitRequest<RiskModel>;

#[derive(Clone, Serialize)]
pub struct Summary {
    #[serde(flatten)]
    pub base: events::Summary,
    pub assumes: Vec<&'static str>,
}

impl ModelFamily for RiskModel {
    type Records = EventLog;
    type Specification = Specification;
    type Summary = Summary;
    type Sample = Vec<Unit>;
    type Evidence = check::Evidence;
    type Choices = Choices;

    const LOST_SAMPLES: &str = "fleets ran away or could not be fitted";

    fn records(study: &Study) -> Result<&EventLog> {
        study.events()
    }

    fn lay_out(&self, log: &EventLog, constraints: &Constraints) -> Result<Specification> {
        Specification::new(self, log, constraints)
    }

    fn likelihood<'a>(specification: &'a Specification, log: &'a EventLog) -> impl Likelihood + 'a {
        specification.likelihood(log.units())
    }

    fn search(study: &Study, request: &FitModel, specification: &Specification) -> Result<Fit> {
        let (log, constraints) = (study.events()?, &request.constraints);
        let is_all_held =
            constraints.apply(&specification.parameters)?.iter().all(|each| each.held.is_some());
        for name in specification.parameters.iter().filter(|each| each.held.is_some()).map(|each| &each.name)
        {
            require!(
                !constraints.lower.contains_key(name) && !constraints.upper.contains_key(name),
                "{name} is never estimated, so it takes no bounds: hold it at the value you want"
            );
        }
        for (kind, name) in [(Maintenance::Cm, "failure (CM)"), (Maintenance::Pm, "PM")] {
            require!(is_all_held || log.count(kind) > 0, "the log has no {name}, so no risks compete in it");
        }
        specification.admit(log.units())?;
        let fit = Fit::new(&Self::likelihood(specification, log), constraints)
            .map_err(|it| with_empty_gap(it, log))?;
        Ok(at_ridge_end(specification, log, constraints, &fit).unwrap_or(fit))
    }

    fn summarise(&self, _: &Study, specification: &Specification, fit: &Fit) -> Result<Summary> {
        let base = events::Summary::new(&specification.layout, &specification.design, fit, false);
        Ok(Summary { base, assumes: self.assumptions() })
    }

    fn resampler<'a>(
        fitted: &'a Fitted<Self>,
        log: &'a EventLog,
    ) -> impl Fn(&mut Random) -> Option<(Vec<Unit>, Vec<f64>)> + 'a {
        move |random| {
            let units = fitted.simulate_like(log, random)?;
            let likelihood = fitted.specification.likelihood(&units);
            // On a lattice each fleet sets its own bounds, so the first fit's will not do.
            let values = if fitted.request.model.has_lattice() {
                Fit::with_effort(&likelihood, &fitted.request.constraints, Effort::Quick).ok()?.values
            } else {
                fitted.fit.refit(&likelihood)?.0
            };
            Some((units, values))
        }
    }

    fn needs_wald(study: &Study, fitted: &Fitted<Self>, asked: Option<IntervalMethod>) -> Result<bool> {
        Ok(asked.is_none()
            && fitted.specification.likelihood(study.events()?.units()).work() > MOST_WORK_FOR_PROFILE)
    }

    fn check(
        study: &Study,
        request: &CheckModel<Self>,
        fitted: &Fitted<Self>,
    ) -> Result<(Tests, check::Evidence)> {
        check::run(study, request, fitted)
    }

    fn wanted(study: &Study, choices: &Choices) -> Result<FitModel> {
        let model = choices.model.as_deref().map_or_else(|| Self::usual(study, choices), Self::parse)?;
        let parameters = model.lay_out(study.events()?, &choices.constraints)?.parameters;
        Ok(FitModel::under(model, choices.constraints.among(&parameters)))
    }

    fn usual(study: &Study, _: &Choices) -> Result<Self> {
        Ok(study.answer(&Rank)?.best()?.key.clone())
    }
}

impl Fitted<RiskModel> {
    pub fn behaviour(&self) -> Behaviour {
        Behaviour::new(&self.specification.layout, &self.fit, &[Maintenance::Cm, Maintenance::Pm])
    }

    pub fn doubts(&self) -> Vec<Doubt> {
        let count = self.fit.observations;
        let is_few = count < FAILURES_PER_PARAMETER * self.fit.free_parameters;
        Doubt::of_fit(&self.fit)
            .into_iter()
            .chain(is_few.then_some(Doubt::FewMaintenances { count }))
            .collect()
    }

    /// A fleet watched as this one was; `None` if its maintenances run away.
    pub(super) fn simulate_like(&self, log: &EventLog, random: &mut Random) -> Option<Vec<Unit>> {
        let room = 1000 + 20 * self.fit.observations;
        self.specification.simulate_like(&self.fit.values, log.units(), room, random).ok()
    }
}

/// The fit at the end of a ridge along which the search has stalled, if it is higher there.
fn at_ridge_end(
    specification: &Specification,
    log: &EventLog,
    constraints: &Constraints,
    stalled: &Fit,
) -> Option<Fit> {
    let (index, end) = specification.ridge_end().filter(|_| !stalled.converged)?;
    let Parameter { name, bounds, held, .. } = &stalled.definitions()[index];
    if held.is_some() || !(bounds.0..=bounds.1).contains(&end) {
        return None;
    }
    let mut fit =
        Fit::new(&specification.likelihood(log.units()), &constraints.clone().holding(name, end)).ok()?;
    fit.count_as_estimated(1);
    let estimate = &mut fit.parameters.0[index].1;
    (estimate.fixed, estimate.at_bound) = (false, true);
    let clause = format!("is on its bound, {end}, and the other intervals take it as known");
    fit.warnings.push(Warning::about(&stalled.definitions()[index], clause));
    (fit.converged && fit.log_likelihood > stalled.log_likelihood - 1e-6).then_some(fit)
}

/// Under most of these models a gap of no length has a density of 0 or infinity.
fn with_empty_gap(refusal: Refusal, log: &EventLog) -> Refusal {
    let mut all = log.units().iter().flat_map(|unit| gaps(unit).map(move |gap| (unit.name(), gap)));
    all.find(|(_, gap)| gap.closed_by.is_some() && gap.to == 0.0).map_or(refusal.clone(), |(unit, gap)| {
        refusal!(
            "{refusal}; unit {unit} has a gap of no length at {}, which this model cannot explain",
            gap.origin
        )
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::present::testing::open;

    #[test]
    fn an_alert_at_the_last_moment_is_fitted_on_its_bound() {
        for seed in 0..12 {
            // PM come so much later than failures that no p below 1 can explain them.
            let (mut random, mut time, mut file) =
                (Random::stream(seed, 0), 0.0, "unit,time,event\n".to_owned());
            for (kind, stages) in [("CM", 1), ("PM", 8)].repeat(40) {
                time += (0..stages).map(|_| random.exponential()).sum::<f64>();
                file += &format!("A,{time},{kind}\n");
            }
            let request = FitModel::new(RiskModel::parse("exponential risks=alert-delay").unwrap());
            let fitted = open(Some(&file)).answer(&request).unwrap();
            let (fit, p) = (&fitted.fit, fitted.fit.parameters.get("p").unwrap());
            assert!(
                fit.converged && fit.free_parameters == 3 && p.at_bound && p.estimate > 0.9999,
                "{fit:?}"
            );
        }
    }
}
