//! A row per unit, as reports print it, unfolded to a row per event.
//!
//! An event is a cell such as `290 (MC)` or `6113+`, a time followed by a cell with its code, or a time
//! under a header such as "Failure 2".

use super::table::Layout;
use super::tags::{code_in, is_numbered, is_numbered_header, is_tagged, split_tag, stem};
use crate::import::cell::heading::{self, Topic};
use crate::import::cell::{self, vocabulary};
use crate::import::grid::{Grid, Row};
use crate::import::import_log::ReadResult;
use crate::import::options::{Options, Role, Shape, TableKind};

const SAMPLE: usize = 200;

/// `None` for a table that has a row per event already. The header keeps its position, or comes first.
pub fn unfold(layout: &Layout, shape: Option<Shape>, options: &Options) -> ReadResult<Option<Grid>> {
    let is_wide = match shape {
        Some(shape) => shape == Shape::Wide,
        None => layout.kind == TableKind::Events && looks_wide(layout),
    };
    if !is_wide {
        return Ok(None);
    }
    let header = layout.header.map(|header| layout.grid.row(header));
    let title = |column| header.map_or("", |header| header.cell(column));
    let sample = layout.grid.rows_from(layout.first_row()).take(SAMPLE);
    let all = 0..layout.columns.len();
    let chosen = options
        .columns
        .iter()
        .filter(|entry| *entry.1 == Role::Unit)
        .find_map(|(name, _)| layout.named(name));
    let unit = chosen.or(all.clone().find(|&column| heading::topic(title(column)) == Some(Topic::Unit)));
    let unit = unit
        .or(all.clone().find(|&column| sample.clone().any(|row| !row.cell(column).is_empty())))
        .unwrap_or(0);
    let holds_events = |column: &usize| {
        let title = title(*column);
        title.is_empty()
            || is_numbered(title)
            || vocabulary::event(title).is_some() && heading::topic(title) != Some(Topic::InService)
            || heading::topic(title).is_some_and(|topic| topic.role() == Role::Time)
            || sample.clone().any(|row| is_tagged(row.cell(*column)))
    };
    let (events, others): (Vec<usize>, Vec<usize>) =
        all.filter(|&column| column != unit).partition(holds_events);
    let codes: Vec<&str> = (0..layout.columns.len()).map(|column| code_in(title(column))).collect();
    let is_gap = events.iter().any(|&column| heading::topic(stem(title(column))) == Some(Topic::Gap));
    let quantity = if is_gap { "gap" } else { "time" };
    let time = match events.iter().find_map(|&column| heading::time_unit(title(column))) {
        Some(unit) => format!("{quantity} ({unit})"),
        None => quantity.into(),
    };

    let mut grid = layout.grid.blank();
    let unit_name = if chosen.is_some() { layout.name(unit) } else { "unit" };
    let names =
        [unit_name, &time, "event"].into_iter().chain(others.iter().map(|&column| layout.name(column)));
    for above in layout.grid.rows_from(0).take(layout.first_row().saturating_sub(1)) {
        grid.push_row(above.number(), above.filled().take(1))?;
    }
    grid.push_row(header.map_or(0, Row::number), names)?;
    for row in layout.grid.rows_from(layout.first_row()) {
        let described = others.iter().map(|&column| row.cell(column));
        let within = events.iter().take_while(|&&column| column < row.len());
        let mut cells = within
            .map(|&column| (column, row.cell(column)))
            .filter(|cell| !vocabulary::is_missing(cell.1))
            .peekable();
        let is_header = header.is_some_and(|header| header.filled().eq(row.filled()));
        if cells.peek().is_none() || is_header || vocabulary::is_total(row.cell(unit)) {
            // Left for the row filter to report.
            grid.push_row(row.number(), row.filled().take(1))?;
            continue;
        }
        while let Some((column, cell)) = cells.next() {
            let (time, code) = split_tag(cell).unwrap_or_else(|| {
                let is_code =
                    |next: &(usize, &str)| next.1.starts_with(char::is_alphabetic) && !cell::is_value(next.1);
                (cell, cells.next_if(is_code).map_or(codes[column], |next| next.1))
            });
            grid.push_row(row.number(), [row.cell(unit), time, code].into_iter().chain(described.clone()))?;
        }
    }
    Ok(Some(grid))
}

fn looks_wide(layout: &Layout) -> bool {
    let header = layout.header.map(|header| layout.grid.row(header));
    let topics: Vec<Topic> =
        header.iter().flat_map(|header| header.filled().filter_map(heading::topic)).collect();
    let has = |role| topics.iter().any(|topic| topic.role() == role);
    if has(Role::Time) && (has(Role::Event) || has(Role::Status)) {
        return false;
    }
    let sample =
        layout.grid.rows_from(layout.first_row()).take(SAMPLE).filter(|row| row.filled().count() > 1);
    let mostly = |test: &dyn Fn(Row) -> bool| {
        2 * sample.clone().filter(|&row| test(row)).count() > sample.clone().count()
    };
    let is_ragged = || {
        let widths = sample.clone().map(|row| row.filled().count());
        let named = header.map_or(0, |header| header.filled().count());
        let is_series = |row: Row| {
            row.filled().skip(1).all(|cell| cell::is_value(cell) || vocabulary::event(cell).is_some())
        };
        widths.clone().max() > widths.clone().min().max(Some(named + 1)).max(Some(3)) && mostly(&is_series)
    };
    mostly(&|row| row.filled().skip(1).any(is_tagged))
        || !has(Role::Time) && header.is_some_and(is_numbered_header)
        || is_ragged()
}
