//! From the bytes of files to records.
//!
//! [`format`] turns bytes into grids of text, [`join`] picks the grids that are read together, [`layout`] finds
//! the table in each and the role of each column, and [`tables`] reads the rows into records. [`cell`] knows
//! how one cell may be spelled. All of them write what they assume, leave out or cannot settle in an [`import_log`].

mod cell;
pub(crate) mod clean_grades;
mod faults;
mod format;
pub(crate) mod grid;
pub(crate) mod import_log;
mod join;
pub(crate) mod layout;
mod options;
mod reading;
mod reason;
mod remedy;
mod role;
mod sheet;
mod source;
mod tables;

pub(crate) use cell::grade::join_list;
pub use options::{
    Code, DateStyle, DecimalMark, FailureAges, Improvement, Meaning, Options, Purpose, Role, Shape, States,
    TableKind, Worse,
};
pub(crate) use options::{FROM_NEW, LAST_EVENT, NO_MERGING};
pub use reading::{Note, Reading};
pub use source::{MOST_BYTES, MOST_FILES, Source, UserFile};

/// In the header of a clean table's downtime, when its times stand still while a unit is down.
pub(crate) const CLOCK_STOPPED: &str = "clock stopped";

/// The header of the parts' names in a clean table of lifetimes.
pub(crate) const PART_NAME: &str = "part name";
/// Ends the header of a clean table's modes, if that would not be known without it.
const MODE_MARK: &str = " (failure mode)";

pub(crate) fn mode_header(header: &str) -> String {
    let is_known = cell::hint::rank(header, cell::hint::Hint::Mode).is_some();
    format!("{header}{}", if is_known { "" } else { MODE_MARK })
}

/// The units of time that the page offers, each with whether dates can be turned into it.
pub(crate) fn time_units() -> impl Iterator<Item = (&'static str, bool)> {
    cell::vocabulary::TIME_UNITS.iter().map(|&(unit, seconds, _)| (unit, seconds.is_some()))
}

/// The length of a unit of calendar time, such as "hours".
pub(crate) fn days_in(unit: &str) -> Option<f64> {
    Some(cell::vocabulary::seconds_in(unit)? / cell::date::DAY)
}

/// Whether a spreadsheet would run this text as a formula, or would once its leading apostrophes are gone.
pub(crate) fn looks_like_formula(text: &str) -> bool {
    text.trim_start_matches('\'').starts_with(['=', '+', '-', '@', '\t', '\r'])
}
