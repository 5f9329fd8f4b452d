//! Finding the row of column names under any titles.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::{campaigns, tags};
use crate::import::cell::{self, heading, text, vocabulary};
use crate::import::grid::{Grid, Row, column_letters};
use crate::import::options::Role;

/// How many rows down the header may be.
pub const REACH: usize = 60;

/// How many different roles the row's cells would name if it were the header.
pub fn known_roles(row: Row) -> usize {
    let roles = row.filled().filter_map(heading::topic).map(|topic| topic.role() as u8);
    roles.collect::<HashSet<_>>().len()
}

/// The position of the header, if there is one.
pub fn find(grid: &Grid, chosen: Option<u32>) -> Option<u32> {
    if let Some(number) = chosen {
        let row = grid.rows_from(grid.position(number)).next();
        return row.filter(|row| number > 0 && row.number() == number).map(Row::index);
    }
    let rows = grid.rows_from(0).take(REACH);
    let has_value = |row: &Row| row.filled().any(|cell| cell::is_value(cell) || tags::is_tagged(cell));
    let mut widths: Vec<usize> = rows.clone().filter(has_value).map(|row| row.filled().count()).collect();
    widths.sort_unstable();
    let usual_width = widths.get(widths.len() / 2).copied().unwrap_or(1);
    let is_wide_enough = |row: &Row| 2 * row.filled().count() > usual_width;

    let first_record = rows.clone().find(|row| has_value(row) && row.filled().count() >= usual_width.min(3));
    let first_record = first_record.map_or(u32::MAX, Row::index);
    let first_with_times = rows
        .clone()
        .find(|row| row.filled().filter(|cell| campaigns::is_time(cell) || cell::is_value(cell)).count() > 1);
    if let Some(row) = first_with_times.filter(|&row| campaigns::is_header(grid, row)) {
        let is_header_above =
            |above: Row| above.filled().count() >= row.filled().count() && known_roles(above) > 0;
        if !rows.clone().take(row.index() as usize).any(is_header_above) {
            return Some(row.index());
        }
    }
    let standing = |row: Row| {
        let known = known_roles(row);
        let least = match (has_value(&row), is_wide_enough(&row) && row.index() < first_record) {
            (true, _) => 3,
            (false, false) => 2,
            (false, true) => 1,
        };
        // A record such as "Pump, failure, wear" is made of headers too, but has a date and names no time.
        let names_time = row.filled().filter_map(heading::topic).any(|topic| topic.role() == Role::Time);
        let merit = (!has_value(&row), known + 2 * usize::from(names_time));
        // A title such as "Lifetime" loses to the fuller header below it, and a repeated header to the first.
        let is_likely = known >= least && (names_time || !has_value(&row));
        is_likely.then_some((merit, row.filled().count(), Reverse(row.index())))
    };
    if let Some((.., Reverse(index))) = rows.clone().filter_map(standing).max() {
        return Some(index);
    }
    if let Some(numbered) = rows.clone().find(|&row| tags::is_numbered_header(row)) {
        return Some(numbered.index());
    }
    let mut unknown = rows
        .take_while(|row| row.index() < first_record)
        .filter(|row| !has_value(row) && is_wide_enough(row) && !row.filled().all(vocabulary::is_missing));
    if widths.is_empty() { unknown.next() } else { unknown.last() }.map(Row::index)
}

/// A name for every column, no two alike.
pub fn names(grid: &Grid, header: Option<u32>) -> Vec<String> {
    let mut taken = HashSet::new();
    let name = |column| {
        let written = header.map_or("", |header| grid.row(header).cell(column));
        let base =
            if written.is_empty() { format!("column {}", column_letters(column)) } else { written.into() };
        let mut numbered =
            (1..).map(|copy| if copy == 1 { base.clone() } else { format!("{base} ({copy})") });
        numbered.find(|name| taken.insert(text::folded(name).collect::<String>())).unwrap_or_default()
    };
    (0..grid.width()).map(name).collect()
}
