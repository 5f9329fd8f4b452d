//! The what-if on the inspection period.
//!
//! A plan is put together from smaller requests, so that a new period leaves most of it remembered.

use serde::Serialize;

use super::forecast::check_age;
use super::{Intrinsic, RateSource};
use crate::error::{Result, require};
use crate::inference::{Interval, Warning};
use crate::model::markov::{Markov, Process};
use crate::numeric::log_grid;
use crate::planning::inspection::{Cheapest, Costs, LongestPeriod, Policy};
use crate::study::{Request, Study};

#[derive(Debug)]
pub struct Plan {
    pub basis: RateSource,
    pub period: f64,
    pub current_period: Option<f64>,
    pub pinned: Vec<f64>,
    pub service_life: f64,
    pub miss_probability: f64,
    pub required_reliability: Option<f64>,
    pub costs: Option<Costs>,
}

#[derive(Clone, Serialize)]
pub struct Planned {
    pub model: Markov,
    pub service_life: f64,
    pub miss_probability: f64,
    #[serde(flatten)]
    pub chosen: PeriodResult,
    /// The method of the intervals; `None` when the rates are taken as exact.
    pub interval: Option<&'static str>,
    pub current: Option<PeriodResult>,
    pub never: PeriodResult,
    #[serde(rename = "compared")]
    pub pinned: Vec<PeriodResult>,
    pub longest_period: Option<LongestPeriod>,
    /// `None` without costs.
    pub optimum: Option<Cheapest>,
    #[serde(flatten)]
    pub two_step: Option<Intrinsic>,
    pub warnings: Vec<Warning>,
}

#[derive(Clone, Copy, Serialize)]
pub struct PeriodResult {
    /// `None` is never.
    pub period: Option<f64>,
    pub reliability: f64,
    pub reliability_interval: Option<Interval>,
    /// Over the service life, in a position that does not fail.
    pub inspections: usize,
    pub cost_rate: Option<f64>,
    pub cost_rate_interval: Option<Interval>,
}

impl Plan {
    pub fn policy(&self, period: Option<f64>) -> Policy {
        period.map_or(Policy::NEVER, |period| Policy::every(period, self.miss_probability))
    }
}

impl Request for Plan {
    type Answer = Planned;

    fn compute(&self, study: &Study) -> Result<Planned> {
        let Self { ref basis, service_life, miss_probability, costs, .. } = *self;
        check_age(service_life)?;
        costs.map_or(Ok(()), Costs::check)?;
        let outcome = |period| {
            Ok(*study.answer(&Evaluate { basis, policy: self.policy(period), service_life, costs })?)
        };
        // First, since it checks the miss probability for the searches too.
        let chosen = outcome(Some(self.period))?;
        let longest =
            |required| study.answer(&FindLongest { basis, service_life, miss_probability, required });
        let cheapest = |costs| study.answer(&FindCheapest { basis, costs, miss_probability });
        let resolved = study.answer(basis)?;
        Ok(Planned {
            model: resolved.rates.model.clone(),
            service_life,
            miss_probability,
            chosen,
            interval: resolved.rates.interval_method(),
            current: self.current_period.map(Some).map(outcome).transpose()?,
            never: outcome(None)?,
            pinned: self.pinned.iter().copied().map(Some).map(outcome).collect::<Result<_>>()?,
            longest_period: self.required_reliability.map(longest).transpose()?.as_deref().copied(),
            optimum: costs.map(cheapest).transpose()?.as_deref().copied(),
            two_step: resolved.two_step.clone(),
            warnings: resolved.warnings.clone(),
        })
    }
}

#[derive(Debug)]
struct Evaluate<'a> {
    basis: &'a RateSource,
    policy: Policy,
    service_life: f64,
    costs: Option<Costs>,
}

impl Request for Evaluate<'_> {
    type Answer = PeriodResult;

    fn compute(&self, study: &Study) -> Result<PeriodResult> {
        let rates = &study.answer(self.basis)?.rates;
        self.policy.check(&rates.model, self.service_life)?;
        let reliability = rates.reliability(self.policy, self.service_life);
        let cost =
            self.costs.map(|costs| rates.positives(|process| vec![costs.rate(process, self.policy)])[0]);
        Ok(PeriodResult {
            period: self.policy.period,
            reliability: reliability.estimate,
            reliability_interval: rates.is_uncertain().then_some(reliability),
            inspections: self.policy.inspections(self.service_life),
            cost_rate: cost.map(|cost| cost.estimate),
            cost_rate_interval: cost.filter(|_| rates.is_uncertain()),
        })
    }
}

#[derive(Debug)]
struct FindLongest<'a> {
    basis: &'a RateSource,
    service_life: f64,
    miss_probability: f64,
    required: f64,
}

impl Request for FindLongest<'_> {
    type Answer = LongestPeriod;

    fn compute(&self, study: &Study) -> Result<LongestPeriod> {
        require!(
            self.required > 0.0 && self.required < 1.0,
            "the reliability required must be above 0 and below 100%"
        );
        let rates = &study.answer(self.basis)?.rates;
        Ok(LongestPeriod::new(rates, self.service_life, self.miss_probability, self.required))
    }
}

#[derive(Debug)]
struct FindCheapest<'a> {
    basis: &'a RateSource,
    costs: Costs,
    miss_probability: f64,
}

impl Request for FindCheapest<'_> {
    type Answer = Cheapest;

    fn compute(&self, study: &Study) -> Result<Cheapest> {
        Ok(self.costs.cheapest(&study.answer(self.basis)?.rates.process(), self.miss_probability))
    }
}

/// The cost per unit of time against the period, on both sides of the optimum if there is one.
#[derive(Debug)]
pub struct CostCurve<'a> {
    pub basis: &'a RateSource,
    pub costs: Costs,
    pub miss_probability: f64,
    /// Gives the range its scale when the rates give none.
    pub service_life: f64,
}

impl Request for CostCurve<'_> {
    type Answer = Vec<(f64, Interval)>;

    fn compute(&self, study: &Study) -> Result<Self::Answer> {
        let Self { basis, costs, miss_probability, service_life } = *self;
        costs.check()?;
        let range = match *study.answer(&FindCheapest { basis, costs, miss_probability })? {
            Cheapest::Every { period, .. } => (period / 8.0, period * 30.0),
            Cheapest::Never | Cheapest::Continuous => (service_life / 100.0, service_life * 2.0),
        };
        let periods = log_grid(range.0, range.1, 36);
        let policies = periods.clone().map(|period| Policy::every(period, miss_probability));
        let rates = |process: &Process| policies.clone().map(|policy| costs.rate(process, policy)).collect();
        Ok(periods.zip(study.answer(basis)?.rates.positives(rates)).collect())
    }
}
