//! Rows that each stand for one part, or for several alike.

use super::Life;
use super::ages::{Ages, RowAges};
use crate::import::cell::censoring::{self, Censoring};
use crate::import::grid::Row;
use crate::import::import_log::{ImportLog, Obstacle, ReadResult, Reason, Remedy};
use crate::import::options::{Code, Role};
use crate::import::tables::numbers::Numbers;
use crate::import::tables::{Fate, Line, Table};
use crate::records::Observation;

struct Reader<'a> {
    table: &'a Table<'a>,
    ages: Ages<'a>,
    counts: Option<Numbers<'a>>,
    status: Option<usize>,
    /// The column of times is that of upper ends.
    has_upper: bool,
    /// Failures and running parts are listed side by side, so that a row is not about one part.
    has_lists: bool,
}

pub fn read(table: &Table, import_log: &mut ImportLog) -> ReadResult<Vec<Life>> {
    let is_of_parts =
        [Role::Unit, Role::InService, Role::Status].into_iter().any(|role| table.column(role).is_some());
    let mut reader = Reader {
        table,
        ages: Ages::new(table, import_log)?,
        counts: table.column(Role::Count).map(|column| Numbers::new(table, column)),
        status: table.column(Role::Status),
        has_upper: table.column(Role::Time).is_none(),
        has_lists: table.column(Role::RunningAge).is_some() && !is_of_parts,
    };
    let mut lives = Vec::with_capacity(table.lines.len());
    // The faults of rows whose code is still unknown are listed with the others.
    for line in table.lines.iter().filter(|line| matches!(line.fate, Fate::Kept | Fate::Undecided)) {
        match reader.observations(line, import_log) {
            Ok(found) => lives.extend(
                found.into_iter().flatten().map(|observation| Life { index: line.index, observation }),
            ),
            Err(fault) => {
                import_log.has_faulty_survivor |= reader.may_be_running(line);
                import_log.fault(fault);
            }
        }
    }
    reader.state_assumptions(import_log);
    reader.ages.finish(import_log);
    Ok(lives)
}

impl Reader<'_> {
    fn may_be_running(&self, line: &Line) -> bool {
        let (time, mark) = censoring::split_mark(self.table.row(line.index).cell(self.ages.column()));
        line.code != Code::Cm
            || self.status.is_none() && censoring::is_open(time)
            || mark == Some(Censoring::Right)
    }

    fn observations(
        &mut self,
        line: &Line,
        import_log: &mut ImportLog,
    ) -> ReadResult<[Option<Observation>; 2]> {
        let row = self.table.row(line.index);
        let Some(ages) = self.ages.of(row, import_log)? else { return Ok([None; 2]) };
        let count = self.counts.as_mut().map_or(Ok(1), |counts| counts.count(row, 0, import_log))?;
        let found = if self.has_lists {
            let failure = ages.time.map(|_| self.observation(line, &ages, import_log)).transpose()?.flatten();
            if ages.time.or(ages.running).is_none() {
                import_log.note(row.place(), Reason::Comment);
            }
            [failure, ages.running.map(Observation::running_at)]
        } else {
            [self.observation(line, &ages, import_log)?, None]
        };
        if found.iter().flatten().any(|observation| self.ages.ends_before_records(&ages, observation.age())) {
            import_log.note(row.place(), Reason::BeforeRecords);
            return Ok([None; 2]);
        }
        let found = found.map(|observation| {
            observation.map(|observation| observation.entered_at(ages.entry).times(count))
        });
        for observation in found.iter().flatten().filter(|_| count > 0) {
            observation.check().map_err(|cause| Obstacle::fault(row, cause))?;
        }
        Ok(found)
    }

    fn observation(
        &mut self,
        line: &Line,
        ages: &RowAges,
        import_log: &mut ImportLog,
    ) -> ReadResult<Option<Observation>> {
        let (table, row) = (self.table, self.table.row(line.index));
        let censoring = ages.mark.or_else(|| Censoring::named(row.cell(self.status?)));
        let is_said_failed = self.status.is_some() && line.code == Code::Cm;
        if is_said_failed && censoring == Some(Censoring::Right) {
            return Err(table.fault(
                row,
                self.ages.column(),
                "is marked as still running, and the row as a failure",
            ));
        }
        let has_failed = line.code == Code::Cm
            && censoring != Some(Censoring::Right)
            && (is_said_failed || ages.time.is_some());
        if has_failed {
            return self.failure(row, ages, censoring).map(Some);
        }
        let seen =
            if self.has_upper { ages.lower.or(ages.time) } else { ages.time.or(ages.running).or(ages.lower) };
        let age = match seen {
            Some(age) => Some(age),
            None => self.ages.at_end(row, ages, import_log)?,
        };
        Ok(age.map(Observation::running_at))
    }

    fn failure(&self, row: Row, ages: &RowAges, censoring: Option<Censoring>) -> ReadResult<Observation> {
        let (table, column) = (self.table, self.ages.column());
        let has_lower = table.column(Role::Lower).is_some();
        // R's survival leaves the second time empty unless there is an interval.
        let lone = ages.lower.filter(|_| matches!(censoring, Some(Censoring::Exact | Censoring::Left)));
        let Some(age) = ages.time.or(ages.running).or(lone) else {
            return Err(Obstacle::fault(
                row,
                format!("the part failed, but {} is empty", table.title(column)),
            ));
        };
        if age == 0.0 {
            return Err(table.fault(row, column, "is a life of 0, but a lifetime must be above 0"));
        }
        match censoring {
            Some(Censoring::Exact) => Ok(Observation::failed_at(age)),
            Some(Censoring::Left) => Ok(Observation::failed_between(0.0, age)),
            Some(Censoring::Interval) if !has_lower => {
                let fault =
                    Obstacle::fault(row, "the part failed within an interval, and no column gives its start");
                Err(fault.ask(Remedy::Column(Role::Lower)))
            }
            _ if has_lower => Ok(Observation::failed_between(ages.lower.unwrap_or(0.0), age)),
            _ => Ok(Observation::failed_at(age)),
        }
    }

    fn state_assumptions(&self, import_log: &mut ImportLog) {
        let (table, time) = (self.table, self.table.title(self.ages.column()));
        if let Some(lower) = table.column(Role::Lower).map(|column| table.title(column)) {
            let running = if self.has_upper {
                format!(", and one with no {time} was still running at {lower}")
            } else {
                String::new()
            };
            let text = format!(
                "a failure came after {lower}, or after age 0 if that is empty, and no later than {time}{running}"
            );
            import_log.correct(text, Remedy::Column(Role::Lower));
        }
        if let Some(running) = table.column(Role::RunningAge).map(|column| table.title(column)) {
            let text = if self.has_lists {
                format!(
                    "{time} lists the parts that failed, and {running} other parts that were still running"
                )
            } else {
                format!("a part with no {time} was still running at {running}")
            };
            import_log.correct(text, Remedy::Column(Role::RunningAge));
        }
    }
}
