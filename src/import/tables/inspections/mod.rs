//! Tables of looks at parts. A part that is listed several times is one part.
//!
//! [`looks`] puts each part's rows in order, and [`spells`] parts them where its condition improves. [`mechanisms`]
//! reads the states 0 to 3, and [`grades`] one column on the owner's own [`scale`].

mod cuts;
mod grades;
mod looks;
mod mechanisms;
mod order;
mod rhythm;
mod scale;
mod spells;

use super::Table;
use crate::import::import_log::{ImportLog, ReadResult, Remedy};
use crate::import::options::{Options, Role, typed};
use crate::records::Records;

/// `None` if a question stands in the way.
pub fn read(table: &Table, import_log: &mut ImportLog) -> ReadResult<Option<Records>> {
    if let Some(column) = table.column(Role::Grade) {
        return Ok(grades::read(table, column, import_log)?.map(Records::Grades));
    }
    if table.column(Role::Mechanism).is_none() {
        return Ok(None);
    }
    note_choices_for_grades(table.options, "mechanisms coded 0 to 3", Remedy::States, import_log);
    Ok(Some(Records::Inspections(mechanisms::read(table, import_log)?)))
}

/// For a table that has no grades.
pub fn note_choices_for_grades(options: &Options, content: &str, remedy: Remedy, import_log: &mut ImportLog) {
    let choices = [
        (options.names_scale() || options.worse.is_some(), "a scale"),
        (typed(&options.failed_grade).is_some(), "a grade that is failure"),
        (options.exact_failures, "taking failure ages as exact"),
        (options.from_new, "counting from new"),
    ];
    for (_, choice) in choices.into_iter().filter(|choice| choice.0) {
        import_log.idle(
            format!("{choice} applies to graded inspections, and this is a table of {content}"),
            remedy.clone(),
        );
    }
}
