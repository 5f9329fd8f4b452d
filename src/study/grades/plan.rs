//! The what-if on the period and on the grade at which parts are replaced.
//!
//! A plan is put together from smaller requests, so that a new period leaves most of it remembered.

use serde::Serialize;

use super::FitGrades;
use crate::error::{Result, require};
use crate::inference::Interval;
use crate::numeric::{log_grid, round};
use crate::planning::grades::Rule;
use crate::planning::inspection::{Cheapest, Costs};
use crate::study::inspections::check_age;
use crate::study::{Request, Study};

const MOST_LOOKS: f64 = 5000.0;

#[derive(Debug)]
pub struct Plan {
    pub fit: FitGrades,
    pub chosen: Rule,
    pub today: Option<Rule>,
    pub service_life: f64,
    pub costs: Option<Costs>,
}

#[derive(Serialize)]
pub struct Planned {
    pub model: String,
    pub service_life: f64,
    #[serde(flatten)]
    pub chosen: RuleResult,
    pub current: Option<RuleResult>,
    pub never: RuleResult,
    /// `None` without costs.
    pub optimum: Option<Optimum>,
}

/// Rates are for each position, per unit of time, in the long run.
#[derive(Clone, Serialize)]
pub struct RuleResult {
    #[serde(skip)]
    pub rule: Rule,
    /// `None` is never, or a wait for each grade.
    pub period: Option<f64>,
    pub waits: Vec<f64>,
    pub replace_at: Option<String>,
    /// Over the service life, under a fixed period or none.
    pub reliability: Option<f64>,
    pub reliability_interval: Option<Interval>,
    pub failure_rate: Interval,
    pub replacement_rate: f64,
    pub look_rate: f64,
    pub cost_rate: Option<f64>,
    pub cost_rate_interval: Option<Interval>,
}

#[derive(Clone, Serialize)]
pub struct Optimum {
    /// Over every grade at which parts could be replaced.
    #[serde(flatten)]
    pub cheapest: Cheapest,
    /// That period, to two digits, with its grade.
    pub fixed: Option<RuleResult>,
    /// The cheapest rule with a wait of its own for each accepted grade.
    pub own_waits: Option<RuleResult>,
}

impl Request for Plan {
    type Answer = Planned;

    fn compute(&self, study: &Study) -> Result<Planned> {
        let Self { ref fit, service_life, costs, .. } = *self;
        check_age(service_life)?;
        costs.map_or(Ok(()), Costs::check)?;
        let result = |rule: &Rule| Ok((*study.answer(&Evaluate { fit, rule, service_life, costs })?).clone());
        let optimum = |costs: Costs| {
            let (cheapest, fixed, own_waits) = &*study.answer(&FindCheapest(fit, costs))?;
            let [fixed, own_waits] = [fixed, own_waits].map(|rule| rule.as_ref().map(result).transpose());
            Ok(Optimum { cheapest: *cheapest, fixed: fixed?, own_waits: own_waits? })
        };
        Ok(Planned {
            model: fit.model.to_string(),
            service_life,
            chosen: result(&self.chosen)?,
            current: self.today.as_ref().map(result).transpose()?,
            never: result(&Rule::NEVER)?,
            optimum: costs.map(optimum).transpose()?,
        })
    }
}

#[derive(Debug)]
struct Evaluate<'a> {
    fit: &'a FitGrades,
    rule: &'a Rule,
    service_life: f64,
    costs: Option<Costs>,
}

impl Request for Evaluate<'_> {
    type Answer = RuleResult;

    fn compute(&self, study: &Study) -> Result<RuleResult> {
        let (Self { rule, service_life, costs, .. }, fitted) = (self, study.answer(self.fit)?);
        let (fit, is_sane) = (&fitted.fit, |wait: &f64| (1e-12..=1e15).contains(wait));
        require!(rule.0.iter().all(is_sane), "an inspection period must be from 1e-12 to 1e15");
        let period = rule.0.first().copied().filter(|first| rule.0.iter().all(|wait| wait == first));
        let is_followed = period.map_or(rule.0.is_empty(), |period| service_life / period <= MOST_LOOKS);
        let reliability =
            |values: &[f64]| fitted.fleet(values).reliability(period, rule.rejected(), *service_life);
        let reliability = is_followed.then(|| fit.probability_intervals(|it| vec![reliability(it)])[0]);
        let rates = fit.positive_intervals(|values| {
            let outcome = fitted.fleet(values).outcome(rule);
            [outcome.failures].into_iter().chain(costs.map(|costs| outcome.cost(costs))).collect()
        });
        let outcome = fitted.fleet(&fit.values).outcome(rule);
        Ok(RuleResult {
            rule: Rule::clone(rule),
            period,
            waits: rule.0.clone(),
            replace_at: (rule.rejected() > 0).then(|| fitted.summary.grades[rule.rejected()].clone()),
            reliability: reliability.map(|interval| interval.estimate),
            reliability_interval: reliability,
            failure_rate: rates[0],
            replacement_rate: outcome.replacements,
            look_rate: outcome.looks,
            cost_rate: rates.get(1).map(|cost| cost.estimate),
            cost_rate_interval: rates.get(1).copied(),
        })
    }
}

#[derive(Debug)]
struct FindCheapest<'a>(&'a FitGrades, Costs);

impl Request for FindCheapest<'_> {
    /// With the rule of that period, and the cheapest one whose waits differ.
    type Answer = (Cheapest, Option<Rule>, Option<Rule>);

    fn compute(&self, study: &Study) -> Result<Self::Answer> {
        let (fitted, costs) = (study.answer(self.0)?, self.1);
        let fleet = fitted.fleet(&fitted.fit.values);
        let cost = |rule: &Rule| fleet.outcome(rule).cost(costs);
        let (mut best, mut rules) = (Cheapest::Never, Vec::new());
        for rejected in 1..fleet.ladder.failed() {
            match fleet.cheapest_period(rejected, costs) {
                Cheapest::Continuous => return Ok((Cheapest::Continuous, None, None)),
                Cheapest::Never => {}
                found @ Cheapest::Every { period, cost_rate } => {
                    if !matches!(best, Cheapest::Every { cost_rate: least, .. } if least <= cost_rate) {
                        best = found;
                        rules = vec![Rule::fixed(round(period, 2), rejected)];
                    } else if rules.len() == 1 {
                        // Closer looks at the worst grade may make it safe to wait for one grade more.
                        rules.push(Rule::fixed(period, rejected));
                    }
                }
            }
        }
        let rounded = |rule: Rule| Rule(rule.0.into_iter().map(|wait| round(wait, 2)).collect());
        let graded = rules.iter().filter(|rule| rule.rejected() > 1);
        let graded = graded.map(|rule| rounded(fleet.with_own_waits(rule.clone(), costs)));
        let own_waits = graded.min_by(|a, b| cost(a).total_cmp(&cost(b)));
        let own_waits = own_waits.filter(|rule| rules.first().is_some_and(|fixed| cost(rule) < cost(fixed)));
        Ok((best, rules.into_iter().next(), own_waits))
    }
}

/// For each grade at which parts could be replaced, the cost per unit of time against the period.
#[derive(Debug)]
pub struct CostCurves<'a>(pub &'a FitGrades, pub Costs);

impl Request for CostCurves<'_> {
    type Answer = Vec<(usize, Vec<(f64, f64)>)>;

    fn compute(&self, study: &Study) -> Result<Self::Answer> {
        let fitted = study.answer(self.0)?;
        let fleet = fitted.fleet(&fitted.fit.values);
        let periods = log_grid(fleet.mean_life() / 400.0, fleet.mean_life(), 40);
        let curve = |rejected: usize| {
            let point = |period: f64| (period, fleet.outcome(&Rule::fixed(period, rejected)).cost(self.1));
            (rejected, periods.clone().map(point).collect())
        };
        Ok((1..fleet.ladder.failed()).map(curve).collect())
    }
}
