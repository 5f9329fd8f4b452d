//! A model laid out for a fleet: its parameters, scaled to the records, and its covariates.

use std::ops::Range;

use super::RiskModel;
use super::dependence::{Dependence, Setup, alert_delay, inspection};
use crate::error::Result;
use crate::model::effect::AgeingLayout;
use crate::model::events::{self, Design};
use crate::model::hazard::Scales;
use crate::model::{Constraints, Parameter};
use crate::records::{EventLog, Maintenance};

/// The parameters are those of the hazard, the effects, the covariates, the dependence and the drift.
#[derive(Clone, Debug)]
pub struct Specification {
    pub model: RiskModel,
    /// One that no records can identify is already held, at a value that the user may change.
    pub parameters: Vec<Parameter>,
    pub layout: AgeingLayout,
    pub design: Design,
    /// Where the dependence's parameters are.
    pub(super) race: Range<usize>,
    examples: Vec<f64>,
}

impl Specification {
    /// Of `constraints`, only a held inspection interval matters here; by default the PM dates give it.
    pub fn new(model: &RiskModel, log: &EventLog, constraints: &Constraints) -> Result<Self> {
        let [failures, pms] = [Maintenance::Cm, Maintenance::Pm]
            .map(|kind| Scales::new(log.count(kind), log.exposure(), log.span()));
        let mut specification =
            Self::lay_out(&Setup { model, failures, pms }, Design::new(log, &model.base.covariates)?);
        if model.has_lattice() {
            let interval = &mut specification.parameters[specification.race.start];
            let given = constraints.fix.get(&interval.name).copied();
            interval.held = given.or(inspection::likely_interval(log.units())).or(interval.held);
        }
        Ok(specification)
    }

    /// With no records; PM is taken to be about as frequent as failures.
    pub fn with_scales(model: &RiskModel, scales: &Scales, design: Design) -> Self {
        Self::lay_out(&Setup { model, failures: *scales, pms: *scales }, design)
    }

    fn lay_out(setup: &Setup, design: Design) -> Self {
        let model = setup.model;
        let base = events::Specification::with_scales(&model.base, &setup.failures, design);
        let mut examples = base.example_values();
        let events::Specification { mut parameters, layout, design, .. } = base;
        let about = model.dependence.about();
        for parameter in &mut parameters[..layout.hazard] {
            parameter.meaning = parameter.meaning.replace("failure rate", about.baseline);
        }
        if model.dependence == Dependence::Cigcr {
            parameters[0].name = "lambda_cm".into();
        }
        let own = (about.parameters)(setup);
        let race = parameters.len()..parameters.len() + own.len();
        for declared in own.into_iter().chain(model.rules.drift.parameters(setup)) {
            let mut parameter = declared.parameter;
            parameter.centred_on.iter_mut().for_each(|(index, _)| *index += race.start);
            let weights = parameter.multiplier.iter_mut().flat_map(|multiplier| &mut multiplier.weights);
            weights.for_each(|(index, _)| *index += race.end);
            if parameters.iter().any(|known| known.name == parameter.name) {
                parameter.name += "_risks";
            }
            examples.push(parameter.held.unwrap_or(declared.example));
            parameters.push(parameter);
        }
        Self { model: model.clone(), parameters, layout, design, race, examples }
    }

    /// Working values that give a few maintenances per unit by age 1,000, for scales of that order.
    pub fn example_values(&self) -> Vec<f64> {
        self.examples.clone()
    }

    /// For a likelihood that can rise along a narrow ridge: a parameter's position, and its bound at the top.
    pub fn ridge_end(&self) -> Option<(usize, f64)> {
        alert_delay::ridge_end(&self.model).map(|(position, end)| (self.race.start + position, end))
    }

    /// The time between inspections, for a model that puts PM on them.
    pub(super) fn lattice(&self) -> Option<f64> {
        self.model.has_lattice().then(|| self.parameters[self.race.start].held)?
    }
}
