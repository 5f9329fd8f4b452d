//! The times of a row of lifetimes, as ages.

use crate::import::cell::censoring::{self, Censoring};
use crate::import::cell::{date, heading, number, period, vocabulary};
use crate::import::grid::Row;
use crate::import::import_log::{ImportLog, Obstacle, ReadResult, Remedy, quoted};
use crate::import::options::Role;
use crate::import::tables::Table;
use crate::import::tables::clock::Clock;
use crate::import::tables::numbers::Numbers;
use crate::records::calendar::iso_date;

pub struct Ages<'a> {
    table: &'a Table<'a>,
    clock: Clock<'a>,
    lower: Option<Column<'a>>,
    running: Option<Column<'a>>,
    entry: Option<Column<'a>>,
    /// The questions that were asked, each once for all the rows that wait on it.
    asked: Vec<Remedy>,
    has_used_until: bool,
}

/// `None` where the table has no such column, or the cell is open.
#[derive(Clone, Copy)]
pub struct RowAges {
    /// In the column of times, or of upper ends.
    pub time: Option<f64>,
    /// What a mark in that cell says, as in "1200+".
    pub mark: Option<Censoring>,
    pub lower: Option<f64>,
    pub running: Option<f64>,
    pub entry: f64,
    /// The moment at which the part was new, or 0 among ages.
    origin: f64,
}

/// A column of times other than the main one.
enum Column<'a> {
    Dates(usize),
    /// With the unit that its header gives.
    Ages(Numbers<'a>, Option<&'static str>),
}

impl<'a> Column<'a> {
    fn new(table: &'a Table<'a>, role: Role, clock: &Clock) -> Option<Self> {
        let column = table.column(role)?;
        let cells =
            table.cells(column).map(|found| found.1).filter(|cell| !censoring::is_open(cell)).take(100);
        let is_date = |cell: &str| {
            date::parse(cell).or(date::compact(cell)).is_some()
                || heading::time_unit(table.layout.name(column)).is_none()
                    && date::likely_serial(cell).is_some()
        };
        let has_dates = cells.clone().any(is_date) || period::fill_column(table.layout.name(column), cells);
        Some(if clock.has_dates() && has_dates {
            Self::Dates(column)
        } else {
            Self::Ages(Numbers::new(table, column), heading::time_unit(table.layout.name(column)))
        })
    }

    fn age(
        &mut self,
        table: &Table,
        clock: &mut Clock,
        row: Row,
        origin: f64,
        import_log: &mut ImportLog,
    ) -> ReadResult<Option<f64>> {
        let (Self::Dates(column) | Self::Ages(Numbers { column, .. }, _)) = *self;
        if censoring::is_open(row.cell(column)) {
            return Ok(None);
        }
        let Self::Ages(numbers, unit) = self else {
            return Ok(clock
                .end(row, column, import_log)?
                .map(|moment| clock.timeline().elapsed(origin, moment)));
        };
        let (number, suffix) =
            number::with_unit(row.cell(column)).ok_or_else(|| table.fault(row, column, "is not a number"))?;
        let factor = match suffix.or(*unit).zip(import_log.time_unit.as_deref()) {
            Some((own, wanted)) => vocabulary::conversion(own, wanted).ok_or_else(|| {
                table.fault(
                    row,
                    column,
                    format!("is in {own}, which cannot be turned into {}", quoted(wanted)),
                )
            })?,
            None => clock.factor(),
        };
        match numbers.value(row, number, import_log) * factor {
            ..0.0 => Err(table.fault(row, column, "is negative, which a time cannot be")),
            age => Ok(Some(age)),
        }
    }
}

impl<'a> Ages<'a> {
    pub fn new(table: &'a Table<'a>, import_log: &mut ImportLog) -> ReadResult<Self> {
        let clock = Clock::new(table, import_log)?;
        let [lower, running, entry] =
            [Role::Lower, Role::RunningAge, Role::Entry].map(|role| Column::new(table, role, &clock));
        Ok(Self { table, clock, lower, running, entry, asked: Vec::new(), has_used_until: false })
    }

    pub fn column(&self) -> usize {
        self.clock.column
    }

    /// `None` for a sound row that waits for the answer to a question.
    pub fn of(&mut self, row: Row, import_log: &mut ImportLog) -> ReadResult<Option<RowAges>> {
        let (table, column) = (self.table, self.clock.column);
        let (cell, mark) = censoring::split_mark(row.cell(column));
        let is_open = censoring::is_open(cell) || self.clock.has_dates() && date::is_placeholder(cell);
        let moment = (!is_open).then(|| self.clock.moment_of(row, cell, import_log)).transpose()?;
        let origin = match self.clock.in_service(row, import_log)?.or(self.clock.since) {
            _ if !self.clock.has_dates() => 0.0,
            Some(origin) => origin,
            None => {
                self.ask_once(
                    Obstacle::fault(row, "the part has no in-service date").ask(Remedy::Since),
                    import_log,
                );
                return Ok(None);
            }
        };
        let timeline = self.clock.timeline();
        let time = moment.map(|moment| timeline.elapsed(origin, moment));
        let mut age = |own: &mut Option<Column>| match own {
            Some(own) => own.age(table, &mut self.clock, row, origin, import_log),
            None => Ok(None),
        };
        let (lower, running, entry) = (age(&mut self.lower)?, age(&mut self.running)?, age(&mut self.entry)?);
        let times = [
            (time, Some(column)),
            (lower, table.column(Role::Lower)),
            (running, table.column(Role::RunningAge)),
        ];
        if let Some((_, Some(column))) = times.into_iter().find(|(age, _)| age.is_some_and(|age| age < 0.0)) {
            return Err(table.fault(row, column, "is before the part entered service"));
        }
        let watched_from = self.clock.records_from.map_or(0.0, |moment| timeline.elapsed(origin, moment));
        Ok(Some(RowAges {
            time,
            mark,
            lower,
            running,
            entry: entry.unwrap_or(0.0).max(watched_from).max(0.0),
            origin,
        }))
    }

    /// Whether the part's record ends before the date from which the records are complete.
    pub fn ends_before_records(&self, ages: &RowAges, age: f64) -> bool {
        self.clock.records_from.is_some_and(|moment| {
            moment > ages.origin && age <= self.clock.timeline().elapsed(ages.origin, moment)
        })
    }

    /// The age at the end of observation, of a running part whose row has none. Leaving it out would make every life
    /// look shorter.
    pub fn at_end(
        &mut self,
        row: Row,
        ages: &RowAges,
        import_log: &mut ImportLog,
    ) -> ReadResult<Option<f64>> {
        self.has_used_until = true;
        if self.clock.until.is_none() {
            let missing = if self.clock.has_dates() { "date" } else { "age" };
            let text = format!(
                "the part has no {missing}, as if still running, and the end of observation is not known"
            );
            self.clock.until = self.last_date();
            let proposal = self.clock.until.map(|last| {
                format!("such parts ran until {}, the last date in the file", iso_date(last / date::DAY))
            });
            self.ask_once(Obstacle::fault(row, text).ask(Remedy::Until).proposing(proposal), import_log);
        }
        match self.clock.until.map(|until| self.clock.timeline().elapsed(ages.origin, until)) {
            Some(..0.0) => Err(Obstacle::fault(row, "the part entered service after the end of observation")
                .suggest(Remedy::Until)),
            age => Ok(age),
        }
    }

    fn last_date(&mut self) -> Option<f64> {
        let (table, mut unheard) = (self.table, ImportLog::default());
        let roles = [Role::Time, Role::Upper, Role::InService];
        let others = [&self.lower, &self.running].into_iter().flatten().filter_map(|own| match own {
            Column::Dates(column) => Some(*column),
            Column::Ages(..) => None,
        });
        let columns: Vec<usize> = roles
            .into_iter()
            .filter_map(|role| table.column(role))
            .chain(others)
            .filter(|_| self.clock.has_dates())
            .collect();
        let cells =
            columns.into_iter().flat_map(|column| table.cells(column).map(move |(row, _)| (row, column)));
        cells.filter_map(|(row, column)| self.clock.end(row, column, &mut unheard).ok()?).reduce(f64::max)
    }

    fn ask_once(&mut self, question: Obstacle, import_log: &mut ImportLog) {
        if let Some(remedy) = question.remark.remedy.clone().filter(|remedy| !self.asked.contains(remedy)) {
            self.asked.push(remedy);
            import_log.ask(question);
        }
    }

    pub fn finish(self, import_log: &mut ImportLog) {
        if self.clock.until.is_some() && !self.clock.has_dates() && !self.has_used_until {
            import_log.assume(
                "each row gives its own age, so no use is made of the end of observation",
                Remedy::Until,
            );
        }
        if self.has_used_until && self.asked.is_empty() {
            let text = format!(
                "a part with nothing in {} was still running at the end of observation",
                self.table.title(self.clock.column)
            );
            import_log.assume(text, Remedy::Until);
        }
        if let Some(column) = self.table.column(Role::Entry) {
            let text = format!(
                "each part was watched only from {}: had it failed earlier, it would not be in the table",
                self.table.title(column)
            );
            import_log.correct(text, Remedy::Column(Role::Entry));
        }
    }
}
