//! Where the table is in a grid, what kind of table it is, and what each column is for.

mod header;
mod kind;
mod roles;
mod survey;
mod wide;

use std::rc::Rc;

pub(super) use header::known_roles;
use survey::Survey;

use super::account::{Account, Obstacle, Outcome, Remedy, listed, quoted};
use super::cell::text;
use super::grid::Grid;
use super::options::{Kind, Options, Role};

#[derive(Clone, Debug)]
pub(crate) struct Column {
    /// Its header, made unique, or "column C" if it has none.
    pub name: String,
    pub role: Role,
}

pub(crate) struct Layout {
    /// With a row per event, even if the file has a row per unit.
    pub grid: Rc<Grid>,
    pub is_unfolded: bool,
    /// The position of the header in the grid.
    pub header: Option<u32>,
    pub columns: Vec<Column>,
    /// The best guess, even when [`Layout::settle`] has a question.
    pub kind: Kind,
}

impl Layout {
    /// Only the header and the names of the columns.
    pub(super) fn new(grid: Rc<Grid>, options: &Options) -> Self {
        let header = header::find(&grid, options.header_row);
        Self::under(header, grid, options)
    }

    fn under(header: Option<u32>, grid: Rc<Grid>, options: &Options) -> Self {
        let names = header::names(&grid, header).into_iter();
        let columns = names.map(|name| Column { name, role: Role::Ignore }).collect();
        Self { grid, is_unfolded: false, header, columns, kind: options.kind.unwrap_or(Kind::Events) }
    }

    /// Gives each column its role. What could be settled stays settled when a question remains.
    pub(super) fn settle(&mut self, options: &Options, account: &mut Account) -> Outcome<()> {
        if let Some(row) = options.header_row.filter(|&row| row > 0 && self.header.is_none()) {
            return Err(Obstacle::question(
                format!("row {row} is empty, so it is not the header"),
                Remedy::HeaderRow,
            ));
        }
        if self.first_row() == self.grid.len() {
            return Err(crate::error::refusal!("the table is empty: there is no row below its header").into());
        }
        if let Some(grid) = wide::unfold(self, options)? {
            account.assume("each row is read as one unit, with its events across", Remedy::Shape);
            *self = Self {
                is_unfolded: true,
                ..Self::under(Some(self.header.unwrap_or(0)), Rc::new(grid), options)
            };
        }
        let grid = Rc::clone(&self.grid);
        let surveys = Survey::all(&grid, self.header);
        roles::assign(self, &surveys, options, account)
    }

    /// The position in the grid of the first row below the header.
    pub(crate) fn first_row(&self) -> usize {
        self.header.map_or(0, |header| header as usize + 1)
    }

    pub(crate) fn column(&self, role: Role) -> Option<usize> {
        self.columns_for(role).next()
    }

    pub(crate) fn columns_for(&self, role: Role) -> impl Iterator<Item = usize> + Clone {
        (0..self.columns.len()).filter(move |&column| self.columns[column].role == role)
    }

    pub(crate) fn name(&self, column: usize) -> &str {
        &self.columns[column].name
    }

    /// The column that an option names.
    pub(super) fn named(&self, name: &str, remedy: Remedy) -> Outcome<usize> {
        let names = || self.columns.iter().map(|column| &column.name);
        let found = names().position(|other| text::alike(other, name.trim()));
        found.ok_or_else(|| {
            Obstacle::question(
                format!("there is no column {} among {}", quoted(name), listed(names())),
                remedy,
            )
        })
    }
}

/// How much a sheet looks like a table of records: known headers count first, then values.
pub(super) fn promise(grid: &Grid) -> (usize, bool) {
    let header = header::find(grid, None);
    let mut rows = grid.rows_from(header.map_or(0, |header| header as usize + 1)).take(header::REACH);
    let has_values =
        rows.any(|row| row.filled().any(|cell| super::cell::is_value(cell) || wide::is_tagged(cell)));
    // Unit, time and event make a table; further known columns do not make it the right one.
    (header.filter(|_| has_values).map_or(0, |header| known_roles(grid.row(header)).min(3)), has_values)
}
