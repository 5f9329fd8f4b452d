//! The columns that bound a failure or a watch.

use super::columns::{holds_censoring, holds_times, numbers_rows};
use crate::import::cell::hint::Hint;
use crate::import::cell::{censoring, vocabulary};
use crate::import::import_log::{ImportLog, Obstacle, Remedy, quoted};
use crate::import::layout::assignment::RoleAssignment;
use crate::import::layout::profile::ColumnProfile;
use crate::import::layout::table::Layout;
use crate::import::options::Role;

impl RoleAssignment<'_> {
    pub(super) fn find_censoring(&mut self) -> bool {
        let is_open = |column: &usize| {
            !self.chosen.contains(column) && matches!(self.roles[*column], None | Some(Role::Event))
        };
        let found =
            (0..self.profiles.len()).filter(is_open).find(|&column| holds_censoring(&self.profiles[column]));
        found.inspect(|&column| self.place(column, Role::Status)).is_some()
    }

    /// Beside another time, "Lower" and "Upper" are rather limits, and "Left" and "Right" sides.
    pub(super) fn find_plain_bounds(&mut self, is_given: bool) -> bool {
        let is_bound = |profile: &ColumnProfile| profile.hints(Hint::Lower) || profile.hints(Hint::Upper);
        let has_other_time = self
            .free()
            .any(|(_, profile)| !is_bound(profile) && (profile.suggests(Role::Time) || profile.holds_dates));
        let lacks_ages =
            self.column(Role::InService).is_none() && self.free().any(|(_, profile)| profile.holds_dates);
        (!has_other_time && (is_given || !lacks_ages) || self.is_chosen(Role::Upper))
            && self.find_bounds(Hint::Lower, Hint::Upper)
    }

    /// Both ends of an interval, or neither.
    pub(super) fn find_bounds(&mut self, lower: Hint, upper: Hint) -> bool {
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
    pub(super) fn find_start_and_end(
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

    pub(super) fn find_last_good(&mut self) -> bool {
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

    pub(super) fn find_entry(&mut self) -> bool {
        let is_dated = self.column(Role::InService).is_some();
        let is_time = |profile: &ColumnProfile| {
            !profile.hints(Hint::Entry) && (holds_times(profile) && profile.filled > 0)
        };
        if !self.has_time()
            && !self.free().any(|(_, profile)| is_time(profile) && !profile.mostly(vocabulary::is_fate))
        {
            return false;
        }
        self.find_hinted(Role::Entry, Hint::Entry, |profile| {
            profile.filled > 0
                && holds_times(profile)
                && (is_dated || !profile.holds_dates)
                && !numbers_rows(profile)
        });
        self.column(Role::Entry).is_some()
    }
}
