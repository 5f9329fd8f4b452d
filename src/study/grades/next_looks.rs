//! For each part in service, from its last look: its risk until the next, and the latest time for that look.

use super::FitGrades;
use crate::error::{Result, require};
use crate::inference::Interval;
use crate::model::markov::grades::Ladder;
use crate::records::{GradedPart, Grades, Grading};
use crate::study::inspections::check_age;
use crate::study::{Request, Study};

#[derive(Debug)]
pub struct NextLooks {
    pub fit: FitGrades,
    pub period: f64,
    /// The chance of failing before its next look that a part may run.
    pub risk: f64,
}

pub struct NextLooksFound {
    /// For a part with mean covariates in each working grade: its chance of failing within the period, and its
    /// longest wait.
    pub by_grade: Vec<(Interval, Interval)>,
    /// The most urgent first.
    pub parts: Vec<DuePart>,
}

pub struct DuePart {
    /// A position among the records' parts.
    pub part: usize,
    pub last_look: Grading,
    pub chance: f64,
    pub longest_wait: f64,
    /// In a dated table, the days of its last look and of the latest next one.
    pub days: Option<(f64, f64)>,
}

impl Grades {
    /// The parts that were working at their last look, with their positions.
    pub fn in_service(&self) -> impl Iterator<Item = (usize, &GradedPart)> {
        self.parts().iter().enumerate().filter(|(_, part)| part.is_current && !self.has_failed(part))
    }

    /// In a dated table, the day on which a part had this age.
    pub fn day(&self, part: &GradedPart, age: f64) -> Option<f64> {
        Some(part.origin? + age * self.context().days_per_unit?)
    }

    /// In a dated table, the day of the last look of all.
    pub fn last_day(&self) -> Option<f64> {
        self.parts().iter().filter_map(|part| self.day(part, part.last_look().age)).reduce(f64::max)
    }
}

impl Request for NextLooks {
    type Answer = NextLooksFound;

    fn compute(&self, study: &Study) -> Result<NextLooksFound> {
        let (Self { period, risk, .. }, records, fitted) = (self, study.grades()?, study.answer(&self.fit)?);
        check_age(*period)?;
        require!((1e-6..=0.5).contains(risk), "the risk must be from 0.0001% to 50%");
        let (fit, working) = (&fitted.fit, 0..records.context().failed());
        let by_grade = |values: &[f64], figure: &dyn Fn(&Ladder, usize) -> f64| -> Vec<f64> {
            let ladder = Ladder::new(fitted.rates(values));
            working.clone().map(|grade| figure(&ladder, grade)).collect()
        };
        let hazard = |ladder: &Ladder, grade: usize| -(-ladder.risk(grade, *period).min(1.0 - 1e-15)).ln_1p();
        let hazards = fit.positive_intervals(|values| by_grade(values, &hazard));
        let waits =
            fit.positive_intervals(|values| by_grade(values, &|it, grade| it.time_to_risk(grade, *risk)));
        let (ladder, paces) =
            (Ladder::new(fitted.rates(&fit.values)), fitted.specification.layout.paces(&fit.values));
        let due = |(index, part): (usize, &GradedPart)| {
            let last_look @ Grading { age, grade, .. } = part.last_look();
            let longest_wait = waits[grade].estimate / paces[index];
            DuePart {
                part: index,
                last_look,
                chance: ladder.risk(grade, paces[index] * period),
                longest_wait,
                days: records.day(part, age).zip(records.day(part, age + longest_wait)),
            }
        };
        let mut parts: Vec<DuePart> = records.in_service().map(due).collect();
        let urgency = |due: &DuePart| due.days.map_or(due.longest_wait, |(_, latest)| latest);
        parts.sort_by(|a, b| urgency(a).total_cmp(&urgency(b)));
        let chances = hazards.into_iter().map(|hazard| hazard.map(|it| -(-it).exp_m1()));
        Ok(NextLooksFound { by_grade: chances.zip(waits).collect(), parts })
    }
}
