//! Reliability at an age, with no law assumed.

use serde::Serialize;

use super::Observe;
use crate::diagnostics::lifetime::{SurvivalCurve, SurvivalStep};
use crate::error::{Result, require};
use crate::inference::Warning;
use crate::model::lifetime::Row;
use crate::numeric::round;
use crate::study::{Request, Study};

/// Turnbull's iterations stop when they have visited this many rows.
const TURNBULL_WORK: usize = 50_000_000;

const TURNBULL: &str = "turnbull";

#[derive(Debug)]
pub struct SurvivalAt(pub f64);

#[derive(Serialize)]
pub struct Survived {
    pub at: f64,
    /// `kaplan-meier` or `turnbull`.
    pub method: &'static str,
    pub reliability: f64,
    /// Greenwood's 95% interval. Turnbull's estimate has none.
    pub lower: Option<f64>,
    pub upper: Option<f64>,
    /// The least and the greatest estimate, where the records leave it open: within an interval in which parts
    /// failed, where `reliability` is interpolated, and past the oldest part, where it is the greatest.
    pub range: Option<(f64, f64)>,
    /// No part was watched before this age, so the figure is of those that reach it.
    pub given_age: Option<f64>,
    pub warnings: Vec<Warning>,
}

impl Survived {
    pub fn is_turnbull(&self) -> bool {
        self.method == TURNBULL
    }
}

#[derive(Debug)]
struct WholeCurve;

impl Request for WholeCurve {
    type Answer = SurvivalCurve;

    fn compute(&self, study: &Study) -> Result<SurvivalCurve> {
        Ok(SurvivalCurve::of(&Row::all(study.lifetimes()?), TURNBULL_WORK))
    }
}

impl Request for SurvivalAt {
    type Answer = Survived;

    fn compute(&self, study: &Study) -> Result<Survived> {
        let (at, tally, curve) = (self.0, study.answer(&Observe)?, study.answer(&WholeCurve)?);
        let first_entry = tally.first_entry;
        require!(
            at >= first_entry,
            "no part was watched before {first_entry}, so only a fitted law can tell"
        );
        let (passed, coming) = curve.steps.split_at(curve.steps.partition_point(|step| step.time <= at));
        let mut reliability = passed.last().map_or(1.0, |step| step.after);
        if let Some(last) = passed.last().filter(|step| step.after == 0.0) {
            require!(
                study.lifetimes()?.observations().iter().all(|row| row.entry < last.time),
                "the few parts under watch at {} all failed, and others entered later, so only a fitted law can tell",
                last.time
            );
        }
        let mut interval = passed.last().map(SurvivalStep::interval).filter(|interval| !interval.is_exact());
        let (mut range, mut warnings) = (None, Vec::new());
        if let Some(step) = coming.first().filter(|step| step.from < at) {
            reliability =
                step.before + (step.after - step.before) * (at - step.from) / (step.time - step.from);
            range = Some((step.after, step.before));
            warnings.push(
                format!(
                    "parts failed at unknown ages from {} to {}, so this is interpolated",
                    step.from, step.time
                )
                .into(),
            );
        } else if at > tally.oldest && reliability > 0.0 {
            (range, interval) = (Some((0.0, reliability)), None);
            warnings.push(
                format!(
                    "no part was watched past {}, so this is only an upper limit",
                    round(tally.oldest, 6)
                )
                .into(),
            );
        }
        if first_entry > 0.0 {
            warnings.push(
                format!(
                    "no part was watched before {first_entry}, so this is of the parts that reach that age"
                )
                .into(),
            );
        }
        if !curve.converged {
            warnings
                .push("the table is so large that the iterations were stopped before they settled".into());
        }
        Ok(Survived {
            at,
            method: if curve.is_turnbull { TURNBULL } else { "kaplan-meier" },
            reliability,
            lower: interval.map(|interval| interval.lower),
            upper: interval.map(|interval| interval.upper),
            range,
            given_age: (first_entry > 0.0).then_some(first_entry),
            warnings,
        })
    }
}
