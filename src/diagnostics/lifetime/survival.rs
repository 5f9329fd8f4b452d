//! The share of parts still working at each age, with no law assumed.

use super::turnbull;
use crate::inference::Interval;
use crate::model::lifetime::{Row, risk_set};
use crate::model::risk_set::{Change, Step};
use crate::numeric::Z_95;
use crate::records::Lifetimes;

/// One drop of the curve.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SurvivalStep {
    /// The drop lies somewhere from this age to `time`. They are the same for exact failures.
    pub from: f64,
    pub time: f64,
    /// Just before the drop.
    pub before: f64,
    /// From `time` on.
    pub after: f64,
    /// Greenwood's sum Σ d/(r(r − d)), the variance of ln S. Turnbull's estimate has none.
    pub(super) greenwood: Option<f64>,
}

impl SurvivalStep {
    /// Greenwood's pointwise interval, made on ln(−ln S); the estimate alone where there is none.
    pub fn interval(&self) -> Interval {
        let Some(variance) = self.greenwood.filter(|_| self.after > 0.0) else {
            return Interval::exact(self.after);
        };
        let factor = (Z_95 * variance.sqrt() / -self.after.ln()).exp();
        Interval {
            estimate: self.after,
            lower: self.after.powf(factor),
            upper: self.after.powf(1.0 / factor),
        }
    }

    /// The cumulative hazard at which a probability plot puts the drop: its middle for exact failures, and for
    /// an interval the level known at its end. It is infinite if no part is left by then.
    pub fn plotted_hazard(&self) -> f64 {
        -(if self.from < self.time { self.after } else { 0.5 * (self.before + self.after) }).ln()
    }
}

/// Of the parts that reach the first age at which any was watched.
pub struct SurvivalCurve {
    pub steps: Vec<SurvivalStep>,
    /// Turnbull's estimate, which failures in intervals need, and not Kaplan and Meier's.
    pub is_turnbull: bool,
    /// False if Turnbull's iterations were stopped short, as on a very large table.
    pub converged: bool,
}

impl SurvivalCurve {
    /// `work` bounds Turnbull's iterations times the rows.
    pub fn of(rows: &[Row], work: usize) -> Self {
        if rows.iter().any(Row::is_interval) {
            let (steps, converged) = turnbull::estimate(rows, (work / rows.len()).max(1));
            return Self { steps, is_turnbull: true, converged };
        }
        Self { steps: kaplan_meier(rows), is_turnbull: false, converged: true }
    }
}

/// Of a table with exact failure times.
pub fn survival_curve(lifetimes: &Lifetimes) -> Vec<SurvivalStep> {
    kaplan_meier(&Row::all(lifetimes))
}

/// A part is at risk of a failure at t if entry < t ≤ its last age.
fn kaplan_meier(rows: &[Row]) -> Vec<SurvivalStep> {
    let mut greenwood = 0.0;
    let mut curve: Vec<SurvivalStep> = Vec::new();
    for Step { time, change, count, at_risk, survival, .. } in risk_set(rows).steps() {
        if change == Change::Event {
            greenwood += count / (at_risk * (at_risk - count));
            let tied = curve.pop_if(|last| last.time == time).map(|last| last.before);
            let before = tied.or(curve.last().map(|last| last.after)).unwrap_or(1.0);
            curve.push(SurvivalStep {
                from: time,
                time,
                before,
                after: survival,
                greenwood: Some(greenwood),
            });
        }
    }
    curve
}
