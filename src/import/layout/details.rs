//! The roles that only a log's columns have: the machine beside the part, and an event's end, cost and component.

use std::collections::HashMap;

use super::assignment::RoleAssignment;
use super::profile::{ColumnProfile, SAMPLE};
use super::table::Layout;
use crate::import::cell::heading::{self, Topic};
use crate::import::cell::hint::Hint;
use crate::import::cell::{date, number, text, vocabulary};
use crate::import::import_log::{ImportLog, Obstacle, Remedy, quoted};
use crate::import::options::{DateStyle, Role};

impl RoleAssignment<'_> {
    /// A log that names both a part and the machine that it is in is about the machine.
    pub fn prefer_machine(&mut self, layout: &Layout, import_log: &mut ImportLog) {
        let is_part = |profile: &ColumnProfile| profile.hints(Hint::Component);
        let Some(part) = self
            .column(Role::Unit)
            .filter(|&unit| !self.is_chosen(Role::Unit) && is_part(&self.profiles[unit]))
        else {
            return;
        };
        let is_machine = |profile: &ColumnProfile| {
            profile.suggests(Role::Unit) && !is_part(profile) && profile.has_repeats()
        };
        let machines =
            self.free().filter(|(_, profile)| is_machine(profile) && !profile.is_unit_of_measure());
        if let Some((machine, _)) = machines.min_by_key(|(_, profile)| profile.rank()) {
            self.release(part);
            self.give(machine, Role::Unit);
            let text = format!(
                "a unit is named by {}, not by {}",
                quoted(layout.name(machine)),
                quoted(layout.name(part))
            );
            import_log.correct(text, Remedy::Column(Role::Unit));
        }
    }

    /// The likeliest column to name units, going by its cells alone: many short names, each on many rows.
    pub fn unit_by_content(&self) -> Option<usize> {
        const LONGEST_NAME: usize = 30;
        let could_name = |profile: &ColumnProfile| {
            let is_name = |cell: &str| {
                cell.len() <= LONGEST_NAME
                    && (number::parse(cell).is_none() || number::integer(cell).is_some())
            };
            let is_shared = (2..=profile.sample.len() / 2).contains(&profile.distinct());
            let is_other = profile.holds_dates || profile.heading.is_some() || profile.hints(Hint::Category);
            is_shared && !is_other && profile.mostly(is_name)
        };
        let candidates = self.free().filter(|(_, profile)| could_name(profile));
        candidates
            .max_by_key(|(_, profile)| (profile.filled, !profile.holds_numbers(), profile.distinct()))
            .map(|found| found.0)
    }

    pub fn find_details(&mut self, layout: &Layout, main: Option<&Layout>, import_log: &mut ImportLog) {
        // A header means in a joined table what it does in the main one, which has more rows to go by.
        for column in main.iter().flat_map(|main| &main.columns) {
            if matches!(column.role, Role::Cost | Role::Component | Role::Count) {
                self.find(column.role, |profile| text::alike(profile.header, &column.name));
            }
        }
        let unit = self.column(Role::Unit);
        let is_of_events = |column: usize| unit.is_none_or(|unit| !describes_units(layout, unit, column));
        self.find_stoppage(layout, import_log);
        let is_amount = |profile: &ColumnProfile| profile.mostly(|cell| number::amount(cell).is_some());
        self.find_hinted_where(Role::Cost, Hint::Cost, |column, profile| {
            is_amount(profile) && !is_estimate(profile) && is_of_events(column)
        });
        self.find_hinted_where(Role::Count, Hint::Failures, |column, profile| {
            profile.holds_counts() && is_of_events(column)
        });
        self.find(Role::Component, |profile| profile.header == Role::Component.name());
        self.find_hinted_where(Role::Component, Hint::Component, |column, profile| {
            profile.has_repeats() && profile.distinct() > 1 && !profile.holds_dates && is_of_events(column)
        });
        self.find(Role::Component, |profile| profile.names_what_failed() && profile.has_repeats());
        let is_quantity = |profile: &ColumnProfile| {
            profile.suggests(Role::Count) && profile.holds_counts() && profile.distinct() > 1
        };
        if let (Some((column, _)), None) =
            (self.free().find(|(_, profile)| is_quantity(profile)), self.column(Role::Count))
        {
            let text = format!(
                "{} could be a number of failures, but each row is counted once",
                quoted(layout.name(column))
            );
            import_log.assume(text, Remedy::Column(Role::Count));
        }
    }

    /// Finds the end of each stoppage or its length, whichever is the surer.
    fn find_stoppage(&mut self, layout: &Layout, import_log: &mut ImportLog) {
        if self.column(Role::End).or(self.column(Role::Downtime)).is_none() {
            self.find_hinted(Role::Downtime, Hint::Downtime, |profile| profile.holds_durations());
            let states_unit = |profile: &ColumnProfile| heading::time_unit(profile.header).is_some();
            if !self
                .profile(Role::Downtime)
                .is_some_and(|profile| states_unit(profile) && profile.topic() != Some(Topic::Duration))
            {
                self.find_end(layout, import_log);
            }
            if let (Some(downtime), Some(_)) = (self.column(Role::Downtime), self.column(Role::End)) {
                self.give(downtime, Role::Ignore);
            }
        }
        self.find_time_of_day(Role::EndTimeOfDay, Role::End, layout, import_log);
    }

    fn find_end(&mut self, layout: &Layout, import_log: &mut ImportLog) {
        /// A column filled on fewer rows than one in so many would make the fleet look nearly always up.
        const SPARSEST: usize = 5;
        let Some(start) = self.column(Role::Time).filter(|&column| could_be_dates(&self.profiles[column]))
        else {
            return;
        };
        let (rows, starts_hold_dates) = (self.profiles[start].filled, self.profiles[start].holds_dates);
        let could_end = |column: usize, profile: &ColumnProfile| {
            let is_alike = profile.holds_dates || !starts_hold_dates && could_be_dates(profile);
            is_alike && SPARSEST * profile.filled >= rows && is_later(layout, start, column)
        };
        self.find_hinted_where(Role::End, Hint::End, could_end);
        let beside = self.column(Role::TimeOfDay).unwrap_or(start).max(start) + 1;
        let is_free = self.free().any(|(column, profile)| {
            column == beside
                && profile.holds_dates
                && !profile.hints(Hint::OtherDate)
                && could_end(column, profile)
        });
        if is_free && self.column(Role::End).or(self.column(Role::Downtime)).is_none() {
            let text = format!("{} comes after {}", quoted(layout.name(beside)), quoted(layout.name(start)));
            if import_log.offer(
                Obstacle::question(text, Remedy::Column(Role::End)),
                "a unit is down from one to the other",
            ) {
                self.give(beside, Role::End);
            }
        }
    }
}

/// Whether the column holds dates, or numbers that may be a spreadsheet's days under a header of dates.
fn could_be_dates(profile: &ColumnProfile) -> bool {
    let is_of_dates = profile.topic() == Some(Topic::Date) || profile.hints(Hint::End);
    profile.holds_dates || is_of_dates && profile.mostly(|cell| date::likely_serial(cell).is_some())
}

fn is_estimate(profile: &ColumnProfile) -> bool {
    let words = text::words(profile.header);
    words.iter().any(|word| ["est", "plan", "budget"].iter().any(|stem| word.starts_with(stem)))
}

/// Whether the dates of one column nearly all come at or after those of another, in either order of day and month.
fn is_later(layout: &Layout, start: usize, end: usize) -> bool {
    [DateStyle::Dmy, DateStyle::Mdy].into_iter().any(|order| {
        let day = |cell: &str| match date::likely_serial(cell) {
            Some(serial) => date::from_serial(serial),
            None => date::parse(cell).filter(|_| !date::is_placeholder(cell))?.midnight(order),
        };
        let rows = layout.grid.rows_from(layout.first_row()).take(SAMPLE);
        let are_later: Vec<bool> =
            rows.filter_map(|row| Some(day(row.cell(end))? >= day(row.cell(start))?)).collect();
        let later = are_later.iter().filter(|&&is_later| is_later).count();
        later > 0 && later as f64 >= 0.75 * are_later.len() as f64
    })
}

/// Whether the column has one value for each unit and differs between units, as an attribute does.
fn describes_units(layout: &Layout, unit: usize, column: usize) -> bool {
    const LEAST_EVIDENCE: usize = 2;
    let (mut values, mut repeats) = (HashMap::new(), 0);
    for row in
        layout.grid.rows_from(layout.first_row()).filter(|row| !vocabulary::is_missing(row.cell(column)))
    {
        match values.insert(row.cell(unit), row.cell(column)) {
            Some(earlier) if earlier != row.cell(column) => return false,
            Some(_) => repeats += 1,
            None => {}
        }
    }
    let first = values.values().next();
    repeats >= LEAST_EVIDENCE && values.values().any(|value| Some(value) != first)
}
