//! The Kaplan-Meier estimate of survival, for rows that may each stand for many parts.

use crate::inference::Interval;
use crate::model::lifetime::risk_set;
use crate::model::risk_set::{Change, Step};
use crate::numeric::Z_95;
use crate::records::Lifetimes;

/// The curve at one failure time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SurvivalStep {
    pub time: f64,
    /// Just before `time`.
    pub before: f64,
    /// From `time` on.
    pub after: f64,
    /// Greenwood's sum Σ d/(r(r − d)), the variance of ln S.
    greenwood: f64,
}

impl SurvivalStep {
    /// Greenwood's pointwise interval, made on ln(−ln S).
    pub fn interval(&self) -> Interval {
        if self.after == 0.0 {
            return Interval::exact(0.0);
        }
        let factor = (Z_95 * self.greenwood.sqrt() / -self.after.ln()).exp();
        Interval {
            estimate: self.after,
            lower: self.after.powf(factor),
            upper: self.after.powf(1.0 / factor),
        }
    }

    /// The cumulative hazard at the middle of the step, where a probability plot puts its failures.
    pub fn plotted_hazard(&self) -> f64 {
        -(0.5 * (self.before + self.after)).ln()
    }
}

/// A part still running at a failure's time is at risk of that failure.
pub fn survival_curve(lifetimes: &Lifetimes) -> Vec<SurvivalStep> {
    let (mut before, mut greenwood) = (1.0, 0.0);
    let mut curve = Vec::new();
    for Step { time, change, count, at_risk, survival, .. } in risk_set(lifetimes).steps() {
        if change == Change::Event {
            greenwood += count / (at_risk * (at_risk - count));
            curve.push(SurvivalStep { time, before, after: survival, greenwood });
            before = survival;
        }
    }
    curve
}
