//! A sheet of a workbook, or a text file, as cells.

use std::rc::Rc;

use super::grid::Grid;

/// A text file has one, with no name.
#[derive(Clone)]
pub(super) struct Sheet {
    pub name: String,
    pub hidden: bool,
    pub grid: Rc<Grid>,
    pub quirks: Rc<Quirks>,
}

/// What the cells of a sheet do not show. Rows are numbered as a spreadsheet does, in rising order.
#[derive(Default)]
pub(super) struct Quirks {
    pub hidden_rows: Vec<u32>,
    /// The rows with a quotation mark that would have swallowed the rows below it.
    pub stray_quotes: Vec<u32>,
    pub uncalculated: Option<Uncalculated>,
    /// The sheet was not read, as it has more columns than a grid holds.
    pub is_too_wide: bool,
}

/// Formulas that were saved without their results.
pub(super) struct Uncalculated {
    pub count: usize,
    /// Such as "D2".
    pub first_cell: String,
    /// They all hold 0, as some programs write in place of a result.
    pub are_zero: bool,
}
