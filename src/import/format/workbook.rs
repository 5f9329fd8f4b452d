//! xlsx, xls and ods, each checked for size before the parser unpacks it.

use std::fmt::Display;
use std::io::{self, Cursor, Read};
use std::rc::Rc;

use calamine::{Ods, Reader, SheetType, SheetVisible, Xls, XlsOptions, Xlsx};
use zip::ZipArchive;

use super::filler::Filler;
use super::{biff, hidden, markup};
use crate::error::{Refusal, Result, refusal, require};
use crate::import::grid::{Grid, Origin, ROOM};
use crate::import::sheet::{Quirks, Sheet};

/// A full worksheet of a dozen columns unpacks to about half of this.
const MOST_UNPACKED: u64 = 1_000_000_000;
/// Real workbooks unpack to between 5 and 50 times their size.
const MOST_RATIO: u64 = 200;
/// What any workbook may unpack to, however small it is.
const LEAST_ALLOWANCE: u64 = 20_000_000;
/// Of an xls or ods file, whose parser holds every cell of each sheet's rectangle, filled or not.
const MOST_CELLS: usize = 5_000_000;
pub const MOST_SHEETS: usize = 1000;

type Bytes<'a> = Cursor<&'a [u8]>;

pub fn zipped(bytes: &[u8]) -> Result<Vec<Sheet>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let allowance = allowance(bytes);
    check_unpacked_size(&mut archive, allowance)?;
    require!(
        archive.index_for_name("xl/workbook.bin").is_none(),
        "xlsb workbooks are not read: save it as xlsx"
    );
    let manifest = hidden::text_of(&mut archive, "META-INF/manifest.xml");
    require!(!manifest.contains("encryption-data"), "the workbook has a password: save a copy without one");
    if let Ok(mut content) = archive.by_name("content.xml") {
        let mut document = String::new();
        content.read_to_string(&mut document).map_err(damaged)?;
        check_repeats(&document, allowance)?;
        let hidden_rows = hidden::in_ods(&document);
        drop(document);
        return whole_sheets(Ods::new(Cursor::new(bytes)).map_err(damaged)?, allowance, hidden_rows);
    }
    if archive.index_for_name("[Content_Types].xml").is_none() {
        return Err(super::not_a_table("a zip archive"));
    }
    let workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    // Cell by cell, so that the range a sheet claims costs nothing.
    sheets(workbook, allowance, hidden::in_xlsx(&mut archive), |workbook, name, filler| {
        let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
            let value = cell.value.into();
            if cell.formula.is_some() {
                filler.formulas.add(cell.pos, &value);
            }
            filler.place(cell.pos, &value)?;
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
    whole_sheets(workbook, allowance(bytes), biff::hidden_rows(bytes))
}

pub fn damaged(error: impl Display) -> Refusal {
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

fn whole_sheets<'a, W: Reader<Bytes<'a>, Error: Display>>(
    workbook: W,
    allowance: u64,
    hidden_rows: Vec<Vec<u32>>,
) -> Result<Vec<Sheet>> {
    sheets(workbook, allowance, hidden_rows, |workbook, name, filler| {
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
    hidden_rows: Vec<Vec<u32>>,
    fill: impl Fn(&mut W, &str, &mut Filler) -> Result<()>,
) -> Result<Vec<Sheet>> {
    // Shared by the sheets: one long string can be cited by every cell of them all.
    let mut room = ROOM.min(allowance as usize);
    let mut sheets = Vec::new();
    let listed = workbook.sheets_metadata().to_vec();
    require!(listed.len() <= MOST_SHEETS, "the workbook has more than 1,000 sheets, the most that is read");
    let mut hidden_rows = hidden_rows.into_iter();
    for sheet in listed {
        let mut hidden_rows = hidden_rows.next().unwrap_or_default();
        if sheet.typ != SheetType::WorkSheet {
            continue;
        }
        hidden_rows.sort_unstable();
        let (mut filler, mut name) = (Filler::new(room), String::new());
        crate::import::cell::text::append_clean(&mut name, &sheet.name);
        let filled = fill(&mut workbook, &sheet.name, &mut filler).and_then(|()| filler.end_row());
        room = room.saturating_sub(filler.grid.size());
        let grid = match filled {
            Ok(()) => filler.grid,
            Err(_) if filler.is_too_wide => Grid::new(Origin::Workbook, 0),
            Err(error) => return Err(refusal!("sheet \"{name}\": {error}")),
        };
        let quirks = Quirks {
            hidden_rows,
            uncalculated: filler.formulas.uncalculated(),
            is_too_wide: filler.is_too_wide,
            ..Quirks::default()
        };
        let hidden = sheet.visible != SheetVisible::Visible;
        sheets.push(Sheet { name, hidden, grid: Rc::new(grid), quirks: Rc::new(quirks) });
    }
    Ok(sheets)
}
