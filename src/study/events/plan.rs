//! Plans for PM: the outcome of a policy, and the best setting of each kind of policy.

use std::rc::Rc;

use serde::Serialize;

use super::{Scenario, Setup};
use crate::error::{Result, refusal, require};
use crate::inference::{Interval, Warning};
use crate::numeric::{Random, variance, within};
use crate::planning::pm::{CostBasis, Costs, Curve, Optimum, Planner, Policy, Rates, Trigger};
use crate::study::budget::{self, BRIEF, LONG, Limit, Quota, SLIGHT};
use crate::study::replicates::Draws;
use crate::study::{Request, Study};

/// The simulated lives behind each job of a plan. The Plan step has one curve over the period with its sides, two over
/// thresholds, up to four single policies, and rough ones for each rival model and each kind of PM.
const CURVE: Quota = Quota { most: 300, enough: 75, budget: LONG };
const SIDES: Quota = Quota { most: 24, enough: 6, budget: LONG };
const THRESHOLD_CURVE: Quota = Quota { most: 100, enough: 25, budget: BRIEF };
const POLICY: Quota = Quota { most: 2000, enough: 500, budget: BRIEF };
const ROUGH_CURVE: Quota = Quota { most: 24, enough: 6, budget: SLIGHT };
const ROUGH_POLICY: Quota = Quota { most: 300, enough: 75, budget: SLIGHT };
const FEWEST_PATHS: usize = 2;

const TOO_LONG: &str = "a unit would fail too many times in one life for its costs to be followed: check the values \
    given, or take a shorter service life";

/// The failures, the PM and the length of one simulated life.
type Path = [f64; 3];

struct Outcomes {
    rates: Vec<Rates>,
    /// Those of each simulated life; none where there are closed forms.
    paths: Vec<Vec<Path>>,
    /// How many lives the budget allows, if they are not enough.
    few_lives: Option<usize>,
}

/// A scenario, and the time over which its costs are counted.
#[derive(Clone, Debug)]
pub struct Planning {
    pub scenario: Scenario,
    pub basis: CostBasis,
    /// For a comparison that needs few simulated lives.
    pub is_rough: bool,
}

impl Planning {
    /// In the long run if wear settles under PM, and under no PM too where that is to be compared.
    pub fn new(study: &Study, scenario: Scenario, service_life: f64, compares_no_pm: bool) -> Result<Self> {
        require!(service_life > 0.0, "the service life must be above 0");
        let setup = study.answer(&scenario)?;
        let is_steady = setup.plan(&setup.values, |planner| {
            planner.is_steady(true) && (!compares_no_pm || planner.is_steady(false))
        })?;
        Ok(Self {
            scenario,
            is_rough: false,
            basis: if is_steady { CostBasis::LongRun } else { CostBasis::ServiceLife(service_life) },
        })
    }

    /// The rates under each policy for each set of values, all from the same random numbers.
    fn rates(
        &self,
        study: &Study,
        job: &impl std::fmt::Debug,
        (sets, policies): (&[&Vec<f64>], &[Policy]),
        quota: Quota,
    ) -> Result<Outcomes> {
        let setup = study.answer(&self.scenario)?;
        let mut exact = Vec::new();
        for values in sets {
            setup.plan(values, |planner| {
                exact.extend(policies.iter().map(|&policy| planner.closed_form(policy, self.basis)))
            })?;
        }
        if let Some(exact) = exact.iter().copied().collect() {
            return Ok(Outcomes { rates: exact, paths: Vec::new(), few_lives: None });
        }
        let draw = |random: &mut Random| {
            let paths = |planner: &Planner| planner.paths(policies, self.basis, random);
            within(budget::of_draw(sets.len()), || {
                sets.iter().flat_map(|values| setup.plan(values, paths).unwrap_or_default()).collect()
            })
        };
        let made = |count: usize| {
            let draws = study.replicates_within::<Vec<Path>>(
                job,
                count,
                Limit::new(quota.budget, FEWEST_PATHS),
                draw,
            );
            require!(draws.lost == 0, "{TOO_LONG}");
            Ok(draws)
        };
        made(FEWEST_PATHS)?;
        // A life that is slow to simulate holds many failures, and so has little noise.
        let count = study.cost_of_draw(job, draw).draws(quota).max(FEWEST_PATHS);
        let Draws { made: paths, planned, .. } = made(count)?;
        let rates = |index: usize| Rates::of_paths(paths.iter().map(|life| &life[index][..]));
        let rates = (0..exact.len()).map(rates).collect();
        Ok(Outcomes { rates, paths, few_lives: (planned < quota.enough).then_some(planned) })
    }
}

#[derive(Debug)]
pub struct Evaluate(pub Planning, pub Policy);

#[derive(Clone, Copy)]
pub struct PolicyRates {
    pub rates: Rates,
    /// The Monte Carlo standard error of the failure rate; none for a closed form.
    pub failures_se: Option<f64>,
}

impl Request for Evaluate {
    /// `None` where wear never settles under this policy, though the basis is the long run.
    type Answer = Option<PolicyRates>;

    fn compute(&self, study: &Study) -> Result<Self::Answer> {
        let (Self(planning, policy), setup) = (self, study.answer(&self.0.scenario)?);
        if let (Policy::When(Trigger::Period, period), CostBasis::ServiceLife(end)) =
            (*policy, planning.basis)
        {
            require!(end / period <= 10_000.0, "that period gives more than 10,000 PM in the service life");
        }
        require!(!matches!(*policy, Policy::When(_, ..=0.0)), "the period must be above 0");
        if planning.basis == CostBasis::LongRun
            && !setup.plan(&setup.values, |planner| planner.is_steady(*policy != Policy::Never))?
        {
            return Ok(None);
        }
        let Outcomes { rates, paths, .. } = planning.rates(
            study,
            self,
            (&[&setup.values], &[*policy]),
            if planning.is_rough { ROUGH_POLICY } else { POLICY },
        )?;
        let each: Vec<f64> = paths.iter().flatten().map(|[failures, _, length]| failures / length).collect();
        Ok(Some(PolicyRates {
            rates: rates[0],
            failures_se: (!each.is_empty()).then(|| (variance(&each) / each.len() as f64).sqrt()),
        }))
    }
}

#[derive(Debug)]
pub struct TraceCurve(pub Planning, pub Trigger);

impl TraceCurve {
    fn curves(
        &self,
        study: &Study,
        job: &impl std::fmt::Debug,
        sets: &[&Vec<f64>],
        quota: Quota,
    ) -> Result<Vec<Curve>> {
        let (Self(planning, trigger), setup) = (self, study.answer(&self.0.scenario)?);
        require!(
            *trigger == Trigger::Period || !setup.specification.model.ageing.is_hidden(),
            "under this model nobody sees a unit's virtual age or failure rate"
        );
        let search = || setup.plan(&setup.values, |planner| planner.settings(*trigger, planning.basis));
        let settings = within(budget::of_draw(1), search).ok_or_else(|| refusal!("{TOO_LONG}"))??;
        require!(!settings.is_empty(), "the failure rate does not rise");
        let policies: Vec<Policy> = settings.iter().map(|&setting| Policy::When(*trigger, setting)).collect();
        let Outcomes { rates, few_lives, .. } = planning.rates(study, job, (sets, &policies), quota)?;
        Ok(rates
            .chunks(settings.len())
            .map(|rates| Curve { settings: settings.clone(), rates: rates.into(), few_lives })
            .collect())
    }
}

impl Request for TraceCurve {
    type Answer = Curve;

    fn compute(&self, study: &Study) -> Result<Curve> {
        let quota = match self.1 {
            _ if self.0.is_rough => ROUGH_CURVE,
            Trigger::Period => CURVE,
            Trigger::VirtualAge | Trigger::Intensity => THRESHOLD_CURVE,
        };
        Ok(self.curves(study, self, &[&study.answer(&self.0.scenario)?.values], quota)?.remove(0))
    }
}

/// The curve over the period, a standard error to each side along each axis of the fit's uncertainty.
#[derive(Debug)]
pub struct TraceSides(pub Planning);

pub struct Sides {
    curves: Vec<Curve>,
    reach: f64,
}

impl Request for TraceSides {
    type Answer = Sides;

    fn compute(&self, study: &Study) -> Result<Sides> {
        let setup = study.answer(&self.0.scenario)?;
        let sets: Vec<&Vec<f64>> = setup.sides.iter().flatten().collect();
        Ok(Sides {
            curves: TraceCurve(self.0.clone(), Trigger::Period).curves(study, self, &sets, SIDES)?,
            reach: setup.reach,
        })
    }
}

impl Sides {
    /// The 95% interval of a positive quantity of the curve; `None` with no uncertainty to carry.
    pub fn interval(&self, estimate: f64, quantity: impl Fn(&Curve) -> f64) -> Option<Interval> {
        (!self.curves.is_empty()).then(|| {
            Interval::of_sigma_points(
                estimate,
                self.reach,
                self.curves.chunks(2).map(|pair| (quantity(&pair[0]), quantity(&pair[1]))),
            )
        })
    }

    /// Open above if, within a standard error, there may be no best period at all.
    pub fn best_period(&self, estimate: f64, costs: Costs) -> Option<Interval> {
        self.interval(estimate, |curve| {
            curve.optimum(costs, None).map_or(f64::INFINITY, |optimum| optimum.setting)
        })
    }
}

/// The chance of no failure from new to each of these rising times.
#[derive(Debug)]
pub struct Survive(pub Scenario, pub Policy, pub Vec<f64>);

impl Request for Survive {
    type Answer = Vec<Interval>;

    fn compute(&self, study: &Study) -> Result<Self::Answer> {
        let Self(scenario, policy, times) = self;
        require!(!matches!(*policy, Policy::When(_, ..=0.0)), "the period must be above 0");
        let setup: Rc<Setup> = study.answer(scenario)?;
        let hazards = |values: &Vec<f64>| -> Result<Vec<f64>> {
            let chances = setup.plan(values, |planner| planner.reliability(*policy, times))?;
            Ok(chances
                .ok_or_else(|| refusal!("that period gives too many PM to follow"))?
                .into_iter()
                .map(|chance| -chance.ln())
                .collect())
        };
        let sides: Vec<Vec<f64>> = setup.sides.iter().flatten().map(hazards).collect::<Result<_>>()?;
        let interval = |(index, hazard): (usize, f64)| {
            Interval::of_sigma_points(
                hazard,
                setup.reach,
                sides.chunks(2).map(|pair| (pair[0][index], pair[1][index])),
            )
            .map(|hazard| (-hazard).exp())
        };
        Ok(hazards(&setup.values)?.into_iter().enumerate().map(interval).collect())
    }
}

/// The best setting of one kind of policy.
#[derive(Debug)]
pub struct Optimise(pub Planning, pub Trigger, pub Costs);

impl Request for Optimise {
    /// `None` where PM of this kind does not pay.
    type Answer = Option<Optimum>;

    fn compute(&self, study: &Study) -> Result<Self::Answer> {
        let Self(planning, trigger, costs) = self;
        require!(costs.cm >= 0.0 && costs.pm >= 0.0, "a cost cannot be negative");
        if study.answer(&planning.scenario)?.pm_is_idle() {
            return Ok(None);
        }
        let curve = study.answer(&TraceCurve(planning.clone(), *trigger))?;
        let never = study.answer(&Evaluate(planning.clone(), Policy::Never))?;
        Ok(curve.optimum(*costs, never.map(|never| costs.rate(never.rates))))
    }
}

/// The command's plan: one period, and the best one if there are costs.
#[derive(Debug)]
pub struct PlanPeriod {
    pub planning: Planning,
    pub period: f64,
    pub at: f64,
    pub costs: Option<Costs>,
}

#[derive(Serialize)]
pub struct PeriodPlan {
    pub reliability: f64,
    pub reliability_interval: Interval,
    /// `long-run`, or `service-life` where wear has no steady state.
    pub basis: &'static str,
    pub failure_rate: Option<f64>,
    /// Of the Monte Carlo; none for a closed form.
    pub failure_rate_se: Option<f64>,
    pub seed: u64,
    pub cost_rate: Option<f64>,
    pub optimum: Option<Optimum>,
    pub optimum_interval: Option<Interval>,
    pub warnings: Vec<Warning>,
}

impl Request for PlanPeriod {
    type Answer = PeriodPlan;

    fn compute(&self, study: &Study) -> Result<PeriodPlan> {
        let Self { planning, period, at, costs } = self;
        let policy = Policy::When(Trigger::Period, *period);
        let reliability = study.answer(&Survive(planning.scenario.clone(), policy, vec![*at]))?[0];
        let outcome = *study.answer(&Evaluate(planning.clone(), policy))?;
        let (mut optimum, mut optimum_interval, mut warnings) = (None, None, Vec::new());
        if let Some(costs) = *costs {
            optimum = *study.answer(&Optimise(planning.clone(), Trigger::Period, costs))?;
            match optimum {
                Some(best) => {
                    optimum_interval =
                        study.answer(&TraceSides(planning.clone()))?.best_period(best.setting, costs);
                    let few_lives = study.answer(&TraceCurve(planning.clone(), Trigger::Period))?.few_lives;
                    warnings.extend(few_lives.map(|count| {
                        format!("each life holds so many events that the optimum rests on {count} of them")
                            .into()
                    }));
                }
                None => {
                    warnings.push("no finite optimum: at these costs, no PM period beats doing none".into())
                }
            }
        }
        if planning.basis != CostBasis::LongRun {
            warnings.push(format!("wear has no steady state under this model, so rates and costs are over a service life of {at}").into());
        }
        Ok(PeriodPlan {
            reliability: reliability.estimate,
            reliability_interval: reliability,
            basis: if planning.basis == CostBasis::LongRun { "long-run" } else { "service-life" },
            failure_rate: outcome.map(|outcome| outcome.rates.failures),
            failure_rate_se: outcome.and_then(|outcome| outcome.failures_se),
            seed: study.seed(),
            cost_rate: outcome.zip(*costs).map(|(outcome, costs)| costs.rate(outcome.rates)),
            optimum,
            optimum_interval,
            warnings,
        })
    }
}
