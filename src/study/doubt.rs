//! What a reader must know before trusting a finding. `present::doubts` words each.

use serde::Serialize;

use super::Untried;
use super::events::Explanation;
use crate::diagnostics::risks::Schedule;
use crate::error::Refusal;
use crate::inference::{Fit, Warning};
use crate::model::markov;
use crate::records::EventLog;

#[derive(Clone, Debug, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Doubt {
    // Of any fit.
    Warning {
        warning: Warning,
    },
    LonePeak {
        starts: usize,
    },
    StandIn {
        reason: Refusal,
        model: String,
    },

    // Of the way a log was read.
    AgesUnknown,
    NoEarlierPm,
    UsualEarlier,
    IdleUnits {
        count: usize,
        example: String,
    },
    /// Only units with a row are known, and this share of them has a single event.
    QuietUnitsMissing {
        seen_once: f64,
    },
    Downtime {
        share: f64,
    },
    LeftService {
        count: usize,
    },

    // Of the trend and the model of a log.
    TrendAlongCalendar,
    FewForTrend {
        failures: usize,
    },
    AttributesNotTried {
        names: Vec<String>,
        reason: Untried,
    },
    AgeingImitated {
        explanation: Explanation,
    },
    /// The trend test shows a change of pace, and the leading model has none.
    TrendLeftOut,
    NarrowIntervals,
    FewFailures {
        failures: usize,
        parameters: usize,
    },

    // Of its forecast and its plan.
    RunsAway {
        model: String,
        is_replaced: bool,
    },
    BeingChecked,
    Unchecked,
    FailsCheck,
    NoModelPasses,
    PmLeftOut {
        period: f64,
    },
    CostsFromFile {
        failure: f64,
        pm: f64,
    },
    PeriodUnseen {
        from: f64,
        to: f64,
    },
    LongHorizon,
    /// The forecast, over what the recent rate would give.
    AboveRecentRate {
        times: f64,
    },
    FewFutures,
    FewLives {
        count: usize,
    },
    RunawayFutures {
        share: f64,
    },
    BandWithoutTop {
        keeps_leader: bool,
    },
    PlaceholderCosts,
    NoSteadyState {
        service_life: f64,
    },
    PromptedPm,
    IrregularPm {
        period: f64,
    },
    RivalsDisagree,

    // Of competing risks.
    PlannedPm {
        schedule: Schedule,
    },
    FewMaintenances {
        count: usize,
    },
    RandomSignsFail,

    // Of inspections.
    AssumedSchedule {
        schedule: markov::Schedule,
        is_proposed: bool,
    },
    BetterLink {
        source: String,
        target: String,
    },
    BeyondOldestPart,

    #[serde(untagged)]
    OfGrades(super::grades::GradeDoubt),
    #[serde(untagged)]
    OfLifetimes(super::lifetimes::LifetimeDoubt),
}

impl Doubt {
    pub fn of_warnings(warnings: &[Warning]) -> impl Iterator<Item = Self> {
        warnings.iter().map(|warning| Self::Warning { warning: warning.clone() })
    }

    /// Where many units have a single event, many more must have had none.
    pub fn of_quiet_units(log: &EventLog) -> Option<Self> {
        const MANY: f64 = 0.1;
        let once = log.units().iter().filter(|unit| unit.events().len() <= 1).count();
        let seen_once = once as f64 / log.units().len() as f64;
        (log.context().lacks_quiet_units && seen_once >= MANY)
            .then_some(Self::QuietUnitsMissing { seen_once })
    }

    pub fn of_fit(fit: &Fit) -> Vec<Self> {
        const MANY_STARTS: usize = 8;
        let is_lone = fit.starts_agreeing == 1 && fit.starts >= MANY_STARTS;
        Self::of_warnings(&fit.warnings)
            .chain(is_lone.then_some(Self::LonePeak { starts: fit.starts }))
            .collect()
    }
}
