//! One unit's rows made into its history: when it was new, when it was watched, and what happened.

use crate::import::account::{Account, Entry, Obstacle, Outcome, Reason, Remedy, listed, quoted};
use crate::import::grid::Row;
use crate::import::options::{Code, Role};
use crate::import::tables::Table;
use crate::import::tables::clock::Clock;
use crate::records::{Event, Maintenance, Unit};

/// What a unit's rows say of it beyond their events.
#[derive(Default)]
pub struct History {
    /// The moment, and the position of the row that gave it.
    in_service: Option<(f64, u32)>,
}

impl History {
    pub fn read_in_service(&mut self, table: &Table, clock: &Clock, row: Row) -> Outcome<()> {
        let Some(column) = clock.in_service_column() else { return Ok(()) };
        let first = self.in_service.map(|(moment, index)| (moment, table.row(index)));
        if first.is_some_and(|(_, first)| first.cell(column) == row.cell(column)) {
            return Ok(());
        }
        match (clock.in_service(row)?, first) {
            (Some(moment), None) => self.in_service = Some((moment, row.index())),
            (Some(moment), Some((known, first))) if moment != known => {
                let other = format!("{} in row {}", quoted(first.cell(column)), first.number());
                return Err(table.fault(
                    row,
                    column,
                    format!("differs from {other}, which is the same unit"),
                ));
            }
            _ => {}
        }
        Ok(())
    }
}

/// Makes the units, and remembers what had to be assumed about them.
pub struct Fleet<'a> {
    table: &'a Table<'a>,
    clock: &'a Clock<'a>,
    may_be_gaps: bool,
    is_jumbled: bool,
    /// The units whose ages count from their first row.
    undated: Vec<&'a str>,
}

impl<'a> Fleet<'a> {
    pub fn new(table: &'a Table<'a>, clock: &'a Clock<'a>, may_be_gaps: bool, is_jumbled: bool) -> Self {
        Self { table, clock, may_be_gaps, is_jumbled, undated: Vec::new() }
    }

    /// The entries are in order of time. Their moments become ages, and those left out get [`Code::Skip`].
    pub fn unit(
        &mut self,
        name: &'a str,
        history: &History,
        entries: &mut [Entry],
        account: &mut Account,
    ) -> Outcome<Unit> {
        let origin = self.origin(name, history, entries[0])?;
        let start = self.only(Code::Start, name, entries)?;
        let end = self.only(Code::End, name, entries)?;
        if let Some(end) = end {
            self.check_end(name, entries, end)?;
        }
        self.note_ties(entries, account);

        let start = start.map_or(origin, |start| start.time);
        let mut end = match (end.map(|end| end.time), self.clock.until) {
            (Some(end), Some(until)) if !self.clock.is_after(end, until) => Some(end),
            (end, until) => until.or(end).map(|end| end.max(start)),
        };
        let limit = end;
        let start_age = self.clock.elapsed(origin, start);
        let mut events = Vec::with_capacity(entries.len());
        for entry in entries.iter_mut().filter(|entry| entry.code != Code::Skip) {
            let moment = entry.time;
            entry.time = self.clock.elapsed(origin, moment);
            let kind = match entry.code {
                Code::Cm => Some(Maintenance::Cm),
                Code::Pm => Some(Maintenance::Pm),
                _ => None,
            };
            let reason = match kind {
                _ if limit.is_some_and(|limit| self.clock.is_after(moment, limit)) => Reason::AfterUntil,
                None => continue,
                Some(_) if moment < start => Reason::BeforeStart,
                Some(Maintenance::Cm) if entry.time == start_age => Reason::FailureAtStart,
                Some(kind) => {
                    end = end.map(|end| end.max(moment));
                    events.push(Event { time: entry.time, kind });
                    continue;
                }
            };
            entry.code = Code::Skip;
            self.table.note(account, entry.index, reason);
        }
        Ok(Unit::new(name.into(), start_age, end.map(|end| self.clock.elapsed(origin, end)), events)?)
    }

    /// The moment at which the unit was new.
    fn origin(&mut self, name: &'a str, history: &History, first: Entry) -> Outcome<f64> {
        if !self.clock.has_dates() {
            return Ok(0.0);
        }
        let too_early =
            |complaint: String| self.table.fault(self.table.row(first.index), self.clock.column, complaint);
        match (history.in_service, self.clock.since) {
            (Some((own, _)), _) if self.clock.is_same_day(first.time, own) => Ok(own.min(first.time)),
            (Some((own, _)), _) if first.time < own => {
                Err(too_early(format!("is before unit {} entered service", quoted(name))))
            }
            (Some((own, _)), _) => Ok(own),
            (None, Some(since)) if first.time < since => {
                Err(too_early("is before the date when every unit was new".into()).ask(Remedy::Since))
            }
            (None, Some(since)) => Ok(since),
            (None, None) => {
                self.undated.push(name);
                Ok(first.time)
            }
        }
    }

    /// The unit's START or END row. It may be repeated, but not contradicted.
    fn only(&self, code: Code, name: &str, entries: &[Entry]) -> Outcome<Option<Entry>> {
        let mut rows = entries.iter().filter(|entry| entry.code == code);
        let Some(&first) = rows.next() else { return Ok(None) };
        match rows.find(|other| other.time != first.time) {
            Some(other) => {
                let earlier = self.table.row(first.index).number();
                let text = format!("unit {} has another {} in row {earlier}", quoted(name), code.name());
                Err(Obstacle::fault(self.table.row(other.index), text))
            }
            None => Ok(Some(first)),
        }
    }

    fn check_end(&self, name: &str, entries: &[Entry], end: Entry) -> Outcome<()> {
        let is_late = |entry: &&Entry| self.clock.is_after(entry.time, end.time);
        let Some(late) = entries.iter().filter(is_late).min_by_key(|entry| entry.index) else {
            return Ok(());
        };
        let end_row = self.table.row(end.index);
        let end_cell = quoted(end_row.cell(self.clock.column));
        let complaint =
            format!("is after the END of unit {}, {end_cell} in row {}", quoted(name), end_row.number());
        let obstacle = self.table.fault(self.table.row(late.index), self.clock.column, complaint);
        Err(match self.may_be_gaps {
            // In a table of gaps, END is the unit's last row.
            true if late.index < end.index => obstacle.ask(Remedy::Gaps),
            true => obstacle.suggest(Remedy::Gaps),
            false => obstacle,
        })
    }

    fn note_ties(&self, entries: &mut [Entry], account: &mut Account) {
        let is_event = |entry: Entry| matches!(entry.code, Code::Cm | Code::Pm);
        // Twins have the same time and code, so they sort together, but a third row may lie between them.
        const REACH: usize = 8;
        let mut earlier = entries[0];
        for position in 1..entries.len() {
            let entry = entries[position];
            let previous = std::mem::replace(&mut earlier, entry);
            let is_tied = previous.time == entry.time;
            if !is_tied && !self.clock.is_same_day(previous.time, entry.time) {
                continue;
            }
            let row = self.table.row(entry.index);
            let tied = entries[position.saturating_sub(REACH)..position]
                .iter()
                .filter(|other| other.time == entry.time);
            let twin =
                tied.map(|other| self.table.row(other.index)).find(|other| other.cells().eq(row.cells()));
            let reason = match twin.map(Row::number) {
                Some(twin) if self.table.options.skip_repeats => {
                    entries[position].code = Code::Skip;
                    Reason::SkippedRepeat(twin)
                }
                Some(twin) => Reason::Repeat(twin),
                None if !is_event(entry) || !is_event(previous) => continue,
                None if self.clock.has_dates() => Reason::SameDay(self.table.row(previous.index).number()),
                None => Reason::SameTime(self.table.row(previous.index).number()),
            };
            account.note(row, reason);
        }
    }

    pub fn state_assumptions(&self, units: &[Unit], account: &mut Account) {
        let which = |names: &[&str]| match names.len() {
            count if count == units.len() => String::new(),
            _ => format!(" for {}", listed(names)),
        };
        if !self.undated.is_empty() {
            let has_column = self.table.column(Role::InService).is_some();
            let lack =
                if has_column { "the in-service date is empty" } else { "there is no in-service date" };
            let text = format!("{lack}{}, so a unit's age counts from its first row", which(&self.undated));
            account.assume(text, Remedy::Since);
        }
        let open: Vec<&str> =
            units.iter().filter(|unit| unit.recorded_end().is_none()).map(Unit::name).collect();
        if !open.is_empty() {
            let text = format!("there is no END{}, so a unit is observed up to its last event", which(&open));
            account.assume(text, Remedy::Until);
        }
        // An END that no event passes is good evidence of ages.
        if self.is_jumbled && open.len() == units.len() {
            account.assume(
                "times go up and down within a unit; they are read as ages, and sorted",
                Remedy::Gaps,
            );
        }
    }
}
