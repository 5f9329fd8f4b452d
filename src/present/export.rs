//! Tables as files.

use super::control::Format;
use super::table::{Cell, Table};
use super::workbook;
use crate::error::{Result, refusal};
use crate::import::looks_like_formula;

/// Numbers are written in full, whatever the page shows of them.
pub fn write(table: &Table, format: Format) -> Result<Vec<u8>> {
    match format {
        Format::Csv => csv(table).map_err(|error| refusal!("the CSV file cannot be written: {error}")),
        Format::Xlsx => workbook::write(table),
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
