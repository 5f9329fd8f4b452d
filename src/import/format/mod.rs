//! From the bytes of a file to its sheets of cells. The format is told from the bytes, never from a name.

mod biff;
mod delimited;
mod encoding;
mod markup;
mod workbook;

use std::rc::Rc;

use encoding_rs::Encoding;

use super::grid::Grid;
use crate::error::{Result, refusal, require};

/// A text file has one, with no name.
#[derive(Clone)]
pub(super) struct Sheet {
    pub name: String,
    pub hidden: bool,
    pub grid: Rc<Grid>,
}

/// Text whose code page was guessed, kept so that the user can name another.
pub(super) struct Guess {
    pub encoding: &'static Encoding,
    bytes: Vec<u8>,
}

/// The sheets that hold anything: at least one.
pub(super) fn open(bytes: Vec<u8>) -> Result<(Vec<Sheet>, Option<Guess>)> {
    let (mut sheets, guess) = match bytes.as_slice() {
        [b'P', b'K', 3, 4, ..] => (workbook::zipped(&bytes)?, None),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => (workbook::binary(&bytes)?, None),
        [b'%', b'P', b'D', b'F', ..] => return Err(not_a_table("a PDF document")),
        [0x1f, 0x8b, ..] => return Err(not_a_table("a compressed archive")),
        _ => {
            let (text, guessed) = encoding::decode(&bytes)?;
            (vec![text_sheet(&text)?], guessed.map(|encoding| Guess { encoding, bytes }))
        }
    };
    sheets.retain(|sheet| sheet.grid.len() > 0);
    require!(!sheets.is_empty(), "the file is empty");
    Ok((sheets, guess))
}

impl Guess {
    pub fn read_as(&self, label: &str) -> Result<Sheet> {
        let encoding = Encoding::for_label_no_replacement(label.as_bytes());
        let encoding =
            encoding.ok_or_else(|| refusal!("\"{label}\" is not an encoding such as windows-1252"))?;
        text_sheet(&encoding.decode_without_bom_handling(&self.bytes).0)
    }
}

fn text_sheet(text: &str) -> Result<Sheet> {
    let start: String = text.trim_start().chars().take(20).filter(|letter| !letter.is_whitespace()).collect();
    let grid = if start.starts_with('<') && markup::has_table(text) {
        markup::table(text)?
    } else if start.starts_with("<?xml") {
        return Err(not_a_table("XML"));
    } else if start.starts_with("{\"") || start.starts_with("[{") {
        return Err(not_a_table("JSON"));
    } else {
        delimited::read(text)?
    };
    Ok(Sheet { name: String::new(), hidden: false, grid: Rc::new(grid) })
}

fn not_a_table(found: &str) -> crate::error::Refusal {
    refusal!("the file is {found}, not a table: save the table as CSV, xlsx, xls or ods")
}
