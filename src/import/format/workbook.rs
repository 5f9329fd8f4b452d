//! xlsx, xls and ods, each checked for size before the parser unpacks it.

use std::fmt::{Display, Write};
use std::io::{self, Cursor, Read};
use std::rc::Rc;

use calamine::{Data, ExcelDateTime, Ods, Reader, SheetType, SheetVisible, Xls, XlsOptions, Xlsx};
use zip::ZipArchive;

use super::{Sheet, biff, markup};
use crate::error::{Refusal, Result, refusal, require};
use crate::import::grid::{Grid, Origin, ROOM};

/// A full worksheet of a dozen columns unpacks to about half of this.
const MOST_UNPACKED: u64 = 1_000_000_000;
/// Real workbooks unpack to between 5 and 50 times their size.
const MOST_RATIO: u64 = 200;
/// What any workbook may unpack to, however small it is.
const LEAST_ALLOWANCE: u64 = 20_000_000;
/// Of an xls or ods file, whose parser holds every cell of each sheet's rectangle, filled or not.
const MOST_CELLS: usize = 5_000_000;

type Bytes<'a> = Cursor<&'a [u8]>;

pub fn zipped(bytes: &[u8]) -> Result<Vec<Sheet>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let allowance = allowance(bytes);
    check_unpacked_size(&mut archive, allowance)?;
    require!(
        archive.index_for_name("xl/workbook.bin").is_none(),
        "xlsb workbooks are not read: save it as xlsx"
    );
    if let Ok(mut content) = archive.by_name("content.xml") {
        let mut document = String::new();
        content.read_to_string(&mut document).map_err(damaged)?;
        check_repeats(&document, allowance)?;
        drop(document);
        return whole_sheets(Ods::new(Cursor::new(bytes)).map_err(damaged)?, allowance);
    }
    if archive.index_for_name("[Content_Types].xml").is_none() {
        return Err(super::not_a_table("a zip archive"));
    }
    // Cell by cell, so that the range a sheet claims costs nothing.
    sheets(Xlsx::new(Cursor::new(bytes)).map_err(damaged)?, allowance, |workbook, name, filler| {
        let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            filler.place(cell.get_position(), &cell.get_value().clone().into())?;
        }
        Ok(())
    })
}

pub fn binary(bytes: &[u8]) -> Result<Vec<Sheet>> {
    let mut options = XlsOptions::default();
    options.max_cells = MOST_CELLS;
    // An xlsx file with a password comes in the same container as an xls file.
    let locked =
        |error: &dyn Display| refusal!("{}. If it has a password, save a copy without one", damaged(error));
    if let Some(part) = biff::damaged_part(bytes) {
        return Err(locked(&format!("its {part} is damaged")));
    }
    let workbook = Xls::new_with_options(Cursor::new(bytes), options).map_err(|error| locked(&error))?;
    whole_sheets(workbook, allowance(bytes))
}

fn damaged(error: impl Display) -> Refusal {
    refusal!("the workbook cannot be read ({error})")
}

fn allowance(bytes: &[u8]) -> u64 {
    (bytes.len() as u64 * MOST_RATIO).clamp(LEAST_ALLOWANCE, MOST_UNPACKED)
}

fn check_unpacked_size(archive: &mut ZipArchive<Bytes>, allowance: u64) -> Result<()> {
    let mut total = 0_u64;
    for index in 0..archive.len() {
        let member = archive.by_index(index).map_err(damaged)?;
        let claimed = member.size();
        total = total.saturating_add(claimed);
        require!(
            total <= allowance,
            "the workbook unpacks to more than {} MB, the most that is read for its size: save the table as CSV",
            allowance / 1_000_000
        );
        let unpacked = io::copy(&mut member.take(claimed + 1), &mut io::sink()).map_err(damaged)?;
        require!(unpacked <= claimed, "the workbook unpacks to more than the size it claims");
    }
    Ok(())
}

/// An ods file can say "this cell, a million times", and the parser would make every one.
fn check_repeats(document: &str, allowance: u64) -> Result<()> {
    let [mut earlier_cells, mut rows, mut row_repeats, mut columns, mut height, mut width] = [0_usize; 6];
    let (mut copies, mut bytes) = (0_usize, 0_u64);
    for tag in markup::tags(document) {
        match tag.name {
            "table:table" => {
                earlier_cells += height * width;
                [rows, height, width] = [0; 3];
            }
            "table:table-row" => {
                row_repeats = tag.count("number-rows-repeated");
                (rows, columns, copies) = (rows.saturating_add(row_repeats), 0, 0);
            }
            "table:table-cell" | "table:covered-table-cell" => {
                let repeats = tag.count("number-columns-repeated");
                columns = columns.saturating_add(repeats);
                let is_filled = ["value", "formula"].iter().any(|word| tag.attributes.contains(word));
                copies = if is_filled { repeats.saturating_mul(row_repeats) } else { 0 };
                if is_filled {
                    (height, width) = (rows, width.max(columns));
                }
            }
            _ => {}
        }
        let spaces = if tag.name == "text:s" { tag.count("text:c") } else { 0 };
        let weight = (tag.attributes.len() + tag.text.len()).saturating_add(spaces);
        bytes = bytes.saturating_add((weight as u64).saturating_mul(copies as u64));
        require!(
            earlier_cells.saturating_add(height.saturating_mul(width)) <= MOST_CELLS && bytes <= allowance,
            "the workbook claims a range of more than 5 million cells, or repeats cells to far more than its \
            size: save the table as CSV"
        );
    }
    Ok(())
}

fn whole_sheets<'a, W: Reader<Bytes<'a>, Error: Display>>(workbook: W, allowance: u64) -> Result<Vec<Sheet>> {
    sheets(workbook, allowance, |workbook, name, filler| {
        let range = workbook.worksheet_range(name).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        range.used_cells().try_for_each(|(row, column, value)| {
            filler.place((top.saturating_add(row as u32), left.saturating_add(column as u32)), value)
        })
    })
}

fn sheets<'a, W: Reader<Bytes<'a>>>(
    mut workbook: W,
    allowance: u64,
    fill: impl Fn(&mut W, &str, &mut Filler) -> Result<()>,
) -> Result<Vec<Sheet>> {
    // Shared by the sheets: one long string can be cited by every cell of them all.
    let mut room = ROOM.min(allowance as usize);
    let mut sheets = Vec::new();
    let listed = workbook.sheets_metadata().to_vec();
    require!(listed.len() <= 1000, "the workbook has more than 1,000 sheets, the most that is read");
    for sheet in listed.into_iter().filter(|sheet| sheet.typ == SheetType::WorkSheet) {
        let mut filler = Filler { grid: Grid::new(Origin::Workbook, room), row: 0, text: String::new() };
        let mut name = String::new();
        crate::import::cell::text::append_clean(&mut name, &sheet.name);
        fill(&mut workbook, &sheet.name, &mut filler)
            .and_then(|()| filler.end_row())
            .map_err(|error| refusal!("sheet \"{name}\": {error}"))?;
        room = room.saturating_sub(filler.grid.size());
        sheets.push(Sheet {
            name,
            hidden: sheet.visible != SheetVisible::Visible,
            grid: Rc::new(filler.grid),
        });
    }
    Ok(sheets)
}

/// Writes typed cells as text that reads back to the same value.
struct Filler {
    grid: Grid,
    row: u32,
    text: String,
}

impl Filler {
    fn place(&mut self, (row, column): (u32, u32), value: &Data) -> Result<()> {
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
        self.grid.pad_to(column as usize)?;
        self.grid.push(&self.text)
    }

    fn end_row(&mut self) -> Result<()> {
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
