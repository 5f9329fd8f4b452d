//! The fit of one model to a log of events.

use serde::Serialize;

use super::staged;
use crate::error::{Refusal, Result, refusal, require};
use crate::inference::{Fit, Interval, IntervalMethod, Named};
use crate::model::Constraints;
use crate::model::effect::gaps;
use crate::model::events::{EventModel, Specification, Watch};
use crate::model::hazard::Family;
use crate::numeric::Random;
use crate::records::{EventLog, Maintenance, Unit};
use crate::study::{Request, Study};

/// With Wald intervals.
#[derive(Clone, Debug, PartialEq)]
pub struct FitModel {
    pub model: EventModel,
    pub constraints: Constraints,
    /// By the staged search of the three-period model, in place of the full one.
    pub staged: bool,
}

#[derive(Clone, Serialize)]
pub struct Fitted {
    pub model: String,
    #[serde(flatten)]
    pub fit: Fit,
    /// `eta`, Weibull's scale α^(−1/β), and `t_j`, the end of a bathtub's burn-in.
    pub derived: Named<f64>,
    pub covariates: Named<CovariateEffect>,
    #[serde(skip)]
    pub specification: Specification,
}

#[derive(Clone, Copy, Serialize)]
pub struct CovariateEffect {
    /// exp(coef): the factor on the failure rate.
    pub hazard_ratio: Interval,
    /// exp(−coef/β), for Weibull: the factor on the characteristic life (Logé et al., equation 1).
    pub life_ratio: Option<Interval>,
}

impl FitModel {
    pub fn new(model: impl Into<EventModel>) -> Self {
        Self { model: model.into(), constraints: Constraints::default(), staged: false }
    }
}

impl Request for FitModel {
    type Answer = Fitted;

    fn compute(&self, study: &Study) -> Result<Fitted> {
        let log = study.events()?;
        let specification = Specification::new(&self.model, log)?;
        require!(
            log.count(Maintenance::Cm) > 0 || self.constraints.held_values(&specification.parameters).is_ok(),
            "the log has no failure (CM), so there is nothing to fit a model to"
        );
        let fit = if self.staged {
            staged::search(study, &specification, &self.constraints)
        } else {
            Fit::new(&specification.likelihood(log.units()), &self.constraints)
        };
        // A faulty constraint is the user's to mend first; ties matter only once the search has run.
        self.constraints.apply(&specification.parameters)?;
        let fit = fit.map_err(|refusal| blaming_ties(refusal, log))?;
        Ok(Fitted::new(specification, fit))
    }
}

/// A failure with no delay after a renewal has an intensity of 0 or infinity under most hazards.
fn blaming_ties(refusal: Refusal, log: &EventLog) -> Refusal {
    let tie = |unit: &Unit| {
        Some((unit.name().to_owned(), gaps(unit).find(|gap| gap.is_failure() && gap.to == 0.0)?.origin))
    };
    match log.units().iter().find_map(tie) {
        Some((unit, time)) => {
            refusal!("{refusal}; unit {unit} has tied failures at {time}, which a renewal cannot explain")
        }
        None => refusal,
    }
}

impl Fitted {
    pub(super) fn new(specification: Specification, fit: Fit) -> Self {
        let is_weibull = specification.model.ageing.family == Family::Weibull;
        let early_end = specification.law(&fit.values).ok().and_then(|law| law.ageing.hazard.early_end());
        let derived =
            [("eta", is_weibull.then(|| (-fit.values[0] / fit.values[1]).exp())), ("t_j", early_end)];
        let effect = |index: usize| {
            let ratios = fit.positive_intervals(|values| {
                let life = is_weibull.then(|| (-values[index] / values[1]).exp());
                [values[index].exp()].into_iter().chain(life).collect()
            });
            CovariateEffect { hazard_ratio: ratios[0], life_ratio: ratios.get(1).copied() }
        };
        let covariates = specification.design.covariates.iter().zip(specification.first_coefficient()..);
        Self {
            model: specification.model.to_string(),
            derived: derived.into_iter().filter_map(|(name, value)| Some((name, value?))).collect(),
            covariates: covariates.map(|(covariate, index)| (covariate.name(), effect(index))).collect(),
            fit,
            specification,
        }
    }

    /// Draws a fleet watched and maintained like this one from the fit, and fits the model to it again.
    pub(super) fn resample(&self, log: &EventLog, random: &mut Random) -> Option<(Vec<Unit>, Vec<f64>)> {
        let watches: Vec<Watch> = log.units().iter().map(Watch::like).collect();
        let room = 1000 + 20 * log.units().iter().map(|unit| unit.events().len()).sum::<usize>();
        let units = self.specification.simulate(&self.fit.values, &watches, room, random).ok()?;
        let (values, _) = self.fit.refit(&self.specification.likelihood(&units))?;
        Some((units, values))
    }
}

/// A fit with intervals of the chosen method.
#[derive(Debug)]
pub struct WithIntervals(pub FitModel, pub Option<IntervalMethod>);

impl Request for WithIntervals {
    type Answer = Fitted;

    fn compute(&self, study: &Study) -> Result<Fitted> {
        let (log, fitted) = (study.events()?, study.answer(&self.0)?);
        let likelihood = fitted.specification.likelihood(log.units());
        let refit = |_: &Fit, random: &mut Random| Some(fitted.resample(log, random)?.1);
        Ok(Fitted {
            fit: study.with_intervals(self, fitted.fit.clone(), &likelihood, self.1, refit),
            ..(*fitted).clone()
        })
    }
}
