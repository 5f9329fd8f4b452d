//! The time column, whether it holds ages or dates. A moment is an age as written, or a date in seconds.

use super::Table;
use super::calendar::Calendar;
use super::numbers::Numbers;
use crate::import::account::{Account, Obstacle, Outcome, Remedy, quoted};
use crate::import::cell::heading::{self, Topic};
use crate::import::cell::number::{self, Number};
use crate::import::cell::{date, vocabulary};
use crate::import::grid::Row;
use crate::import::options::{DateStyle, DecimalMark, Role};

pub struct Clock<'a> {
    table: &'a Table<'a>,
    pub column: usize,
    scale: Scale<'a>,
    /// The moment at which units with no date of their own were new.
    pub since: Option<f64>,
    pub until: Option<f64>,
}

enum Scale<'a> {
    Ages {
        numbers: Numbers<'a>,
        unit: Option<&'static str>,
    },
    Dates {
        calendar: Calendar<'a>,
        seconds_per_unit: f64,
        time_of_day: Option<usize>,
        in_service: Option<usize>,
    },
}

impl<'a> Clock<'a> {
    pub fn new(table: &'a Table<'a>, account: &mut Account) -> Outcome<Self> {
        let column = table.column(Role::Time).unwrap_or(0);
        let typed = |text: &'a Option<String>| text.as_deref().map(str::trim).filter(|text| !text.is_empty());
        let (since, until) = (typed(&table.options.since), typed(&table.options.until));
        let chosen_unit =
            typed(&table.options.time_unit).map(|unit| vocabulary::time_unit(unit).unwrap_or(unit));
        account.may_have_dates = is_headed_date(table, column) || table.column(Role::InService).is_some();
        account.has_dates = holds_dates(table, column, account)?;
        if account.has_dates {
            let convertible = vocabulary::TIME_UNITS.iter().find(|entry| Some(entry.0) == chosen_unit);
            let convertible = convertible.and_then(|&(unit, seconds, _)| Some((unit, seconds?)));
            if let (Some(unit), None) = (chosen_unit, convertible) {
                account.assume(
                    format!("dates cannot be turned into {}, so ages are in days", quoted(unit)),
                    None,
                );
            }
            let (unit, seconds_per_unit) = convertible.unwrap_or(("days", date::DAY));
            account.time_unit = Some(unit.into());
            let calendar = Calendar::new(table, account)?;
            let since = since.map(|text| calendar.typed(text, Remedy::Since)).transpose()?;
            let until = until.map(|text| calendar.typed(text, Remedy::Until)).transpose()?;
            let (time_of_day, in_service) = (table.column(Role::TimeOfDay), table.column(Role::InService));
            let scale = Scale::Dates { calendar, seconds_per_unit, time_of_day, in_service };
            return Ok(Self { table, column, scale, since, until });
        }

        let holds_ages = format!("{} holds ages rather than dates", table.title(column));
        if since.is_some() {
            return Err(Obstacle::question(
                format!("{holds_ages}, so a date when units were new has no use"),
                Remedy::Since,
            ));
        }
        if let Some(in_service) = table.column(Role::InService) {
            account.assume(
                format!("{holds_ages}, so no use is made of {}", table.title(in_service)),
                Remedy::DateStyle,
            );
        }
        let age = |text| {
            let age =
                number::parse(text).map(|age| age.under(table.options.decimal.unwrap_or(DecimalMark::Point)));
            let question = format!("{holds_ages}, and the end of observation {} is not an age", quoted(text));
            age.filter(|&age| age >= 0.0).ok_or_else(|| Obstacle::question(question, Remedy::Until))
        };
        let in_cells = || table.cells(column).take(100).find_map(|(_, cell)| number::with_unit(cell)?.1);
        let unit = heading::time_unit(table.layout.name(column)).or_else(in_cells);
        account.time_unit = chosen_unit.or(unit).map(Into::into).or(account.time_unit.take());
        let scale = Scale::Ages { numbers: Numbers::new(table, column), unit };
        Ok(Self { table, column, scale, since: None, until: until.map(age).transpose()? })
    }

    pub fn has_dates(&self) -> bool {
        matches!(self.scale, Scale::Dates { .. })
    }

    pub fn moment(&mut self, row: Row, account: &mut Account) -> Outcome<f64> {
        let (table, column) = (self.table, self.column);
        let cell = row.cell(column);
        if cell.is_empty() {
            let obstacle = Obstacle::fault(row, format!("{} is empty", table.title(column)));
            return Err(obstacle.ask(Remedy::SkipEmpty(table.layout.name(column).into())));
        }
        match &mut self.scale {
            Scale::Ages { numbers, unit } => {
                let (number, suffix) =
                    number::with_unit(cell).ok_or_else(|| table.fault(row, column, "is not a number"))?;
                if suffix.is_some_and(|suffix| *unit.get_or_insert(suffix) != suffix) {
                    return Err(table.fault(
                        row,
                        column,
                        format!("is not in {}, as the column is", unit.unwrap_or_default()),
                    ));
                }
                match numbers.value(row, number, account)? {
                    ..0.0 => Err(table.fault(row, column, "is negative, which a time cannot be")),
                    age => Ok(age),
                }
            }
            Scale::Dates { calendar, time_of_day, .. } => {
                let moment = calendar.moment(row, column)?;
                let Some(column) = time_of_day.filter(|&column| !row.cell(column).is_empty()) else {
                    return Ok(moment);
                };
                let time = date::time_of_day(row.cell(column));
                let time = time.ok_or_else(|| table.fault(row, column, "is not a time of day"))?;
                Ok(day_of(moment) * date::DAY + time.seconds)
            }
        }
    }

    pub fn in_service_column(&self) -> Option<usize> {
        match self.scale {
            Scale::Ages { .. } => None,
            Scale::Dates { in_service, .. } => in_service,
        }
    }

    /// The moment in this row's in-service cell, if it has one that counts.
    pub fn in_service(&self, row: Row) -> Outcome<Option<f64>> {
        match &self.scale {
            Scale::Dates { calendar, in_service: Some(column), .. }
                if !vocabulary::is_missing(row.cell(*column)) =>
            {
                calendar.moment(row, *column).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// The time from one moment to another, in the unit of the records.
    pub fn elapsed(&self, from: f64, to: f64) -> f64 {
        match self.scale {
            Scale::Ages { .. } => to - from,
            Scale::Dates { seconds_per_unit, .. } => (to - from) / seconds_per_unit,
        }
    }

    pub fn is_same_day(&self, one: f64, other: f64) -> bool {
        self.has_dates() && day_of(one) == day_of(other)
    }

    /// An end that is a date with no time of day takes in the whole of that day.
    pub fn is_after(&self, moment: f64, end: f64) -> bool {
        moment > end && !(self.is_same_day(moment, end) && end % date::DAY == 0.0)
    }
}

fn day_of(seconds: f64) -> f64 {
    (seconds / date::DAY).floor()
}

fn is_headed_date(table: &Table, column: usize) -> bool {
    heading::topic(table.layout.name(column)) == Some(Topic::Date)
}

fn holds_dates(table: &Table, column: usize, account: &mut Account) -> Outcome<bool> {
    let sample = table.cells(column).take(1000);
    let mostly = |test: &dyn Fn(&str) -> bool| {
        2 * sample.clone().filter(|found| test(found.1)).count() > sample.clone().count()
    };
    match table.options.dates {
        Some(DateStyle::None) => return Ok(false),
        Some(DateStyle::Serial) => return Ok(true),
        _ if mostly(&|cell| date::parse(cell).is_some()) => return Ok(true),
        _ if !is_headed_date(table, column) => return Ok(false),
        _ => {}
    }
    // French writes "date" for an age too, so numbers are dates only if they look it: here, from 1954 to 2064.
    let is_within = |cell: &str, range: std::ops::Range<f64>| {
        number::parse(cell).is_some_and(|(Number::Sure(value, _) | Number::Either { whole: value, .. })| {
            range.contains(&value)
        })
    };
    let reading = match sample.clone().next() {
        Some(_) if mostly(&|cell| date::compact(cell).is_some()) => "year, month and day",
        Some(_) if sample.clone().all(|found| is_within(found.1, 20_000.0..60_000.0)) => {
            "a spreadsheet's day numbers"
        }
        Some((row, _))
            if mostly(&|cell| is_within(cell, 20_000.0..60_000.0) || is_within(cell, 1e8..f64::MAX)) =>
        {
            return Err(table.fault(row, column, "could be a date or an age").ask(Remedy::DateStyle));
        }
        _ => return Ok(!mostly(&|cell| number::with_unit(cell).is_some())),
    };
    account.assume(
        format!("the numbers in {} are read as dates: {reading}", table.title(column)),
        Remedy::DateStyle,
    );
    Ok(true)
}
