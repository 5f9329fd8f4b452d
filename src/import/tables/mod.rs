//! From the rows of a laid-out grid to records.

mod calendar;
mod clock;
mod codes;
mod events;
mod names;
mod numbers;
mod parts;
mod sieve;

pub(super) use sieve::is_order_status;

use super::account::{Account, Obstacle, Outcome, Reason, quoted};
use super::grid::Row;
use super::layout::Layout;
use super::options::{Code, Kind, Options, Role};
use crate::error::refusal;
use crate::records::Records;

/// A row that holds a record, rather than a title or a total.
#[derive(Clone, Copy)]
struct Line {
    index: u32,
    /// The row that names its unit: itself, unless names are filled down.
    named_at: u32,
    /// [`Code::Skip`] once it is left out. It stays listed because its gap still counts.
    code: Code,
}

struct Table<'a> {
    layout: &'a Layout,
    options: &'a Options,
    lines: Vec<Line>,
}

pub(super) fn read(layout: &Layout, options: &Options, account: &mut Account) -> Outcome<Records> {
    let mut table = Table { layout, options, lines: sieve::lines(layout, options, account)? };
    codes::apply(&mut table, account)?;
    if table.kept().next().is_none() {
        return Err(refusal!("the table is empty: every row below its header is left out").into());
    }
    if options.unit.is_some() && layout.kind != Kind::Events {
        return Err(
            refusal!("one unit can be kept from a table of events, not of {}", layout.kind.name()).into()
        );
    }
    Ok(match layout.kind {
        Kind::Events => Records::Events(events::read(&table, account)?),
        Kind::Inspections => Records::Inspections(parts::inspections(&table, account)?),
        Kind::Lifetimes => Records::Lifetimes(parts::lifetimes(&table, account)?),
    })
}

impl<'a> Table<'a> {
    fn row(&self, index: u32) -> Row<'a> {
        self.layout.grid.row(index)
    }

    fn kept(&self) -> impl Iterator<Item = (Line, Row<'a>)> + Clone {
        self.lines.iter().filter(|line| line.code != Code::Skip).map(|&line| (line, self.row(line.index)))
    }

    /// The cells of a column that are not empty, in the rows that are kept.
    fn cells(&self, column: usize) -> impl Iterator<Item = (Row<'a>, &'a str)> + Clone {
        self.kept().map(move |(_, row)| (row, row.cell(column))).filter(|(_, cell)| !cell.is_empty())
    }

    fn column(&self, role: Role) -> Option<usize> {
        self.layout.column(role)
    }

    /// The column's name, for a message.
    fn title(&self, column: usize) -> String {
        quoted(self.layout.name(column))
    }

    /// As in `row 6: "12O" in "time" is not a number`.
    fn fault(&self, row: Row, column: usize, complaint: impl std::fmt::Display) -> Obstacle {
        Obstacle::fault(row, format!("{} in {} {complaint}", quoted(row.cell(column)), self.title(column)))
    }

    fn note(&self, account: &mut Account, index: u32, reason: Reason) {
        account.note(self.row(index), reason);
    }
}
