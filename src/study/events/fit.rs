//! Models of a log's failures, as a family.

use serde::Serialize;

use super::{Choices, Choose, check};
use crate::error::{Refusal, Result, refusal, require};
use crate::inference::{Fit, Interval, Named, staged};
use crate::model::effect::{AgeingLayout, gaps};
use crate::model::events::{Covariate, Design, EventModel, Shift, Specification, UnitLaw, Watch};
use crate::model::hazard::Family;
use crate::model::{Block, Constraints, Likelihood};
use crate::numeric::{Meter, Random, Z_95};
use crate::records::{EventLog, Maintenance, Unit};
use crate::study::{CheckModel, FitRequest, Fitted, ModelFamily, Request, Study, Tests};

pub type FitModel = FitRequest<EventModel>;

#[derive(Clone, Serialize)]
pub struct Summary {
    /// `eta`, Weibull's scale α^(−1/β), and `t_j`, the end of a bathtub's burn-in.
    pub derived: Named<f64>,
    /// In the order of the design.
    pub covariates: Named<CovariateEffect>,
    /// Under `units=unlike`: each unit's own factor, and its 95% limits at the fitted values.
    pub multipliers: Named<f64>,
    pub multiplier_intervals: Named<Interval>,
}

#[derive(Clone, Copy, Serialize)]
pub struct CovariateEffect {
    /// exp(coef): the factor on the failure rate.
    pub hazard_ratio: Interval,
    /// exp(−coef/β), for Weibull: the factor on the characteristic life (Logé et al., equation 1).
    pub life_ratio: Option<Interval>,
}

impl CovariateEffect {
    pub fn is_clear(&self) -> bool {
        self.hazard_ratio.lower > 1.0 || self.hazard_ratio.upper < 1.0
    }
}

impl Summary {
    /// `is_of_failures`: the hazard is that of failures alone, so a factor on it is also one on the life.
    pub(in crate::study) fn new(
        layout: &AgeingLayout,
        design: &Design,
        fit: &Fit,
        is_of_failures: bool,
    ) -> Self {
        let is_weibull = layout.model.family == Family::Weibull;
        let shape = fit.index_of("beta").filter(|_| is_weibull);
        let on_life = |values: &[f64], index: usize| Some((-values[index] / values[shape?]).exp());
        let eta = fit.index_of("alpha").and_then(|level| on_life(&fit.values, level));
        let early_end = layout.bind(&fit.values).and_then(|ageing| ageing.hazard.early_end());
        let effect = |covariate: &Covariate| {
            let index = fit.index_of(&format!("coef:{}", covariate.name()))?;
            let ratios = fit.positive_intervals(|values| {
                let life = on_life(values, index).filter(|_| is_of_failures);
                [values[index].exp()].into_iter().chain(life).collect()
            });
            Some((
                covariate.name(),
                CovariateEffect { hazard_ratio: ratios[0], life_ratio: ratios.get(1).copied() },
            ))
        };
        let derived =
            [("eta", eta), ("t_j", early_end)].into_iter().filter_map(|(name, value)| Some((name, value?)));
        Self {
            derived: derived.collect(),
            covariates: design.covariates.iter().filter_map(effect).collect(),
            multipliers: Named::default(),
            multiplier_intervals: Named::default(),
        }
    }
}

impl ModelFamily for EventModel {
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

    fn lay_out(&self, log: &EventLog, _: &Constraints) -> Result<Specification> {
        Specification::new(self, log)
    }

    fn likelihood<'a>(specification: &'a Specification, log: &'a EventLog) -> impl Likelihood + 'a {
        specification.likelihood(log.units())
    }

    fn search(study: &Study, request: &FitModel, specification: &Specification) -> Result<Fit> {
        let (log, constraints) = (study.events()?, &request.constraints);
        require!(
            log.count(Maintenance::Cm) > 0 || constraints.held_values(&specification.parameters).is_ok(),
            "the log has no failure (CM), so there is nothing to fit a model to"
        );
        // A faulty constraint is the user's to mend first; ties matter only once the search has run.
        constraints.apply(&specification.parameters)?;
        let fit = if request.staged {
            staged::search(log, specification, constraints, &|done, all| {
                study.progress("Trying change points", done, all)
            })
        } else {
            in_two_steps(study, request, specification)
                .map_or_else(|| Fit::new(&Self::likelihood(specification, log), constraints), Ok)
        };
        let mut fit = fit.map_err(|refusal| blaming_ties(refusal, log))?;
        // The date of a step is chosen from the same records.
        fit.count_as_estimated(usize::from(request.model.extras.shift == Some(Shift::Step)));
        Ok(fit)
    }

    fn summarise(&self, study: &Study, specification: &Specification, fit: &Fit) -> Result<Summary> {
        let mut summary = Summary::new(&specification.layout, &specification.design, fit, true);
        let likelihood = specification.likelihood(study.events()?.units());
        for ((_, effect), index) in summary.covariates.0.iter_mut().zip(specification.coefficients()) {
            if let Some(limits) = fit.one_sided_interval(&likelihood, index) {
                *effect = CovariateEffect { hazard_ratio: limits.map(f64::exp), life_ratio: None };
            }
        }
        if self.extras.unlike_units {
            let (law, units) = (specification.law(&fit.values)?, study.events()?.units().iter().enumerate());
            let factor = |(row, unit): (usize, &Unit)| {
                (unit.name().to_owned(), own_factor(&specification.member(&law, row), unit))
            };
            summary.multiplier_intervals = units.map(factor).collect();
            summary.multipliers =
                summary.multiplier_intervals.iter().map(|(name, it)| (name, it.estimate)).collect();
        }
        Ok(summary)
    }

    fn resampler<'a>(
        fitted: &'a Fitted<Self>,
        log: &'a EventLog,
    ) -> impl Fn(&mut Random) -> Option<(Vec<Unit>, Vec<f64>)> + 'a {
        let watches: Vec<Watch> = log.units().iter().map(Watch::like).collect();
        let room = 1000 + 20 * log.units().iter().map(|unit| unit.events().len()).sum::<usize>();
        move |random| {
            let units = fitted.specification.simulate(&fitted.fit.values, &watches, room, random).ok()?;
            let (values, _) = fitted.fit.refit(&fitted.specification.likelihood(&units))?;
            Some((units, values))
        }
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
        let constraints = choices.constraints.among(&Specification::new(&model, study.events()?)?.parameters);
        Ok(FitModel { staged: choices.staged && staged::applies_to(&model), model, constraints })
    }

    fn usual(study: &Study, _: &Choices) -> Result<Self> {
        Ok(study.answer(&Choose)?.leader.clone())
    }
}

/// The cost of a search grows with the square of the free parameters. So on a log of some size, the ageing is searched
/// with all else held as under a constant rate, and one climb then frees everything.
fn in_two_steps(study: &Study, request: &FitModel, specification: &Specification) -> Option<Fit> {
    const MANY_FAILURES: usize = 200;
    let (log, model) = (study.events().ok()?, &request.model);
    let has_extras = model.extras.learns_from_failures() || model.extras.has_calendar();
    if !has_extras || model.ageing.family == Family::Exponential || log.count(Maintenance::Cm) < MANY_FAILURES
    {
        return None;
    }
    let mut held = request.constraints.clone();
    // To hold a single parameter saves less than the fit that gives its value costs.
    let others = [Block::Coefficients, Block::UnlikeUnits, Block::Repeats, Block::Calendar];
    if others.into_iter().flat_map(|block| specification.layout.blocks.range(block)).count() > 1 {
        let steady = study.answer(&FitModel::new(model.without_ageing())).ok()?;
        for (name, found) in steady.fit.parameters.iter().skip(steady.specification.hazard().len()) {
            held.fix.entry(name.into()).or_insert(found.estimate);
        }
    }
    let likelihood = specification.likelihood(log.units());
    let meter = Meter::start();
    let climb = |values: &[f64]| Fit::from_values(&likelihood, &request.constraints, values);
    let first = Fit::new(&likelihood, &held).ok()?;
    let fit = if held == request.constraints { first } else { climb(&first.values)? };
    let other = across_the_ridge(specification, &fit).and_then(|start| climb(&start));
    let mut best =
        other.filter(|other| other.converged && other.log_likelihood > fit.log_likelihood).unwrap_or(fit);
    best.search_seconds = meter.seconds();
    Some(best)
}

/// A steep fall that maintenance hardly undoes and a mild one that it largely does can each be a peak, and the first
/// step, which holds so much, may choose the lower. This is a start near the one that the fit is not on.
fn across_the_ridge(specification: &Specification, fit: &Fit) -> Option<Vec<f64>> {
    const SLIGHT: f64 = 0.07;
    const LARGE: f64 = 0.6;
    let of_repair = specification.layout.efficiency(Maintenance::Cm)?;
    if !falls(specification.model.ageing.family, fit) {
        return None;
    }
    let other = if fit.values[of_repair] < (SLIGHT + LARGE) / 2.0 { LARGE } else { SLIGHT };
    let mut start = fit.values.clone();
    for index in [Some(of_repair), specification.layout.efficiency(Maintenance::Pm)].into_iter().flatten() {
        start[index] = other;
    }
    Some(start)
}

/// Whether the hazard falls with age, at the estimates.
pub(super) fn falls(family: Family, fit: &Fit) -> bool {
    family.about().slope.is_some_and(|slope| {
        fit.parameters.get(slope.parameter).is_some_and(|it| it.estimate < slope.flat_at)
    })
}

/// Given its failures, a unit's factor has a gamma law. Its limits are by Wilson and Hilferty's cube.
fn own_factor(law: &UnitLaw<f64>, unit: &Unit) -> Interval {
    let (past, variance) = (law.follow(unit, |_, _| {}), law.unit_variance());
    let spread = (9.0 * (variance.unwrap_or(0.0).recip() + past.own_failures)).recip();
    let estimate = past.factor(variance);
    let [lower, upper] =
        [-Z_95, Z_95].map(|z| estimate * (1.0 - spread + z * spread.sqrt()).max(0.0).powi(3));
    Interval { estimate, lower, upper }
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

/// See [`Fit::reach`].
#[derive(Debug)]
pub struct Reach(pub FitModel);

impl Request for Reach {
    type Answer = f64;

    fn compute(&self, study: &Study) -> Result<f64> {
        let fitted = study.answer(&self.0)?;
        Ok(fitted.fit.reach(&fitted.specification.likelihood(study.events()?.units())))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::present::testing::blocking;

    #[test]
    fn only_a_falling_hazard_is_climbed_again_from_the_other_kind_of_efficiency() {
        let study = blocking(Some(include_str!("../../../samples/pumps.csv")));
        let other_start = |shape: f64, efficiency: f64| {
            let held = Constraints::default().holding("beta", shape).holding("rho_cm", efficiency);
            let request = FitModel::under(EventModel::parse("weibull cm=arainf pm=arainf").unwrap(), held);
            let Fitted { specification, fit, .. } = &*study.answer(&request).unwrap();
            across_the_ridge(specification, fit).map(|start| start[2..].to_vec())
        };
        assert_eq!(other_start(0.5, 0.05), Some(vec![0.6, 0.6]));
        assert_eq!(other_start(0.5, 0.9), Some(vec![0.07, 0.07]));
        assert_eq!(other_start(2.0, 0.05), None);
    }
}
