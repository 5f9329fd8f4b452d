//! A workbook's typed cells, written as text that reads back to the same value.

use std::fmt::Write;

use calamine::{Data, ExcelDateTime, ExcelDateTimeType};

use super::workbook::damaged;
use crate::error::{Result, require};
use crate::import::cell::date::LONGEST_DURATION;
use crate::import::grid::{Grid, MOST_COLUMNS, Origin, column_letters};
use crate::import::sheet::Uncalculated;

pub struct Filler {
    pub grid: Grid,
    pub formulas: Formulas,
    pub is_too_wide: bool,
    row: u32,
    text: String,
}

#[derive(Default)]
pub struct Formulas {
    all: usize,
    empty: Cells,
    zero: Cells,
}

#[derive(Default)]
struct Cells {
    count: usize,
    /// Its row and column.
    first: Option<(u32, u32)>,
}

impl Formulas {
    pub fn add(&mut self, position: (u32, u32), result: &Data) {
        self.all += 1;
        let cells = match result {
            Data::Empty => &mut self.empty,
            Data::Int(0) | Data::Float(0.0) => &mut self.zero,
            _ => return,
        };
        cells.count += 1;
        cells.first.get_or_insert(position);
    }

    pub fn uncalculated(&self) -> Option<Uncalculated> {
        let are_zero = self.all > 1 && self.zero.count == self.all;
        let Cells { count, first } = if are_zero { &self.zero } else { &self.empty };
        let (row, column) = (*first)?;
        let first_cell = format!("{}{}", column_letters(column as usize), u64::from(row) + 1);
        Some(Uncalculated { count: *count, first_cell, are_zero })
    }
}

impl Filler {
    pub fn new(room: usize) -> Self {
        let grid = Grid::new(Origin::Workbook, room);
        Self { grid, formulas: Formulas::default(), is_too_wide: false, row: 0, text: String::new() }
    }

    pub fn place(&mut self, (row, column): (u32, u32), value: &Data) -> Result<()> {
        self.text.clear();
        match value {
            Data::DateTime(moment) => write_moment(&mut self.text, moment),
            Data::DurationIso(span) => match span.parse::<jiff::SignedDuration>() {
                Ok(span) => write_hours(&mut self.text, span.as_secs_f64()),
                Err(_) => self.text.write_str(span),
            },
            Data::Float(number) if !(1e-9..1e21).contains(&number.abs()) && *number != 0.0 => {
                write!(self.text, "{number:e}")
            }
            other => write!(self.text, "{other}"),
        }
        .map_err(damaged)?;
        if self.text.is_empty() {
            return Ok(());
        }
        if row > self.row {
            self.end_row()?;
            self.row = row;
        }
        require!(row == self.row && column as usize >= self.grid.open_cells(), "its cells are out of order");
        self.is_too_wide = column as usize >= MOST_COLUMNS;
        self.grid.pad_to(column as usize)?;
        self.grid.push(&self.text)
    }

    pub fn end_row(&mut self) -> Result<()> {
        self.grid.end_row(self.row.saturating_add(1))
    }
}

fn write_moment(text: &mut String, moment: &ExcelDateTime) -> std::fmt::Result {
    const YEAR_10000: f64 = 2_958_466.0;
    let days = moment.as_f64();
    if !(0.0..YEAR_10000).contains(&days) {
        return write!(text, "{days}");
    }
    if moment.is_duration() || days < 1.0 {
        return write_hours(text, days * 86_400.0);
    }
    // So small a number is a duration or a year, which must read alike whichever year the workbook counts from.
    let from_1900 = ExcelDateTime::new(days, ExcelDateTimeType::DateTime, false);
    let moment = if days < LONGEST_DURATION { &from_1900 } else { moment };
    let (year, month, day, hour, minute, second, milli) = moment.to_ymd_hms_milli();
    write!(text, "{year:04}-{month:02}-{day:02}")?;
    match (hour, minute, second, milli) {
        (0, 0, 0, 0) => Ok(()),
        (.., 0) => write!(text, " {hour:02}:{minute:02}:{second:02}"),
        _ => write!(text, " {hour:02}:{minute:02}:{second:02}.{milli:03}"),
    }
}

fn write_hours(text: &mut String, seconds: f64) -> std::fmt::Result {
    let (sign, seconds) = (if seconds < 0.0 { "-" } else { "" }, seconds.abs().round() as u64);
    write!(text, "{sign}{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}
