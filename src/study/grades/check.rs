//! What a check of a model of grades measures: how often parts moved between looks.

use serde::Serialize;

use super::FitGrades;
use crate::diagnostics::lifetime::Calibration;
use crate::diagnostics::states::{Count, Grouping, Moves, Shares, pearson, shares_of_grades, worsened};
use crate::error::Result;
use crate::model::markov::grades::{GradeModel, Ladder};
use crate::numeric::Random;
use crate::study::{CheckModel, Fitted, Measures, ModelFamily, Request, Statistic, Study, TestPlan, Tests};

const MANY_STRETCHES: usize = 5000;

#[derive(Serialize)]
pub struct Evidence {
    pub counts: Vec<Comparison>,
    /// Between the groups of `moves-by-age`.
    pub age_cuts: Vec<f64>,
}

/// The stretches of one group that ended in a worse grade.
#[derive(Serialize)]
pub struct Comparison {
    #[serde(skip)]
    pub grouping: Grouping,
    test: &'static str,
    pub group: usize,
    pub stretches: usize,
    #[serde(flatten)]
    pub worsened: Count,
}

pub fn run(
    study: &Study,
    request: &CheckModel<GradeModel>,
    fitted: &Fitted<GradeModel>,
) -> Result<(Tests, Evidence)> {
    let (layout, stretches) = (&fitted.specification.layout, &fitted.specification.stretches);
    let (moves, resample) = (Moves::new(layout, stretches), GradeModel::resampler(fitted, study.grades()?));
    let draw = |random: &mut Random| {
        let (stretches, values) = resample(random)?;
        let statistics = moves.counts(&stretches, &values).map(|table| pearson(&table)).into();
        Some(Measures { statistics, curves: Vec::new() })
    };
    let (tables, mut statistics, mut counts) = (moves.counts(stretches, &fitted.fit.values), vec![], vec![]);
    for ((grouping, test), table) in Grouping::ALL.into_iter().zip(Grouping::TESTS).zip(tables) {
        statistics.push(Statistic::upper(test, pearson(&table), Calibration::Bootstrap));
        for (group, findings) in table.iter().enumerate() {
            let stretches = findings.iter().map(|count| count.observed).sum();
            let comparison = Comparison { grouping, test, group, stretches, worsened: worsened(findings) };
            counts.extend((stretches > 0).then_some(comparison));
        }
    }
    let usual_draws = if stretches.len() > MANY_STRETCHES { 119 } else { 299 };
    let tests = request.run(study, TestPlan { statistics, primary: &Grouping::TESTS, usual_draws }, &draw)?;
    Ok((tests, Evidence { counts, age_cuts: moves.age_cuts }))
}

#[derive(Debug)]
pub struct SharesByAge(pub FitGrades);

impl Request for SharesByAge {
    type Answer = Vec<Shares>;

    fn compute(&self, study: &Study) -> Result<Vec<Shares>> {
        let fitted = study.answer(&self.0)?;
        let (layout, values) = (&fitted.specification.layout, &fitted.fit.values);
        Ok(shares_of_grades(study.grades()?, &Ladder::new(layout.rates(values)), &layout.paces(values)))
    }
}
