//! What the user has chosen for a table of grades, and today's practice.
//!
//! These field names are stored in saved studies: add to them, never rename.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::GradeDoubt;
use crate::error::{Result, require};
use crate::numeric::{quantile, round, sorted};
use crate::records::{GradeContext, Grades};
use crate::study::{Doubt, Request, Study, inspections};

const USUAL_RISK: f64 = 0.05;
const USUAL_YEARS: usize = 10;
const DAYS_IN_A_YEAR: f64 = 365.25;

/// What is left as `None` is proposed from the records. A grade is named as on the scale, and passed over if the
/// scale no longer has it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Choices {
    pub covariates: Option<Vec<String>>,
    /// The best grade in which a part is replaced today.
    pub rejected: Option<String>,
    /// The same in the what-if.
    pub replace_at: Option<String>,
    /// The chance of failing before its next look that a part may run.
    pub risk: Option<f64>,
    /// The length of a year, in the records' unit of time.
    pub year: Option<f64>,
    pub years: Option<usize>,
}

impl Choices {
    pub fn risk(&self) -> f64 {
        self.risk.unwrap_or(USUAL_RISK)
    }

    pub fn years(&self) -> usize {
        self.years.unwrap_or(USUAL_YEARS)
    }

    /// `None` where times are hours run, distances or of no known unit, and the user has not said.
    pub fn year(&self, study: &Study) -> Result<Option<f64>> {
        let by_name = match study.time_unit() {
            Some("years") => Some(1.0),
            Some("months") => Some(12.0),
            Some("weeks") => Some(DAYS_IN_A_YEAR / 7.0),
            Some("days") => Some(DAYS_IN_A_YEAR),
            _ => None,
        };
        Ok(self
            .year
            .or(study.grades()?.context().days_per_unit.map(|days| DAYS_IN_A_YEAR / days))
            .or(by_name))
    }
}

/// Of any grade but the best.
pub(super) fn position(context: &GradeContext, name: &Option<String>) -> Option<usize> {
    context.grades.iter().position(|grade| Some(grade) == name.as_ref()).filter(|&grade| grade > 0)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Today {
    /// `None` if no part was looked at twice, and the user has not said.
    pub period: Option<f64>,
    pub rejected: usize,
    pub is_rejected_assumed: bool,
}

impl Today {
    pub fn new(study: &Study, choices: &inspections::Choices) -> Result<Self> {
        let context = study.grades()?.context();
        let (said, period) = (position(context, &choices.grades.rejected), choices.current_period);
        require!(period.is_none_or(|period| period > 0.0), "today's period must be above 0");
        Ok(Self {
            period: period.or(study.answer(&Gaps)?.map(|gaps| gaps.usual)),
            rejected: said.unwrap_or(*study.answer(&ProposeRejected)?),
            is_rejected_assumed: said.is_none() && context.failed() > 1,
        })
    }

    pub(super) fn doubt(self, context: &GradeContext) -> Option<Doubt> {
        let grade = (self.rejected < context.failed()).then(|| context.grades[self.rejected].clone());
        self.is_rejected_assumed.then(|| GradeDoubt::RejectedAssumed { grade }.into())
    }
}

/// The best grade after which parts are seldom seen again unmended; failure itself if they go on from every grade.
#[derive(Debug)]
struct ProposeRejected;

impl Request for ProposeRejected {
    type Answer = usize;

    fn compute(&self, study: &Study) -> Result<usize> {
        /// Beside the share of the looks in better grades that another one follows.
        const SELDOM: f64 = 0.4;
        let (records, failed) = (study.grades()?, study.grades()?.context().failed());
        let (mut looks, mut followed) = (vec![0.0; failed + 1], vec![0.0; failed + 1]);
        for part in records.parts() {
            part.looks.iter().for_each(|look| looks[look.grade] += 1.0);
            part.looks.windows(2).for_each(|pair| followed[pair[0].grade] += 1.0);
        }
        if followed.iter().all(|&count| count == 0.0) {
            return Ok(records.context().last_warning());
        }
        let share = |grades: Range<usize>| {
            followed[grades.clone()].iter().sum::<f64>() / looks[grades].iter().sum::<f64>()
        };
        let is_final = |&grade: &usize| {
            (grade..failed).all(|it| looks[it] == 0.0 || share(it..it + 1) < SELDOM * share(0..grade))
        };
        Ok((1..failed).find(is_final).unwrap_or(failed))
    }
}

impl GradeContext {
    /// The last grade before failure, unless that is the best.
    pub fn last_warning(&self) -> usize {
        (self.failed() - 1).max(1)
    }
}

/// The times between two looks at a working part.
#[derive(Debug)]
pub(super) struct Gaps;

#[derive(Clone, Copy)]
pub(super) struct GapsSeen {
    pub usual: f64,
    /// But for one in twenty.
    pub longest: f64,
}

impl Request for Gaps {
    type Answer = Option<GapsSeen>;

    fn compute(&self, study: &Study) -> Result<Self::Answer> {
        let gaps = gaps(study.grades()?);
        let at = |level: f64| round(quantile(&gaps, level), 2);
        Ok((!gaps.is_empty()).then(|| GapsSeen { usual: at(0.5), longest: at(0.95) }))
    }
}

fn gaps(records: &Grades) -> Vec<f64> {
    let (failed, is_exact) = (records.context().failed(), records.context().exact_failures);
    let pairs = records.parts().iter().flat_map(|part| part.looks.windows(2));
    let between_looks = pairs.filter(|pair| pair[usize::from(is_exact)].grade < failed);
    sorted(between_looks.map(|pair| pair[1].age - pair[0].age))
}
