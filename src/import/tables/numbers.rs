//! A column of numbers, whose cells together say whether 1,234 is about one or about a thousand.

use super::Table;
use crate::import::cell::number::{self, Number};
use crate::import::grid::{Origin, Row};
use crate::import::import_log::{ImportLog, ReadResult, Remedy};
use crate::import::options::DecimalMark::{self, Comma, Point};

pub struct Numbers<'a> {
    table: &'a Table<'a>,
    pub column: usize,
    /// Worked out when a cell first needs it, which in most files is never.
    decimal: Option<DecimalMark>,
}

impl<'a> Numbers<'a> {
    pub fn new(table: &'a Table<'a>, column: usize) -> Self {
        Self { table, column, decimal: table.options.decimal }
    }

    /// The value of the number in this row's cell.
    pub fn value(&mut self, row: Row, number: Number, import_log: &mut ImportLog) -> f64 {
        if let (Number::Either { mark, fraction, whole }, None) = (number, self.decimal) {
            let shown = self.decimal_mark(mark);
            match shown {
                None => {
                    let doubt = self.table.fault(row, self.column, format!("could be {fraction} or {whole}"));
                    import_log.ask(doubt.ask(Remedy::Decimal));
                }
                Some(decimal) if (mark, decimal) != (Point, Point) => {
                    let reading = format!("is read as {}", number.under(decimal));
                    import_log
                        .assume(self.table.fault(row, self.column, reading).remark.text, Remedy::Decimal);
                }
                Some(_) => {}
            }
            self.decimal = shown.or(Some(Point));
        }
        number.under(self.decimal.unwrap_or(Point))
    }

    /// The whole number in this row's cell.
    pub fn count(&mut self, row: Row, least: u32, import_log: &mut ImportLog) -> ReadResult<u32> {
        let count = number::parse(row.cell(self.column)).map(|count| self.value(row, count, import_log));
        let count = count.filter(|count| count.fract() == 0.0 && (least.into()..=1e9).contains(count));
        let fault = || self.table.fault(row, self.column, format!("is not a count of {least} or more"));
        Ok(count.ok_or_else(fault)? as u32)
    }

    /// From the cells that prove it, or else from the habits of programs that write such files.
    fn decimal_mark(&self, doubtful: DecimalMark) -> Option<DecimalMark> {
        let (mut points, mut commas, mut unsure) = (0, 0, 0);
        for (_, cell) in self.table.cells(self.column) {
            match number::with_unit(cell).map(|found| found.0).or_else(|| number::amount(cell)) {
                Some(Number::Sure(_, Some(Point))) => points += 1,
                Some(Number::Sure(_, Some(Comma))) => commas += 1,
                Some(Number::Either { mark, .. }) if mark != doubtful => return None,
                Some(Number::Either { .. }) => unsure += 1,
                _ => {}
            }
        }
        let origin = self.table.layout.grid.origin;
        let habit = match (origin, doubtful) {
            (Origin::Separated(b','), _) | (Origin::OneColumn | Origin::Workbook, Point) => Some(Point),
            (Origin::Separated(b';'), Comma) => Some(Comma),
            _ => None,
        };
        match (points, commas) {
            (0, 0) => habit,
            (_, 0) => Some(Point),
            // A workbook's own numbers have a point whatever its typed-in text has, and one slip proves nothing.
            (0, _) if habit == Some(Point) && (origin == Origin::Workbook || commas < unsure) => None,
            (0, _) => Some(Comma),
            _ => None,
        }
    }
}
