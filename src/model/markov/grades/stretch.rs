//! What happened to a part between one look and the next.

use crate::records::{GradedPart, Grades, Grading};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stretch {
    /// A position among the records' parts.
    pub part: usize,
    pub from: usize,
    pub to: usize,
    /// At its start.
    pub age: f64,
    pub length: f64,
    /// The look before had already found the part in the grade `from`.
    pub had_stayed: bool,
}

impl Stretch {
    /// Part by part. Looks at a part that had already failed say nothing.
    pub fn all(records: &Grades) -> Vec<Self> {
        let mut all = Vec::with_capacity(records.look_count());
        for (part, looks) in records.parts().iter().enumerate() {
            let (mut last, mut had_stayed) = (Self::first_known(records, looks), false);
            for &look in &looks.looks {
                if look.age > last.age && last.grade < records.context().failed() {
                    let (from, to, age) = (last.grade, look.grade, last.age);
                    all.push(Self { part, from, to, age, length: look.age - age, had_stayed });
                    (last, had_stayed) = (look, from == to);
                }
            }
        }
        all
    }

    /// What is taken as given of a part: that it was new, or its first look.
    pub fn first_known(records: &Grades, part: &GradedPart) -> Grading {
        let is_from_new = records.context().from_new && !part.follows_work;
        if is_from_new { Grading { age: 0.0, grade: 0, ..part.looks[0] } } else { part.looks[0] }
    }

    /// Whether the part went from this grade to the next on the way.
    pub fn leaves(&self, grade: usize) -> bool {
        (self.from..self.to).contains(&grade)
    }
}
