//! From the bytes of a file to its sheets of cells. The format is told from the bytes, never from a name.

mod biff;
mod delimited;
mod encoding;
mod filler;
mod hidden;
mod markup;
mod workbook;

use std::rc::Rc;

use encoding_rs::Encoding;

use super::grid::MOST_COLUMNS;
use super::sheet::{Quirks, Sheet};
use crate::error::{Refusal, Result, refusal};

/// Text whose code page was guessed, kept so that the user can name another.
pub(super) struct Guess {
    pub encoding: &'static Encoding,
    bytes: Vec<u8>,
}

/// The sheets that hold anything, of which at least one was read. Their grids are numbered from `first`.
pub(super) fn open(bytes: Vec<u8>, first: u16) -> Result<(Vec<Sheet>, Option<Guess>)> {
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
    sheets.retain(|sheet| sheet.grid.len() > 0 || sheet.quirks.is_too_wide);
    if sheets.iter().all(|sheet| sheet.quirks.is_too_wide) {
        return Err(sheets.first().map_or(refusal!("the file is empty"), Sheet::too_wide));
    }
    Ok((sheets.into_iter().zip(first..).map(|(sheet, number)| sheet.numbered(number)).collect(), guess))
}

impl Sheet {
    pub fn too_wide(&self) -> Refusal {
        refusal!("sheet \"{}\" has more than {MOST_COLUMNS} columns, the most that is read", self.name)
    }

    /// Of a sheet that has just been read, and whose grid is not shared yet.
    fn numbered(mut self, number: u16) -> Self {
        if let Some(grid) = Rc::get_mut(&mut self.grid) {
            grid.sheet = number;
        }
        self
    }
}

impl Guess {
    pub fn read_as(&self, label: &str, number: u16) -> Result<Sheet> {
        let encoding = Encoding::for_label_no_replacement(label.as_bytes());
        let encoding =
            encoding.ok_or_else(|| refusal!("\"{label}\" is not an encoding such as windows-1252"))?;
        Ok(text_sheet(&encoding.decode_without_bom_handling(&self.bytes).0)?.numbered(number))
    }
}

fn text_sheet(text: &str) -> Result<Sheet> {
    let start: String = text.trim_start().chars().take(20).filter(|letter| !letter.is_whitespace()).collect();
    let (grid, stray_quotes) = if start.starts_with('<') && markup::has_table(text) {
        (markup::table(text)?, Vec::new())
    } else if start.starts_with("<?xml") {
        return Err(not_a_table("XML"));
    } else if start.starts_with("{\"") || start.starts_with("[{") {
        return Err(not_a_table("JSON"));
    } else {
        delimited::read(text)?
    };
    Ok(Sheet {
        name: String::new(),
        hidden: false,
        grid: Rc::new(grid),
        quirks: Rc::new(Quirks { stray_quotes, ..Quirks::default() }),
    })
}

fn not_a_table(found: &str) -> Refusal {
    refusal!("the file is {found}, not a table: save the table as CSV, xlsx, xls or ods")
}
