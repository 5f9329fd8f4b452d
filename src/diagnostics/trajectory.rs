//! A unit's virtual age and failure rate over its history, as a model sees them.

use crate::error::Result;
use crate::model::effect::{Condition, Effect};
use crate::model::events::{Specification, UnitLaw};
use crate::numeric::grid;
use crate::records::{Maintenance, Unit};

/// About this many points draw a whole history.
const POINTS: usize = 1200;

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

impl Trajectory {
    /// `row` is the unit's place in the specification's design.
    pub fn new(specification: &Specification, values: &[f64], row: usize, unit: &Unit) -> Result<Self> {
        let law = specification.law(values)?;
        let law = specification.member(&law, row);
        let (mut trajectory, length) = (Self::default(), unit.end() - unit.start());
        law.follow(unit, |gap, past| {
            let count = 2 + (POINTS as f64 / 3.0 * (gap.to - gap.from) / length) as usize;
            let mut last = (0.0, 0.0);
            // Just after the maintenance, not at it: a hazard can be infinite at age 0.
            for elapsed in grid(gap.from + 0.1 * (gap.to - gap.from) / count as f64, gap.to, count) {
                last = law.state(past, gap.from, elapsed);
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

/// The failure rate at a virtual age.
pub fn rate(law: &UnitLaw<f64>, age: f64) -> f64 {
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
