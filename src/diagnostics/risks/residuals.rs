//! How far a fleet's maintenances are from a model, in their dates and in their kinds.

use crate::diagnostics::uniform::{Distances, kaplan_meier};
use crate::error::Result;
use crate::model::risks::Specification;
use crate::records::{Maintenance, Unit};

pub struct Residuals {
    /// The Kaplan-Meier distribution function of the gaps put through their conditional laws, as steps.
    /// It is uniform if the model is right, unless PM is on a lattice.
    pub distribution: Vec<(f64, f64)>,
    /// For each maintenance, in the order of those transformed gaps, the running sum of (1 for a PM, less the
    /// model's chance of a PM at that moment). Empty on a lattice, where the date tells the kind.
    pub excess_pms: Vec<(f64, f64)>,
}

impl Residuals {
    pub fn new(specification: &Specification, values: &[f64], units: &[Unit]) -> Result<Self> {
        let law = specification.law(values)?;
        let (mut sample, mut excess_pms) = (Vec::new(), Vec::new());
        for (row, unit) in units.iter().enumerate() {
            law.follow(row, unit, &mut |gap, state| {
                let (outlook, wait) = (law.outlook(state, gap.from), gap.to - gap.from);
                // A² is infinite at either end.
                let place = (1.0 - outlook.survival(wait)).clamp(1e-12, 1.0 - 1e-12);
                if gap.closed_by.is_some() || wait > 0.0 {
                    sample.push((place, gap.closed_by.is_some()));
                }
                if let Some(kind) = gap.closed_by.filter(|_| outlook.inspections.is_none()) {
                    let odds =
                        outlook.density(wait, Maintenance::Cm) / outlook.density(wait, Maintenance::Pm);
                    let excess = f64::from(kind == Maintenance::Pm) - 1.0 / (1.0 + odds);
                    excess_pms.push((place, if excess.is_nan() { 0.0 } else { excess }));
                }
            });
        }
        excess_pms.sort_by(|a, b| a.0.total_cmp(&b.0));
        for index in 1..excess_pms.len() {
            excess_pms[index].1 += excess_pms[index - 1].1;
        }
        Ok(Self { distribution: kaplan_meier(sample), excess_pms })
    }

    /// The distances from uniform, then `kind`: the mean square of the running sum over its length.
    pub fn statistics(&self) -> Vec<(&'static str, f64)> {
        let count = self.excess_pms.len() as f64;
        let kind = self.excess_pms.iter().map(|(_, sum)| (sum / count).powi(2)).sum();
        let distances = Distances::of_steps(self.distribution.iter().copied(), self.distribution.len());
        distances.named().into_iter().chain((count > 0.0).then_some(("kind", kind))).collect()
    }
}
