//! What the user has chosen for a table of inspections, and the requests that follow from it.
//!
//! These field names are stored in saved studies and links: add to them, never rename.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Forecast, InspectionModel, Plan, RateSource, WhatIf};
use crate::diagnostics::states::propose_schedule;
use crate::error::{Result, require};
use crate::inference::IntervalMethod;
use crate::model::Constraints;
use crate::model::markov::{Link, MechanismKind, Schedule};
use crate::numeric::round;
use crate::planning::inspection::Costs;
use crate::study::{Doubt, InUse, Request, Study};

pub const MOST_PINNED: usize = 4;

/// Until the user types theirs. Only their ratios matter to the best period.
const EXAMPLE_COSTS: Costs = Costs { failure: 200.0, replacement: 10.0, inspection: 1.0 };
const MOST_COMPARED_UNASKED: usize = 4;
const USUAL_REQUIREMENT: f64 = 0.85;

/// What is left as `None`, or out of a map, is proposed from the records.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Choices {
    /// By column.
    pub kinds: BTreeMap<String, MechanismKind>,
    pub link: Option<Link<String>>,
    /// With no `link`: keeps the mechanisms independent even if the records support a link.
    pub independent: bool,
    /// Whether the recorded parts were inspected periodically.
    pub inspected: Option<bool>,
    pub current_period: Option<f64>,
    pub schedule_tolerance: Option<f64>,
    pub constraints: Constraints,
    pub interval: Option<IntervalMethod>,
    /// Whether to fit every possible link; by default, with up to four mechanisms.
    pub compare_links: Option<bool>,
    /// Whether to show Billon's two-step method beside the direct fit.
    pub compare_two_step: bool,
    /// Of the forecast.
    pub horizon: Option<f64>,
    pub plan: PlanChoices,
    /// For a table of grades, which also goes by the period, constraints, intervals and plan above.
    pub grades: crate::study::grades::Choices,
    /// The tool that needs no file. It shares nothing with the fields above.
    pub what_if: WhatIf,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct PlanChoices {
    pub period: Option<f64>,
    /// Periods kept for comparison.
    pub pinned: Vec<f64>,
    pub service_life: Option<f64>,
    pub required_reliability: Option<f64>,
    pub miss_probability: f64,
    pub cost_failure: Option<f64>,
    pub cost_replacement: Option<f64>,
    pub cost_inspection: Option<f64>,
}

/// The schedule that the records point to, if any.
#[derive(Debug)]
pub struct ProposeSchedule;

impl Request for ProposeSchedule {
    type Answer = Option<Schedule>;

    fn compute(&self, study: &Study) -> Result<Option<Schedule>> {
        study.inspections().map(propose_schedule)
    }
}

impl Choices {
    /// The doubts of the model in use, and of a schedule that the user has not confirmed.
    pub fn doubts(&self, study: &Study, in_use: &InUse<InspectionModel>) -> Result<Vec<Doubt>> {
        let is_proposed = study.answer(&ProposeSchedule)?.is_some();
        let assumed = in_use.model().schedule.filter(|_| self.current_period.is_none());
        let assumed = assumed.map(|schedule| Doubt::AssumedSchedule { schedule, is_proposed });
        Ok(in_use.doubts.iter().cloned().chain(assumed).collect())
    }

    pub fn forecast(
        &self,
        study: &Study,
        in_use: &InUse<InspectionModel>,
    ) -> Result<(Forecast, Option<Doubt>)> {
        let usual = Self::usual_age(study)?;
        let horizon = self.horizon.unwrap_or(usual);
        let request = Forecast { basis: RateSource::Fitted(in_use.request().clone()), horizon };
        Ok((request, (horizon > 1.5 * usual).then_some(Doubt::BeyondOldestPart)))
    }

    pub fn plan(&self, study: &Study, in_use: &InUse<InspectionModel>) -> Result<Plan> {
        let today = in_use.model().schedule.map(Schedule::period);
        self.plan.request(RateSource::Fitted(in_use.request().clone()), today, Self::usual_age(study)?)
    }

    /// A round age near the oldest in the records: the default horizon and service life.
    pub fn usual_age(study: &Study) -> Result<f64> {
        Ok(round(study.inspections()?.parts().iter().map(|part| part.hours).fold(0.0, f64::max), 1))
    }

    pub fn compares_links(&self, mechanisms: usize) -> bool {
        mechanisms > 1 && self.compare_links.unwrap_or(mechanisms <= MOST_COMPARED_UNASKED)
    }

    pub(super) fn schedule(&self, study: &Study) -> Result<Option<Schedule>> {
        let proposed = *study.answer(&ProposeSchedule)?;
        if !self.inspected.unwrap_or(proposed.is_some() || self.current_period.is_some()) {
            return Ok(None);
        }
        let period = match self.current_period.or(proposed.map(Schedule::period)) {
            Some(period) => period,
            None => round(Self::usual_age(study)? / 10.0, 1),
        };
        let proposed_tolerance =
            proposed.filter(|proposed| proposed.period() == period).map(Schedule::tolerance);
        Schedule::new(period, self.schedule_tolerance.or(proposed_tolerance).unwrap_or(0.0)).map(Some)
    }
}

impl PlanChoices {
    pub fn request(&self, basis: RateSource, current_period: Option<f64>, usual_life: f64) -> Result<Plan> {
        require!(self.pinned.len() <= MOST_PINNED, "at most {MOST_PINNED} periods can be pinned");
        Ok(Plan {
            basis,
            period: self.period.or(current_period.map(|period| period / 2.0)).unwrap_or(usual_life / 10.0),
            current_period,
            pinned: self.pinned.clone(),
            service_life: self.service_life.unwrap_or(usual_life),
            miss_probability: self.miss_probability,
            required_reliability: Some(self.required_reliability.unwrap_or(USUAL_REQUIREMENT)),
            costs: Some(self.costs()),
        })
    }

    pub fn costs(&self) -> Costs {
        Costs {
            failure: self.cost_failure.unwrap_or(EXAMPLE_COSTS.failure),
            replacement: self.cost_replacement.unwrap_or(EXAMPLE_COSTS.replacement),
            inspection: self.cost_inspection.unwrap_or(EXAMPLE_COSTS.inspection),
        }
    }

    pub fn has_example_costs(&self) -> bool {
        [self.cost_failure, self.cost_replacement, self.cost_inspection].contains(&None)
    }
}
