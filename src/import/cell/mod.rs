//! What one cell says: a number, a date, or a word that we know.

pub(super) mod censoring;
pub(super) mod date;
pub(super) mod grade;
pub(super) mod heading;
pub(super) mod hint;
pub(super) mod number;
pub(super) mod period;
pub(super) mod text;
pub(super) mod vocabulary;

/// Whether the cell is a number, a date or a time, and so belongs to a record rather than to a header.
pub(super) fn is_value(cell: &str) -> bool {
    number::with_unit(cell).is_some() || date::parse(cell).is_some()
}
