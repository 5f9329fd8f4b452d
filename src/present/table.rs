//! The description of a table.

use serde::{Deserialize, Serialize};

use super::control::Action;
use super::words;
use crate::study::Path;

/// The rows that the page shows of a table at a time.
pub const PAGE: usize = 10;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Table {
    pub title: String,
    pub caption: String,
    pub columns: Vec<String>,
    pub rows: Vec<Row>,
    /// Rows kept out of the page by [`Table::shorten`]. A download has them all.
    pub omitted: usize,
    /// Set if the rows are one page of many, and the others come by an edit.
    pub pager: Option<Pager>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Pager {
    /// The setting that holds `first`.
    pub path: Path,
    /// Counted from 0.
    pub first: usize,
    pub total: usize,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Row {
    pub cells: Vec<Cell>,
    /// Makes the first cell a button.
    pub action: Option<Action>,
    pub highlighted: bool,
}

/// A cell with a number is sorted and exported as that number, and shown as its text.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Cell {
    pub text: String,
    pub number: Option<f64>,
}

impl Table {
    pub fn new<S: AsRef<str>>(title: impl Into<String>, columns: impl IntoIterator<Item = S>) -> Self {
        let columns = columns.into_iter().map(|column| column.as_ref().to_owned()).collect();
        Self { title: title.into(), columns, ..Self::default() }
    }

    pub fn caption(self, caption: impl Into<String>) -> Self {
        Self { caption: caption.into(), ..self }
    }

    pub fn push(&mut self, cells: impl IntoIterator<Item = Cell>) -> &mut Row {
        let index = self.rows.len();
        self.rows.push(Row { cells: cells.into_iter().collect(), ..Row::default() });
        &mut self.rows[index]
    }

    /// Whether the column holds numbers, and so is aligned to the right.
    pub fn is_numeric(&self, column: usize) -> bool {
        self.rows.iter().any(|row| row.cells.get(column).is_some_and(|cell| cell.number.is_some()))
    }

    pub fn shorten(&mut self, most_rows: usize) {
        self.omitted += self.rows.len().saturating_sub(most_rows);
        self.rows.truncate(most_rows);
    }
}

impl Cell {
    /// A number shown as `show` words it.
    pub fn shown(number: f64, show: impl FnOnce(f64) -> String) -> Self {
        Self { text: show(number), number: number.is_finite().then_some(number) }
    }
}

impl From<f64> for Cell {
    fn from(number: f64) -> Self {
        Self::shown(number, |number| words::digits(number, 4))
    }
}

impl From<usize> for Cell {
    fn from(count: usize) -> Self {
        Self::shown(count as f64, words::number)
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self { text, number: None }
    }
}

impl From<&String> for Cell {
    fn from(text: &String) -> Self {
        text.clone().into()
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map(Into::into).unwrap_or_default()
    }
}

/// An array of cells from values of mixed types.
macro_rules! cells {
    ($($cell:expr),* $(,)?) => { [$($crate::present::table::Cell::from($cell)),*] };
}
pub(crate) use cells;
