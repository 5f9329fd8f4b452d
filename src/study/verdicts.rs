//! The conclusions that several kinds of records can lead to.

use serde::Serialize;

use crate::inference::Fit;
use crate::model::hazard::Slope;
use crate::planning::pm::Costs;

/// What a unit left alone does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Ageing {
    Wears,
    Improves,
    Bathtub,
    NoneShown,
}

impl Ageing {
    /// By the interval of the hazard's slope, or by its value if it is held or on a bound.
    pub(super) fn of_slope(fit: &Fit, slope: Option<Slope>) -> Self {
        let Some((shape, flat)) = slope.and_then(|it| Some((fit.parameters.get(it.parameter)?, it.flat_at)))
        else {
            return Self::NoneShown;
        };
        let known = (shape.interval.is_none() && (shape.fixed || shape.at_bound)).then_some(shape.estimate);
        Self::of_limits(known.or(shape.lower), known.or(shape.upper), flat)
    }

    /// By the limits of a figure that is above `flat` when the hazard rises.
    pub(super) fn of_limits(lower: Option<f64>, upper: Option<f64>, flat: f64) -> Self {
        if lower.is_some_and(|lower| lower > flat) {
            Self::Wears
        } else if upper.is_some_and(|upper| upper < flat) {
            Self::Improves
        } else {
            Self::NoneShown
        }
    }
}

/// The least chance of a saving on which a change is advised.
pub(super) const VERY_PROBABLE: f64 = 0.95;
/// Shares of today's cost: the least saving worth a change, and the most that is still near the best.
pub(super) const WORTH_A_CHANGE: f64 = 0.02;
pub(super) const NEAR_THE_BEST: f64 = 0.05;

/// What to do about the period of PM, of inspection or of replacement.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(tag = "advice", rename_all = "kebab-case")]
pub enum Advice {
    Change { period: f64 },
    Keep,
    Stop,
    CannotTell,
}

/// The user's costs, with placeholders for those not given.
pub(super) fn costs(failure: Option<f64>, planned: Option<f64>) -> Costs {
    Costs { cm: failure.unwrap_or(5000.0), pm: planned.unwrap_or(1000.0) }
}
