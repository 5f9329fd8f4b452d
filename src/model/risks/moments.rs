//! The method of moments for the exponential alert-delay model.

use super::completed_gaps;
use crate::error::{Result, require};
use crate::numeric::mean;
use crate::records::{Maintenance, Unit};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AlertDelayMoments {
    pub lambda: f64,
    /// Cut to [0, 1].
    pub p: f64,
    /// Infinite where p is 1.
    pub mu: f64,
}

/// From the share of PM, e_u, and the mean completed gaps before a PM and a failure, e_y and e_z:
/// λ = (1 − e_u)/e_z, p = (1 − e_u)(e_y/e_z − 1) and μ = e_u/((1 − p)e_z) (Dijoux 2008, 3.50).
pub fn alert_delay_moments(units: &[Unit]) -> Result<AlertDelayMoments> {
    let [failures, pms] = [Maintenance::Cm, Maintenance::Pm]
        .map(|kind| completed_gaps(units).filter(|gap| gap.1 == kind).map(|gap| gap.0).collect::<Vec<_>>());
    require!(
        !pms.is_empty() && mean(&failures) > 0.0,
        "the method of moments needs a completed gap that ends in a PM, and one above 0 that ends in a failure"
    );
    let share = pms.len() as f64 / (pms.len() + failures.len()) as f64;
    let before_failure = mean(&failures);
    let p = ((1.0 - share) * (mean(&pms) / before_failure - 1.0)).clamp(0.0, 1.0);
    Ok(AlertDelayMoments {
        lambda: (1.0 - share) / before_failure,
        p,
        mu: share / ((1.0 - p) * before_failure),
    })
}
