//! The what-if on a P-F interval. It travels in links, so nothing in it is trusted.
//!
//! These field names are stored in saved studies and links: add to them, never rename.

use serde::{Deserialize, Serialize};

use super::PlanChoices;
use super::what_if::checked_name;
use crate::error::{Result, require};
use crate::numeric::log_grid;
use crate::planning::inspection::{Caught, Cheapest, Costs, DelayTime, Duration};
use crate::study::{Request, Study};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct PfInterval {
    /// The mean time from new to a defect.
    pub time_to_defect: f64,
    /// Of its Weibull law: 1 is a constant rate.
    pub shape: f64,
    /// The mean time from a detectable defect to the failure.
    pub interval: f64,
    /// Its standard deviation, as a share of the mean.
    pub spread: f64,
    pub time_unit: Option<String>,
    /// Its period, its chance of a miss and its costs.
    pub plan: PlanChoices,
}

impl Default for PfInterval {
    fn default() -> Self {
        let plan = PlanChoices::default();
        Self { time_to_defect: 1500.0, shape: 1.0, interval: 60.0, spread: 0.5, time_unit: None, plan }
    }
}

pub struct PfPlan {
    pub model: DelayTime,
    pub costs: Costs,
    pub period: f64,
    pub chosen: Caught,
    /// At half the P-F interval.
    pub customary: Caught,
    pub never: Caught,
    pub cheapest: Cheapest,
}

impl PfInterval {
    pub fn time_unit(&self) -> Result<&str> {
        checked_name(self.time_unit.as_deref(), "days")
    }

    pub fn is_example(&self) -> bool {
        let example = Self::default();
        (self.time_to_defect, self.interval) == (example.time_to_defect, example.interval)
    }

    pub fn plan(&self, study: &Study) -> Result<PfPlan> {
        let (model, costs) = (self.model()?, self.plan.costs());
        let period = self.plan.period.unwrap_or(self.interval / 2.0);
        costs.check()?;
        require!(
            (1e-3..=1e7).contains(&(period / self.interval)),
            "the period must be from a thousandth of the P-F interval to ten million times it"
        );
        Ok(PfPlan {
            model,
            costs,
            period,
            chosen: model.outcome(Some(period)),
            customary: model.outcome(Some(self.interval / 2.0)),
            never: model.outcome(None),
            cheapest: *study.answer(&FindCheapest(model, costs))?,
        })
    }

    fn model(&self) -> Result<DelayTime> {
        let Self { time_to_defect, shape, interval, spread, .. } = *self;
        let miss_probability = self.plan.miss_probability;
        require!((1e-9..=1e12).contains(&interval), "the P-F interval must be from 1e-9 to 1e12");
        require!(
            (1e-3..=1e6).contains(&(time_to_defect / interval)),
            "the time to a defect must be from a thousandth of the P-F interval to a million times it"
        );
        require!((0.5..=10.0).contains(&shape), "the shape must be from 0.5 to 10");
        require!((0.0..=2.0).contains(&spread), "the spread must be from 0 to 200%");
        require!((0.0..=0.8).contains(&miss_probability), "the chance of a miss must be from 0 to 80%");
        let (onset, delay) =
            (Duration::of_shape(time_to_defect, shape), Duration::of_spread(interval, spread));
        Ok(DelayTime { onset, delay, miss_probability })
    }
}

#[derive(Debug)]
struct FindCheapest(DelayTime, Costs);

impl Request for FindCheapest {
    type Answer = Cheapest;

    fn compute(&self, _: &Study) -> Result<Cheapest> {
        Ok(self.0.cheapest(self.1))
    }
}

/// Over the periods from a sixteenth of the P-F interval to eight times it.
#[derive(Debug)]
pub struct PfCurve(pub DelayTime);

impl Request for PfCurve {
    type Answer = Vec<(f64, Caught)>;

    fn compute(&self, _: &Study) -> Result<Self::Answer> {
        let interval = self.0.delay.mean();
        let periods = log_grid(interval / 16.0, interval * 8.0, 43);
        Ok(periods.map(|period| (period, self.0.outcome(Some(period)))).collect())
    }
}
