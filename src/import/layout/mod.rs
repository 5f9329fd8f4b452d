//! Where the table is in a grid, what kind of table it is, and what each column is for.

mod details;
mod header;
mod kind;
mod looks;
mod profile;
mod register;
mod reshape;
mod roles;
mod time;
mod wide;

use std::rc::Rc;

pub(super) use header::known_roles;
pub(super) use looks::{Looks, looks, promise};
use profile::ColumnProfile;

use super::cell::text;
use super::format::Quirks;
use super::grid::{Grid, Place, Row};
use super::import_log::{ImportLog, Obstacle, ReadResult, Remedy, quoted};
use super::join::Member;
use super::options::{Code, Options, Purpose, Role, TableKind};
use crate::error::refusal;

#[derive(Clone, Debug)]
pub(crate) struct Column {
    /// Its header, made unique, or "column C" if it has none.
    pub name: String,
    pub role: Role,
}

pub(crate) struct Layout {
    /// That of its file or sheet.
    pub label: String,
    /// The label, if other tables are read with this one.
    pub name: Option<String>,
    pub purpose: Purpose,
    /// The choices about rows, shape and kind are about this table.
    pub is_main: bool,
    /// With a row per event, even if the file has a row or a column per unit.
    pub grid: Rc<Grid>,
    pub is_unfolded: bool,
    /// The position of the header in the grid.
    pub header: Option<u32>,
    pub columns: Vec<Column>,
    /// The best guess, even when there is a question about it.
    pub kind: TableKind,
    /// What every row is, in a log with no column of events. `None` while that is an open question.
    pub implied_code: Option<Code>,
    /// The unit of the times, if a column of its own gives it.
    pub(super) stated_unit: Option<&'static str>,
    pub(super) quirks: Rc<Quirks>,
}

impl Layout {
    /// Only the header and the names of the columns.
    pub(super) fn new(member: &Member, name: Option<String>, is_main: bool, options: &Options) -> Self {
        let grid = Rc::clone(&member.sheet.grid);
        let mut layout = Self {
            label: member.label.clone(),
            name,
            purpose: member.purpose,
            is_main,
            header: header::find(&grid, options.header_row.filter(|_| is_main)),
            grid,
            is_unfolded: false,
            columns: Vec::new(),
            kind: options.kind.filter(|_| is_main).unwrap_or(TableKind::Events),
            implied_code: None,
            stated_unit: None,
            quirks: Rc::clone(&member.sheet.quirks),
        };
        layout.name_columns();
        layout
    }

    fn name_columns(&mut self) {
        let names = header::names(&self.grid, self.header).into_iter();
        self.columns = names.map(|name| Column { name, role: Role::Ignore }).collect();
    }

    fn rearrange(&mut self, grid: Grid, header: u32) {
        (self.grid, self.header) = (Rc::new(grid), Some(header));
        self.name_columns();
    }

    /// Gives each column its role. An obstacle leaves them without; lesser questions go to the import log.
    pub(super) fn settle(
        &mut self,
        main: Option<&Self>,
        options: &Options,
        import_log: &mut ImportLog,
    ) -> ReadResult<()> {
        let header_row = options.header_row.filter(|_| self.is_main);
        if let Some(row) = header_row.filter(|&row| row > 0 && self.header.is_none()) {
            return Err(Obstacle::question(
                format!("row {row} is empty, so it is not the header"),
                Remedy::HeaderRow,
            ));
        }
        if header_row.is_none() {
            reshape::join_header_rows(self, import_log)?;
        }
        if self.first_row() == self.grid.len() {
            return Err(refusal!("the table is empty: there is no row below its header").into());
        }
        if self.purpose != Purpose::Register {
            reshape::join_date_columns(self, options, import_log)?;
            self.unfold(options, import_log)?;
        }
        let grid = Rc::clone(&self.grid);
        let profiles = ColumnProfile::all(&grid, self.header);
        match self.purpose {
            Purpose::Register => register::assign(self, &profiles, main, options, import_log),
            _ => roles::assign(self, &profiles, main, options, import_log),
        }
        Ok(())
    }

    fn unfold(&mut self, options: &Options, import_log: &mut ImportLog) -> ReadResult<()> {
        let shape = options.shape.filter(|_| self.is_main);
        let (grid, text) = if let Some(grid) = reshape::stack_unit_columns(self, shape)? {
            (grid, "each column is read as one unit, with its events down")
        } else if let Some(grid) = wide::unfold(self, shape, options)? {
            (grid, "each row is read as one unit, with its events across")
        } else {
            return Ok(());
        };
        import_log.assume(text, Remedy::Shape);
        self.rearrange(grid, self.header.unwrap_or(0));
        self.is_unfolded = true;
        Ok(())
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
    pub(crate) fn named(&self, name: &str) -> Option<usize> {
        self.columns.iter().position(|column| text::alike(&column.name, name.trim()))
    }

    /// The roles that its columns can have.
    pub(crate) fn roles(&self) -> &'static [Role] {
        if self.purpose == Purpose::Register { Role::OF_REGISTER } else { self.kind.roles() }
    }

    /// The one among these that holds the row.
    pub(crate) fn holding(layouts: &[Self], place: Place) -> &Self {
        layouts.iter().find(|layout| layout.grid.sheet == place.sheet).unwrap_or(&layouts[0])
    }

    pub(crate) fn row_at(layouts: &[Self], place: Place) -> Row<'_> {
        Self::holding(layouts, place).grid.row(place.index)
    }

    /// "row 7", with the table's name if there are several.
    pub(crate) fn cite_row(&self, place: Place) -> String {
        let table = self.name.as_ref().map(|name| format!(" of {}", quoted(name)));
        format!("row {}{}", self.grid.row(place.index).number(), table.unwrap_or_default())
    }

    pub(crate) fn sheet(&self) -> u16 {
        self.grid.sheet
    }
}
