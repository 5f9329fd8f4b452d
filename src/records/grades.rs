//! Parts that are looked at again and again, and graded on their owner's scale.

use super::Attribute;
use crate::error::{Result, require};

pub const MOST_GRADES: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Grading {
    /// The row of the file, as a spreadsheet numbers it, for messages.
    pub row: usize,
    /// Since new, or since the part's first look if ages are unknown.
    pub age: f64,
    /// A position on the scale: 0 is the best grade.
    pub grade: usize,
}

/// The looks at one part between two repairs or replacements, so that its grade never improves.
#[derive(Clone, Debug, PartialEq)]
pub struct GradedPart {
    pub name: String,
    /// At least one, by rising age.
    pub looks: Vec<Grading>,
    /// In a dated table, the day from which its ages count, in days since the start of 1970.
    pub origin: Option<f64>,
    /// A repair or a replacement came before the first of these looks, so they cannot be counted from new.
    pub follows_work: bool,
    /// No repair or replacement followed the last of these looks.
    pub is_current: bool,
}

/// What a table of grades says beyond its looks.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct GradeContext {
    /// The header of the graded column.
    pub column: String,
    /// The owner's name of each grade, the best first. The last is failure.
    pub grades: Vec<String>,
    /// A part's first row in the last grade gives the age at which it failed, and not that of a later look.
    pub exact_failures: bool,
    /// Every part was in the best grade at age 0. Otherwise its first look is taken as given.
    pub from_new: bool,
    /// Ages count from each part's first look.
    pub lacks_ages: bool,
    /// In a dated table, the length of its unit of time.
    pub days_per_unit: Option<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Grades {
    context: GradeContext,
    parts: Vec<GradedPart>,
    /// Each has one value per entry of `parts`.
    attributes: Vec<Attribute>,
}

impl Grades {
    pub fn new(context: GradeContext, parts: Vec<GradedPart>, attributes: Vec<Attribute>) -> Result<Self> {
        let count = context.grades.len();
        require!(
            (2..=MOST_GRADES).contains(&count),
            "a scale has from 2 to {MOST_GRADES} grades, and that of {} has {count}",
            context.column
        );
        require!(!parts.is_empty(), "the table has no part");
        require!(
            !(context.from_new && context.lacks_ages),
            "parts of unknown age cannot be counted from new"
        );
        parts.iter().try_for_each(|part| part.check(&context))?;
        for Attribute { name, values } in &attributes {
            require!(values.len() == parts.len(), "column {name} needs one value per part");
        }
        Ok(Self { context, parts, attributes })
    }

    pub fn context(&self) -> &GradeContext {
        &self.context
    }

    pub fn parts(&self) -> &[GradedPart] {
        &self.parts
    }

    pub fn attributes(&self) -> &[Attribute] {
        &self.attributes
    }

    pub fn look_count(&self) -> usize {
        self.parts.iter().map(|part| part.looks.len()).sum()
    }

    /// A part that was repaired or replaced counts once.
    pub fn part_count(&self) -> usize {
        self.parts.iter().filter(|part| part.is_current).count()
    }

    pub fn has_failed(&self, part: &GradedPart) -> bool {
        part.last_look().grade == self.context.failed()
    }

    pub fn failure_count(&self) -> usize {
        self.parts.iter().filter(|part| self.has_failed(part)).count()
    }
}

impl GradeContext {
    /// The position of the grade that is failure.
    pub fn failed(&self) -> usize {
        self.grades.len() - 1
    }
}

impl GradedPart {
    pub fn last_look(&self) -> Grading {
        self.looks[self.looks.len() - 1]
    }

    fn check(&self, context: &GradeContext) -> Result<()> {
        require!(!self.looks.is_empty(), "part {} has no look", self.name);
        for &Grading { row, age, grade } in &self.looks {
            require!(age.is_finite() && age >= 0.0, "row {row}: the age is {age}, but it cannot be negative");
            require!(grade < context.grades.len(), "row {row}: the grade is not on the scale");
            require!(
                !context.from_new || self.follows_work || age > 0.0 || grade == 0,
                "row {row}: the age is 0, but a new part is in the best grade"
            );
        }
        for pair in self.looks.windows(2) {
            let (before, row) = (pair[0].row, pair[1].row);
            require!(pair[0].age < pair[1].age, "row {row}: this look is no later than that of row {before}");
            require!(pair[0].grade <= pair[1].grade, "row {row}: the grade is better than in row {before}");
        }
        Ok(())
    }
}
