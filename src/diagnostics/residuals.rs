//! Each time between failures, put through its fitted conditional law, is uniform (Logé et al., 2.3).

use super::uniform::kaplan_meier;
use crate::error::Result;
use crate::model::events::Specification;
use crate::records::Unit;

/// The Kaplan-Meier distribution function of 1 − exp(−∫ intensity) over the gaps between failures.
/// A gap runs through any PM in it; the last of each unit is censored.
pub fn residual_distribution(
    specification: &Specification,
    values: &[f64],
    units: &[Unit],
) -> Result<Vec<(f64, f64)>> {
    let law = specification.law(values)?;
    let mut sample = Vec::new();
    for (row, unit) in units.iter().enumerate() {
        let (law, mut integral) = (specification.member(&law, row), 0.0);
        law.follow(unit, |gap, past| {
            integral += law.cumulative(past, gap.from, gap.to);
            if gap.is_failure() || (gap.closed_by.is_none() && integral > 0.0) {
                // Kept off 0 and 1, where a tie or a wild outlier would make A² infinite.
                sample.push(((-(-integral).exp_m1()).clamp(1e-12, 1.0 - 1e-12), gap.is_failure()));
                integral = 0.0;
            }
        });
    }
    Ok(kaplan_meier(sample))
}
