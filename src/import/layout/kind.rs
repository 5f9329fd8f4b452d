//! Which kind of table a file holds.

use super::assignment::RoleAssignment;
use super::profile::ColumnProfile;
use crate::import::cell::heading::Topic;
use crate::import::cell::hint::Hint;
use crate::import::cell::{number, text, vocabulary};
use crate::import::import_log::{Obstacle, ReadResult, Remedy, quoted};
use crate::import::options::{Code, Options, Role, TableKind};

/// From the unit, time and event columns found so far, and what the other columns hold.
pub fn guess(assignment: &RoleAssignment, options: &Options) -> ReadResult<TableKind> {
    let unit = assignment.profile(Role::Unit);
    let event = assignment.profile(Role::Event);
    if assignment.is_chosen(Role::Mechanism) {
        return Ok(TableKind::Inspections);
    }
    if options.single_unit || options.gaps == Some(true) || event.is_some_and(names_maintenance) {
        return Ok(TableKind::Events);
    }
    let has_status =
        assignment.is_chosen(Role::Status) || assignment.free().any(|(_, profile)| is_status(profile));
    let has_dates = assignment.profile(Role::Time).is_some_and(|time| time.holds_dates);
    let counts_failures = assignment.free().any(|(_, profile)| counts_failures(profile));
    if counts_failures
        && !has_status
        && !has_dates
        && !tells_fate(assignment)
        && unit.is_some_and(|unit| !unit.has_repeats())
    {
        return Ok(TableKind::Totals);
    }
    let has_histories = unit.is_some_and(ColumnProfile::has_repeats);
    if has_dates
        && has_histories
        && assignment.profiles.iter().any(|profile| {
            profile.topic() != Some(Topic::Failed) && vocabulary::mentions_failure(profile.header)
        })
    {
        return Ok(TableKind::Events);
    }
    let is_part = unit.is_some_and(|unit| unit.is_called("part, piece"));
    let mechanisms = assignment.free().map(|found| found.1).filter(|profile| is_mechanism(profile));
    let mut mechanisms = mechanisms.filter(|profile| !is_status(profile) && !profile.header.is_empty());
    let is_graded = |profile: &ColumnProfile| profile.holds(0) && (profile.holds(2) || profile.holds(3));
    let is_log =
        event.is_some_and(|event| event.topic() != Some(Topic::Type) || assignment.is_chosen(Role::Event));
    let is_sure = |profile: &ColumnProfile| {
        profile.topic() == Some(Topic::Mechanism) || is_part || is_graded(profile) && !has_status
    };
    if !is_log && mechanisms.clone().any(is_sure) {
        return Ok(TableKind::Inspections);
    }

    let has_no_ages = has_dates && assignment.column(Role::InService).is_none() && options.since.is_none();
    let has_own_codes = event.is_some() && !has_status && !tells_fate(assignment);
    // A log in which no unit happens to have a second row.
    let is_short_log = unit.zip(event).is_some_and(|(unit, event)| {
        event.suggests(Role::Event) && (event.holds_events() || unit.is_called("unit"))
    });
    if has_histories || has_no_ages || has_own_codes || is_short_log {
        return Ok(TableKind::Events);
    }
    match mechanisms.find(|profile| profile.holds(0)) {
        Some(unknown) if !has_status && event.is_none() => {
            let text = format!(
                "{} could be the status of lifetimes or the state of a mechanism",
                quoted(unknown.header)
            );
            Err(Obstacle::question(text, Remedy::TableKind))
        }
        _ => Ok(TableKind::Lifetimes),
    }
}

/// Whether the events are those of a unit that is repaired, rather than "failed" and "still running".
pub fn names_maintenance(event: &ColumnProfile) -> bool {
    event.any(|cell| {
        matches!(vocabulary::event(cell), Some(Code::Pm | Code::Start))
            || text::is_among(cell, "cm, mc, corrective, correctif, repair, reparation")
            || number::integer(cell) == Some(-1)
    })
}

/// Such as "Number of failures". With only 0 and 1 under "Failures", it is more likely a status.
fn counts_failures(profile: &ColumnProfile) -> bool {
    let is_named = profile.hints(Hint::Failures) && vocabulary::mentions_failure(profile.header);
    let is_flag =
        text::words(profile.header).len() == 1 && !profile.any(|cell| number::integer(cell) > Some(1));
    is_named && profile.holds_counts() && !is_flag
}

/// Whether the column taken for events can be the status of lifetimes.
pub fn tells_fate(assignment: &RoleAssignment) -> bool {
    assignment.profile(Role::Event).is_some_and(|event| event.mostly(vocabulary::is_fate))
}

/// Not the status of a work order, such as CLOSE, nor a state from 0 to 3.
pub fn is_status(profile: &ColumnProfile) -> bool {
    let is_word = |cell: &str| vocabulary::status(cell).is_some();
    if !profile.suggests(Role::Status) {
        return profile.mostly(is_word) && profile.any(|cell| vocabulary::status(cell) == Some(Code::Cm));
    }
    let is_state = profile.holds(0)
        && (profile.holds(2) || profile.holds(3))
        && profile.topic() == Some(Topic::Indicator);
    !is_state && !profile.any(vocabulary::is_done)
}

pub fn is_mechanism(profile: &ColumnProfile) -> bool {
    match profile.topic() {
        Some(Topic::Mechanism) => true,
        Some(Topic::Count | Topic::Unit) => false,
        _ => profile.holds_states() && !counts_failures(profile),
    }
}
