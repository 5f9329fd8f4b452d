//! What a fitted model says of one unit's past, and of a bathtub's periods.

use super::FitModel;
use crate::error::{Result, refusal};
use crate::inference::Interval;
use crate::model::effect::{Condition, Effect};
use crate::model::events::{Specification, UnitLaw};
use crate::model::hazard::invert;
use crate::numeric::grid;
use crate::records::{Maintenance, Unit};
use crate::study::{Request, Study};

/// About this many points draw a whole history.
const POINTS: usize = 1200;

/// By the unit's position in the log.
#[derive(Debug)]
pub struct FollowUnit(pub FitModel, pub usize);

#[derive(Default)]
pub struct Trajectory {
    pub virtual_age: Vec<(f64, f64)>,
    pub intensity: Vec<(f64, f64)>,
    /// The kind, time, virtual age and intensity just before each maintenance.
    pub maintenances: Vec<(Maintenance, f64, f64, f64)>,
    /// For a bathtub, from the end of burn-in: the intensity with no maintenance, and the least that
    /// maintenance could give (Dijoux 2008, 6.1.2.3).
    pub greatest: Vec<(f64, f64)>,
    pub least: Vec<(f64, f64)>,
}

impl Request for FollowUnit {
    type Answer = Trajectory;

    fn compute(&self, study: &Study) -> Result<Trajectory> {
        let unit = study.events()?.units().get(self.1).ok_or_else(|| refusal!("there is no such unit"))?;
        let fitted = study.answer(&self.0)?;
        Trajectory::new(&fitted.specification, &fitted.fit.values, self.1, unit)
    }
}

impl Trajectory {
    /// `row` is the unit's place in the specification's design.
    pub fn new(specification: &Specification, values: &[f64], row: usize, unit: &Unit) -> Result<Self> {
        let law = specification.law(values)?;
        let law = law.unit(specification.design.row(row));
        let (mut trajectory, length) = (Self::default(), unit.end() - unit.start());
        law.follow(unit, |gap, belief| {
            let count = 2 + (POINTS as f64 / 3.0 * (gap.to - gap.from) / length) as usize;
            let mut last = (0.0, 0.0);
            // Just after the maintenance, not at it: a hazard can be infinite at age 0.
            for elapsed in grid(gap.from + 0.1 * (gap.to - gap.from) / count as f64, gap.to, count) {
                last = law.state(belief, gap.from, elapsed);
                trajectory.virtual_age.push((gap.origin + elapsed, last.0));
                trajectory.intensity.push((gap.origin + elapsed, last.1));
            }
            trajectory
                .maintenances
                .extend(gap.closed_by.map(|kind| (kind, gap.origin + gap.to, last.0, last.1)));
        });
        if let Some(early_end) = law.ageing.hazard.early_end().filter(|&end| end < unit.end()) {
            let kept = least_share_kept(specification, values);
            let curve = |kept: f64| {
                grid(early_end, unit.end(), 100)
                    .map(|time| (time, rate(&law, early_end + kept * (time - early_end))))
                    .collect()
            };
            (trajectory.greatest, trajectory.least) = (curve(1.0), curve(kept));
        }
        Ok(trajectory)
    }
}

fn rate(law: &UnitLaw<f64>, age: f64) -> f64 {
    law.stretch(&Condition::at(age), 0.0, 0.0).log_rate.exp()
}

/// The share of the age above t_j that even ceaseless maintenance leaves: (1 − ρ)^m for ARA-m.
pub fn least_share_kept(specification: &Specification, values: &[f64]) -> f64 {
    let kept = |kind: Maintenance| match (
        specification.model.ageing.effect(kind),
        specification.layout.efficiency(kind),
    ) {
        (Effect::AsBadAsOld, _) => 1.0,
        (Effect::Ara(memory), Some(index)) => (1.0 - values[index]).powi(memory.into()),
        (_, Some(index)) if values[index] <= 0.0 => 1.0,
        _ => 0.0,
    };
    kept(Maintenance::Cm).min(kept(Maintenance::Pm))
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
