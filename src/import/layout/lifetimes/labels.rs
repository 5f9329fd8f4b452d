//! The roles that remain once the ages of a table of lifetimes are found.

use super::columns::{is_mode, numbers_rows};
use crate::import::PART_NAME;
use crate::import::cell::censoring::{self};
use crate::import::cell::heading::{self};
use crate::import::cell::hint::Hint;
use crate::import::cell::{text, vocabulary};
use crate::import::import_log::{ImportLog, Obstacle, Remedy, quoted};
use crate::import::layout::assignment::RoleAssignment;
use crate::import::layout::histories::rough_moment;
use crate::import::layout::kind;
use crate::import::layout::profile::{ColumnProfile, SAMPLE};
use crate::import::layout::table::Layout;
use crate::import::options::Role;

impl RoleAssignment<'_> {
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
        self.find_names();
        self.ask_about_weights(layout, import_log);
        self.point_out_earlier_ages(layout, import_log);
        let names_group = |profile: &ColumnProfile| {
            const FEWEST: usize = 6;
            let is_sort = profile.hints(Hint::Component) && 2 * profile.distinct() <= profile.sample.len();
            profile.header != PART_NAME
                && (is_sort
                    || profile.sample.len() >= FEWEST && 3 * profile.distinct() <= profile.sample.len())
        };
        if let Some(column) = self
            .column(Role::Unit)
            .filter(|&column| !self.chosen.contains(&column) && names_group(&self.profiles[column]))
        {
            self.give(column, Role::Attribute);
        }
    }

    /// Meeker and Escobar's tables count parts under "Weight".
    fn ask_about_weights(&mut self, layout: &Layout, import_log: &mut ImportLog) {
        let is_weight = |profile: &ColumnProfile| {
            text::is_among(profile.header, "weight, weights, wt, wts, case weight")
                && profile.holds_counts()
                && profile.holds(1)
        };
        let has_counts = self.column(Role::Count).or(self.column(Role::FailedCount)).is_some();
        let Some((column, _)) = self.free().find(|(_, profile)| is_weight(profile) && !has_counts) else {
            return;
        };
        let text = format!("{} could be a number of parts, or describe one", quoted(layout.name(column)));
        import_log.ask(
            Obstacle::question(text, Remedy::Columns)
                .proposing(Some("it is the number of parts that a row stands for")),
        );
        self.give(column, Role::Count);
    }

    /// An age of unknown meaning that never exceeds the row's own may be one that changes every figure.
    fn point_out_earlier_ages(&mut self, layout: &Layout, import_log: &mut ImportLog) {
        let Some(time) = self.column(Role::Time) else { return };
        let is_age = |profile: &ColumnProfile| {
            let has_word = text::words(profile.header)
                .iter()
                .any(|word| text::is_among(word, "age, time, temps, alter, zeit, edad, tiempo"));
            (has_word || heading::time_unit(profile.header).is_some())
                && profile.holds_numbers()
                && !profile.hints(Hint::Outcome)
        };
        let is_earlier = |column: usize| {
            let mut rows = layout.grid.rows_from(layout.first_row()).take(SAMPLE);
            rows.all(|row| {
                rough_moment(row.cell(column))
                    .zip(rough_moment(row.cell(time)))
                    .is_none_or(|(own, last)| own <= last)
            })
        };
        let found = self.free().find(|&(column, profile)| {
            is_age(profile) && !self.profiles[time].holds_dates && is_earlier(column)
        });
        if let Some((column, _)) = found {
            let text = format!(
                "{} is not used, but never exceeds {}: if it is the age at which a part was first watched (entry) or last seen sound (lower), the figures are wrong without it",
                quoted(layout.name(column)),
                quoted(layout.name(time))
            );
            import_log.correct(text, Remedy::Columns);
            self.give(column, Role::Ignore);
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
        let has_open_dates = self
            .profile(Role::Time)
            .zip(self.profile(Role::InService))
            .is_some_and(|(time, installed)| time.filled < installed.filled);
        if !has_causes && !has_open_dates && self.column(Role::Mode).is_none() {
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
