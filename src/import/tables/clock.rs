//! The time column, whether it holds ages or dates. A moment is an age as written, or a date in seconds.

use super::Table;
use super::calendar::Calendar;
use super::numbers::Numbers;
use crate::import::cell::heading::{self, Topic};
use crate::import::cell::number::{self, Number};
use crate::import::cell::{censoring, date, period, vocabulary};
use crate::import::grid::{Origin, Row};
use crate::import::import_log::{ImportLog, Obstacle, ReadResult, Remedy, quoted};
use crate::import::options::{DateStyle, DecimalMark, FROM_NEW, LAST_EVENT, Role, TableKind, typed};

pub struct Clock<'a> {
    table: &'a Table<'a>,
    pub column: usize,
    scale: Scale<'a>,
    /// The moment at which units with no date of their own were new.
    pub since: Option<f64>,
    pub records_from: Option<f64>,
    pub until: Option<f64>,
}

enum Scale<'a> {
    Ages {
        numbers: Numbers<'a>,
        /// That of the cells.
        unit: Option<&'static str>,
        /// From it to the unit of the records.
        factor: f64,
        /// The cells are durations that a spreadsheet shows as dates.
        are_early_dates: bool,
    },
    Dates {
        calendar: Calendar<'a>,
        seconds_per_unit: f64,
    },
}

/// What moments are, apart from the table that they were read from.
#[derive(Clone, Copy)]
pub struct Timeline {
    /// Of the unit of the records, if moments are dates.
    pub seconds_per_unit: Option<f64>,
}

impl<'a> Clock<'a> {
    pub fn new(table: &'a Table<'a>, import_log: &mut ImportLog) -> ReadResult<Self> {
        let column = table.layout.time_column().unwrap_or(0);
        import_log.may_have_dates |= is_headed_date(table, column) || table.column(Role::InService).is_some();
        let are_early_dates = holds_early_dates(table, column);
        let has_periods = holds_periods(table, column);
        let has_dates = has_periods || !are_early_dates && holds_dates(table, column, import_log)?;
        if !table.layout.is_main && has_dates != import_log.has_dates {
            let (own, other) = if has_dates { ("dates", "ages") } else { ("ages", "dates") };
            let text =
                format!("{} holds {own}, and the table that it joins has {other}", table.title(column));
            return Err(Obstacle::question(text, Remedy::Column(Role::Time)));
        }
        import_log.has_dates = has_dates;
        if has_dates {
            Self::of_dates(table, column, has_periods, import_log)
        } else {
            Self::of_ages(table, column, are_early_dates, import_log)
        }
    }

    fn of_dates(
        table: &'a Table<'a>,
        column: usize,
        has_periods: bool,
        import_log: &mut ImportLog,
    ) -> ReadResult<Self> {
        let (options, chosen) = (table.options, chosen_unit(table));
        let convertible = chosen.and_then(|unit| Some((unit, vocabulary::seconds_in(unit)?)));
        let usual = if has_periods { ("years", period::YEAR) } else { ("days", date::DAY) };
        if let (Some(unit), None, true) = (chosen, convertible, table.layout.is_main) {
            import_log.assume(
                format!("dates cannot be turned into {}, so ages are in {}", quoted(unit), usual.0),
                Remedy::TimeUnit,
            );
        }
        let (unit, seconds_per_unit) = convertible.unwrap_or(usual);
        import_log.time_unit = Some(unit.into());
        let columns =
            [Role::Time, Role::End, Role::InService, Role::Upper, Role::Lower, Role::RunningAge, Role::Entry]
                .into_iter()
                .filter_map(|role| table.column(role));
        let mut calendar = Calendar::new(table, columns, import_log);
        if has_periods {
            calendar.takes_periods = true;
            let text = format!(
                "{} gives no day, so each of its dates is read as the start of its period",
                table.title(column)
            );
            import_log.correct(text, Remedy::DateStyle);
        }
        let mut date = |text: Option<&str>, remedy| {
            let text = text.filter(|_| table.layout.is_main)?;
            import_log.or_ask(calendar.typed(text, remedy))
        };
        let since = date(typed(&options.since), Remedy::Since);
        let records_from =
            date(typed(&options.records_from).filter(|&text| text != FROM_NEW), Remedy::RecordsFrom(None));
        let until = date(typed(&options.until).filter(|&text| text != LAST_EVENT), Remedy::Until);
        Ok(Self {
            table,
            column,
            scale: Scale::Dates { calendar, seconds_per_unit },
            since,
            records_from,
            until,
        })
    }

    fn of_ages(
        table: &'a Table<'a>,
        column: usize,
        are_early_dates: bool,
        import_log: &mut ImportLog,
    ) -> ReadResult<Self> {
        let options = table.options;
        let holds_ages = format!("{} holds ages rather than dates", table.title(column));
        if typed(&options.since).is_some() {
            let text = format!("{holds_ages}, so a date when units were new has no use");
            return Err(Obstacle::question(text, Remedy::Since));
        }
        if typed(&options.records_from).is_some()
            && matches!(table.layout.kind, TableKind::Events | TableKind::Lifetimes)
        {
            let instead = if table.layout.kind == TableKind::Events {
                "units a START row"
            } else {
                "parts an entry age"
            };
            let text = format!("{holds_ages}, so a date when the records began has no use: give {instead}");
            import_log.idle(text, Remedy::Column(Role::Time));
        }
        if let Some(in_service) = table.column(Role::InService).filter(|_| table.clean_origin().is_none()) {
            import_log.assume(
                format!("{holds_ages}, so no use is made of {}", table.title(in_service)),
                Remedy::DateStyle,
            );
        }
        if are_early_dates {
            let text =
                format!("the dates near 1900 in {} are read as durations, in hours", table.title(column));
            import_log.correct(text, Remedy::DateStyle);
        }
        let age = |text| {
            let age = number::parse(text).map(|age| age.under(options.decimal.unwrap_or(DecimalMark::Point)));
            let question = format!("{holds_ages}, and the end of observation {} is not an age", quoted(text));
            age.filter(|&age| age >= 0.0).ok_or_else(|| Obstacle::question(question, Remedy::Until))
        };
        let until = typed(&options.until).filter(|&text| text != LAST_EVENT).map(age).transpose()?;
        let in_cells = || table.cells(column).take(100).find_map(|(_, cell)| number::with_unit(cell)?.1);
        let unit = are_early_dates
            .then_some("hours")
            .or(heading::time_unit(table.layout.name(column)))
            .or_else(in_cells);
        let factor = settle_unit(table, column, unit.or(table.stated_unit), import_log)?;
        let scale = Scale::Ages { numbers: Numbers::new(table, column), unit, factor, are_early_dates };
        Ok(Self { table, column, scale, since: None, records_from: None, until })
    }

    pub fn timeline(&self) -> Timeline {
        match self.scale {
            Scale::Ages { .. } => Timeline { seconds_per_unit: None },
            Scale::Dates { seconds_per_unit, .. } => Timeline { seconds_per_unit: Some(seconds_per_unit) },
        }
    }

    pub fn has_dates(&self) -> bool {
        self.timeline().has_dates()
    }

    /// From the unit of the cells of a column of ages to that of the records.
    pub fn factor(&self) -> f64 {
        if let Scale::Ages { factor, .. } = self.scale { factor } else { 1.0 }
    }

    pub fn moment(&mut self, row: Row, import_log: &mut ImportLog) -> ReadResult<f64> {
        self.moment_of(row, row.cell(self.column), import_log)
    }

    /// `cell` is the row's time, without any mark of censoring.
    pub fn moment_of(&mut self, row: Row, cell: &str, import_log: &mut ImportLog) -> ReadResult<f64> {
        let (table, column) = (self.table, self.column);
        if cell.is_empty() {
            let obstacle = Obstacle::fault(row, format!("{} is empty", table.title(column)));
            return Err(obstacle.ask(Remedy::SkipEmpty(table.layout.name(column).into())));
        }
        match &mut self.scale {
            Scale::Ages { numbers, unit, factor, are_early_dates } => {
                if let Some(days) = are_early_dates.then(|| date::early_serial(cell)).flatten() {
                    return Ok((days * date::DAY).round() / 3600.0 * *factor);
                }
                let (number, suffix) =
                    number::with_unit(cell).ok_or_else(|| table.fault(row, column, "is not a number"))?;
                if suffix.is_some_and(|suffix| *unit.get_or_insert(suffix) != suffix) {
                    let complaint = format!("is not in {}, as the column is", unit.unwrap_or_default());
                    return Err(table.fault(row, column, complaint));
                }
                match numbers.value(row, number, import_log) * *factor {
                    ..0.0 => Err(table.fault(row, column, "is negative, which a time cannot be")),
                    age => Ok(age),
                }
            }
            Scale::Dates { calendar, .. } => {
                calendar.moment_with_time(row, column, table.column(Role::TimeOfDay))
            }
        }
    }

    /// The moment in this row's cell for the end of a stoppage, if it has one.
    pub fn end(&mut self, row: Row, column: usize, import_log: &mut ImportLog) -> ReadResult<Option<f64>> {
        let (table, cell) = (self.table, row.cell(column));
        match &mut self.scale {
            _ if vocabulary::is_missing(cell) || date::is_placeholder(cell) => Ok(None),
            Scale::Dates { calendar, .. } => {
                calendar.moment_with_time(row, column, table.column(Role::EndTimeOfDay)).map(Some)
            }
            Scale::Ages { numbers, factor, .. } => {
                let (number, _) =
                    number::with_unit(cell).ok_or_else(|| table.fault(row, column, "is not a number"))?;
                Ok(Some(numbers.value(row, number, import_log) * *factor))
            }
        }
    }

    /// The moment in this row's in-service cell, if it has one that counts.
    pub fn in_service(&mut self, row: Row, import_log: &mut ImportLog) -> ReadResult<Option<f64>> {
        match (&mut self.scale, self.table.column(Role::InService)) {
            (Scale::Dates { calendar, .. }, Some(column)) => calendar.service_date(row, column, import_log),
            _ => Ok(None),
        }
    }
}

impl Timeline {
    pub fn has_dates(self) -> bool {
        self.seconds_per_unit.is_some()
    }

    /// The time from one moment to another, in the unit of the records.
    pub fn elapsed(self, from: f64, to: f64) -> f64 {
        (to - from) / self.seconds_per_unit.unwrap_or(1.0)
    }

    pub fn is_same_day(self, one: f64, other: f64) -> bool {
        self.has_dates() && midnight(one) == midnight(other)
    }

    /// An end that is a date with no time of day takes in the whole of that day.
    pub fn is_after(self, moment: f64, end: f64) -> bool {
        moment > end && !(self.is_same_day(moment, end) && end == midnight(end))
    }
}

/// The start of the day in which a moment falls.
pub fn midnight(seconds: f64) -> f64 {
    (seconds / date::DAY).floor() * date::DAY
}

fn chosen_unit<'a>(table: &Table<'a>) -> Option<&'a str> {
    typed(&table.options.time_unit).map(|unit| vocabulary::time_unit(unit).unwrap_or(unit))
}

/// Sets the unit of the records, and returns the factor that turns the table's ages into it.
fn settle_unit(
    table: &Table,
    column: usize,
    stated: Option<&'static str>,
    import_log: &mut ImportLog,
) -> ReadResult<f64> {
    let wanted = import_log.time_unit.clone().or(chosen_unit(table).map(String::from));
    // The clean table of inspections has this header whatever its unit is.
    let is_nominal = table.layout.kind == TableKind::Inspections && table.layout.name(column) == "hours";
    let (Some(stated), Some(wanted)) = (stated.filter(|_| !is_nominal), &wanted) else {
        import_log.time_unit = wanted.or(stated.map(String::from));
        return Ok(1.0);
    };
    let finding = format!("{} is in {stated}", table.title(column));
    let Some(factor) = vocabulary::conversion(stated, wanted) else {
        let text = format!("{finding}, which cannot be turned into {}", quoted(wanted));
        if !table.layout.is_main {
            return Err(Obstacle::question(text, Remedy::Column(Role::Time)));
        }
        import_log.correct(format!("{text}, so times stay in {stated}"), Remedy::TimeUnit);
        import_log.time_unit = Some(stated.into());
        return Ok(1.0);
    };
    if stated != wanted {
        import_log.correct(format!("{finding}, and is converted to {wanted}"), Remedy::TimeUnit);
    }
    import_log.time_unit = Some(wanted.clone());
    Ok(factor)
}

/// Whether the column holds durations past 24 hours, which a spreadsheet took for dates near 1900.
fn holds_early_dates(table: &Table, column: usize) -> bool {
    let mut dates = table
        .cells(column)
        .take(1000)
        .map(|found| found.1)
        .filter(|cell| date::parse(cell).is_some())
        .peekable();
    let is_from_sheet = table.layout.grid.origin == Origin::Workbook
        || heading::topic(table.layout.name(column)) == Some(Topic::Age);
    let is_open =
        table.options.dates.is_none_or(|style| style == DateStyle::None) && !is_headed_date(table, column);
    is_from_sheet && is_open && dates.peek().is_some() && dates.all(|cell| date::early_serial(cell).is_some())
}

/// Whether parts are dated by the year, the quarter or the month.
fn holds_periods(table: &Table, column: usize) -> bool {
    matches!(table.layout.kind, TableKind::Inspections | TableKind::Lifetimes)
        && !matches!(table.options.dates, Some(DateStyle::None | DateStyle::Serial))
        && period::fill_column(table.layout.name(column), table.cells(column).take(1000).map(|found| found.1))
}

fn is_headed_date(table: &Table, column: usize) -> bool {
    heading::topic(table.layout.name(column)) == Some(Topic::Date)
}

fn holds_dates(table: &Table, column: usize, import_log: &mut ImportLog) -> ReadResult<bool> {
    let is_open = |cell: &str| table.layout.kind == TableKind::Lifetimes && censoring::is_open(cell);
    let sample = table.cells(column).filter(|found| !is_open(found.1)).take(1000);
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
    import_log.assume(
        format!("the numbers in {} are read as dates: {reading}", table.title(column)),
        Remedy::DateStyle,
    );
    Ok(true)
}
