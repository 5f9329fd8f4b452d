//! Parts that move down a scale of grades one step at a time, at constant rates, and are seen at looks.

mod ladder;
mod likelihood;
mod simulate;
mod stretch;

use std::fmt;

pub use ladder::Ladder;
pub use likelihood::{GradeLayout, GradeLikelihood};
use serde::{Serialize, Serializer};
pub use simulate::{Redraw, Survey, entry_ages};
pub use stretch::Stretch;

use super::structure::FAMILY;
use crate::error::{Result, refusal, require};
use crate::model::name::{Words, quoted};

/// Stands for the graded column in a model's name, whatever its header.
const ANY_COLUMN: &str = "state";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GradeModel {
    /// The graded column, after which the rates are named.
    pub column: String,
    /// They multiply every rate alike.
    pub covariates: Vec<String>,
}

impl GradeModel {
    pub const WORD: &str = "grades";

    /// `column` is that of the records, if there are any.
    pub fn parse(name: &str, column: Option<&str>) -> Result<Self> {
        let Words { family, settings } = Words::parse(name)?;
        require!(family == FAMILY, "a table of inspections takes a {FAMILY} model, not {family}");
        let mut model = Self { column: column.unwrap_or(ANY_COLUMN).into(), covariates: Vec::new() };
        for (key, value) in settings {
            if value == Self::WORD {
                require!(
                    key == ANY_COLUMN || column.is_none_or(|column| column.eq_ignore_ascii_case(&key)),
                    "the grades were read from the column {}, not from {key}",
                    model.column
                );
                model.column = key;
            } else if key == "covariates" {
                model.covariates = value.split(',').filter(|it| !it.is_empty()).map(String::from).collect();
            } else {
                return Err(refusal!(
                    "a model of grades is named as in \"{FAMILY} {}=grades covariates=a,b\", with no {key}",
                    quoted(&model.column)
                ));
            }
        }
        Ok(model)
    }

    /// The name of the rate out of a grade, such as `state.01`.
    pub fn rate_name(&self, grade: usize) -> String {
        format!("{}.{grade}{}", self.column, grade + 1)
    }
}

impl fmt::Display for GradeModel {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{FAMILY} {}={}", quoted(&self.column), Self::WORD)?;
        let covariates: Vec<String> = self.covariates.iter().map(|name| quoted(name)).collect();
        if covariates.is_empty() { Ok(()) } else { write!(out, " covariates={}", covariates.join(",")) }
    }
}

impl Serialize for GradeModel {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

#[cfg(test)]
mod tests;
