//! Telling a table of lifetimes by its layout, and finding its ages and counts.

mod bounds;
mod columns;
mod labels;

pub use columns::is_attribute;
use columns::{holds_ages, holds_numbers_of_parts, holds_times, numbers_rows};

use crate::import::PART_NAME;
use crate::import::cell::censoring::{self};
use crate::import::cell::heading::{self, Topic};
use crate::import::cell::hint::Hint;
use crate::import::cell::{date, vocabulary};
use crate::import::import_log::ImportLog;
use crate::import::layout::assignment::RoleAssignment;
use crate::import::layout::kind;
use crate::import::layout::profile::ColumnProfile;
use crate::import::layout::table::Layout;
use crate::import::options::{Code, Options, Role};

/// The roles that no other kind of table has.
pub const OWN_ROLES: [Role; 8] = [
    Role::Entry,
    Role::Lower,
    Role::Upper,
    Role::Mode,
    Role::Inspected,
    Role::FailedCount,
    Role::RunningCount,
    Role::RunningAge,
];

impl RoleAssignment<'_> {
    /// Whether the table has a layout that only lifetimes have, in which case its columns are given their roles.
    /// `is_given` if it is known to hold lifetimes.
    pub fn find_lifetime_layout(
        &mut self,
        layout: &Layout,
        is_given: bool,
        options: &Options,
        import_log: &mut ImportLog,
    ) -> bool {
        let is_given =
            is_given || options.failure_ages.is_some() || OWN_ROLES.iter().any(|&role| self.is_chosen(role));
        let is_clean = matches!(self.profiles, [one, other, ..] if [["time", "status"], ["lower", "upper"]].contains(&[one.header, other.header]))
            && self
                .profile(Role::Unit)
                .is_some_and(|unit| unit.header == PART_NAME || unit.hints(Hint::Component));
        let has_histories = self
            .profile(Role::Unit)
            .is_some_and(|unit| unit.has_repeats() && !self.names_sorts_of_part(unit));
        let is_log = layout.is_unfolded
            || options.single_unit
            || options.gaps == Some(true)
            || self.is_chosen(Role::Mechanism);
        let before = self.roles.clone();
        let is_given = is_given || is_clean;
        let has_bounds = (is_given || !is_log) && self.find_plain_bounds(is_given);
        if !(is_given || has_bounds) && (is_log || has_histories) {
            return false;
        }
        let has_censoring = self.find_censoring();
        let is_sure = self.find_fates() || is_given || has_censoring || has_bounds;
        let has_events = |event: &ColumnProfile| {
            kind::names_maintenance(event) || event.topic() == Some(Topic::Event) && !kind::tells_fate(self)
        };
        if !is_sure && self.profile(Role::Event).is_some_and(has_events) {
            return false;
        }
        self.find_built();
        let marks = [
            self.find_start_and_end(layout, has_censoring, import_log),
            self.find_counts(is_sure),
            self.find_last_good(),
            self.find_lists(),
            self.find_entry(),
            self.find_life(is_sure),
            self.find_open_dates(),
            self.profile(Role::Unit).is_some_and(|unit| self.names_sorts_of_part(unit)),
        ];
        let is_found = is_sure || marks.contains(&true);
        if !is_found {
            self.roles = before;
        }
        is_found
    }

    fn has_time(&self) -> bool {
        self.column(Role::Time).or(self.column(Role::Upper)).is_some()
    }

    fn free_time(&self) -> Option<usize> {
        self.free()
            .find(|(_, profile)| profile.suggests(Role::Time) && profile.filled > 0)
            .map(|found| found.0)
    }

    fn hinted(&self, hint: Hint, suits: impl Fn(&ColumnProfile) -> bool) -> Option<usize> {
        self.free().find(|(_, profile)| profile.hints(hint) && suits(profile)).map(|found| found.0)
    }

    fn has_status(&self) -> bool {
        self.column(Role::Status).is_some()
            || kind::tells_fate(self)
            || self.free().any(|(_, profile)| {
                (kind::is_status(profile) || profile.hints(Hint::Failed))
                    && profile.mostly(vocabulary::is_fate)
                    && !holds_numbers_of_parts(profile)
            })
    }

    /// Whether a column such as "Component" says what each part is, beside a status that no log would have.
    fn names_sorts_of_part(&self, unit: &ColumnProfile) -> bool {
        let is_of_parts =
            |cell: &str| vocabulary::status(cell).is_some() && vocabulary::event(cell).is_none();
        unit.hints(Hint::Component)
            && unit.has_repeats()
            && self.free().any(|(_, profile)| kind::is_status(profile) && profile.any(is_of_parts))
    }

    /// Takes the column of events for the fates of parts, if it gives reasons for removal or speaks of suspensions.
    fn find_fates(&mut self) -> bool {
        /// A short log may have no unit with a second row.
        const FEWEST_UNITS: usize = 10;
        let Some(column) = self.column(Role::Event).filter(|column| !self.chosen.contains(column)) else {
            return false;
        };
        let event = &self.profiles[column];
        let is_suspension = |cell: &str| {
            vocabulary::status(cell) == Some(Code::End)
                && (vocabulary::event(cell).is_none() || censoring::may_be_removal(cell))
        };
        let has_parts = self
            .profile(Role::Unit)
            .is_none_or(|unit| !unit.is_called("unit") || unit.sample.len() >= FEWEST_UNITS);
        let has_ages = self.column(Role::InService).is_some()
            || !self.profiles.iter().any(|profile| profile.holds_dates);
        let has_suspensions =
            event.any(|cell| cell.len() > 1 && is_suspension(cell)) && !kind::names_maintenance(event);
        let is_found = has_ages
            && has_parts
            && (event.hints(Hint::Reason) && self.column(Role::Unit).is_some() || has_suspensions);
        if is_found && (event.hints(Hint::Reason) || event.mostly(vocabulary::is_fate)) {
            self.place(column, Role::Status);
        } else if is_found {
            self.place(column, Role::Mode);
        }
        is_found
    }

    /// A date of failure that many parts have not reached.
    fn find_open_dates(&mut self) -> bool {
        let Some(installed) = self.profile(Role::InService).filter(|_| !self.has_time()) else {
            return false;
        };
        self.find_hinted(Role::Time, Hint::FailureAge, |profile| {
            profile.any(|cell| date::parse(cell).is_some())
                && (profile.sample.len() < installed.sample.len() || profile.any(censoring::is_open))
        });
        self.has_time()
    }

    /// Numbers of parts that failed, beside those that were inspected or were still running.
    fn find_counts(&mut self, is_sure: bool) -> bool {
        let has_age = self.has_time()
            || self.free().any(|(_, profile)| {
                holds_ages(profile) && (profile.suggests(Role::Time) || profile.hints(Hint::LifeAge))
            });
        let is_count = |profile: &ColumnProfile| {
            profile.holds_counts()
                && !profile.suggests(Role::Time)
                && heading::time_unit(profile.header).is_none()
        };
        let failed = self.column(Role::FailedCount).or_else(|| {
            self.hinted(Hint::FailedCount, |profile| is_count(profile) && !profile.hints(Hint::RunningCount))
        });
        let Some(failed) = failed.filter(|_| has_age) else { return false };
        let running = self.column(Role::RunningCount).or_else(|| self.hinted(Hint::RunningCount, is_count));
        let is_total = |profile: &ColumnProfile| {
            is_count(profile) && holds_numbers_of_parts(profile) && !numbers_rows(profile)
        };
        // Beside the names of units, a population belongs to their totals.
        let is_looked_at = |profile: &ColumnProfile| {
            (profile.hints(Hint::Inspected) || profile.suggests(Role::Count))
                && (is_sure
                    || profile.hints(Hint::Found)
                    || self.profile(Role::Unit).is_none_or(numbers_rows))
        };
        let inspected = self.column(Role::Inspected).or_else(|| {
            let mut others = self.free().filter(|found| found.0 != failed && Some(found.0) != running);
            Some(others.find(|(_, profile)| is_total(profile) && is_looked_at(profile))?.0)
        });
        let is_flag = !holds_numbers_of_parts(&self.profiles[failed]) && !self.is_chosen(Role::FailedCount);
        // Beside a flag, "N" is how many parts the row stands for.
        let inspected = inspected.filter(|&column| !is_flag || !self.profiles[column].suggests(Role::Count));
        let running = running.filter(|&column| {
            !is_flag || self.chosen.contains(&column) || holds_numbers_of_parts(&self.profiles[column])
        });
        // Alone beside the names of units, failures are their totals.
        let is_by_age = !is_flag && (is_sure || self.column(Role::Unit).is_none()) && !self.has_status();
        if running.or(inspected).is_none() && !is_by_age {
            return false;
        }
        self.give(failed, Role::FailedCount);
        running.inspect(|&column| self.give(column, Role::RunningCount));
        inspected.inspect(|&column| self.give(column, Role::Inspected));
        true
    }

    /// The times of failures in one column, and those of running parts in another.
    fn find_lists(&mut self) -> bool {
        let is_list = |profile: &ColumnProfile| {
            holds_times(profile) && !(profile.filled > 0 && profile.mostly(vocabulary::is_fate))
        };
        let running = self.column(Role::RunningAge).or_else(|| self.hinted(Hint::RunningAge, is_list));
        let failures = self.column(Role::Time).or_else(|| self.hinted(Hint::FailureAge, is_list));
        let Some((failures, running)) = failures.zip(running).filter(|(one, other)| one != other) else {
            return false;
        };
        let (one, other) = (&self.profiles[failures], &self.profiles[running]);
        let is_alike =
            one.holds_dates == other.holds_dates || one.sample.is_empty() || other.sample.is_empty();
        // "Running hours" and "Failures" are the totals of units.
        let is_timed = |profile: &ColumnProfile| {
            profile.suggests(Role::Time) || heading::time_unit(profile.header).is_some()
        };
        let has_other_time = self
            .free()
            .any(|(column, profile)| ![failures, running].contains(&column) && profile.suggests(Role::Time));
        let is_alike = is_alike
            && !has_other_time
            && (one.holds_dates
                || is_timed(one)
                || !other.suggests(Role::Time) && !other.is_called("running"));
        let lacks_ages = one.holds_dates && self.column(Role::InService).is_none();
        if !self.is_chosen(Role::RunningAge)
            && (!is_alike || lacks_ages || self.column(Role::FailedCount).is_some())
        {
            return false;
        }
        self.give(failures, Role::Time);
        self.give(running, Role::RunningAge);
        true
    }

    /// A time under a header that only a table of lifetimes would have.
    fn find_life(&mut self, is_sure: bool) -> bool {
        if self.has_time() || self.free_time().is_some() {
            return false;
        }
        let is_age = |profile: &ColumnProfile| {
            profile.filled > 0 && holds_ages(profile) && !profile.mostly(vocabulary::is_fate)
        };
        self.find_hinted(Role::Time, Hint::LifeAge, is_age);
        if self.column(Role::InService).is_some() {
            self.find_hinted(Role::Time, Hint::FailureAge, |profile| {
                profile.filled > 0
                    && holds_times(profile)
                    && (profile.holds_dates || profile.holds_years() || profile.any(censoring::is_open))
            });
        }
        if is_sure || self.has_status() {
            self.find(Role::Time, |profile| {
                is_age(profile) && heading::time_unit(profile.header).is_some() && !profile.holds_years()
            });
        }
        self.has_time()
    }
}
