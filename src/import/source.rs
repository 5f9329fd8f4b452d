//! The user's files, opened as sheets of cells.

use super::format::{self, Guess};
use super::import_log::{ImportLog, Obstacle, Remedy, counted, quoted};
use super::options::Options;
use super::sheet::Sheet;
use crate::error::{Refusal, Result, refusal, require};

/// The most that is read, in one file or in several.
pub const MOST_BYTES: usize = 100_000_000;
pub const MOST_FILES: usize = 50;

/// A file as the user gave it.
#[derive(Clone, Debug, PartialEq)]
pub struct UserFile {
    pub name: String,
    pub bytes: Vec<u8>,
}

/// Files whose formats were recognised.
pub struct Source {
    /// At least one.
    pub(super) files: Vec<OpenFile>,
}

pub(super) struct OpenFile {
    pub name: String,
    /// At least one.
    pub sheets: Vec<Sheet>,
    guess: Option<Guess>,
}

impl UserFile {
    /// The name under which a file joins these: its own, numbered if one of them has it.
    pub fn free_name(name: &str, others: &[Self]) -> String {
        let mut names = (1..).map(|copy| if copy == 1 { name.into() } else { format!("{name} ({copy})") });
        names.find(|name: &String| others.iter().all(|other| other.name != *name)).unwrap_or_default()
    }
}

impl Source {
    /// Of one file, whose name says nothing.
    pub fn open(bytes: Vec<u8>) -> Result<Self> {
        Self::of_files(vec![UserFile { name: String::new(), bytes }])
    }

    /// Refuses what no option could make readable: an empty file, an unknown format, files past the limits.
    pub fn of_files(files: Vec<UserFile>) -> Result<Self> {
        let is_alone = files.len() == 1;
        require!(
            (1..=MOST_FILES).contains(&files.len()),
            "from 1 to {MOST_FILES} files can be read together"
        );
        require!(
            files.iter().map(|file| file.bytes.len()).sum::<usize>() <= MOST_BYTES,
            "the {} larger than 100 MB, the most that is read",
            if is_alone { "file is" } else { "files together are" }
        );
        let (mut opened, mut sheet_count) = (Vec::new(), 0);
        for UserFile { name, bytes } in files {
            let named = |refusal| if is_alone { refusal } else { refusal!("{}: {refusal}", quoted(&name)) };
            let (sheets, guess) = format::open(bytes, sheet_count).map_err(named)?;
            sheet_count += sheets.len() as u16;
            opened.push(OpenFile { name, sheets, guess });
        }
        Ok(Self { files: opened })
    }

    /// Of the sheets of the first file that hold anything. A text file has none.
    pub(crate) fn sheet_names(&self) -> impl Iterator<Item = &str> {
        self.files[0].sheets.iter().map(|sheet| sheet.name.as_str()).filter(|name| !name.is_empty())
    }

    pub(crate) fn has_guessed_encoding(&self) -> bool {
        self.files.iter().any(|file| file.guess.is_some())
    }
}

impl OpenFile {
    /// Its sheets, in the encoding that the user chose if it had to be guessed.
    pub fn decoded(&self, options: &Options, import_log: &mut ImportLog) -> Vec<Sheet> {
        match (&self.guess, &options.encoding) {
            (Some(guess), Some(label)) => match guess.read_as(label, self.sheets[0].grid.sheet) {
                Ok(sheet) => return vec![sheet],
                Err(Refusal(text)) => import_log.ask(Obstacle::question(text, Remedy::Encoding)),
            },
            (Some(guess), None) => {
                let text = format!("the file is not plain UTF-8, and is read as {}", guess.encoding.name());
                import_log.assume(text, Remedy::Encoding);
            }
            (None, _) => {}
        }
        self.sheets.clone()
    }
}

/// Says what the cells of a sheet do not show.
pub(super) fn state_quirks(sheet: &Sheet, options: &Options, import_log: &mut ImportLog) {
    let rows_numbered = |numbers: &[u32]| -> Vec<_> {
        numbers.iter().filter_map(|&number| Some(sheet.grid.numbered(number)?.place())).collect()
    };
    let hidden = rows_numbered(&sheet.quirks.hidden_rows);
    if !hidden.is_empty() && !options.skip_hidden {
        let rows = counted(hidden.len(), "row is", "rows are");
        let text = format!("{rows} hidden in the workbook, as by a filter, and read all the same");
        import_log.assume(text, Remedy::SkipHidden).cite(hidden);
    }
    let quoting = rows_numbered(&sheet.quirks.stray_quotes);
    if !quoting.is_empty() {
        let rows = counted(quoting.len(), "row has", "rows have");
        let text = format!("{rows} a stray quotation mark, which is read as text so that it swallows no row");
        import_log.correct(text, None).cite(quoting.iter().copied());
        quoting.into_iter().for_each(|place| import_log.note(place, super::import_log::Reason::StrayQuote));
    }
    if let Some(formulas) = &sheet.quirks.uncalculated {
        let cells =
            format!("{}, from cell {},", counted(formulas.count, "formula", "formulas"), formulas.first_cell);
        let finding = match formulas.are_zero {
            true => format!("all {cells} give 0, and may never have been calculated"),
            false => format!("{cells} never got a result, and such cells are read as empty"),
        };
        import_log.assume(format!("{finding}: open the workbook in a spreadsheet and save it again"), None);
    }
}
