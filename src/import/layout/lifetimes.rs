//! Telling a table of lifetimes by its marks, and the roles that only its columns have.

use super::assignment::RoleAssignment;
use super::kind;
use super::profile::ColumnProfile;
use super::table::Layout;
use crate::import::cell::censoring::{self, Censoring};
use crate::import::cell::heading::{self, Topic};
use crate::import::cell::hint::Hint;
use crate::import::cell::{self, number, vocabulary};
use crate::import::import_log::{ImportLog, Obstacle, Remedy, quoted};
use crate::import::options::{Options, Role};
use crate::import::{MODE_MARK, PART_NAME};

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

/// Ages or dates, of which some may be open or marked as censored.
fn holds_times(profile: &ColumnProfile) -> bool {
    let is_time = |cell: &str| cell::is_value(censoring::split_mark(cell).0);
    profile.sample.is_empty()
        || profile.any(is_time) && profile.mostly(|cell| is_time(cell) || censoring::is_open(cell))
}

fn holds_ages(profile: &ColumnProfile) -> bool {
    holds_times(profile) && !profile.holds_dates
}

/// Not a flag of 0 and 1.
fn holds_numbers_of_parts(profile: &ColumnProfile) -> bool {
    profile.holds_counts() && profile.any(|cell| number::integer(cell) > Some(1))
}

/// "Left" and "right" alone may be the side on which a part is fitted.
fn holds_censoring(profile: &ColumnProfile) -> bool {
    let is_named = profile.suggests(Role::Status)
        || profile.topic() == Some(Topic::Event)
        || profile.hints(Hint::Censoring);
    let is_plain =
        |cell: &str| matches!(Censoring::named(cell), Some(Censoring::Exact | Censoring::Interval));
    profile.any(|cell| Censoring::named(cell).is_some() && vocabulary::status(cell).is_none())
        && profile.mostly(|cell| Censoring::named(cell).is_some() || vocabulary::status(cell).is_some())
        && (is_named || profile.any(is_plain) || profile.any(|cell| vocabulary::status(cell).is_some()))
}

/// The numbers from 0 or 1 up, each once.
fn numbers_rows(profile: &ColumnProfile) -> bool {
    /// So few counts may be 1, 2, 3 by chance, under a header that leaves no doubt.
    const SURE: usize = 8;
    const FEWEST: usize = 3;
    let Some(mut numbers) =
        profile.sample.iter().map(|cell| number::integer(cell)).collect::<Option<Vec<i32>>>()
    else {
        return false;
    };
    let is_bare = profile
        .is_called("n, no, nr, nb, i, num, number, nombre, row, rownames, obs, index, rank, order")
        || profile.header == "#";
    let is_long = numbers.len() >= SURE || is_bare && numbers.len() >= FEWEST && numbers.is_sorted();
    numbers.sort_unstable();
    is_long && (0..=1).contains(&numbers[0]) && numbers.windows(2).all(|pair| pair[1] == pair[0] + 1)
}

fn is_mode(profile: &ColumnProfile) -> bool {
    profile.header.ends_with(MODE_MARK) || profile.hints(Hint::Mode) || profile.names_what_failed()
}

/// Whether another column describes the part, and so may explain its life.
pub fn is_attribute(profile: &ColumnProfile) -> bool {
    const FEWEST_NAMES: usize = 8;
    let is_name = !profile.holds_numbers() && profile.sample.len() >= FEWEST_NAMES && profile.is_key();
    let tells_life =
        profile.suggests(Role::Time) || profile.suggests(Role::Status) || profile.hints(Hint::Life);
    !(profile.holds_dates
        || tells_life
        || is_name
        || profile.hints(Hint::Outcome)
        || numbers_rows(profile)
        || profile.is_unit_of_measure())
}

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
            && self.profile(Role::Unit).is_some_and(|unit| unit.header == PART_NAME);
        let is_log = options.single_unit
            || options.gaps == Some(true)
            || self.is_chosen(Role::Mechanism)
            || self.profile(Role::Event).is_some_and(kind::names_maintenance)
                && self.column(Role::InService).is_none();
        if is_log && !is_given && !is_clean {
            return false;
        }
        let before = self.roles.clone();
        let has_censoring = self.find_censoring();
        let has_bounds = self.find_bounds(Hint::Lower, Hint::Upper);
        let has_histories = self.profile(Role::Unit).is_some_and(ColumnProfile::has_repeats);
        let is_sure = is_given || is_clean || has_censoring || has_bounds;
        if has_histories && !is_sure {
            self.roles = before;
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

    fn find_censoring(&mut self) -> bool {
        let is_open = |column: &usize| {
            !self.chosen.contains(column) && matches!(self.roles[*column], None | Some(Role::Event))
        };
        let found =
            (0..self.profiles.len()).filter(is_open).find(|&column| holds_censoring(&self.profiles[column]));
        found.inspect(|&column| self.place(column, Role::Status)).is_some()
    }

    /// Both ends of an interval, or neither.
    fn find_bounds(&mut self, lower: Hint, upper: Hint) -> bool {
        let lower = self.column(Role::Lower).or_else(|| self.hinted(lower, holds_times));
        let upper =
            self.column(Role::Upper).or_else(|| self.hinted(upper, holds_times).filter(|_| !self.has_time()));
        let Some((lower, upper)) = lower.zip(upper).filter(|(lower, upper)| lower != upper) else {
            return false;
        };
        self.give(lower, Role::Lower);
        self.give(upper, Role::Upper);
        true
    }

    /// "Start" and "End" bound a failure in Minitab, the watch in R's survival, and the service of a dated part.
    fn find_start_and_end(
        &mut self,
        layout: &Layout,
        has_censoring: bool,
        import_log: &mut ImportLog,
    ) -> bool {
        let pair = self.hinted(Hint::From, holds_times).zip(self.hinted(Hint::To, holds_times));
        let Some((start, end)) = pair.filter(|_| !self.has_time()) else { return false };
        let has_other_time = self
            .free()
            .any(|(column, profile)| ![start, end].contains(&column) && profile.suggests(Role::Time));
        if has_other_time {
            return false;
        }
        if self.profiles[start].holds_dates {
            let is_service = self.has_status() && self.column(Role::InService).is_none();
            if is_service {
                self.give(start, Role::InService);
                self.give(end, Role::Time);
            }
            return is_service;
        }
        let is_open_ended = self.profiles[end].filled < self.profiles[start].filled
            || self.profiles[end].any(censoring::is_open);
        if has_censoring || is_open_ended || !self.has_status() || self.column(Role::Entry).is_some() {
            return self.find_bounds(Hint::From, Hint::To);
        }
        if self.column(Role::Lower).is_none() {
            let name = quoted(layout.name(start));
            let text = format!(
                "{name} could be the age from which a part was watched, or the last at which it was seen sound"
            );
            let question = Obstacle::question(text, Remedy::Columns);
            import_log.ask(question.proposing(Some(format!("each part was watched from {name}"))));
            self.place(start, Role::Entry);
        }
        self.give(end, Role::Time);
        true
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
        let failed = self.column(Role::FailedCount).or_else(|| self.hinted(Hint::FailedCount, is_count));
        let Some(failed) = failed.filter(|_| has_age) else { return false };
        let running = self.column(Role::RunningCount).or_else(|| self.hinted(Hint::RunningCount, is_count));
        let is_total = |profile: &ColumnProfile| {
            is_count(profile) && holds_numbers_of_parts(profile) && !numbers_rows(profile)
        };
        let inspected = self.column(Role::Inspected).or_else(|| self.hinted(Hint::Inspected, is_total));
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

    fn find_last_good(&mut self) -> bool {
        let Some(lower) =
            self.hinted(Hint::LastGood, holds_times).filter(|_| self.column(Role::Lower).is_none())
        else {
            return false;
        };
        self.give(lower, Role::Lower);
        if !self.has_time() && self.free_time().is_none() {
            self.find_hinted(Role::Upper, Hint::Upper, |profile| {
                holds_times(profile) && !profile.mostly(vocabulary::is_fate)
            });
        }
        let time = self.column(Role::Time).or(self.column(Role::Upper)).or(self.free_time());
        let is_alike =
            time.is_some_and(|time| self.profiles[time].holds_dates == self.profiles[lower].holds_dates);
        // Dates give no ages without one of entry into service.
        let is_found =
            is_alike && (!self.profiles[lower].holds_dates || self.column(Role::InService).is_some());
        if !is_found {
            self.release(lower);
        }
        is_found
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

    fn find_entry(&mut self) -> bool {
        let is_dated = self.column(Role::InService).is_some();
        self.find_hinted(Role::Entry, Hint::Entry, |profile| {
            profile.filled > 0
                && holds_times(profile)
                && (is_dated || !profile.holds_dates)
                && !numbers_rows(profile)
        });
        self.column(Role::Entry).is_some()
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

    /// Gives out the status, the mode, the count and the part.
    pub fn complete_lifetimes(&mut self, layout: &Layout, import_log: &mut ImportLog) {
        if self.column(Role::FailedCount).is_none() {
            self.find_status();
            let is_count = |profile: &ColumnProfile| {
                profile.suggests(Role::Count) || profile.hints(Hint::Count) && profile.holds_counts()
            };
            self.find(Role::Count, |profile| is_count(profile) && !numbers_rows(profile));
            if let Some((column, _)) =
                self.free().find(|(_, profile)| is_count(profile) && numbers_rows(profile))
            {
                let text =
                    format!("{} numbers the rows, and is not a count of parts", quoted(layout.name(column)));
                import_log.correct(text, Remedy::Column(Role::Count));
            }
        }
        self.find(Role::Mode, |profile| {
            profile.filled > 0 && (is_mode(profile) || profile.hints(Hint::Reason))
        });
        self.find_hinted(Role::Unit, Hint::Part, |profile| {
            profile.filled > 0 && !profile.has_repeats() && !profile.holds_dates
        });
        let names_group = |profile: &ColumnProfile| {
            const FEWEST: usize = 6;
            profile.header != PART_NAME
                && profile.sample.len() >= FEWEST
                && 3 * profile.distinct() <= profile.sample.len()
        };
        if let Some(column) = self
            .column(Role::Unit)
            .filter(|&column| !self.chosen.contains(&column) && names_group(&self.profiles[column]))
        {
            self.give(column, Role::Attribute);
        }
    }

    /// Asks about the roles that mean nothing without another, or cannot go with it.
    pub fn ask_for_partners(&self, layout: &Layout, import_log: &mut ImportLog) {
        let needs = [
            (Role::Upper, Role::Lower),
            (Role::Inspected, Role::FailedCount),
            (Role::RunningCount, Role::FailedCount),
        ];
        for (role, partner) in needs {
            if let (Some(column), None) = (self.column(role), self.column(partner)) {
                let text = format!(
                    "{} is the {} column, which needs a {} column beside it",
                    quoted(layout.name(column)),
                    role.name(),
                    partner.name()
                );
                import_log.ask(Obstacle::question(text, Remedy::Column(partner)));
            }
        }
        let rivals = [
            (Role::Upper, Role::Time),
            (Role::Upper, Role::RunningAge),
            (Role::FailedCount, Role::Status),
            (Role::FailedCount, Role::Count),
            (Role::FailedCount, Role::RunningAge),
        ];
        for (role, rival) in
            rivals.into_iter().filter(|&(role, rival)| self.column(role).and(self.column(rival)).is_some())
        {
            let text = format!(
                "a table of lifetimes has either its {} column or its {} column, and not both",
                role.name(),
                rival.name()
            );
            import_log.ask(Obstacle::question(text, Remedy::Columns));
        }
    }

    /// Where its codes are unknown they will be asked for. Passing over it would count running parts as failed.
    fn find_status(&mut self) {
        const MOST_CODES: usize = 12;
        let is_flag = |profile: &ColumnProfile| profile.mostly(|cell| vocabulary::yes_or_no(cell).is_some());
        self.find(Role::Status, |profile| kind::is_status(profile) && !is_mode(profile));
        self.find(Role::Status, |profile| {
            (profile.hints(Hint::Failed) || profile.hints(Hint::Censoring))
                && profile.mostly(vocabulary::is_fate)
        });
        // An open end says by itself that a part is running.
        if self.column(Role::Upper).or(self.column(Role::RunningAge)).is_some() {
            return;
        }
        self.find(Role::Status, |profile| {
            profile.hints(Hint::Reason) && !is_mode(profile) && profile.filled > 0
        });
        let has_causes =
            self.free().any(|(_, profile)| is_mode(profile) && profile.any(censoring::says_running));
        if !has_causes {
            self.find(Role::Status, |profile| {
                is_flag(profile)
                    && profile.heading.is_none()
                    && !is_mode(profile)
                    && !profile.hints(Hint::Count)
            });
            self.find(Role::Status, |profile| {
                let tells_fate = |cell: &str| {
                    cell.len() > 1 && vocabulary::status(cell).is_some() || vocabulary::mentions_failure(cell)
                };
                !is_mode(profile) && profile.distinct() <= MOST_CODES && profile.any(tells_fate)
            });
        }
    }
}
