//! The status of lifetimes where no code gives it, as when "Suspended" stands among the failure modes.

use super::Table;
use crate::import::cell::hint::{self, Hint};
use crate::import::cell::{censoring, vocabulary};
use crate::import::import_log::{CodeUse, ImportLog, Obstacle, Remedy, listed};
use crate::import::options::{Code, Role};

/// The column of modes, if nothing else in the table says which parts failed.
pub fn column(table: &Table) -> Option<usize> {
    let is_told = [Role::Status, Role::FailedCount].into_iter().any(|role| table.column(role).is_some());
    table.column(Role::Mode).filter(|_| !is_told)
}

/// Proposes a meaning for the values that have none, but for those that may be reasons to remove a sound part.
pub fn settle(table: &Table, column: usize, uses: &mut [CodeUse], import_log: &mut ImportLog) {
    // An open end says that a part is running, so an empty cause says nothing.
    let has_open_ends =
        [Role::Upper, Role::RunningAge, Role::InService].into_iter().any(|role| table.column(role).is_some());
    let is_reason = hint::rank(table.layout.name(column), Hint::Mode).is_none()
        && hint::rank(table.layout.name(column), Hint::Reason).is_some();
    let mut is_guessed = false;
    for used in uses.iter_mut().filter(|used| used.code.is_none()) {
        let value = used.value.as_str();
        used.code = match value {
            _ if vocabulary::is_missing(value) && has_open_ends => Some(Code::Cm),
            _ if vocabulary::is_missing(value) || value == "0" || censoring::says_running(value) => {
                Some(Code::End)
            }
            _ if is_reason || censoring::may_be_removal(value) => None,
            _ => Some(Code::Cm),
        };
        is_guessed |= used.code.is_some();
    }
    let values = |has_failed: bool| {
        let own = uses.iter().filter(move |used| {
            used.code.is_some_and(|code| code != Code::Skip && (code == Code::Cm) == has_failed)
        });
        own.map(|used| used.value.as_str())
    };
    if is_guessed && values(false).next().is_some() {
        let text = format!("{} seems to say which parts failed, as well as how", table.title(column));
        let proposal = format!(
            "a part is still running with {}, and failed with {}",
            listed(values(false)),
            listed(values(true))
        );
        import_log.ask(Obstacle::question(text, Remedy::Codes).proposing(Some(proposal)));
    }
}

/// A part with neither a status nor a time of removal is still in place.
pub fn settle_blank(table: &Table, column: usize, uses: &mut [CodeUse]) {
    let Some(time) = table.layout.time_column() else { return };
    let is_in_place = || {
        let mut blank = table.kept().filter(|(_, row)| row.cell(column).is_empty());
        blank.all(|(_, row)| censoring::is_open(row.cell(time)))
    };
    if let Some(used) =
        uses.iter_mut().find(|used| used.value.is_empty() && used.code.is_none() && is_in_place())
    {
        used.code = Some(Code::End);
    }
}
