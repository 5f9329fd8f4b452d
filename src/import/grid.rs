//! Cells as text, whatever the file's format: one buffer and offsets, with nothing allocated per cell.

use super::cell::text;
use crate::error::{Result, require};

const MOST_ROWS: usize = 2_000_000;
pub(super) const MOST_COLUMNS: usize = 500;
/// Rows allowed beyond [`MOST_ROWS`], for titles, a header and totals.
const SPARE_ROWS: usize = 100;
/// Bytes of text and offsets. Any text file within the size limit fits, and so do its offsets in 32 bits.
pub(super) const ROOM: usize = 5 * super::MOST_BYTES;

/// Where the cells come from, which says something of how numbers are written in them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    Separated(u8),
    OneColumn,
    WebPage,
    Workbook,
}

/// Empty rows are not stored, and every row knows its number in the file.
#[derive(Debug)]
pub(crate) struct Grid {
    /// Which of a source's sheets this is, or was made from.
    pub(super) sheet: u16,
    pub(super) origin: Origin,
    text: String,
    /// Where each cell starts in `text`, and where the last one ends.
    bounds: Vec<u32>,
    /// Where each row starts in `bounds`, and where the last one ends.
    starts: Vec<u32>,
    numbers: Vec<u32>,
    width: usize,
    room: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    grid: &'a Grid,
    index: u32,
}

/// A row among all those of a source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Place {
    pub sheet: u16,
    /// The row's position in the sheet's grid.
    pub index: u32,
}

impl Grid {
    pub(super) fn new(origin: Origin, room: usize) -> Self {
        let (bounds, starts) = (vec![0], vec![0]);
        Self { sheet: 0, origin, text: String::new(), bounds, starts, numbers: Vec::new(), width: 0, room }
    }

    /// An empty grid, to be filled with this one's cells in another arrangement.
    pub(super) fn blank(&self) -> Self {
        Self { sheet: self.sheet, ..Self::new(self.origin, ROOM) }
    }

    pub(super) fn push_row<'a>(
        &mut self,
        number: u32,
        cells: impl IntoIterator<Item = &'a str>,
    ) -> Result<()> {
        cells.into_iter().try_for_each(|cell| self.push(cell))?;
        self.end_row(number)
    }

    /// Adds a cell to the open row, cleaned of stray spaces.
    pub(super) fn push(&mut self, cell: &str) -> Result<()> {
        let before = self.text.len();
        text::append_clean(&mut self.text, cell);
        if self.open_cells() == MOST_COLUMNS {
            require!(
                self.text.len() == before,
                "the table has more than {MOST_COLUMNS} columns, the most that is read"
            );
            return Ok(());
        }
        require!(self.size() <= self.room, "the cells unpack to far more than the file's size");
        self.bounds.push(self.text.len() as u32);
        if self.text.len() > before {
            self.width = self.width.max(self.open_cells());
        }
        Ok(())
    }

    /// Adds empty cells to the open row until the next one falls in `column`.
    pub(super) fn pad_to(&mut self, column: usize) -> Result<()> {
        (self.open_cells()..column.min(MOST_COLUMNS)).try_for_each(|_| self.push(""))
    }

    pub(super) fn open_cells(&self) -> usize {
        self.bounds.len() - 1 - self.open_start()
    }

    fn open_start(&self) -> usize {
        self.starts[self.numbers.len()] as usize
    }

    pub(super) fn end_row(&mut self, number: u32) -> Result<()> {
        let start = self.open_start();
        if self.bounds[start] as usize == self.text.len() {
            self.bounds.truncate(start + 1);
            return Ok(());
        }
        require!(
            self.len() < MOST_ROWS + SPARE_ROWS,
            "the table has more than 2 million rows, the most that is read"
        );
        self.starts.push(self.bounds.len() as u32 - 1);
        self.numbers.push(number);
        Ok(())
    }

    pub(super) fn size(&self) -> usize {
        self.text.len() + size_of_val(self.bounds.as_slice())
    }

    pub(crate) fn len(&self) -> usize {
        self.numbers.len()
    }

    /// The number of columns up to the last that holds anything.
    pub(super) fn width(&self) -> usize {
        self.width
    }

    pub(crate) fn row(&self, index: u32) -> Row<'_> {
        Row { grid: self, index }
    }

    pub(crate) fn rows_from(&self, first: usize) -> impl Iterator<Item = Row<'_>> + Clone {
        (first..self.len()).map(|index| self.row(index as u32))
    }

    /// Unless that row is empty.
    pub(crate) fn numbered(&self, number: u32) -> Option<Row<'_>> {
        self.rows_from(self.position(number)).next().filter(|row| row.number() == number)
    }

    /// The position of the first row with this number or a later one.
    pub(crate) fn position(&self, number: u32) -> usize {
        self.numbers.partition_point(|&other| other < number)
    }
}

impl<'a> Row<'a> {
    pub(crate) fn index(self) -> u32 {
        self.index
    }

    pub(crate) fn place(self) -> Place {
        Place { sheet: self.grid.sheet, index: self.index }
    }

    /// As a spreadsheet shows it.
    pub(crate) fn number(self) -> u32 {
        self.grid.numbers[self.index as usize]
    }

    fn bounds(self) -> &'a [u32] {
        let (starts, index) = (&self.grid.starts, self.index as usize);
        &self.grid.bounds[starts[index] as usize..=starts[index + 1] as usize]
    }

    /// Counts empty cells too.
    pub(super) fn len(self) -> usize {
        self.bounds().len() - 1
    }

    /// Empty beyond the end of the row.
    pub(crate) fn cell(self, column: usize) -> &'a str {
        match self.bounds().get(column..column + 2) {
            Some(&[start, end]) => &self.grid.text[start as usize..end as usize],
            _ => "",
        }
    }

    pub(crate) fn cells(self) -> impl Iterator<Item = &'a str> + Clone {
        self.bounds().windows(2).map(|pair| &self.grid.text[pair[0] as usize..pair[1] as usize])
    }

    /// The cells that are not empty.
    pub(crate) fn filled(self) -> impl Iterator<Item = &'a str> + Clone {
        self.cells().filter(|cell| !cell.is_empty())
    }
}

/// A, B, … Z, AA, as a spreadsheet names its columns.
pub(crate) fn column_letters(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 { last.into() } else { format!("{}{last}", column_letters(column / 26 - 1)) }
}
