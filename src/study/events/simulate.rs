//! A log simulated from a model.

use super::FitModel;
use crate::error::{Result, require};
use crate::model::events::{Design, Specification, Watch, invent_attributes};
use crate::model::hazard::Scales;
use crate::numeric::Random;
use crate::records::{EventLog, Unit};
use crate::study::{Request, Study};

/// As many rows as a file may have.
const MOST_EVENTS: usize = 2_000_000;

/// From the fit to the study's log, whose units lend their attributes in turn, or, with no file, from the
/// values held.
#[derive(Debug)]
pub struct Simulate {
    pub fit: FitModel,
    pub units: usize,
    pub horizon: f64,
    pub period: Option<f64>,
}

impl Request for Simulate {
    type Answer = EventLog;

    fn compute(&self, study: &Study) -> Result<EventLog> {
        let Self { fit: FitModel { model, constraints, .. }, units, horizon, period } = self;
        let rows = *units as f64 * period.map_or(1.0, |period| (horizon / period).ceil());
        require!(
            *units > 0 && rows <= MOST_EVENTS as f64,
            "a simulation needs at least one unit, and at most {MOST_EVENTS} rows"
        );
        let mut random = Random::stream(study.seed(), 0);
        let mut watches: Vec<Watch> =
            (1..=*units).map(|number| Watch::periodic(format!("U{number}"), *horizon, *period)).collect();
        let (fleet, fitted) = if study.source().is_some() {
            let log = study.events()?;
            let positions: Vec<usize> =
                (0..log.units().len()).cycle().take((*units).max(log.units().len())).collect();
            (log.select(&positions)?, Some(study.answer(&self.fit)?))
        } else {
            let blanks: Result<Vec<Unit>> =
                (0..*units).map(|_| Unit::new(String::new(), 0.0, None, Vec::new())).collect();
            (
                EventLog::new(
                    blanks?,
                    invent_attributes(&model.covariates, constraints, *units, &mut random),
                )?,
                None,
            )
        };
        let design = Design::new(&fleet, &model.covariates)?;
        let (specification, values) = match &fitted {
            Some(fitted) => (fitted.specification.with_design(design), fitted.fit.values.clone()),
            None => {
                let specification =
                    Specification::with_scales(model, &Scales::new(1, *horizon, *horizon), design);
                let values = constraints.held_values(&specification.parameters)?;
                (specification, values)
            }
        };
        let kind = fitted
            .and_then(|fitted| fitted.strongest_kind())
            .filter(|&kind| usize::from(kind) < fleet.context().pm_kinds.len());
        watches.iter_mut().flat_map(|watch| &mut watch.pm).for_each(|pm| pm.kind = kind);
        let histories = specification.simulate(&values, &watches, MOST_EVENTS - units, &mut random)?;
        fleet.select(&(0..*units).collect::<Vec<_>>())?.with_units(histories)
    }
}
