//! The cost of replacing parts at a set age, and the best such age.

use serde::Serialize;

use super::PartLaw;
use super::basis::{LawInUse, survival};
use crate::error::{Result, require};
use crate::inference::{Interval, Warning};
use crate::model::lifetime::LifeLikelihood;
use crate::numeric::{log_grid, quantile, sorted};
use crate::planning::pm::{Costs, Optimum};
use crate::planning::replacement::{Search, rates, reliability, run_to_failure};
use crate::study::{Fitted, Request, Study};

const DRAWS: usize = 400;

#[derive(Debug)]
pub struct PlanReplacement {
    pub part: PartLaw,
    pub age: f64,
    /// The time from new over which reliability is given.
    pub mission: f64,
    pub costs: Option<Costs>,
}

/// Rates are per unit of time, in the long run. Intervals are by the delta method.
#[derive(Serialize)]
pub struct Plan {
    pub model: String,
    pub period: f64,
    pub at: f64,
    pub reliability: f64,
    pub reliability_interval: Interval,
    /// Of the parts, those that fail before their planned replacement.
    pub share_failing: f64,
    pub failure_rate: f64,
    pub cost_rate: Option<f64>,
    pub cost_rate_interval: Option<Interval>,
    pub run_to_failure_cost_rate: Option<f64>,
    /// None with no costs, or when there is no finite optimum.
    pub optimum: Option<Optimum>,
    pub warnings: Vec<Warning>,
}

impl Request for PlanReplacement {
    type Answer = Plan;

    fn compute(&self, study: &Study) -> Result<Plan> {
        let &Self { age, mission, costs, .. } = self;
        require!(age > 0.0 && age.is_finite(), "the replacement age must be above 0");
        require!(mission > 0.0 && mission.is_finite(), "the mission time must be above 0");
        require!((mission / age).is_finite(), "the replacement age is too short for this mission time");
        let basis = LawInUse::new(study, &self.part)?;
        let optimum = costs.map(|costs| study.answer(&BestAge(self.part.clone(), costs))).transpose()?;
        let intervals = basis.intervals(|law| {
            let cost = costs.map(|costs| costs.rate(rates(law, &[age])[0]));
            [(-reliability(law, age, mission).ln()).max(0.0)].into_iter().chain(cost).collect()
        });
        let (law, cost) = (&basis.distribution, intervals.get(1).copied());
        Ok(Plan {
            model: self.part.fit.model.to_string(),
            period: age,
            at: mission,
            reliability: reliability(law, age, mission),
            reliability_interval: survival(intervals[0]),
            share_failing: law.share_failed(age),
            failure_rate: rates(law, &[age])[0].failures,
            cost_rate: cost.map(|cost| cost.estimate),
            cost_rate_interval: cost,
            run_to_failure_cost_rate: costs.map(|costs| costs.rate(run_to_failure(law))),
            optimum: optimum.and_then(|optimum| *optimum),
            warnings: basis.warnings(),
        })
    }
}

#[derive(Debug)]
pub struct BestAge(pub PartLaw, pub Costs);

impl Request for BestAge {
    type Answer = Option<Optimum>;

    fn compute(&self, study: &Study) -> Result<Option<Optimum>> {
        let Costs { cm, pm } = self.1;
        require!(
            [cm, pm].iter().all(|cost| (0.0..=1e100).contains(cost)),
            "a cost must be 0 or more, and of a sane size"
        );
        Ok(Search::new(&LawInUse::new(study, &self.0)?.distribution).optimum(self.1))
    }
}

/// The cost rate, with its band, from one replacement age to another.
#[derive(Debug)]
pub struct TraceCost {
    pub part: PartLaw,
    pub costs: Costs,
    pub ages: (f64, f64),
}

impl Request for TraceCost {
    type Answer = Vec<(f64, Interval)>;

    fn compute(&self, study: &Study) -> Result<Self::Answer> {
        let (from, to) = self.ages;
        require!(0.0 < from && from < to && to.is_finite(), "the fitted lives are too extreme to plan for");
        let ages: Vec<f64> = log_grid(from, to, 120).collect();
        let costs = LawInUse::new(study, &self.part)?
            .intervals(|law| rates(law, &ages).into_iter().map(|rates| self.costs.rate(rates)).collect());
        Ok(ages.into_iter().zip(costs).collect())
    }
}

/// How the best age varies over laws drawn from the fit's uncertainty. The delta method cannot say this,
/// since some of those laws have no best age.
#[derive(Debug)]
pub struct SpreadOfBestAge(pub PartLaw, pub Costs);

#[derive(Serialize)]
pub struct Spread {
    /// The 2.5% and 97.5% points; none where that many of the laws have no finite optimum.
    pub lower: Option<f64>,
    pub upper: Option<f64>,
    /// Their Monte Carlo standard errors.
    pub lower_se: Option<f64>,
    pub upper_se: Option<f64>,
    /// The share of the laws with no finite optimum.
    pub share_without: f64,
    pub share_without_se: f64,
    pub draws: usize,
    pub seed: u64,
}

impl Request for SpreadOfBestAge {
    /// None for a law with no uncertainty.
    type Answer = Option<Spread>;

    fn compute(&self, study: &Study) -> Result<Option<Spread>> {
        if study.source().is_none() {
            return Ok(None);
        }
        let searches = study.answer(&SearchDraws(self.0.clone()))?;
        let best = |search: &Search| search.optimum(self.1).map_or(f64::INFINITY, |best| best.setting);
        let (ages, draws) = (sorted(searches.iter().map(best)), searches.len() as f64);
        let error = |share: f64| (share * (1.0 - share) / draws).sqrt();
        let finite = |value: f64| value.is_finite().then_some(value);
        let at = |level: f64| quantile(&ages, level.clamp(0.0, 1.0));
        let error_at = |level: f64| finite(0.5 * (at(level + error(level)) - at(level - error(level))));
        let share_without = ages.iter().filter(|age| age.is_infinite()).count() as f64 / draws;
        Ok((!ages.is_empty()).then(|| Spread {
            lower: finite(at(0.025)),
            upper: finite(at(0.975)),
            lower_se: error_at(0.025),
            upper_se: error_at(0.975),
            share_without,
            share_without_se: error(share_without),
            draws: ages.len(),
            seed: study.seed(),
        }))
    }
}

/// Kept apart from the costs, so that moving a cost repeats no integral.
#[derive(Debug)]
pub(super) struct SearchDraws(pub PartLaw);

impl Request for SearchDraws {
    type Answer = Vec<Search>;

    fn compute(&self, study: &Study) -> Result<Vec<Search>> {
        let Fitted { specification, fit, .. } = &*study.answer(&self.0.fit)?;
        let subject = specification.subject(&self.0.condition)?;
        let count = if fit.sigma_points(1.0).is_empty() { 0 } else { DRAWS };
        // Such a likelihood is far from normal, and most of all where it matters to the best age.
        let likelihood = specification.model.law.is_compound().then(|| LifeLikelihood::of(specification));
        let is_allowed = |values: &Vec<f64>| likelihood.as_ref().is_none_or(|it| fit.allows(it, values));
        let draws = study.replicates(self, count, |random| Some(fit.draw(random)).filter(is_allowed)).made;
        Ok(draws
            .iter()
            .filter_map(|values| {
                Some(Search::new(&specification.distribution(values, subject.traits()).ok()?))
            })
            .collect())
    }
}
