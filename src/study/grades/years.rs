//! The parts in service, year by year, under a rule of inspection.

use serde::Serialize;

use super::FitGrades;
use crate::error::{Result, require};
use crate::numeric::{Random, band_of_counts, mean, sorted};
use crate::planning::grades::{Future, Rule, Standing, Tally};
use crate::records::GradedPart;
use crate::study::inspections::check_age;
use crate::study::{Request, Study};

const MOST_YEARS: usize = 50;
/// In steps of the simulation: what all the futures may take, and what one may.
const BUDGET: f64 = 2e7;
const MOST_STEPS: f64 = 1e7;
const MOST_LIVES: f64 = 200.0;

/// It starts at the last look of a dated table, and otherwise at each part's own.
#[derive(Debug)]
pub struct YearByYear {
    pub fit: FitGrades,
    pub rule: Rule,
    pub year: f64,
    pub years: usize,
}

#[derive(Serialize)]
pub struct Year {
    /// The parts to expect in each working grade at its end.
    pub in_grade: Vec<f64>,
    pub looks: f64,
    pub replacements: f64,
    pub failures: f64,
    /// 90% bands, on replacements and failures together, and on failures.
    pub new_parts_band: (f64, f64),
    pub failures_band: (f64, f64),
}

impl Request for YearByYear {
    type Answer = Vec<Year>;

    fn compute(&self, study: &Study) -> Result<Vec<Year>> {
        let (Self { rule, year, years, .. }, records, fitted) =
            (self, study.grades()?, study.answer(&self.fit)?);
        check_age(*year)?;
        require!((1..=MOST_YEARS).contains(years), "the forecast can cover 1 to {MOST_YEARS} years");
        let (horizon, last_day) = (year * *years as f64, records.last_day());
        let standing = |(index, part): (usize, &GradedPart)| {
            let (last, days_per_unit) = (part.last_look(), records.context().days_per_unit.unwrap_or(1.0));
            let days_since = last_day.zip(records.day(part, last.age)).map_or(0.0, |(end, seen)| end - seen);
            (index, Standing { grade: last.grade, pace: 1.0, since: days_since / days_per_unit })
        };
        let parts: Vec<(usize, Standing)> = records.in_service().map(standing).collect();
        let (lives, shortest) =
            (horizon / fitted.summary.mean_life.estimate, rule.0.iter().copied().reduce(f64::min));
        let steps =
            parts.len() as f64 * (*years as f64 + 10.0 * lives + shortest.map_or(0.0, |it| horizon / it));
        require!(
            steps <= MOST_STEPS && lives <= MOST_LIVES,
            "that is too many looks or lives to follow: take fewer years, or a longer period"
        );
        let draw = |random: &mut Random| {
            let values = fitted.fit.draw(random);
            let (rates, paces) = (fitted.rates(&values), fitted.specification.layout.paces(&values));
            let knows_survival = records.context().exact_failures;
            let future = Future { rates: &rates, rule, year: *year, years: *years, knows_survival };
            Some(
                future
                    .draw(parts.iter().map(|&(index, part)| Standing { pace: paces[index], ..part }), random),
            )
        };
        let futures = study.replicates(self, ((BUDGET / steps) as usize).clamp(40, 1000), draw).made;
        let of_year = |index: usize| {
            let all =
                |figure: &dyn Fn(&Tally) -> f64| sorted(futures.iter().map(|future| figure(&future[index])));
            let (failures, working) = (all(&|it| it.failures), 0..records.context().failed());
            Year {
                in_grade: working.map(|grade| mean(&all(&|it| it.in_grade[grade]))).collect(),
                looks: mean(&all(&|it| it.looks)),
                replacements: mean(&all(&|it| it.replacements)),
                failures: mean(&failures),
                new_parts_band: band_of_counts(&all(&|it| it.replacements + it.failures), 0.9),
                failures_band: band_of_counts(&failures, 0.9),
            }
        };
        Ok((0..*years).map(of_year).collect())
    }
}
