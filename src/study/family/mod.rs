//! What every family of models goes through: the fit, its intervals, the ranking, the check and the fallback.

mod check;
mod early_verdict;
mod fit;
mod in_use;
mod intervals;
mod ranking;

use std::fmt::{Debug, Display};

pub use check::{
    Check, CheckFinding, CheckModel, Envelope, Measures, Statistic, TestPlan, TestResult, Tests, Verdict,
};
pub use fit::{FitRequest, Fitted};
pub use in_use::InUse;
pub use intervals::{SomeIntervals, WithIntervals};
pub use ranking::{AS_GOOD, LeftOut, Ranked, Ranking, Standing};
use serde::Serialize;

use super::Study;
use crate::error::Result;
use crate::inference::{Fit, IntervalMethod};
use crate::model::{Constraints, Likelihood};
use crate::numeric::Random;

/// Implemented by the type that names one model of the family.
pub trait ModelFamily: Clone + Debug + Display + PartialEq + 'static {
    type Records;
    /// A model laid out for some records.
    type Specification: Clone;
    /// What is derived from a fit. Its JSON keys stand beside those of the fit.
    type Summary: Clone + Serialize;
    /// Records simulated from a fit.
    type Sample;
    /// What a check shows besides its tests. Its JSON keys stand beside theirs.
    type Evidence: Serialize;
    /// What the user has chosen.
    type Choices;

    /// Ends "3 of 199 simulated…".
    const LOST_SAMPLES: &str;

    fn records(study: &Study) -> Result<&Self::Records>;

    fn lay_out(&self, records: &Self::Records, constraints: &Constraints) -> Result<Self::Specification>;

    fn likelihood<'a>(
        specification: &'a Self::Specification,
        records: &'a Self::Records,
    ) -> impl Likelihood + 'a;

    /// The highest peak, or why these records cannot have one.
    fn search(study: &Study, request: &FitRequest<Self>, specification: &Self::Specification) -> Result<Fit>;

    fn summarise(
        &self,
        study: &Study,
        specification: &Self::Specification,
        fit: &Fit,
    ) -> Result<Self::Summary>;

    /// Draws records like these from the fit, and gives them with the working values fitted to them.
    fn resampler<'a>(
        fitted: &'a Fitted<Self>,
        records: &'a Self::Records,
    ) -> impl Fn(&mut Random) -> Option<(Self::Sample, Vec<f64>)> + 'a;

    /// Whether only Wald intervals come in reasonable time, when the user has asked for these.
    fn needs_wald(_study: &Study, _fitted: &Fitted<Self>, _asked: Option<IntervalMethod>) -> Result<bool> {
        Ok(false)
    }

    /// Brings the summary into line with the fit's new intervals.
    fn follow_intervals(_study: &Study, _fitted: &mut Fitted<Self>) -> Result<()> {
        Ok(())
    }

    /// Says what to measure, and has [`CheckModel::run`] do so.
    fn check(
        study: &Study,
        request: &CheckModel<Self>,
        fitted: &Fitted<Self>,
    ) -> Result<(Tests, Self::Evidence)>;

    /// The user's model, or else the usual one, with the constraints that concern it.
    fn wanted(study: &Study, choices: &Self::Choices) -> Result<FitRequest<Self>>;

    /// The model to show when the user has chosen none.
    fn usual(study: &Study, choices: &Self::Choices) -> Result<Self>;
}
