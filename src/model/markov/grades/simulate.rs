//! Looks drawn from the model's definition: the latent time of each step.

use super::{GradeLayout, GradeModel, Stretch};
use crate::error::{Result, require};
use crate::model::Constraints;
use crate::model::covariates::{Design, invent_attributes};
use crate::model::risk_set::{Change, RiskSet, Spell};
use crate::numeric::{Random, round};
use crate::records::{GradeContext, GradedPart, Grades, Grading, MOST_GRADES};

const MOST_LOOKS: f64 = 5e6;
/// A look is up to this share of the period early or late.
const JITTER: f64 = 0.2;

/// The times at which a part now in the grade `from` enters each later one, the last being its failure.
pub fn entry_ages(rates: &[f64], from: usize, pace: f64, random: &mut Random) -> Vec<f64> {
    let stay = |age: &mut f64, rate: &f64| {
        *age += random.exponential() / (rate * pace);
        Some(*age)
    };
    rates[from..].iter().scan(0.0, stay).collect()
}

/// Stretches like the given ones, for a parametric bootstrap. Each starts where its real twin did and is as long, so
/// it does not matter how the looks were timed, nor why a part was withdrawn.
pub struct Redraw<'a> {
    layout: &'a GradeLayout,
    stretches: &'a [Stretch],
    /// An exact failure hides when the next look was due. These are the known gaps in rising order, each with the
    /// Kaplan-Meier chance of a longer one.
    gaps: Vec<(f64, f64)>,
}

impl<'a> Redraw<'a> {
    pub fn new(layout: &'a GradeLayout, stretches: &'a [Stretch]) -> Self {
        let spell = |stretch: &Stretch| Spell::new((), stretch.length, stretch.to < layout.failed);
        let steps = RiskSet::new(stretches.iter().filter(|_| layout.exact_failures).map(spell)).steps();
        let known = steps.iter().filter(|step| step.change == Change::Event);
        Self { layout, stretches, gaps: known.map(|step| (step.time, step.survival)).collect() }
    }

    pub fn draw(&self, values: &[f64], random: &mut Random) -> Vec<Stretch> {
        let (rates, paces) = (self.layout.rates(values), self.layout.paces(values));
        let twin = |real: &Stretch| {
            let (due, mut to, mut elapsed) = (self.due_gap(real, random), real.from, 0.0);
            while to < rates.len() {
                elapsed += random.exponential() / (rates[to] * paces[real.part]);
                if elapsed > due {
                    return Stretch { to, length: due, ..*real };
                }
                to += 1;
            }
            Stretch { to, length: if self.layout.exact_failures { elapsed } else { due }, ..*real }
        };
        self.stretches.iter().map(twin).collect()
    }

    fn due_gap(&self, real: &Stretch, random: &mut Random) -> f64 {
        if !self.layout.exact_failures || real.to < self.layout.failed {
            return real.length;
        }
        let shorter = self.gaps.partition_point(|&(gap, _)| gap <= real.length);
        let level = random.uniform() * self.gaps[..shorter].last().map_or(1.0, |&(_, longer)| longer);
        // With no longer gap on record, the part would have been followed until it failed.
        self.gaps.get(self.gaps.partition_point(|&(_, longer)| longer > level)).map_or(f64::MAX, |gap| gap.0)
    }
}

/// New parts that are looked at about every `period`, until `horizon` or their failure.
#[derive(Clone, Copy, Debug)]
pub struct Survey {
    pub parts: usize,
    pub horizon: f64,
    pub period: f64,
    pub exact_failures: bool,
}

impl Survey {
    /// With no records: the held values say how many grades there are.
    pub fn of_held(self, model: &GradeModel, held: &Constraints, random: &mut Random) -> Result<Grades> {
        self.check()?;
        let is_held = |grade: &usize| held.fix.contains_key(&model.rate_name(*grade));
        let failed = (0..MOST_GRADES - 1).rfind(is_held).unwrap_or(0) + 1;
        let grades: Vec<String> = (0..=failed).map(|grade| grade.to_string()).collect();
        let attributes = invent_attributes(&model.covariates, held, self.parts, random);
        let design = Design::from_attributes(&attributes, &model.covariates, &|row| format!("part {row}"))?;
        let layout = GradeLayout::new(model, &grades, &vec![1.0; failed], design, self.parts);
        let parts = self.draw(&layout, &held.held_values(&layout.parameters)?, random);
        Grades::new(self.context(&model.column, grades), parts, attributes)
    }

    /// Parts that take the covariates of the real ones in turn.
    pub fn like(
        self,
        real: &Grades,
        layout: &GradeLayout,
        values: &[f64],
        random: &mut Random,
    ) -> Result<Grades> {
        self.check()?;
        let rows: Vec<usize> = (0..real.parts().len()).cycle().take(self.parts).collect();
        let attributes = real.attributes().iter().map(|attribute| attribute.of_rows(&rows)).collect();
        let GradeContext { column, grades, .. } = real.context();
        Grades::new(self.context(column, grades.clone()), self.draw(layout, values, random), attributes)
    }

    fn check(self) -> Result<()> {
        require!(self.parts > 0 && self.period > 0.0, "there must be a part, and a period above 0");
        require!(
            self.parts as f64 * (1.0 + self.horizon / self.period) <= MOST_LOOKS,
            "that would make more than five million looks"
        );
        Ok(())
    }

    fn context(self, column: &str, grades: Vec<String>) -> GradeContext {
        let exact_failures = self.exact_failures;
        GradeContext { column: column.into(), grades, exact_failures, ..GradeContext::default() }
    }

    fn draw(self, layout: &GradeLayout, values: &[f64], random: &mut Random) -> Vec<GradedPart> {
        let (rates, paces, width) =
            (layout.rates(values), layout.paces(values), self.parts.to_string().len());
        let part = |(index, &pace): (usize, &f64)| {
            let entries = entry_ages(&rates, 0, pace, random);
            let mut looks = vec![Grading { row: 0, age: 0.0, grade: 0 }];
            for turn in 1..=(self.horizon / self.period + 1e-9) as u32 {
                let due = round(self.period * (f64::from(turn) + JITTER * (2.0 * random.uniform() - 1.0)), 9);
                let grade = entries.partition_point(|&entry| entry <= due);
                let is_exact = self.exact_failures && grade == layout.failed;
                looks.push(Grading { row: 0, age: if is_exact { entries[grade - 1] } else { due }, grade });
                if grade == layout.failed {
                    break;
                }
            }
            let name = format!("P{:0width$}", index + 1);
            GradedPart { name, looks, origin: None, follows_work: false, is_current: true }
        };
        paces.iter().cycle().take(self.parts).enumerate().map(part).collect()
    }
}
