//! The likelihood of the dates and kinds of all of a fleet's maintenances.

use std::borrow::Cow;

use super::Specification;
use super::dependence::{Dependence, inspection};
use super::rules::AlertFunction;
use crate::error::Result;
use crate::model::hazard::Family;
use crate::model::{Block, Likelihood, Parameter};
use crate::numeric::{Real, count_steps};
use crate::records::Unit;

/// For the meter, beyond the work of a gap with one plain hazard.
const STEPS_OF_A_SECOND_RISK: usize = 1;
const STEPS_OF_BATHTUBS: usize = 3;

/// An integral for each gap makes a model about this many times slower.
const COST_OF_INTEGRALS: usize = 8;

/// Above this much work, counted in gaps of a quick model, fewer starts are tried; and above the second,
/// they are screened on a part of the records.
const FEWER_STARTS_ABOVE: usize = 150;
const THIN_ABOVE: usize = 1500;

/// A hidden drift on a history longer than this is climbed from one start, as no part of it can screen others.
const LONG_HISTORY: usize = 2000;

pub struct RiskLikelihood<'a> {
    specification: &'a Specification,
    parameters: Vec<Parameter>,
    units: Cow<'a, [Unit]>,
    /// The units are every this-many-th of the design.
    stride: usize,
}

impl Specification {
    /// For the fleet that this was laid out for, or one like it unit for unit.
    pub fn likelihood<'a>(&'a self, units: &'a [Unit]) -> RiskLikelihood<'a> {
        let parameters = self.parameters.clone();
        let mut likelihood =
            RiskLikelihood { specification: self, parameters, units: units.into(), stride: 1 };
        if let Some(interval) = self.lattice() {
            let warning = &mut likelihood.parameters[self.dependence()][inspection::WARNING];
            inspection::narrow(self.model.dependence, warning, interval, units);
        }
        if likelihood.work() > FEWER_STARTS_ABOVE {
            for block in [Block::Efficiencies, Block::Coefficients, Block::Dependence] {
                likelihood.limit_starts(block, 2);
            }
        }
        if likelihood.has_long_history() {
            likelihood.limit_starts(Block::Drift, 1);
        }
        likelihood
    }

    /// Refuses records that the model rules out whatever its values, naming the unit at fault.
    pub fn admit(&self, units: &[Unit]) -> Result<()> {
        self.lattice().map_or(Ok(()), |interval| inspection::require_on_lattice(interval, units))
    }
}

impl RiskLikelihood<'_> {
    fn limit_starts(&mut self, block: Block, most: usize) {
        for parameter in &mut self.parameters[self.specification.layout.blocks.range(block)] {
            parameter.starts.truncate(most);
        }
    }

    fn has_long_history(&self) -> bool {
        self.units.iter().any(|unit| unit.events().len() > LONG_HISTORY)
    }
}

impl Likelihood for RiskLikelihood<'_> {
    fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    fn log_likelihood<R: Real>(&self, values: &[R]) -> R {
        let Ok(law) = self.specification.law(values) else { return f64::NEG_INFINITY.into() };
        let is_bathtub = self.specification.model.base.ageing.family.about().is_bathtub;
        count_steps::<R>(
            self.observations() * if is_bathtub { STEPS_OF_BATHTUBS } else { STEPS_OF_A_SECOND_RISK },
        );
        let mut sum = R::from(0.0);
        for (index, unit) in self.units.iter().enumerate() {
            sum += law.follow(index * self.stride, unit, &mut |_, _| {}).log_likelihood();
            if !sum.value().is_finite() {
                return if sum.value() > 0.0 { sum } else { f64::NEG_INFINITY.into() };
            }
        }
        sum
    }

    /// Maintenances of both kinds.
    fn observations(&self) -> usize {
        self.units.iter().map(|unit| unit.events().len()).sum()
    }

    /// Roughly what one evaluation costs, in gaps of a quick model.
    fn work(&self) -> usize {
        use Dependence::{AlertDelay, DelayTime, Pwri, RepairAlert, Rwci};
        let model = &self.specification.model;
        let ageing = &model.base.ageing;
        let has_integrals = match model.dependence {
            AlertDelay | DelayTime | Pwri | Rwci => ageing.family != Family::Exponential,
            other => other == RepairAlert,
        };
        let is_slow = has_integrals || ageing.is_hidden() || model.rules.drift.is_hidden();
        (self.observations() + self.units.len()) * if is_slow { COST_OF_INTEGRALS } else { 1 }
    }

    /// A bathtub has a kink wherever a maintenance is near the end of its burn-in, and an alert's lead wherever it
    /// equals a gap. A hidden drift has a peak wherever its steps line up with the records.
    fn is_multimodal(&self) -> bool {
        let model = &self.specification.model;
        let ageing = &model.base.ageing;
        (ageing.family.about().is_bathtub && !ageing.is_hidden())
            || model.rules.alert == AlertFunction::Lead
            || (model.rules.drift.is_hidden() && !self.has_long_history())
    }

    /// Evenly spread units; of a small fleet, the early part of each history. A hidden drift shows only in whole
    /// histories, and in many of them.
    fn subsample(&self) -> Option<Self> {
        const FEWEST_UNITS: usize = 4;
        let is_drifting = self.specification.model.rules.drift.is_hidden();
        let work_of =
            |likelihood: &Self| if is_drifting { likelihood.observations() } else { likelihood.work() };
        let work = work_of(self);
        if work <= THIN_ABOVE || self.observations() < 3 * FEWEST_UNITS {
            return None;
        }
        let factor = (work / (THIN_ABOVE / 2)).clamp(3, 25);
        let stride = factor.min(self.units.len() / FEWEST_UNITS).max(1);
        let factor = if is_drifting { stride } else { factor };
        let shortened = |unit: &Unit| {
            let first_left_out = unit.events().get((unit.events().len() * stride).div_ceil(factor));
            unit.until(first_left_out.map_or(f64::INFINITY, |event| event.time))
        };
        let part = Self {
            specification: self.specification,
            parameters: self.parameters.clone(),
            units: self.units.iter().step_by(stride).map(shortened).collect(),
            stride: self.stride * stride,
        };
        (3 * work_of(&part) < 2 * work).then_some(part)
    }
}
