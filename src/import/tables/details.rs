//! The columns of a log that add to an event: its downtime and its cost.

use super::Table;
use super::numbers::Numbers;
use crate::import::CLOCK_STOPPED;
use crate::import::cell::hint::{self, Hint};
use crate::import::cell::{date, heading, number, vocabulary};
use crate::import::grid::Row;
use crate::import::import_log::{ImportLog, Obstacle, Reason, Remedy, quoted};
use crate::import::options::{Role, TableKind, typed};
use crate::records::DowntimeClock;

/// A column of lengths of time.
pub struct Downtimes<'a> {
    numbers: Numbers<'a>,
    /// Seconds in the unit of a bare number, and in that of the result. `None` takes numbers as they are.
    seconds: Option<(f64, f64)>,
}

pub struct Costs<'a>(Numbers<'a>);

/// How the downtime of this table relates to its times.
pub fn downtime_clock(table: &Table, import_log: &ImportLog) -> DowntimeClock {
    let header = |role| table.column(role).map_or("", |column| table.layout.name(column));
    let is_running_time = table.layout.kind == TableKind::Totals
        || hint::rank(header(Role::Time), Hint::RunningTime).is_some()
        || header(Role::Downtime).contains(CLOCK_STOPPED);
    let is_in_time = match &import_log.time_unit {
        Some(unit) => vocabulary::seconds_in(unit).is_some(),
        None => heading::time_unit(header(Role::Downtime)).is_none(),
    };
    let is_on_calendar = import_log.has_dates || table.column(Role::Downtime).is_none();
    match (is_on_calendar, is_in_time, is_running_time) {
        (false, false, _) => DowntimeClock::Apart,
        (false, true, true) => DowntimeClock::Stops,
        _ => DowntimeClock::Runs,
    }
}

impl<'a> Downtimes<'a> {
    /// They come in the unit of the table's moments, or in hours if those do not measure time. `factor` turns a
    /// table's ages into those of the records.
    pub fn new(table: &'a Table<'a>, factor: f64, import_log: &mut ImportLog) -> Option<Self> {
        const HOUR: f64 = 3600.0;
        let column = table.column(Role::Downtime)?;
        let chosen = typed(&table.options.downtime_unit).map(|unit| {
            let seconds = vocabulary::time_unit(unit).and_then(vocabulary::seconds_in);
            seconds.ok_or_else(|| {
                Obstacle::question(
                    format!("{} is not a unit of downtime such as hours", quoted(unit)),
                    Remedy::DowntimeUnit,
                )
            })
        });
        let stated = heading::time_unit(table.layout.name(column)).and_then(vocabulary::seconds_in);
        let stated = chosen.and_then(|chosen| import_log.or_ask(chosen)).or(stated);
        let of_records = import_log.time_unit.as_deref().and_then(vocabulary::seconds_in);
        let seconds = match downtime_clock(table, import_log) {
            _ if import_log.has_dates => Some((stated.unwrap_or(HOUR), 1.0)),
            DowntimeClock::Apart => Some((stated.unwrap_or(HOUR), HOUR)),
            _ => of_records.map(|of_records| (stated.unwrap_or(of_records * factor), of_records)),
        };
        let has_bare_numbers = table.cells(column).take(100).any(|(_, cell)| number::parse(cell).is_some());
        if let (Some((bare, _)), None, true) = (seconds, stated, has_bare_numbers) {
            let is_bare = |entry: &&(&str, Option<f64>, &str)| {
                entry.1.is_some_and(|seconds| (seconds / bare - 1.0).abs() < 1e-9)
            };
            let unit = vocabulary::TIME_UNITS.iter().find(is_bare).map_or("", |entry| entry.0);
            import_log
                .assume(format!("{} is taken to be in {unit}", table.title(column)), Remedy::DowntimeUnit);
        }
        Some(Self { numbers: Numbers::new(table, column), seconds })
    }

    /// A cell that cannot be read is noted, and its row is kept.
    pub fn read(&mut self, row: Row, import_log: &mut ImportLog) -> Option<f64> {
        let cell = Some(row.cell(self.numbers.column)).filter(|cell| !vocabulary::is_missing(cell))?;
        let length = match (number::with_unit(cell), self.seconds) {
            (Some((number, None)), None) => Some(self.numbers.value(row, number, import_log)),
            (Some((number, unit)), Some((bare, result))) => {
                let seconds = unit.map_or(Some(bare), vocabulary::seconds_in);
                seconds.map(|seconds| self.numbers.value(row, number, import_log) * seconds / result)
            }
            (_, seconds) => {
                let written = number::compound_duration(cell)
                    .or(date::early_serial(cell).map(|days| (days * date::DAY).round()));
                written.zip(seconds).map(|(written, (_, result))| written / result)
            }
        };
        noted_if_none(
            length.filter(|length| (0.0..1e15).contains(length)),
            row,
            Reason::UnreadDowntime,
            import_log,
        )
    }
}

impl<'a> Costs<'a> {
    pub fn new(table: &'a Table<'a>) -> Option<Self> {
        Some(Self(Numbers::new(table, table.column(Role::Cost)?)))
    }

    /// A cell that cannot be read is noted, and its row is kept.
    pub fn read(&mut self, row: Row, import_log: &mut ImportLog) -> Option<f64> {
        let cell = Some(row.cell(self.0.column)).filter(|cell| !vocabulary::is_missing(cell))?;
        let cost = number::amount(cell).map(|amount| self.0.value(row, amount, import_log));
        noted_if_none(cost.filter(|cost| cost.abs() < 1e18), row, Reason::UnreadCost, import_log)
    }
}

pub fn noted_if_none(
    value: Option<f64>,
    row: Row,
    reason: Reason,
    import_log: &mut ImportLog,
) -> Option<f64> {
    if value.is_none() {
        import_log.note(row.place(), reason);
    }
    value
}
