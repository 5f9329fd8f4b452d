//! What a fitted model says of one unit's past, and of a bathtub's periods.

use super::FitModel;
use crate::diagnostics::trajectory::{Trajectory, least_share_kept, rate};
use crate::error::{Result, refusal};
use crate::inference::Interval;
use crate::model::hazard::invert;
use crate::numeric::grid;
use crate::study::{Request, Study};

/// By the unit's position in the log.
#[derive(Debug)]
pub struct FollowUnit(pub FitModel, pub usize);

impl Request for FollowUnit {
    type Answer = Trajectory;

    fn compute(&self, study: &Study) -> Result<Trajectory> {
        let unit = study.events()?.units().get(self.1).ok_or_else(|| refusal!("there is no such unit"))?;
        let fitted = study.answer(&self.0)?;
        Trajectory::new(&fitted.specification, &fitted.fit.values, self.1, unit)
    }
}

#[derive(Debug)]
pub struct DescribeBathtub(pub FitModel);

pub struct Bathtub {
    /// The hazard of a unit with average covariates, over the ages watched.
    pub hazard: Vec<(f64, f64)>,
    pub early_end: Interval,
    /// Where the flat bottom ends, or, with none, where the hazard is twice its lowest; if ever.
    pub wear_start: Option<f64>,
    pub has_flat_bottom: bool,
    /// Until when maintenance can bring a unit back into its useful life (6.18); infinite if always.
    pub maintained_wear_start: Option<f64>,
}

impl Request for DescribeBathtub {
    type Answer = Bathtub;

    fn compute(&self, study: &Study) -> Result<Bathtub> {
        let (fitted, span) = (study.answer(&self.0)?, study.events()?.span());
        let (specification, fit) = (&fitted.specification, &fitted.fit);
        let law = specification.law(&fit.values)?;
        let law = law.unit(specification.design.covariates.iter().map(|covariate| covariate.mean));
        let end = law.ageing.hazard.early_end().ok_or_else(|| refusal!("this hazard is not a bathtub"))?;
        let early_end = |values: &[f64]| specification.law(values).ok()?.ageing.hazard.early_end();
        let (flat_end, lowest) = (law.ageing.hazard.wear_start(), rate(&law, end));
        let doubled = || end + invert(|time| rate(&law, end + time) - lowest, lowest, end);
        let wear_start = Some(flat_end.unwrap_or_else(doubled)).filter(|age| age.is_finite());
        Ok(Bathtub {
            hazard: grid(span / 400.0, span, 400).map(|age| (age, rate(&law, age))).collect(),
            early_end: fit.positive_intervals(|values| vec![early_end(values).unwrap_or(end)])[0],
            wear_start,
            has_flat_bottom: flat_end.is_some(),
            maintained_wear_start: wear_start
                .map(|start| end + (start - end) / least_share_kept(specification, &fit.values)),
        })
    }
}
