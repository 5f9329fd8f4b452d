//! Tables as files.

use rust_xlsxwriter::{Workbook, XlsxError};

use super::control::Format;
use super::table::{Cell, Table};
use super::words;
use crate::error::{Result, refusal, require};
use crate::import::looks_like_formula;

/// Of a worksheet, less its header.
const MOST_XLSX_ROWS: usize = 1_048_575;

/// Numbers are written in full, whatever the page shows of them.
pub fn write(table: &Table, format: Format) -> Result<Vec<u8>> {
    match format {
        Format::Csv => csv(table).map_err(|error| refusal!("the CSV file cannot be written: {error}")),
        Format::Xlsx => {
            require!(
                table.rows.len() <= MOST_XLSX_ROWS,
                "the table has {} and a worksheet holds {}: download it as CSV",
                words::count(table.rows.len(), "row"),
                words::number(MOST_XLSX_ROWS as f64)
            );
            xlsx(table).map_err(|error| refusal!("the workbook cannot be written: {error}"))
        }
    }
}

fn csv(table: &Table) -> csv::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut writer = csv::WriterBuilder::new().flexible(true).from_writer(&mut bytes);
    writer.write_record(table.columns.iter().map(|column| guarded(column)))?;
    for row in &table.rows {
        let field = |cell: &Cell| cell.number.map_or_else(|| guarded(&cell.text), in_full);
        writer.write_record(row.cells.iter().map(field))?;
    }
    writer.flush()?;
    drop(writer);
    // Without a byte-order mark, Excel reads accents in the computer's own code page.
    if !bytes.is_ascii() {
        bytes.splice(..0, "\u{feff}".bytes());
    }
    Ok(bytes)
}

fn in_full(number: f64) -> String {
    if number == 0.0 || (1e-6..1e16).contains(&number.abs()) {
        number.to_string()
    } else {
        format!("{number:e}")
    }
}

/// An apostrophe keeps a spreadsheet from running text as a formula. Reading the file takes it off again.
fn guarded(text: &str) -> String {
    if looks_like_formula(text) { format!("'{text}") } else { text.into() }
}

fn xlsx(table: &Table) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    let bold = rust_xlsxwriter::Format::new().set_bold();
    for (column, name) in (0..=u16::MAX).zip(&table.columns) {
        sheet.write_string_with_format(0, column, name, &bold)?;
        sheet.set_column_width(column, name.chars().count().clamp(10, 40) as f64 + 2.0)?;
    }
    sheet.set_freeze_panes(1, 0)?;
    for (row, cells) in (1..).zip(table.rows.iter().map(|row| &row.cells)) {
        for (column, cell) in (0..=u16::MAX).zip(cells) {
            match cell.number {
                Some(number) => sheet.write_number(row, column, number)?,
                None => sheet.write_string(row, column, &cell.text)?,
            };
        }
    }
    workbook.save_to_buffer()
}
