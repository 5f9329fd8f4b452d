//! How grades changed from one look to the next, against what a model expects given the earlier look.
//!
//! Where failures are dated, the length of a stretch that ends in one says nothing of when the next look was due. So
//! failures are then expected from their hazard, and the other findings given that the part still worked.

use super::Count;
use crate::model::markov::grades::{GradeLayout, Ladder, Stretch};
use crate::numeric::{quantile, sorted};

/// The findings at the later look: no change, one grade worse, more than that, and a dated failure.
const FINDINGS: usize = 4;
const AGE_BANDS: usize = 3;

/// The ways in which the stretches are sorted into groups, each with a test of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grouping {
    ByGrade,
    ByAge,
    /// Whether the look before had found the part in the same grade.
    ByStay,
}

impl Grouping {
    pub const ALL: [Self; 3] = [Self::ByGrade, Self::ByAge, Self::ByStay];
    pub const TESTS: [&str; 3] = ["moves-by-grade", "moves-by-age", "moves-by-stay"];
}

pub struct Moves<'a> {
    layout: &'a GradeLayout,
    /// Between the bands of age, which hold about as many stretches each.
    pub age_cuts: Vec<f64>,
    /// Every stretch starts from new, so it is placed by the age at its end, and not at its start.
    by_end: bool,
}

impl<'a> Moves<'a> {
    pub fn new(layout: &'a GradeLayout, stretches: &[Stretch]) -> Self {
        let by_end = stretches.iter().all(|stretch| stretch.age == 0.0);
        let ages = sorted(stretches.iter().map(|stretch| stretch.age + f64::from(by_end) * stretch.length));
        let mut age_cuts: Vec<f64> =
            (1..AGE_BANDS).map(|band| quantile(&ages, band as f64 / AGE_BANDS as f64)).collect();
        age_cuts.dedup();
        Self { layout, age_cuts, by_end }
    }

    /// By grouping, then by group, then by finding.
    pub fn counts(&self, stretches: &[Stretch], values: &[f64]) -> [Vec<Vec<Count>>; 3] {
        let (ladder, paces) = (Ladder::new(self.layout.rates(values)), self.layout.paces(values));
        let groups = [self.layout.failed, self.age_cuts.len() + 1, 2];
        let mut tables = groups.map(|groups| vec![vec![Count::default(); FINDINGS]; groups]);
        for stretch @ &Stretch { from, to, length, .. } in stretches {
            let is_dated_failure = self.layout.exact_failures && to == self.layout.failed;
            let found = if is_dated_failure { FINDINGS - 1 } else { (to - from).min(2) };
            let expected = self.expected(&ladder, from, paces[stretch.part] * length, is_dated_failure);
            let age = stretch.age + f64::from(self.by_end) * length;
            let band = self.age_cuts.partition_point(|&cut| cut < age);
            for (table, group) in tables.iter_mut().zip([from, band, usize::from(stretch.had_stayed)]) {
                table[group][found].observed += 1;
                table[group].iter_mut().zip(expected).for_each(|(count, more)| count.expected += more);
            }
        }
        tables
    }

    fn expected(&self, ladder: &Ladder, from: usize, time: f64, is_dated_failure: bool) -> [f64; FINDINGS] {
        let [same, next] = [from, from + 1].map(|to| ladder.chance(from, to, time));
        if !self.layout.exact_failures {
            return [same, next, (1.0 - same - next).max(0.0), 0.0];
        }
        let survival = ladder.survival(from, time).max(f64::MIN_POSITIVE);
        let (same, next) = (same / survival, if from + 1 < ladder.failed() { next / survival } else { 0.0 });
        if is_dated_failure {
            [0.0, 0.0, 0.0, -survival.ln()]
        } else {
            [same, next, (1.0 - same - next).max(0.0), -survival.ln()]
        }
    }
}

/// The stretches of a group that ended in a worse grade.
pub fn worsened(findings: &[Count]) -> Count {
    let add = |sum: Count, count: &Count| Count {
        observed: sum.observed + count.observed,
        expected: sum.expected + count.expected,
    };
    findings.iter().skip(1).fold(Count::default(), add)
}
