//! Columns of dates, as seconds on one clock. A column has one order of day and month, which its cells settle.

use super::Table;
use super::clock::midnight;
use crate::import::cell::date::{self, Stamp};
use crate::import::cell::{number, period, vocabulary};
use crate::import::grid::Row;
use crate::import::import_log::{ImportLog, Obstacle, ReadResult, Remedy, quoted};
use crate::import::options::{DateStyle, Role};

pub struct Calendar<'a> {
    table: &'a Table<'a>,
    columns: Vec<DateColumn>,
    /// The first offset from UTC in the records. Dates with no offset are taken to be in it.
    zone: f64,
    /// A year, a quarter or a month stands for its start.
    pub takes_periods: bool,
    /// What has been said already, so that it is said once.
    has_named_year: bool,
    has_named_placeholder: bool,
}

struct DateColumn {
    column: usize,
    /// Of day and month, where it matters.
    order: Option<DateStyle>,
    holds_serials: bool,
}

/// The rows that are written in some way.
#[derive(Clone, Copy, Default)]
struct Tally<'a> {
    count: usize,
    first: Option<Row<'a>>,
}

/// What the cells of one column show of its format.
#[derive(Default)]
struct Evidence<'a> {
    day_first: Tally<'a>,
    month_first: Tally<'a>,
    /// A date that changes with the order.
    doubtful: Option<Row<'a>>,
    /// A date that shows its order by itself, as 2020-03-04 does.
    ordered: Option<Row<'a>>,
    /// One of those has a day that cannot be a month.
    has_late_day: bool,
    serial: Option<Row<'a>>,
    has_short_year: bool,
    zone: Option<f64>,
}

impl<'a> Calendar<'a> {
    pub fn new(
        table: &'a Table<'a>,
        columns: impl Iterator<Item = usize>,
        import_log: &mut ImportLog,
    ) -> Self {
        let examined: Vec<(usize, Evidence)> =
            columns.map(|column| (column, Evidence::new(table, column))).collect();
        let chosen = table
            .options
            .dates
            .filter(|style| matches!(style, DateStyle::Dmy | DateStyle::Mdy | DateStyle::Ymd));
        let shown = examined.iter().find_map(|(column, evidence)| evidence.order(table, *column).ok()?);
        let shown = shown.or(import_log.date_order);
        let mut columns = Vec::new();
        let mut is_asked = false;
        for &(column, ref evidence) in &examined {
            let own = chosen.map_or_else(|| evidence.order(table, column), |order| Ok(Some(order)));
            let order = own.clone().ok().flatten().or(shown);
            let doubt = evidence.doubtful.filter(|_| order.is_none());
            let doubt = doubt.map(|row| {
                table.fault(row, column, "could have the day or the month first").ask(Remedy::DateOrder)
            });
            if own == Ok(None) && evidence.doubtful.is_some() && order.is_some() {
                let first = if order == Some(DateStyle::Mdy) { "month" } else { "day" };
                let text =
                    format!("{} is read with the {first} first, like the other dates", table.title(column));
                import_log.assume(text, Remedy::DateOrder);
            }
            if let Some(question) = own.err().or(doubt).filter(|_| !is_asked) {
                import_log.ask(question);
                is_asked = true;
            }
            evidence.state(table, column, chosen.is_some(), import_log);
            let is_chosen = table.options.dates == Some(DateStyle::Serial);
            let holds_numbers = table.cells(column).take(20).all(|(_, cell)| date::parse(cell).is_none());
            match evidence.serial.filter(|_| !is_chosen) {
                Some(row) if !holds_numbers => {
                    import_log.correct(
                        table.fault(row, column, "is read as a spreadsheet's day number").remark.text,
                        Remedy::DateStyle,
                    );
                }
                Some(_) if table.column(Role::InService) == Some(column) => {
                    import_log.assume(
                        format!("the numbers in {} are read as dates", table.title(column)),
                        Remedy::Columns,
                    );
                }
                _ => {}
            }
            columns.push(DateColumn { column, order, holds_serials: is_chosen || holds_numbers });
        }
        import_log.date_order = import_log.date_order.or(shown);
        import_log.zone = import_log.zone.or(examined.iter().find_map(|(_, evidence)| evidence.zone));
        Self {
            table,
            columns,
            zone: import_log.zone.unwrap_or(0.0),
            takes_periods: false,
            has_named_year: false,
            has_named_placeholder: false,
        }
    }

    /// Of a cell that is not empty.
    pub fn moment(&self, row: Row, column: usize) -> ReadResult<f64> {
        let format = self.columns.iter().find(|format| format.column == column);
        let cell = row.cell(column);
        if let Some(start) = self.period(cell) {
            return Ok(start);
        }
        let seconds = match date::parse(cell).or_else(|| date::compact(cell)) {
            Some(stamp) => {
                self.stamped(stamp, format.and_then(|format| format.order).unwrap_or(DateStyle::Dmy))
            }
            None => {
                let is_likely = |serial: &f64| {
                    format.is_some_and(|format| format.holds_serials) || date::LIKELY_SERIALS.contains(serial)
                };
                date::serial(cell).filter(is_likely).and_then(date::from_serial)
            }
        };
        match seconds {
            // Only the years before 1901 are looked at twice, as this is done for every row.
            Some(seconds) if seconds > date::YEAR_1901 || !date::is_placeholder(cell) => Ok(seconds),
            Some(_) => Err(self.table.fault(row, column, "stands for an empty date")),
            None => Err(self.table.fault(row, column, "is not a date")),
        }
    }

    /// With the time of day that another column may hold.
    pub fn moment_with_time(&self, row: Row, column: usize, time_of_day: Option<usize>) -> ReadResult<f64> {
        let moment = self.moment(row, column)?;
        let Some(column) = time_of_day.filter(|&column| !row.cell(column).is_empty()) else {
            return Ok(moment);
        };
        let time = date::time_of_day(row.cell(column));
        Ok(midnight(moment)
            + time.ok_or_else(|| self.table.fault(row, column, "is not a time of day"))?.seconds)
    }

    /// When a unit entered service or left it, which may be a year alone or not be given.
    pub fn service_date(
        &mut self,
        row: Row,
        column: usize,
        import_log: &mut ImportLog,
    ) -> ReadResult<Option<f64>> {
        let (table, cell) = (self.table, row.cell(column));
        if vocabulary::is_missing(cell) {
            return Ok(None);
        }
        if date::is_placeholder(cell) {
            if !std::mem::replace(&mut self.has_named_placeholder, true) {
                let finding = table.fault(row, column, "stands for an empty date, and is read as one");
                import_log.correct(finding.remark.text, None).cite([row.place()]);
            }
            return Ok(None);
        }
        if let Some(start) = self.period(cell) {
            return Ok(Some(start));
        }
        // A year typed in a cell with a date's format shows as a day of 1905.
        let typed_year = date::early_serial(cell)
            .filter(|serial| serial.fract() == 0.0 && (1901.0..2100.0).contains(serial));
        let year = number::integer(cell).or(typed_year.map(|year| year as i32));
        let Some((year, moment)) = year.and_then(|year| Some((year, date::start_of_year(year)?))) else {
            return self.moment(row, column).map(Some);
        };
        if !std::mem::replace(&mut self.has_named_year, true) {
            let text = match typed_year {
                Some(_) => {
                    table
                        .fault(
                            row,
                            column,
                            format!("is the year {year} in a date's format, and is read as 1 January {year}"),
                        )
                        .remark
                        .text
                }
                None => format!(
                    "a year alone in {}, such as {year}, is read as its 1 January",
                    table.title(column)
                ),
            };
            import_log.correct(text, Remedy::Column(table.layout.columns[column].role));
        }
        Ok(Some(moment))
    }

    /// A date that the user typed, in the order of the file's dates.
    pub fn typed(&self, text: &str, remedy: Remedy) -> ReadResult<f64> {
        if let Some(start) = self.period(text) {
            return Ok(start);
        }
        let order = self.columns.iter().find_map(|format| format.order);
        let stamp = date::parse(text).or(date::compact(text));
        let readings =
            [DateStyle::Dmy, DateStyle::Mdy].map(|style| self.stamped(stamp?, order.unwrap_or(style)));
        match readings {
            [Some(one), Some(other)] if one != other => None,
            [one, other] => one.or(other),
        }
        .ok_or_else(|| {
            Obstacle::question(format!("{} is not a date such as 2021-09-27", quoted(text)), remedy)
        })
    }

    fn period(&self, cell: &str) -> Option<f64> {
        self.takes_periods.then(|| period::start(cell)).flatten()
    }

    fn stamped(&self, stamp: Stamp, order: DateStyle) -> Option<f64> {
        let time = stamp.time.map_or(0.0, |time| time.seconds + self.zone - time.offset.unwrap_or(self.zone));
        Some(stamp.midnight(order)? + time)
    }
}

impl<'a> Tally<'a> {
    fn add(&mut self, row: Row<'a>) {
        *self = Self { count: self.count + 1, first: self.first.or(Some(row)) };
    }
}

impl<'a> Evidence<'a> {
    fn new(table: &Table<'a>, column: usize) -> Self {
        let mut evidence = Self::default();
        for (row, cell) in table.cells(column) {
            let Some(stamp) = date::parse(cell) else {
                let is_serial = date::likely_serial(cell).is_some();
                evidence.serial = evidence.serial.or(is_serial.then_some(row));
                continue;
            };
            evidence.zone = evidence.zone.or(stamp.time.and_then(|time| time.offset));
            evidence.has_short_year |= stamp.has_short_year();
            match stamp.unordered() {
                Some(_) if date::is_placeholder(cell) => {}
                Some((13..=31, 1..=12)) => evidence.day_first.add(row),
                Some((1..=12, 13..=31)) => evidence.month_first.add(row),
                Some((one @ 1..=12, other @ 1..=12)) if one != other => {
                    evidence.doubtful = evidence.doubtful.or(Some(row))
                }
                Some(_) => {}
                None if evidence.ordered.is_none() && date::is_placeholder(cell) => {}
                None => {
                    evidence.ordered = evidence.ordered.or(Some(row));
                    evidence.has_late_day |= stamp.has_late_day();
                }
            }
        }
        evidence
    }

    /// A few slips the other way round do not unsettle the order; they are faulty rows.
    fn order(&self, table: &Table, column: usize) -> ReadResult<Option<DateStyle>> {
        const CLEAR_MAJORITY: usize = 10;
        let (day_first, month_first) = (self.day_first, self.month_first);
        match day_first.first.zip(month_first.first) {
            _ if day_first.count > CLEAR_MAJORITY * month_first.count => Ok(Some(DateStyle::Dmy)),
            _ if month_first.count > CLEAR_MAJORITY * day_first.count => Ok(Some(DateStyle::Mdy)),
            None => Ok(None),
            Some((day_first, month_first)) => {
                let other = format!("{} in row {}", quoted(day_first.cell(column)), day_first.number());
                let complaint = format!(
                    "has the month first but {other} has the day first, and a column has one date format"
                );
                Err(table.fault(month_first, column, complaint).suggest(Remedy::DateOrder))
            }
        }
    }

    fn state(&self, table: &Table, column: usize, is_order_chosen: bool, import_log: &mut ImportLog) {
        if self.has_short_year && !is_order_chosen {
            let text = format!(
                "two-digit years in {} are read as coming last, from 1969 to 2068",
                table.title(column)
            );
            import_log.assume(text, Remedy::DateStyle);
        }
        let in_figures = self.day_first.first.or(self.month_first.first).or(self.doubtful);
        let Some((ordered, in_figures)) = self.ordered.zip(in_figures) else { return };
        let model =
            format!("is not written like {} in row {}", quoted(ordered.cell(column)), ordered.number());
        // A spreadsheet in another locale converts the dates that it can, swapping day and month, and leaves the rest.
        let may_be_swapped = !self.has_late_day && self.doubtful.is_none();
        let warning =
            if may_be_swapped { ", as if a spreadsheet had swapped day and month in some rows" } else { "" };
        let finding = table.fault(in_figures, column, format!("{model}{warning}"));
        if may_be_swapped && !is_order_chosen {
            let text =
                format!("{}: give the column one date format, or confirm its order", finding.remark.text);
            import_log.ask(
                Obstacle::question(text, Remedy::DateOrder).citing([in_figures.place(), ordered.place()]),
            );
        } else {
            import_log.assume(
                format!("{}; each date is read as it is written", finding.remark.text),
                Remedy::DateOrder,
            );
        }
    }
}
