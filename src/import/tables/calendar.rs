//! Columns of dates, as seconds on one clock. A column has one format, which its cells settle together.

use super::Table;
use crate::import::account::{Account, Obstacle, Outcome, Remedy, quoted};
use crate::import::cell::date::{self, Stamp};
use crate::import::cell::number;
use crate::import::grid::Row;
use crate::import::options::{DateStyle, DecimalMark, Role};

pub struct Calendar<'a> {
    table: &'a Table<'a>,
    /// Each column of dates with its order of day and month, where the order matters.
    orders: Vec<(usize, Option<DateStyle>)>,
    /// The first offset from UTC in the table. Dates with no offset are taken to be in it.
    zone: f64,
    /// The columns whose dates are numbers.
    serials: Vec<usize>,
}

/// What the cells of one column show of its format.
#[derive(Default)]
struct Evidence<'a> {
    day_first: Option<Row<'a>>,
    month_first: Option<Row<'a>>,
    /// A date that changes with the order.
    doubtful: Option<Row<'a>>,
    has_short_year: bool,
    zone: Option<f64>,
}

impl<'a> Calendar<'a> {
    pub fn new(table: &'a Table<'a>, account: &mut Account) -> Outcome<Self> {
        let columns = [Role::Time, Role::InService].into_iter().filter_map(|role| table.column(role));
        let surveyed: Vec<_> =
            columns.map(|column| Ok((column, survey(table, column)?))).collect::<Outcome<_>>()?;
        let chosen = table
            .options
            .dates
            .filter(|style| matches!(style, DateStyle::Dmy | DateStyle::Mdy | DateStyle::Ymd));
        let mut orders = Vec::new();
        for (column, evidence) in &surveyed {
            let own = match chosen {
                Some(order) => Some(order),
                None => evidence.order(table, *column)?,
            };
            let shown = surveyed.iter().find_map(|(column, evidence)| evidence.order(table, *column).ok()?);
            let order = own.or(shown);
            if let (Some(row), None) = (evidence.doubtful, order) {
                return Err(table
                    .fault(row, *column, "could have the day or the month first")
                    .ask(Remedy::DateOrder));
            }
            let first = if order == Some(DateStyle::Mdy) { "month" } else { "day" };
            if evidence.doubtful.is_some() && own.is_none() {
                let text =
                    format!("{} is read with the {first} first, like the other dates", table.title(*column));
                account.assume(text, Remedy::DateOrder);
            }
            if evidence.has_short_year && chosen.is_none() {
                let text = format!(
                    "two-digit years in {} are read as coming last, from 1969 to 2068",
                    table.title(*column)
                );
                account.assume(text, Remedy::DateStyle);
            }
            orders.push((*column, order));
        }
        let zone = surveyed.iter().find_map(|(_, evidence)| evidence.zone).unwrap_or(0.0);
        let holds_numbers =
            |&column: &usize| table.cells(column).take(20).all(|(_, cell)| date::parse(cell).is_none());
        let is_chosen = table.options.dates == Some(DateStyle::Serial);
        let serials: Vec<usize> =
            orders.iter().map(|entry| entry.0).filter(|column| is_chosen || holds_numbers(column)).collect();
        if let Some(column) =
            table.column(Role::InService).filter(|column| !is_chosen && serials.contains(column))
        {
            account
                .assume(format!("the numbers in {} are read as dates", table.title(column)), Remedy::Columns);
        }
        Ok(Self { table, orders, zone, serials })
    }

    /// Of a cell that is not empty.
    pub fn moment(&self, row: Row, column: usize) -> Outcome<f64> {
        let order = self.orders.iter().find(|entry| entry.0 == column).and_then(|entry| entry.1);
        let cell = row.cell(column);
        let seconds = match date::parse(cell).or_else(|| date::compact(cell)) {
            Some(stamp) => self.stamped(stamp, order.unwrap_or(DateStyle::Dmy)),
            // Day 45,292 is a date and day 45.292 is not, so the larger reading is the one.
            None => number::parse(cell).filter(|_| self.serials.contains(&column)).and_then(|number| {
                date::from_serial(number.under(DecimalMark::Point).max(number.under(DecimalMark::Comma)))
            }),
        };
        seconds.ok_or_else(|| self.table.fault(row, column, "is not a date"))
    }

    /// The date of `--since` or `--until`, in the order of the file's dates.
    pub fn typed(&self, text: &str, remedy: Remedy) -> Outcome<f64> {
        let order = self.orders.iter().find_map(|entry| entry.1);
        let readings = [DateStyle::Dmy, DateStyle::Mdy].map(|style| {
            date::parse(text)
                .or(date::compact(text))
                .and_then(|stamp| self.stamped(stamp, order.unwrap_or(style)))
        });
        match readings {
            [Some(one), Some(other)] if one != other => None,
            [one, other] => one.or(other),
        }
        .ok_or_else(|| {
            Obstacle::question(format!("{} is not a date such as 2021-09-27", quoted(text)), remedy)
        })
    }

    fn stamped(&self, stamp: Stamp, order: DateStyle) -> Option<f64> {
        let time = stamp.time.map_or(0.0, |time| time.seconds + self.zone - time.offset.unwrap_or(self.zone));
        Some(stamp.midnight(order)? + time)
    }
}

fn survey<'a>(table: &Table<'a>, column: usize) -> Outcome<Evidence<'a>> {
    let mut evidence = Evidence::default();
    let mut first: Option<(Row, bool)> = None;
    for (row, stamp) in table.cells(column).filter_map(|(row, cell)| Some((row, date::parse(cell)?))) {
        // A spreadsheet in another locale converts some dates, swapping day and month, and leaves the rest as text.
        let is_figures = stamp.unordered().is_some();
        let (model, model_is_figures) = *first.get_or_insert((row, is_figures));
        if is_figures != model_is_figures {
            let model = format!("{} in row {}", quoted(model.cell(column)), model.number());
            return Err(table.fault(
                row,
                column,
                format!("is not written like {model}, and a column has one date format"),
            ));
        }
        evidence.zone = evidence.zone.or(stamp.time.and_then(|time| time.offset));
        evidence.has_short_year |= stamp.has_short_year();
        match stamp.unordered() {
            Some((13..=31, 1..=12)) => evidence.day_first = evidence.day_first.or(Some(row)),
            Some((1..=12, 13..=31)) => evidence.month_first = evidence.month_first.or(Some(row)),
            Some((one @ 1..=12, other @ 1..=12)) if one != other => {
                evidence.doubtful = evidence.doubtful.or(Some(row))
            }
            _ => {}
        }
    }
    Ok(evidence)
}

impl Evidence<'_> {
    fn order(&self, table: &Table, column: usize) -> Outcome<Option<DateStyle>> {
        match (self.day_first, self.month_first) {
            (Some(day_first), Some(month_first)) => {
                let other = format!("{} in row {}", quoted(day_first.cell(column)), day_first.number());
                let complaint = format!(
                    "has the month first but {other} has the day first, and a column has one date format"
                );
                Err(table.fault(month_first, column, complaint))
            }
            (day_first, month_first) => {
                Ok(day_first.map(|_| DateStyle::Dmy).or(month_first.map(|_| DateStyle::Mdy)))
            }
        }
    }
}
