//! Records simulated from a model of competing risks.

use super::FitModel;
use crate::diagnostics::risks::Gaps;
use crate::error::{Result, require};
use crate::model::events::{Design, invent_attributes};
use crate::model::hazard::Scales;
use crate::model::risks::Specification;
use crate::numeric::{Meter, Random};
use crate::records::{EventLog, Unit};
use crate::study::{Request, Study, budget};

/// From the fit to the study's log, whose units lend their attributes in turn, or, with no file, from the
/// values held.
#[derive(Debug)]
pub struct Simulate {
    pub fit: FitModel,
    pub units: usize,
    pub horizon: f64,
}

impl Request for Simulate {
    type Answer = EventLog;

    fn compute(&self, study: &Study) -> Result<EventLog> {
        let Self { fit: FitModel { model, constraints, .. }, units, horizon } = self;
        let mut random = Random::stream(study.seed(), 0);
        if study.source().is_some() {
            let (log, fitted) = (study.events()?, study.answer(&self.fit)?);
            let histories =
                fitted.specification.simulate(&fitted.fit.values, *units, *horizon, &mut random)?;
            let lenders: Vec<usize> = (0..log.units().len()).cycle().take(*units).collect();
            return log.select(&lenders)?.with_units(histories);
        }
        let blanks = Specification::windows(*units, *horizon)?;
        let names = &model.base().covariates;
        let fleet = EventLog::new(blanks, invent_attributes(names, constraints, *units, &mut random))?;
        let mut specification = Specification::with_scales(
            model,
            &Scales::new(1, *horizon, *horizon),
            Design::new(&fleet, names)?,
        );
        // With no records to suggest them, the values that the user sets are asked for like the rest.
        specification.parameters.iter_mut().for_each(|parameter| parameter.held = None);
        let values = constraints.held_values(&specification.parameters)?;
        fleet.with_units(specification.simulate(&values, *units, *horizon, &mut random)?)
    }
}

/// The pooled gaps of fleets watched as the study's was. Their curves are what the records' should look
/// like under the model, whatever it says of ageing and however much the end of observation hides.
#[derive(Debug)]
pub struct SimulateGaps(pub FitModel);

pub struct SimulatedGaps {
    pub gaps: Gaps,
    /// How many fleets were left out because their maintenances came ever faster.
    pub runaways: usize,
}

impl Request for SimulateGaps {
    type Answer = SimulatedGaps;

    fn compute(&self, study: &Study) -> Result<SimulatedGaps> {
        const GAPS: usize = 10_000;
        const MOST_FLEETS: usize = 400;
        let (log, fitted) = (study.events()?, study.answer(&self.0)?);
        let count = GAPS.div_ceil(fitted.fit.observations.max(1)).min(MOST_FLEETS);
        let draw = |index: usize| fitted.simulate_like(log, &mut Random::stream(study.seed(), index as u64));
        let meter = Meter::start();
        let tried: Vec<_> = (0..count).take_while(|_| meter.seconds() < budget::LONG).map(draw).collect();
        let (count, fleets): (_, Vec<Vec<Unit>>) = (tried.len(), tried.into_iter().flatten().collect());
        require!(
            !fleets.is_empty(),
            "in every fleet simulated from {} the maintenances run away",
            self.0.model
        );
        Ok(SimulatedGaps { runaways: count - fleets.len(), gaps: Gaps::new(&fleets.concat()) })
    }
}
