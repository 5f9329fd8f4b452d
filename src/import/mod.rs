//! From the bytes of a file to records.
//!
//! [`format`] turns bytes into a grid of text, [`layout`] finds the table in it and the role of each
//! column, and [`tables`] reads the rows into records. [`cell`] knows how one cell may be spelled. All of
//! them write what they assume, leave out or cannot settle in an [`account`].

pub(crate) mod account;
mod cell;
mod format;
pub(crate) mod grid;
pub(crate) mod layout;
mod options;
mod tables;

use account::{Account, Obstacle, Outcome, Reason, Remedy, listed, quoted};
use format::{Guess, Sheet};
use layout::Layout;
pub use options::{Code, DateStyle, DecimalMark, Kind, Options, Role, Shape};

use crate::error::{Refusal, Result, require};
use crate::numeric::sort_by;
use crate::records::Records;

/// The largest file that is read.
pub const MOST_BYTES: usize = 100_000_000;

/// A file whose format was recognised.
pub struct Source {
    /// At least one.
    sheets: Vec<Sheet>,
    guess: Option<Guess>,
}

/// A source as read under some options: its records, or why there are none yet.
pub struct Reading {
    pub(crate) layout: Layout,
    pub(crate) account: Account,
    outcome: Outcome<Records>,
}

/// A row that is left out, or kept but worth a look.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
pub struct Note {
    /// As a spreadsheet numbers it.
    pub row: u32,
    pub left_out: bool,
    pub note: String,
}

impl Source {
    /// Refuses what no option could make readable: an empty file, an unknown format, one past the limits.
    pub fn open(bytes: Vec<u8>) -> Result<Self> {
        require!(bytes.len() <= MOST_BYTES, "the file is larger than 100 MB, the most that is read");
        let (sheets, guess) = format::open(bytes)?;
        Ok(Self { sheets, guess })
    }

    pub fn read(&self, options: &Options) -> Reading {
        let mut account = Account::default();
        let (sheet, doubt) = match self.sheet(options, &mut account) {
            Ok(sheet) => (sheet, Ok(())),
            Err(obstacle) => (self.likeliest_sheets()[0].clone(), Err(obstacle)),
        };
        let mut layout = Layout::new(sheet.grid, options);
        let settled = layout.settle(options, &mut account);
        let outcome = doubt.and(settled).and_then(|()| tables::read(&layout, options, &mut account));
        sort_by(&mut account.notes, |a, b| a.index.cmp(&b.index));
        Reading { layout, account, outcome }
    }

    /// Of the sheets that hold anything. A text file has none.
    pub(crate) fn sheet_names(&self) -> impl Iterator<Item = &str> {
        self.sheets.iter().map(|sheet| sheet.name.as_str()).filter(|name| !name.is_empty())
    }

    pub(crate) fn has_guessed_encoding(&self) -> bool {
        self.guess.is_some()
    }

    fn sheet(&self, options: &Options, account: &mut Account) -> Outcome<Sheet> {
        match (&self.guess, &options.encoding) {
            (Some(guess), Some(label)) => {
                return guess
                    .read_as(label)
                    .map_err(|Refusal(text)| Obstacle::question(text, Remedy::Encoding));
            }
            (Some(guess), None) => {
                let text = format!("the file is not plain UTF-8, and is read as {}", guess.encoding.name());
                account.assume(text, Remedy::Encoding);
            }
            (None, _) => {}
        }
        if let Some(name) = &options.sheet {
            let exact = self.sheets.iter().find(|sheet| sheet.name == *name);
            let named =
                exact.or(self.sheets.iter().find(|sheet| cell::text::alike(&sheet.name, name.trim())));
            let others = match listed(self.sheet_names()) {
                names if names.is_empty() => "the file is not a workbook".into(),
                names => format!("the workbook has {names}"),
            };
            let question = || {
                Obstacle::question(
                    format!("no sheet {} holds anything: {others}", quoted(name)),
                    Remedy::Sheet,
                )
            };
            return named.cloned().ok_or_else(question);
        }
        let likeliest = self.likeliest_sheets();
        if likeliest.len() > 1 {
            let names = listed(likeliest.iter().map(|sheet| &sheet.name));
            return Err(Obstacle::question(
                format!("the records could be in any of the sheets {names}"),
                Remedy::Sheet,
            ));
        }
        if self.sheets.len() > 1 {
            let others = listed(self.sheet_names().filter(|&name| name != likeliest[0].name));
            account.assume(
                format!("sheet {} is read, and not {others}", quoted(&likeliest[0].name)),
                Remedy::Sheet,
            );
        }
        Ok(likeliest[0].clone())
    }

    /// At least one.
    fn likeliest_sheets(&self) -> Vec<&Sheet> {
        let scores: Vec<_> =
            self.sheets.iter().map(|sheet| (layout::promise(&sheet.grid), !sheet.hidden)).collect();
        let best = scores.iter().max();
        self.sheets
            .iter()
            .zip(&scores)
            .filter(|(_, score)| Some(*score) == best)
            .map(|found| found.0)
            .collect()
    }
}

impl Reading {
    /// The refusal names the command's flag that settles it, if one does.
    pub fn records(&self) -> Result<&Records> {
        self.outcome.as_ref().map_err(|obstacle| Refusal(obstacle.remark.with_flag()))
    }

    /// Whether a choice of options, rather than a change to the file, stands between it and its records.
    pub fn needs_choice(&self) -> bool {
        self.obstacle().is_some_and(|obstacle| obstacle.needs_choice)
    }

    pub(crate) fn obstacle(&self) -> Option<&Obstacle> {
        self.outcome.as_ref().err()
    }

    /// In the plural, such as "days".
    pub fn time_unit(&self) -> Option<&str> {
        self.account.time_unit.as_deref()
    }

    /// The assumptions made, with the flags that change them, then the first few rows of each sort of note.
    pub fn warnings(&self) -> Vec<String> {
        let assumptions = self.account.assumptions.iter().map(account::Remark::with_flag);
        assumptions.chain(self.notes_in_brief()).collect()
    }

    /// Every one, in the order of the rows.
    pub fn notes(&self) -> impl Iterator<Item = Note> {
        self.account.notes.iter().map(|note| Note {
            row: self.layout.grid.row(note.index).number(),
            left_out: note.reason.leaves_out(),
            note: note.reason.to_string(),
        })
    }

    /// A clause for each sort of note.
    pub(crate) fn notes_in_brief(&self) -> Vec<String> {
        const SHOWN: usize = 5;
        let mut sorts: Vec<(Reason, Vec<u32>, usize)> = Vec::new();
        for note in &self.account.notes {
            let is_alike = |sort: &(Reason, _, _)| {
                std::mem::discriminant(&sort.0) == std::mem::discriminant(&note.reason)
            };
            let position = sorts.iter().position(is_alike).unwrap_or(sorts.len());
            sorts.resize(sorts.len().max(position + 1), (note.reason, Vec::new(), 0));
            let (_, rows, count) = &mut sorts[position];
            rows.extend((*count < SHOWN).then(|| self.layout.grid.row(note.index).number()));
            *count += 1;
        }
        let clause = |(reason, rows, count): (Reason, Vec<u32>, usize)| {
            let others: Vec<String> = rows[1..].iter().map(|row| format!("row {row}")).collect();
            let others = match count {
                1 => String::new(),
                ..=SHOWN => format!("; likewise {}", others.join(", ")),
                _ => format!("; likewise {} and {} more", others.join(", "), count - SHOWN),
            };
            format!("row {} is {reason}{others}", rows[0])
        };
        sorts.into_iter().map(clause).collect()
    }

    /// The values of a column with whether each is left out, unless there are more than `most`.
    pub(crate) fn filter_values(
        &self,
        column: usize,
        options: &Options,
        most: usize,
    ) -> Option<Vec<(&str, bool)>> {
        let mut values: Vec<&str> = Vec::new();
        for cell in self.layout.grid.rows_from(self.layout.first_row()).map(|row| row.cell(column)) {
            if !values.contains(&cell) && !values.iter().any(|value| cell::text::alike(value, cell)) {
                values.push(cell);
                if values.len() > most {
                    return None;
                }
            }
        }
        let name = self.layout.name(column);
        let is_skipped = |value: &str| {
            let chosen = options.skip.get(name).and_then(|values| values.get(value)).copied();
            chosen.unwrap_or_else(|| tables::is_order_status(name) && cell::vocabulary::is_cancelled(value))
        };
        Some(values.into_iter().map(|value| (value, is_skipped(value))).collect())
    }
}

/// The units of time that the page offers, each with whether dates can be turned into it.
pub(crate) fn time_units() -> impl Iterator<Item = (&'static str, bool)> {
    cell::vocabulary::TIME_UNITS.iter().map(|&(unit, seconds, _)| (unit, seconds.is_some()))
}

/// Whether a spreadsheet would run this text as a formula, or would once its leading apostrophes are gone.
pub(crate) fn looks_like_formula(text: &str) -> bool {
    text.trim_start_matches('\'').starts_with(['=', '+', '-', '@', '\t', '\r'])
}
