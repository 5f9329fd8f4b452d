//! The rows that a filter or a hand has hidden in an xlsx or ods file, which its parser does not tell.
//!
//! Each function gives the numbers of such rows for each sheet, in the workbook's order of sheets.

use std::io::{BufRead, BufReader, Cursor, Read};

use zip::ZipArchive;

use super::markup::{self, Tag};
use super::workbook::MOST_SHEETS;

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

/// As many as a worksheet has.
const MOST_ROWS: usize = 1 << 20;

/// Empty if the archive has no such member, or it is not text.
pub fn text_of(archive: &mut Archive, member: &str) -> String {
    let mut text = String::new();
    let read = archive.by_name(member).map(|mut member| member.read_to_string(&mut text));
    if matches!(read, Ok(Ok(_))) { text } else { String::new() }
}

pub fn in_xlsx(archive: &mut Archive) -> Vec<Vec<u32>> {
    let (workbook, links) =
        (text_of(archive, "xl/workbook.xml"), text_of(archive, "xl/_rels/workbook.xml.rels"));
    let links: Vec<(&str, &str)> =
        markup::tags(&links).filter_map(|link| link.value("Id").zip(link.value("Target"))).collect();
    let mut hidden_in = |sheet: Tag| {
        let id = sheet.value("id")?;
        let (_, target) = links.iter().find(|link| link.0 == id)?;
        let path = target.strip_prefix('/').map_or_else(|| format!("xl/{target}"), String::from);
        Some(in_worksheet(BufReader::new(archive.by_name(&path).ok()?)))
    };
    let sheets =
        markup::tags(&workbook).filter(|tag| tag.local_name() == "sheet" && !tag.name.starts_with('/'));
    sheets.take(MOST_SHEETS).map(|sheet| hidden_in(sheet).unwrap_or_default()).collect()
}

/// Tag by tag, as a worksheet can be too large to hold.
fn in_worksheet(mut worksheet: impl BufRead) -> Vec<u32> {
    let (mut piece, mut number, mut hidden) = (Vec::new(), 0_u32, Vec::new());
    while worksheet.read_until(b'<', &mut piece).is_ok_and(|length| length > 0) {
        if piece.starts_with(b"row") || piece.starts_with(b"x:row") {
            let tag = Tag::new(str::from_utf8(&piece).unwrap_or_default());
            number =
                tag.value("r").and_then(|number| number.parse().ok()).unwrap_or(number.saturating_add(1));
            hidden.extend(matches!(tag.value("hidden"), Some("1" | "true")).then_some(number));
        }
        piece.clear();
    }
    hidden
}

pub fn in_ods(document: &str) -> Vec<Vec<u32>> {
    let (mut sheets, mut rows, mut room) = (Vec::new(), 0_usize, MOST_ROWS);
    for tag in markup::tags(document) {
        match (tag.name, sheets.last_mut()) {
            ("table:table", _) => {
                sheets.push(Vec::new());
                rows = 0;
            }
            ("table:table-row", Some(hidden)) => {
                let repeats = tag.count("number-rows-repeated").min(MOST_ROWS);
                if matches!(tag.value("visibility"), Some("filter" | "collapse")) && repeats <= room {
                    hidden.extend((rows + 1..=rows + repeats).map(|number| number as u32));
                    room -= repeats;
                }
                rows = (rows + repeats).min(MOST_ROWS);
            }
            _ => {}
        }
    }
    sheets
}
