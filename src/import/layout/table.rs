//! A table within a grid: its header and its columns.

use std::rc::Rc;

use super::header;
use crate::import::cell::text;
use crate::import::grid::{Grid, Place, Row};
use crate::import::import_log::quoted;
use crate::import::options::{Code, Options, Purpose, Role, TableKind};
use crate::import::sheet::{Quirks, Sheet};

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
    pub(in crate::import) stated_unit: Option<&'static str>,
    pub(in crate::import) quirks: Rc<Quirks>,
}

impl Layout {
    /// Its sheet, and its name if it is one of several tables.
    pub(in crate::import) fn whereabouts(&self) -> (u16, Option<&str>) {
        (self.sheet(), self.name.as_deref())
    }

    /// Only the header and the names of the columns.
    pub(in crate::import) fn new(
        (label, purpose, sheet): (&str, Purpose, &Sheet),
        name: Option<String>,
        is_main: bool,
        options: &Options,
    ) -> Self {
        let grid = Rc::clone(&sheet.grid);
        let mut layout = Self {
            label: label.into(),
            name,
            purpose,
            is_main,
            header: header::find(&grid, options.header_row.filter(|_| is_main)),
            grid,
            is_unfolded: false,
            columns: Vec::new(),
            kind: options.kind.filter(|_| is_main).unwrap_or(TableKind::Events),
            implied_code: None,
            stated_unit: None,
            quirks: Rc::clone(&sheet.quirks),
        };
        layout.name_columns();
        layout
    }

    fn name_columns(&mut self) {
        let names = header::names(&self.grid, self.header).into_iter();
        self.columns = names.map(|name| Column { name, role: Role::Ignore }).collect();
    }

    pub(super) fn rearrange(&mut self, grid: Grid, header: u32) {
        (self.grid, self.header) = (Rc::new(grid), Some(header));
        self.name_columns();
    }

    /// The position in the grid of the first row below the header.
    pub(crate) fn first_row(&self) -> usize {
        self.header.map_or(0, |header| header as usize + 1)
    }

    pub(crate) fn column(&self, role: Role) -> Option<usize> {
        self.columns_for(role).next()
    }

    /// The column that the clock reads: that of the times, or else of the upper ends of intervals.
    pub(crate) fn time_column(&self) -> Option<usize> {
        self.column(Role::Time).or(self.column(Role::Upper))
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
