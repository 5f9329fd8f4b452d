//! The fit of one model of competing risks.

use serde::Serialize;

use crate::error::{Refusal, Result, refusal, require};
use crate::inference::{Effort, Fit, IntervalMethod, Named};
use crate::model::effect::gaps;
use crate::model::hazard::Family;
use crate::model::risks::{AlertDelayMoments, RiskModel, Specification, alert_delay_moments};
use crate::model::{self, Constraints, Parameter};
use crate::numeric::Random;
use crate::records::{EventLog, Maintenance, Unit};
use crate::study::events::{self, CovariateEffect};
use crate::study::{Request, Study};

/// Past this, a model with an integral in each gap would keep the user waiting for its profiles.
const MOST_WORK_FOR_PROFILE: usize = 4000;

/// With Wald intervals.
#[derive(Clone, Debug, PartialEq)]
pub struct FitModel {
    pub model: RiskModel,
    pub constraints: Constraints,
}

#[derive(Clone, Serialize)]
pub struct Fitted {
    /// The whole fit, in the form of one with planned PM, whose parameters this model's begin with.
    #[serde(flatten)]
    pub base: events::Fitted,
    pub assumes: Vec<&'static str>,
    #[serde(skip)]
    pub specification: Specification,
    #[serde(skip)]
    constraints: Constraints,
}

impl From<RiskModel> for FitModel {
    fn from(model: RiskModel) -> Self {
        Self { model, constraints: Constraints::default() }
    }
}

impl Request for FitModel {
    type Answer = Fitted;

    fn compute(&self, study: &Study) -> Result<Fitted> {
        let (log, constraints) = (study.events()?, &self.constraints);
        let specification = Specification::new(&self.model, log, constraints)?;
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
        let fit = Fit::new(&specification.likelihood(log.units()), constraints)
            .map(|fit| at_ridge_end(&specification, log, constraints, &fit).unwrap_or(fit));
        Ok(Fitted {
            base: summary(&specification, fit.map_err(|refusal| with_empty_gap(refusal, log))?, log)?,
            assumes: self.model.assumptions(),
            specification,
            constraints: constraints.clone(),
        })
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
    fit.warnings.push(format!("{name} is on its bound, {end}, and the other intervals take it as known"));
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

fn summary(specification: &Specification, fit: Fit, log: &EventLog) -> Result<events::Fitted> {
    let base = model::events::Specification::new(specification.model.base(), log)?;
    let mut derived = Named::default();
    if base.model.ageing.family == Family::Weibull {
        derived.0.push(("eta".into(), (-fit.values[0] / fit.values[1]).exp()));
    }
    let early_end = base.layout.bind(&fit.values).and_then(|ageing| ageing.hazard.early_end());
    derived.0.extend(early_end.map(|age| ("t_j".into(), age)));
    let coefficients = base.first_coefficient()..base.parameters.len();
    let ratios =
        fit.positive_intervals(|values| values[coefficients.clone()].iter().map(|x| x.exp()).collect());
    let effects = ratios.into_iter().map(|hazard_ratio| CovariateEffect { hazard_ratio, life_ratio: None });
    let covariates = base.design.covariates.iter().map(|covariate| covariate.name()).zip(effects).collect();
    Ok(events::Fitted {
        model: specification.model.to_string(),
        fit,
        derived,
        covariates,
        specification: base,
    })
}

impl Fitted {
    pub fn fit(&self) -> &Fit {
        &self.base.fit
    }

    /// A fleet watched as this one was; `None` if its maintenances run away.
    pub(super) fn simulate_like(&self, log: &EventLog, random: &mut Random) -> Option<Vec<Unit>> {
        let room = 1000 + 20 * self.fit().observations;
        self.specification.simulate_like(&self.fit().values, log.units(), room, random).ok()
    }

    /// Such a fleet, and the working values of the model fitted to it.
    pub(super) fn resample(&self, log: &EventLog, random: &mut Random) -> Option<(Vec<Unit>, Vec<f64>)> {
        let units = self.simulate_like(log, random)?;
        let likelihood = self.specification.likelihood(&units);
        // On a lattice each fleet sets its own bounds, so the first fit's will not do.
        let values = if self.specification.model.has_lattice() {
            Fit::with_effort(&likelihood, &self.constraints, Effort::Quick).ok()?.values
        } else {
            self.fit().refit(&likelihood)?.0
        };
        Some((units, values))
    }
}

/// A fit with intervals of the chosen method.
#[derive(Debug)]
pub struct WithIntervals(pub FitModel, pub Option<IntervalMethod>);

impl Request for WithIntervals {
    type Answer = Fitted;

    fn compute(&self, study: &Study) -> Result<Fitted> {
        let log = study.events()?;
        let plain = study.answer(&self.0)?;
        let likelihood = plain.specification.likelihood(log.units());
        let method = self.1.or((likelihood.work() > MOST_WORK_FOR_PROFILE).then_some(IntervalMethod::Wald));
        let mut fitted = Fitted::clone(&plain);
        fitted.base.fit = study.with_intervals(self, fitted.base.fit, &likelihood, method, |_, random| {
            plain.resample(log, random).map(|(_, values)| values)
        });
        Ok(fitted)
    }
}

#[derive(Debug)]
pub struct FitByMoments(pub FitModel);

#[derive(Serialize)]
pub struct MomentFit {
    pub model: String,
    pub method: &'static str,
    pub parameters: Named<MomentEstimate>,
    pub warnings: Vec<String>,
}

#[derive(Serialize)]
pub struct MomentEstimate {
    pub estimate: f64,
    pub at_bound: bool,
}

impl Request for FitByMoments {
    type Answer = MomentFit;

    fn compute(&self, study: &Study) -> Result<MomentFit> {
        const MODEL: &str = "exponential cm=agan pm=agan risks=alert-delay";
        let model = self.0.model.to_string();
        require!(
            [MODEL, "exponential risks=alert-delay"].contains(&model.as_str()),
            "the method of moments is for the model \"{MODEL}\" alone"
        );
        require!(
            self.0.constraints == Constraints::default(),
            "the method of moments holds and bounds nothing"
        );
        let AlertDelayMoments { lambda, p, mu } = alert_delay_moments(study.events()?.units())?;
        let warning = match p {
            0.0 => Some("gaps before a PM are no longer than those before a failure, so p is set to 0"),
            1.0 => Some("gaps before a PM are so long that p is set to 1, and mu has no finite estimate"),
            _ => None,
        };
        let estimates =
            [("lambda", lambda, false), ("p", p, warning.is_some()), ("mu", mu, mu.is_infinite())];
        let estimates =
            estimates.map(|(name, estimate, at_bound)| (name, MomentEstimate { estimate, at_bound }));
        Ok(MomentFit {
            model,
            method: "moments",
            parameters: estimates.into_iter().collect(),
            warnings: warning.into_iter().map(String::from).collect(),
        })
    }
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
            let request = FitModel::from(RiskModel::parse("exponential risks=alert-delay").unwrap());
            let fitted = open(Some(&file)).answer(&request).unwrap();
            let (fit, p) = (fitted.fit(), &fitted.fit().parameters.0[1].1);
            assert!(
                fit.converged && fit.free_parameters == 3 && p.at_bound && p.estimate > 0.9999,
                "{fit:?}"
            );
        }
    }
}
