//! The roles that only a log's columns have: the machine beside the part, and an event's end, cost and component.

use std::collections::HashMap;

use super::Layout;
use super::roles::Casting;
use super::survey::{SAMPLE, Survey};
use crate::import::account::{Account, Obstacle, Remedy, quoted};
use crate::import::cell::heading::{self, Topic};
use crate::import::cell::hint::Hint;
use crate::import::cell::{date, number, text, vocabulary};
use crate::import::options::{DateStyle, Role};

impl Casting<'_> {
    /// A log that names both a part and the machine that it is in is about the machine.
    pub fn prefer_machine(&mut self, layout: &Layout, account: &mut Account) {
        let is_part = |survey: &Survey| survey.hints(Hint::Component);
        let Some(part) = self
            .column(Role::Unit)
            .filter(|&unit| !self.is_chosen(Role::Unit) && is_part(&self.surveys[unit]))
        else {
            return;
        };
        let is_machine =
            |survey: &Survey| survey.suggests(Role::Unit) && !is_part(survey) && survey.has_repeats();
        let machines = self.free().filter(|(_, survey)| is_machine(survey) && !survey.is_unit_of_measure());
        if let Some((machine, _)) = machines.min_by_key(|(_, survey)| survey.rank()) {
            self.release(part);
            self.give(machine, Role::Unit);
            let text = format!(
                "a unit is named by {}, not by {}",
                quoted(layout.name(machine)),
                quoted(layout.name(part))
            );
            account.correct(text, Remedy::Column(Role::Unit));
        }
    }

    /// The likeliest column to name units, going by its cells alone: many short names, each on many rows.
    pub fn unit_by_content(&self) -> Option<usize> {
        const LONGEST_NAME: usize = 30;
        let could_name = |survey: &Survey| {
            let is_name = |cell: &str| {
                cell.len() <= LONGEST_NAME
                    && (number::parse(cell).is_none() || number::integer(cell).is_some())
            };
            let is_shared = (2..=survey.sample.len() / 2).contains(&survey.distinct());
            let is_other = survey.holds_dates || survey.heading.is_some() || survey.hints(Hint::Category);
            is_shared && !is_other && survey.mostly(is_name)
        };
        let candidates = self.free().filter(|(_, survey)| could_name(survey));
        candidates
            .max_by_key(|(_, survey)| (survey.filled, !survey.holds_numbers(), survey.distinct()))
            .map(|found| found.0)
    }

    pub fn find_details(&mut self, layout: &Layout, main: Option<&Layout>, account: &mut Account) {
        // A header means in a joined table what it does in the main one, which has more rows to go by.
        for column in main.iter().flat_map(|main| &main.columns) {
            if matches!(column.role, Role::Cost | Role::Component | Role::Count) {
                self.find(column.role, |survey| text::alike(survey.header, &column.name));
            }
        }
        let unit = self.column(Role::Unit);
        let is_of_events = |column: usize| unit.is_none_or(|unit| !describes_units(layout, unit, column));
        self.find_stoppage(layout, account);
        let is_amount = |survey: &Survey| survey.mostly(|cell| number::amount(cell).is_some());
        self.find_hinted_where(Role::Cost, Hint::Cost, |column, survey| {
            is_amount(survey) && !is_estimate(survey) && is_of_events(column)
        });
        self.find_hinted_where(Role::Count, Hint::Failures, |column, survey| {
            survey.holds_counts() && is_of_events(column)
        });
        self.find(Role::Component, |survey| survey.header == Role::Component.name());
        self.find_hinted_where(Role::Component, Hint::Component, |column, survey| {
            survey.has_repeats() && survey.distinct() > 1 && !survey.holds_dates && is_of_events(column)
        });
        self.find(Role::Component, |survey| survey.names_what_failed() && survey.has_repeats());
        let is_quantity =
            |survey: &Survey| survey.suggests(Role::Count) && survey.holds_counts() && survey.distinct() > 1;
        if let (Some((column, _)), None) =
            (self.free().find(|(_, survey)| is_quantity(survey)), self.column(Role::Count))
        {
            let text = format!(
                "{} could be a number of failures, but each row is counted once",
                quoted(layout.name(column))
            );
            account.assume(text, Remedy::Column(Role::Count));
        }
    }

    /// Finds the end of each stoppage or its length, whichever is the surer.
    fn find_stoppage(&mut self, layout: &Layout, account: &mut Account) {
        if self.column(Role::End).or(self.column(Role::Downtime)).is_none() {
            self.find_hinted(Role::Downtime, Hint::Downtime, |survey| survey.holds_durations());
            let states_unit = |survey: &Survey| heading::time_unit(survey.header).is_some();
            if !self
                .survey(Role::Downtime)
                .is_some_and(|survey| states_unit(survey) && survey.topic() != Some(Topic::Duration))
            {
                self.find_end(layout, account);
            }
            if let (Some(downtime), Some(_)) = (self.column(Role::Downtime), self.column(Role::End)) {
                self.give(downtime, Role::Ignore);
            }
        }
        self.find_time_of_day(Role::EndTimeOfDay, Role::End, layout, account);
    }

    fn find_end(&mut self, layout: &Layout, account: &mut Account) {
        /// A column filled on fewer rows than one in so many would make the fleet look nearly always up.
        const SPARSEST: usize = 5;
        let Some(start) = self.column(Role::Time).filter(|&column| could_be_dates(&self.surveys[column]))
        else {
            return;
        };
        let (rows, starts_hold_dates) = (self.surveys[start].filled, self.surveys[start].holds_dates);
        let could_end = |column: usize, survey: &Survey| {
            let is_alike = survey.holds_dates || !starts_hold_dates && could_be_dates(survey);
            is_alike && SPARSEST * survey.filled >= rows && is_later(layout, start, column)
        };
        self.find_hinted_where(Role::End, Hint::End, could_end);
        let beside = self.column(Role::TimeOfDay).unwrap_or(start).max(start) + 1;
        let is_free = self.free().any(|(column, survey)| {
            column == beside
                && survey.holds_dates
                && !survey.hints(Hint::OtherDate)
                && could_end(column, survey)
        });
        if is_free && self.column(Role::End).or(self.column(Role::Downtime)).is_none() {
            let text = format!("{} comes after {}", quoted(layout.name(beside)), quoted(layout.name(start)));
            if account.offer(
                Obstacle::question(text, Remedy::Column(Role::End)),
                "a unit is down from one to the other",
            ) {
                self.give(beside, Role::End);
            }
        }
    }
}

/// Whether the column holds dates, or numbers that may be a spreadsheet's days under a header of dates.
fn could_be_dates(survey: &Survey) -> bool {
    let is_of_dates = survey.topic() == Some(Topic::Date) || survey.hints(Hint::End);
    survey.holds_dates || is_of_dates && survey.mostly(|cell| likely_serial(cell).is_some())
}

fn likely_serial(cell: &str) -> Option<f64> {
    cell.replace(',', ".").parse().ok().filter(|days| date::LIKELY_SERIALS.contains(days))
}

fn is_estimate(survey: &Survey) -> bool {
    let words = text::words(survey.header);
    words.iter().any(|word| ["est", "plan", "budget"].iter().any(|stem| word.starts_with(stem)))
}

/// Whether the dates of one column nearly all come at or after those of another, in either order of day and month.
fn is_later(layout: &Layout, start: usize, end: usize) -> bool {
    [DateStyle::Dmy, DateStyle::Mdy].into_iter().any(|order| {
        let day = |cell: &str| match likely_serial(cell) {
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
