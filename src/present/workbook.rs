//! Tables as an xlsx workbook, a sheet each. Text is written as strings, which no spreadsheet runs.

use rust_xlsxwriter::{Format, Workbook, Worksheet, XlsxError};

use super::table::Table;
use super::words;
use crate::error::{Refusal, Result, refusal, require};
use crate::import::grid::column_letters;

/// Of a worksheet, less its header.
const MOST_ROWS: usize = 1_048_575;
const MOST_COLUMNS: usize = 16_384;

pub fn write(table: &Table) -> Result<Vec<u8>> {
    let mut workbook = Workbook::new();
    fill(workbook.add_worksheet(), table)?;
    workbook.save_to_buffer().map_err(unwritable)
}

/// Each sheet is numbered, since its name may have to be cut.
pub fn write_all(tables: &[(String, Table)]) -> Result<Vec<u8>> {
    const LONGEST_NAME: usize = 31;
    let mut workbook = Workbook::new();
    for (number, (name, table)) in (1..).zip(tables) {
        let name = format!("{number} {name}").replace(|it: char| !it.is_alphanumeric() && it != '-', " ");
        let name: String = name.chars().take(LONGEST_NAME).collect();
        fill(workbook.add_worksheet().set_name(name.trim_end()).map_err(unwritable)?, table)?;
    }
    workbook.save_to_buffer().map_err(unwritable)
}

fn fill(sheet: &mut Worksheet, table: &Table) -> Result<()> {
    require!(
        table.rows.len() <= MOST_ROWS && table.columns.len() <= MOST_COLUMNS,
        "the table has {} and {}, more than a worksheet holds: download it as CSV",
        words::count(table.rows.len(), "row"),
        words::count(table.columns.len(), "column")
    );
    let (bold, plain) = (Format::new().set_bold(), Format::new());
    sheet.set_freeze_panes(1, 0).map_err(unwritable)?;
    for (column, name) in (0..).zip(&table.columns) {
        let width = name.chars().count().clamp(10, 40) + 3;
        sheet.set_column_width(column, width as f64).map_err(unwritable)?;
        write_text(sheet, 0, column, name, &bold)?;
    }
    for (row, cells) in (1..).zip(table.rows.iter().map(|row| &row.cells)) {
        for (column, cell) in (0..).zip(cells) {
            if let Some(number) = cell.number.filter(|number| number.is_finite()) {
                sheet.write_number(row, column, number).map_err(unwritable)?;
            } else if !cell.text.is_empty() {
                write_text(sheet, row, column, &cell.text, &plain)?;
            }
        }
    }
    Ok(())
}

fn write_text(sheet: &mut Worksheet, row: u32, column: u16, text: &str, format: &Format) -> Result<()> {
    match sheet.write_string_with_format(row, column, text, format) {
        Ok(_) => Ok(()),
        Err(XlsxError::MaxStringLengthExceeded) => Err(unwritable(format!(
            "cell {} has more text than a cell holds: download it as CSV",
            address(column.into(), row + 1)
        ))),
        Err(error) => Err(unwritable(error)),
    }
}

/// Such as AB12. Columns count from 0 and rows from 1.
fn address(column: usize, row: u32) -> String {
    format!("{}{row}", column_letters(column))
}

fn unwritable(cause: impl std::fmt::Display) -> Refusal {
    refusal!("the workbook cannot be written: {cause}")
}

#[cfg(test)]
mod tests {
    use std::io::Cursor;

    use calamine::{Data, Reader, Xlsx};

    use super::*;
    use crate::present::table::{Cell, cells};

    #[test]
    fn another_reader_finds_the_same_text_and_numbers() {
        let texts = [
            "=1+1",
            " <a> & \"b\" ",
            "two\r\nlines\t",
            "bell\u{7}",
            "_x0041_",
            "007",
            "é故障🔧",
            "<r>a</r>",
            "{=1+1}",
        ];
        let numbers = [0.1, -3.0, 1e-300, 1.0 / 3.0, 6.02e23, 0.0, 123456789.125, 1.0, 2.0];
        let mut table = Table::new("", ["Text", "Number"]);
        for (text, number) in texts.into_iter().zip(numbers) {
            table.push(cells![text, Cell::shown(number, words::number)]);
        }
        let sheet =
            Xlsx::new(Cursor::new(write(&table).unwrap())).unwrap().worksheet_range("Sheet1").unwrap();
        let expected = texts.into_iter().zip(numbers).map(|(text, number)| vec![text.into(), number.into()]);
        assert_eq!(sheet.rows().skip(1).collect::<Vec<_>>(), expected.collect::<Vec<Vec<Data>>>());
    }

    #[test]
    fn columns_are_lettered_as_in_a_spreadsheet() {
        let addresses = [0, 25, 26, 701, 702, 16_383].map(|column| address(column, 7));
        assert_eq!(addresses, ["A7", "Z7", "AA7", "ZZ7", "AAA7", "XFD7"]);
    }

    #[test]
    fn text_too_long_for_a_cell_is_refused_and_not_cut() {
        let mut table = Table::new("", ["Text"]);
        table.push(cells!["x".repeat(32_768)]);
        assert!(write(&table).unwrap_err().0.contains("cell A2"));
    }
}
