//! Which kind of table a file holds.

use super::roles::Casting;
use super::survey::Survey;
use crate::import::account::{Obstacle, Outcome, Remedy, quoted};
use crate::import::cell::heading::Topic;
use crate::import::cell::hint::Hint;
use crate::import::cell::{number, text, vocabulary};
use crate::import::options::{Code, Options, Role, TableKind};

/// From the unit, time and event columns found so far, and what the other columns hold.
pub fn guess(casting: &Casting, options: &Options) -> Outcome<TableKind> {
    let unit = casting.survey(Role::Unit);
    let event = casting.survey(Role::Event);
    if casting.is_chosen(Role::Mechanism) {
        return Ok(TableKind::Inspections);
    }
    if options.single_unit || options.gaps == Some(true) || event.is_some_and(names_maintenance) {
        return Ok(TableKind::Events);
    }
    let has_status = casting.is_chosen(Role::Status) || casting.free().any(|(_, survey)| is_status(survey));
    let has_dates = casting.survey(Role::Time).is_some_and(|time| time.holds_dates);
    let counts_failures = casting.free().any(|(_, survey)| counts_failures(survey));
    if counts_failures
        && !has_status
        && !has_dates
        && !tells_fate(casting)
        && unit.is_some_and(|unit| !unit.has_repeats())
    {
        return Ok(TableKind::Totals);
    }
    let has_histories = unit.is_some_and(Survey::has_repeats);
    if has_dates
        && has_histories
        && casting.surveys.iter().any(|survey| {
            survey.topic() != Some(Topic::Failed) && vocabulary::mentions_failure(survey.header)
        })
    {
        return Ok(TableKind::Events);
    }
    let is_part = unit.is_some_and(|unit| unit.is_called("part, piece"));
    let mechanisms = casting.free().map(|found| found.1).filter(|survey| is_mechanism(survey));
    let mut mechanisms = mechanisms.filter(|survey| !is_status(survey) && !survey.header.is_empty());
    let is_graded = |survey: &Survey| survey.holds(0) && (survey.holds(2) || survey.holds(3));
    let is_log =
        event.is_some_and(|event| event.topic() != Some(Topic::Type) || casting.is_chosen(Role::Event));
    let is_sure = |survey: &Survey| {
        survey.topic() == Some(Topic::Mechanism) || is_part || is_graded(survey) && !has_status
    };
    if !is_log && mechanisms.clone().any(is_sure) {
        return Ok(TableKind::Inspections);
    }

    let has_no_ages = has_dates && casting.column(Role::InService).is_none() && options.since.is_none();
    let has_own_codes = event.is_some() && !has_status && !tells_fate(casting);
    // A log in which no unit happens to have a second row.
    let is_short_log = unit.zip(event).is_some_and(|(unit, event)| {
        event.suggests(Role::Event) && (event.holds_events() || unit.is_called("unit"))
    });
    if has_histories || has_no_ages || has_own_codes || is_short_log {
        return Ok(TableKind::Events);
    }
    match mechanisms.find(|survey| survey.holds(0)) {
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
fn names_maintenance(event: &Survey) -> bool {
    event.any(|cell| {
        matches!(vocabulary::event(cell), Some(Code::Pm | Code::Start))
            || text::is_among(cell, "cm, mc, corrective, correctif, repair, reparation")
            || number::integer(cell) == Some(-1)
    })
}

/// Such as "Number of failures". With only 0 and 1 under "Failures", it is more likely a status.
fn counts_failures(survey: &Survey) -> bool {
    let is_named = survey.hints(Hint::Failures) && vocabulary::mentions_failure(survey.header);
    let is_flag =
        text::words(survey.header).len() == 1 && !survey.any(|cell| number::integer(cell) > Some(1));
    is_named && survey.holds_counts() && !is_flag
}

pub fn is_fate(cell: &str) -> bool {
    vocabulary::status(cell).is_some() || vocabulary::yes_or_no(cell).is_some()
}

/// Whether the column taken for events can be the status of lifetimes.
pub fn tells_fate(casting: &Casting) -> bool {
    casting.survey(Role::Event).is_some_and(|event| event.mostly(is_fate))
}

/// Not the status of a work order, such as CLOSE, nor a state from 0 to 3.
pub fn is_status(survey: &Survey) -> bool {
    let is_word = |cell: &str| vocabulary::status(cell).is_some();
    if !survey.suggests(Role::Status) {
        return survey.mostly(is_word) && survey.any(|cell| vocabulary::status(cell) == Some(Code::Cm));
    }
    let is_state =
        survey.holds(0) && (survey.holds(2) || survey.holds(3)) && survey.topic() == Some(Topic::Indicator);
    !is_state && !survey.any(vocabulary::is_done)
}

pub fn is_mechanism(survey: &Survey) -> bool {
    match survey.topic() {
        Some(Topic::Mechanism) => true,
        Some(Topic::Count | Topic::Unit) => false,
        _ => survey.holds_states() && !counts_failures(survey),
    }
}
