//! Tables as files.

use super::control::Format;
use super::table::{Cell, Table};
use super::workbook;
use crate::error::Result;
use crate::import::looks_like_formula;

/// Numbers are written in full, whatever the page shows of them.
pub fn write(table: &Table, format: Format) -> Result<Vec<u8>> {
    match format {
        Format::Csv => Ok(csv(table)),
        Format::Xlsx => workbook::write(table),
    }
}

fn csv(table: &Table) -> Vec<u8> {
    let field = |cell: &Cell| cell.number.map_or_else(|| guarded(&cell.text), in_full);
    let header: Vec<String> = table.columns.iter().map(|column| guarded(column)).collect();
    let rows = table.rows.iter().map(|row| row.cells.iter().map(field).collect());
    let mut bytes = Vec::new();
    for fields in [header].into_iter().chain(rows) {
        // A lone empty field is quoted, or its row would be a blank line.
        bytes.extend(if fields == [""] { "\"\"".into() } else { fields.join(",") }.bytes().chain([b'\n']));
    }
    // Without a byte-order mark, Excel reads accents in the computer's own code page.
    if !bytes.is_ascii() {
        bytes.splice(..0, "\u{feff}".bytes());
    }
    bytes
}

fn in_full(number: f64) -> String {
    if number == 0.0 || (1e-6..1e16).contains(&number.abs()) {
        number.to_string()
    } else {
        format!("{number:e}")
    }
}

/// An apostrophe keeps a spreadsheet from running text as a formula. Reading the file takes it off again. Text is
/// quoted if it holds anything that some spreadsheet splits at, since a formula could begin there.
fn guarded(text: &str) -> String {
    let text = if looks_like_formula(text) { format!("'{text}") } else { text.into() };
    if text.contains([',', ';', '\t', '|', '"', '\n', '\r']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::present::table::cells;

    #[test]
    fn text_with_any_separator_is_quoted_and_reads_back() {
        let texts = ["a;=1+1", "b\t=2", "c,\"d\"", "two\nlines", "plain"];
        let mut table = Table::new("", ["Text", "Number"]);
        texts.iter().for_each(|text| _ = table.push(cells![*text, 1.5]));
        let written = csv(&table);
        assert!(written.starts_with(b"Text,Number\n\"a;=1+1\",1.5\n\"b\t=2\",1.5\n"));
        let read: Vec<_> = ::csv::Reader::from_reader(&written[..])
            .records()
            .map(|row| row.unwrap()[0].to_owned())
            .collect();
        assert_eq!(read, texts);
    }
}
