//! What the gaps show before any model is fitted.

use serde::Serialize;

use crate::diagnostics::risks::{
    Beyond, FailureLaw, FailureLawPoint, Gaps, Schedule, Tail, Wilcoxon, find_schedule,
};
use crate::error::{Result, require};
use crate::inference::Warning;
use crate::model::risks::{Copula, CopulaFamily, PhiShape};
use crate::records::Maintenance;
use crate::study::{Doubt, Request, Study};

#[derive(Debug)]
pub struct LookAtGaps;

pub struct Look {
    pub gaps: Gaps,
    pub wilcoxon: Option<Wilcoxon>,
    /// Present if PM dates look planned.
    pub schedule: Option<Schedule>,
    pub warnings: Vec<Warning>,
}

impl Look {
    pub fn shape(&self) -> PhiShape {
        self.wilcoxon.map_or(PhiShape::Constant, |test| test.shape())
    }

    /// No change shows, but there are too few gaps of one kind for a mild one to.
    pub fn may_hide_a_change(&self) -> bool {
        const ENOUGH_GAPS: usize = 30;
        let all = self.gaps.all();
        self.schedule.is_none() && self.shape() == PhiShape::Constant && all.pm.min(all.cm) < ENOUGH_GAPS
    }

    /// About the estimate under random signs, at this point of the law of failures.
    pub fn doubt_of_random_signs(&self, point: &FailureLawPoint) -> Option<Doubt> {
        let is_within_bounds = (point.lower - 1e-9..=point.upper + 1e-9).contains(&point.random_signs);
        (!is_within_bounds || self.shape() == PhiShape::Increasing).then_some(Doubt::RandomSignsFail)
    }
}

impl Request for LookAtGaps {
    type Answer = Look;

    fn compute(&self, study: &Study) -> Result<Look> {
        let log = study.events()?;
        let gaps = Gaps::new(log.units());
        let late = log.count(Maintenance::Cm) + log.count(Maintenance::Pm) - gaps.all().total();
        let warning = (late > 0).then(|| {
            format!(
                "the first gap of each unit watched from a late start has no known length, and is left out of \
                 phi and its test ({late} in all)"
            )
        });
        Ok(Look {
            wilcoxon: Wilcoxon::new(&gaps),
            schedule: find_schedule(log.units()),
            warnings: warning.into_iter().map(Warning::from).collect(),
            gaps,
        })
    }
}

#[derive(Debug)]
pub struct PhiAt {
    pub time: f64,
    pub tail: Tail,
}

#[derive(Serialize)]
pub struct Phi {
    pub at: f64,
    pub phi: f64,
    pub lower: f64,
    pub upper: f64,
    pub interval: &'static str,
    /// The conditional sub-survivals, then the sub-survivals.
    pub cs_pm: Option<f64>,
    pub cs_cm: Option<f64>,
    pub s_pm: f64,
    pub s_cm: f64,
    pub gaps: Beyond,
    pub gaps_beyond: Beyond,
    pub wilcoxon: Option<Wilcoxon>,
    pub shape: Option<PhiShape>,
    pub schedule: Option<Schedule>,
    pub warnings: Vec<Warning>,
}

impl Request for PhiAt {
    type Answer = Phi;

    fn compute(&self, study: &Study) -> Result<Phi> {
        let (look, &Self { time, tail }) = (study.answer(&LookAtGaps)?, self);
        let gaps = &look.gaps;
        require!(
            gaps.all().total() > 0,
            "the log has no completed gap between maintenances, so phi is unknown"
        );
        let (lower, upper) = gaps.beyond(time).phi_limits();
        let empty = (gaps.beyond(time).total() == 0).then(|| {
            format!("no gap is longer than {time}, so phi there is a convention and not an estimate")
        });
        Ok(Phi {
            at: time,
            phi: gaps.phi(time, tail),
            lower,
            upper,
            interval: "wilson",
            cs_pm: gaps.conditional_survival(time, Maintenance::Pm),
            cs_cm: gaps.conditional_survival(time, Maintenance::Cm),
            s_pm: gaps.sub_survival(time, Maintenance::Pm),
            s_cm: gaps.sub_survival(time, Maintenance::Cm),
            gaps: gaps.all(),
            gaps_beyond: gaps.beyond(time),
            wilcoxon: look.wilcoxon,
            shape: look.wilcoxon.map(|test| test.shape()),
            schedule: look.schedule,
            warnings: look.warnings.iter().cloned().chain(empty.map(Warning::from)).collect(),
        })
    }
}

#[derive(Debug)]
pub struct BoundFailures {
    pub copula: CopulaFamily,
    pub tau: f64,
}

impl Request for BoundFailures {
    type Answer = FailureLaw;

    fn compute(&self, study: &Study) -> Result<FailureLaw> {
        Ok(FailureLaw::new(study.events()?.units(), &Copula::new(self.copula, self.tau)?))
    }
}
