//! The marks of a table with a row per unit: numbered headers, and times tagged with their code.

use crate::import::cell::heading::{self, Topic};
use crate::import::cell::{self, text, vocabulary};
use crate::import::grid::Row;
use crate::import::options::Role;

/// Such as "Unit, 1, 2, 3" or "Unit, Failure 1, Failure 2".
pub fn is_numbered_header(row: Row) -> bool {
    let numbered = |number| {
        row.filled().filter(move |cell| {
            cell.get(stem(cell).len()..).is_some_and(|rest| rest.trim_start_matches(JOINERS) == number)
        })
    };
    let is_series = |first: &str| {
        let is_of_events = stem(first).is_empty()
            || !code_in(first).is_empty()
            || text::is_among(stem(first), "event, evenement, f, x")
            || heading::topic(stem(first)).is_some_and(|topic| topic.role() == Role::Time);
        is_of_events && numbered("2").any(|second| stem(second) == stem(first))
    };
    row.filled().any(|cell| heading::topic(cell) == Some(Topic::Unit) && !is_numbered(cell))
        && numbered("1").take(9).any(is_series)
}

const JOINERS: [char; 5] = [' ', '_', '#', '.', '-'];

/// The header without its number.
pub fn stem(header: &str) -> &str {
    header.trim_end_matches(|letter: char| letter.is_ascii_digit()).trim_end_matches(JOINERS)
}

pub fn is_numbered(header: &str) -> bool {
    header.ends_with(|letter: char| letter.is_ascii_digit())
}

pub fn code_in(header: &str) -> &str {
    if vocabulary::event(stem(header)).is_some() { stem(header) } else { "" }
}

pub fn is_tagged(cell: &str) -> bool {
    split_tag(cell).is_some()
}

pub fn split_tag(cell: &str) -> Option<(&str, &str)> {
    let (time, code) = match cell.as_bytes().last()? {
        b'+' | b'*' => (&cell[..cell.len() - 1], "END"),
        b')' => cell[..cell.len() - 1]
            .rsplit_once('(')
            .filter(|halves| vocabulary::time_unit(halves.1).is_none())?,
        // 2:30 PM is a time of day.
        _ => cell
            .rsplit_once(' ')
            .filter(|(time, word)| !time.contains(':') && vocabulary::event(word).is_some())?,
    };
    cell::is_value(time.trim_end()).then_some((time.trim_end(), code))
}
