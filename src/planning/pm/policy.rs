//! When PM is done.

use crate::model::effect::Condition;
use crate::model::events::UnitLaw;
use crate::model::hazard::invert;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trigger {
    /// At each multiple of the setting, whatever happens in between.
    Period,
    /// When the virtual age reaches the setting.
    VirtualAge,
    /// When the rising intensity reaches the setting.
    Intensity,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Policy {
    Never,
    When(Trigger, f64),
}

impl Policy {
    /// The time of the next PM if no failure comes first, for a unit last maintained at `origin` that has
    /// had `done` PM. A threshold that a maintenance leaves crossed calls for the next after `least_gap`.
    pub(super) fn next_pm(
        self,
        law: &UnitLaw<f64>,
        (condition, origin): (&Condition<f64>, f64),
        done: usize,
        least_gap: f64,
    ) -> f64 {
        let wait = match self {
            Self::Never => f64::INFINITY,
            Self::When(Trigger::Period, period) => return (done + 1) as f64 * period,
            Self::When(Trigger::VirtualAge, age) => {
                (age - condition.age) / (condition.age_after(1.0) - condition.age)
            }
            Self::When(Trigger::Intensity, limit) => {
                // During a burn-in the intensity is high, but falling: that is no call for PM.
                let from =
                    law.ageing.hazard.early_end().map_or(0.0, |end| end - condition.age).max(least_gap);
                let rate = |elapsed: f64| law.stretch(condition, elapsed, elapsed).log_rate.exp();
                let first = rate(from);
                from + if first < limit {
                    invert(|more| rate(from + more) - first, limit - first, 30.0 * least_gap)
                } else {
                    0.0
                }
            }
        };
        origin + wait.max(least_gap)
    }
}
