//! The headers of a clean table of grades, which carry what its rows cannot.

use super::cell::grade;
use crate::records::GradeContext;

/// In place of "age", when ages are unknown.
pub const SINCE_FIRST_LOOK: &str = "time since first look";
/// The header of the day from which a part's ages count.
pub const ORIGIN: &str = "counted from";

const SCALE: &str = "best first: ";
const EXACT_FAILURES: &str = "exact failures; ";
const FROM_NEW: &str = "from new; ";

/// What a header such as "Deck (from new; best first: 9, 8, 7)" says.
pub struct GradeHeader<'a> {
    pub column: &'a str,
    pub grades: &'a str,
    pub exact_failures: bool,
    pub from_new: bool,
}

pub fn header(context: &GradeContext) -> String {
    let exact = if context.exact_failures { EXACT_FAILURES } else { "" };
    let from_new = if context.from_new { FROM_NEW } else { "" };
    format!("{} ({exact}{from_new}{SCALE}{})", context.column, grade::join_list(&context.grades))
}

impl<'a> GradeHeader<'a> {
    pub fn parse(header: &'a str) -> Option<Self> {
        let (before, grades) = header.strip_suffix(')')?.split_once(SCALE)?;
        let (column, marks) = before.rsplit_once(" (")?;
        Some(Self {
            column,
            grades,
            exact_failures: marks.contains(EXACT_FAILURES),
            from_new: marks.contains(FROM_NEW),
        })
    }
}
