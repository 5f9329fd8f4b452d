//! A table as an xlsx workbook of one sheet (ECMA-376). Text is written as inline strings, which no spreadsheet runs.

use std::io::{self, Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::table::Table;
use super::words;
use crate::error::{Result, refusal, require};
use crate::import::grid::column_letters;

/// Of a worksheet, less its header.
const MOST_ROWS: usize = 1_048_575;
const MOST_COLUMNS: usize = 16_384;
/// Of a cell, in UTF-16 units.
const MOST_LETTERS: usize = 32_767;

const SCHEMAS: &str = "http://schemas.openxmlformats.org";
const MEDIA: &str = "application/vnd.openxmlformats-officedocument.spreadsheetml";

/// Style 1 is bold.
const STYLES: &str = r#"<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="2"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/><xf numFmtId="0" fontId="1" fillId="0" borderId="0" xfId="0" applyFont="1"/></cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>"#;

const FROZEN_HEADER: &str = r#"<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>"#;

pub fn write(table: &Table) -> Result<Vec<u8>> {
    require!(
        table.rows.len() <= MOST_ROWS && table.columns.len() <= MOST_COLUMNS,
        "the table has {} and {}, more than a worksheet holds: download it as CSV",
        words::count(table.rows.len(), "row"),
        words::count(table.columns.len(), "column")
    );
    pack(table).map_err(|error| refusal!("the workbook cannot be written: {error}"))
}

fn pack(table: &Table) -> io::Result<Vec<u8>> {
    let (main, links) = (
        format!("{SCHEMAS}/spreadsheetml/2006/main"),
        format!("{SCHEMAS}/officeDocument/2006/relationships"),
    );
    let link =
        |kind: &str, to: &str| format!(r#"<Relationship Id="{kind}" Type="{links}/{kind}" Target="{to}"/>"#);
    let linked = |list: String| {
        format!(r#"<Relationships xmlns="{SCHEMAS}/package/2006/relationships">{list}</Relationships>"#)
    };
    let types = [("workbook", "sheet.main"), ("worksheets/sheet1", "worksheet"), ("styles", "styles")]
        .map(|(part, kind)| {
            format!(r#"<Override PartName="/xl/{part}.xml" ContentType="{MEDIA}.{kind}+xml"/>"#)
        })
        .concat();
    let parts = [
        (
            "[Content_Types].xml",
            format!(
                r#"<Types xmlns="{SCHEMAS}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>{types}</Types>"#
            ),
        ),
        ("_rels/.rels", linked(link("officeDocument", "xl/workbook.xml"))),
        (
            "xl/_rels/workbook.xml.rels",
            linked(link("worksheet", "worksheets/sheet1.xml") + &link("styles", "styles.xml")),
        ),
        (
            "xl/workbook.xml",
            format!(
                r#"<workbook xmlns="{main}" xmlns:r="{links}"><bookViews><workbookView/></bookViews><sheets><sheet name="Sheet1" sheetId="1" r:id="worksheet"/></sheets></workbook>"#
            ),
        ),
        ("xl/styles.xml", format!(r#"<styleSheet xmlns="{main}">{STYLES}</styleSheet>"#)),
        ("xl/worksheets/sheet1.xml", format!(r#"<worksheet xmlns="{main}">{FROZEN_HEADER}"#)),
    ];
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, xml) in parts {
        archive.start_file(name, SimpleFileOptions::default())?;
        write!(archive, r#"<?xml version="1.0" encoding="UTF-8" standalone="yes"?>{xml}"#)?;
    }
    // The last part is still open.
    end_sheet(&mut io::BufWriter::new(&mut archive), table)?;
    Ok(archive.finish()?.into_inner())
}

fn end_sheet(sheet: &mut dyn Write, table: &Table) -> io::Result<()> {
    write!(sheet, "<cols>")?;
    for (column, name) in (1..).zip(&table.columns) {
        let width = name.chars().count().clamp(10, 40) + 3;
        write!(sheet, r#"<col min="{column}" max="{column}" width="{width}" customWidth="1"/>"#)?;
    }
    write!(sheet, r#"</cols><sheetData><row r="1">"#)?;
    for (column, name) in table.columns.iter().enumerate() {
        write_text(sheet, &address(column, 1), name, 1)?;
    }
    for (row, cells) in (2..).zip(table.rows.iter().map(|row| &row.cells)) {
        write!(sheet, r#"</row><row r="{row}">"#)?;
        for (column, cell) in cells.iter().enumerate() {
            match cell.number.filter(|number| number.is_finite()) {
                Some(number) => write!(sheet, r#"<c r="{}"><v>{number:?}</v></c>"#, address(column, row))?,
                None if cell.text.is_empty() => {}
                None => write_text(sheet, &address(column, row), &cell.text, 0)?,
            }
        }
    }
    write!(sheet, "</row></sheetData></worksheet>")?;
    sheet.flush()
}

/// Such as AB12. Columns count from 0 and rows from 1.
fn address(column: usize, row: usize) -> String {
    format!("{}{row}", column_letters(column))
}

fn write_text(sheet: &mut dyn Write, address: &str, text: &str, style: u8) -> io::Result<()> {
    if text.encode_utf16().count() > MOST_LETTERS {
        return Err(io::Error::other(format!(
            "cell {address} has more text than a cell holds: download it as CSV"
        )));
    }
    write!(sheet, r#"<c r="{address}" s="{style}" t="inlineStr"><is><t xml:space="preserve">"#)?;
    for (at, letter) in text.char_indices() {
        // What XML cannot hold is written _xHHHH_, so text that already looks like that is escaped too.
        let looks_escaped = || text[at..].starts_with("_x") && text.as_bytes().get(at + 6) == Some(&b'_');
        match letter {
            '&' | '<' | '>' | '\t' | '\n' | '\r' => write!(sheet, "&#{};", u32::from(letter)),
            ..' ' | '\u{fffe}' | '\u{ffff}' => write!(sheet, "_x{:04X}_", u32::from(letter)),
            '_' if looks_escaped() => write!(sheet, "_x005F_"),
            _ => write!(sheet, "{letter}"),
        }?;
    }
    write!(sheet, "</t></is></c>")
}

#[cfg(test)]
mod tests {
    use calamine::{Data, Reader, Xlsx};

    use super::*;
    use crate::present::table::{Cell, cells};

    #[test]
    fn another_reader_finds_the_same_text_and_numbers() {
        let texts = ["=1+1", " <a> & \"b\" ", "two\r\nlines\t", "bell\u{7}", "_x0041_", "007", "é故障🔧"];
        let numbers = [0.1, -3.0, 1e-300, 1.0 / 3.0, 6.02e23, 0.0, 123456789.125];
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
        table.push(cells!["x".repeat(MOST_LETTERS + 1)]);
        assert!(write(&table).unwrap_err().0.contains("cell A2"));
    }
}
