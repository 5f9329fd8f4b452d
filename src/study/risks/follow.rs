//! What a fitted model of competing risks says of one unit's past.

use super::FitModel;
use crate::diagnostics::risks::UnitRates;
use crate::error::{Result, refusal};
use crate::study::{Request, Study};

/// By the unit's position in the log.
#[derive(Debug)]
pub struct FollowUnit(pub FitModel, pub usize);

impl Request for FollowUnit {
    type Answer = UnitRates;

    fn compute(&self, study: &Study) -> Result<UnitRates> {
        let unit = study.events()?.units().get(self.1).ok_or_else(|| refusal!("there is no such unit"))?;
        let fitted = study.answer(&self.0)?;
        UnitRates::new(&fitted.specification, &fitted.fit.values, self.1, unit)
    }
}
