//! A model laid out for a fleet: its parameters, scaled to the records, and its covariates.

use std::ops::Range;

use super::RiskModel;
use super::dependence::{Dependence, Setup, alert_delay, inspection};
use crate::error::Result;
use crate::model::covariates::Design;
use crate::model::effect::AgeingLayout;
use crate::model::events;
use crate::model::hazard::Scales;
use crate::model::{Block, Constraints, Parameter};
use crate::records::{EventLog, Maintenance};

/// The parameters are those of the hazard, the effects, the covariates, the dependence and the drift.
#[derive(Clone, Debug)]
pub struct Specification {
    pub model: RiskModel,
    /// One that no records can identify is already held, at a value that the user may change.
    pub parameters: Vec<Parameter>,
    pub layout: AgeingLayout,
    pub design: Design,
}

impl Specification {
    /// Of `constraints`, only a held inspection interval matters here; by default the PM dates give it.
    pub fn new(model: &RiskModel, log: &EventLog, constraints: &Constraints) -> Result<Self> {
        let [failures, pms] = [Maintenance::Cm, Maintenance::Pm]
            .map(|kind| Scales::new(log.count(kind), log.exposure(), log.span()));
        let mut specification =
            Self::lay_out(&Setup { model, failures, pms }, Design::new(log, &model.base.covariates)?);
        if model.has_lattice() {
            let dependence = specification.dependence();
            let interval = &mut specification.parameters[dependence][inspection::INTERVAL];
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
        let about = model.dependence.about();
        let scales = Scales { rate_name: about.baseline, ..setup.failures };
        let events::Specification { mut parameters, mut layout, design, .. } =
            events::Specification::with_scales(&model.base, &scales, design);
        if model.dependence == Dependence::Cigcr {
            parameters[layout.blocks.range(Block::Hazard).start].name = "lambda_cm".into();
        }
        let dependence = layout.blocks.push(&mut parameters, Block::Dependence, (about.parameters)(setup));
        let drift = layout.blocks.push(&mut parameters, Block::Drift, model.rules.drift.parameters(setup));
        for index in dependence.chain(drift) {
            if parameters[..index].iter().any(|known| known.name == parameters[index].name) {
                parameters[index].name += "_risks";
            }
        }
        Self { model: model.clone(), parameters, layout, design }
    }

    /// Where the hazard's parameters are.
    pub fn hazard(&self) -> Range<usize> {
        self.layout.blocks.range(Block::Hazard)
    }

    /// Where the covariates' coefficients are.
    pub fn coefficients(&self) -> Range<usize> {
        self.layout.blocks.range(Block::Coefficients)
    }

    pub(super) fn dependence(&self) -> Range<usize> {
        self.layout.blocks.range(Block::Dependence)
    }

    /// Working values that give a few maintenances per unit by age 1,000, for scales of that order.
    pub fn example_values(&self) -> Vec<f64> {
        self.layout.blocks.examples().into()
    }

    /// For a likelihood that can rise along a narrow ridge: a parameter's position, and its bound at the top.
    pub fn ridge_end(&self) -> Option<(usize, f64)> {
        alert_delay::ridge_end(&self.model).map(|(position, end)| (self.dependence().start + position, end))
    }

    /// The time between inspections, for a model that puts PM on them.
    pub(super) fn lattice(&self) -> Option<f64> {
        self.model.has_lattice().then(|| self.parameters[self.dependence()][inspection::INTERVAL].held)?
    }
}
