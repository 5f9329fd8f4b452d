//! Which column holds the time of each row, and which its time of day.

use std::cmp::Reverse;

use super::assignment::RoleAssignment;
use super::profile::ColumnProfile;
use super::table::Layout;
use crate::import::cell::heading::Topic;
use crate::import::cell::hint::Hint;
use crate::import::cell::text;
use crate::import::import_log::{ImportLog, Obstacle, Remedy, listed, quoted};
use crate::import::options::Role;

impl RoleAssignment<'_> {
    /// Returns the columns of dates that were passed over. In doubt it asks, and takes the likeliest meanwhile.
    pub fn find_time(&mut self, layout: &Layout, import_log: &mut ImportLog) -> Vec<usize> {
        if self.column(Role::Upper).is_some() {
            return Vec::new();
        }
        let is_there = |name| self.profiles.iter().any(|profile| profile.is_called(name));
        let clean_tables = [&["time", "unit", "event"][..], &["hours", "part"], &["time", "status"]];
        if let Some(names) = clean_tables.into_iter().find(|names| names.iter().all(|name| is_there(name))) {
            self.find(Role::Time, |profile| profile.is_called(names[0]) && !profile.holds_times_of_day());
        }
        if self.column(Role::Time).is_some() {
            return Vec::new();
        }
        let candidates = self.time_candidates();
        let names = |columns: &[usize]| listed(columns.iter().map(|&column| layout.name(column)));
        let are_dates = candidates.iter().all(|&column| self.profiles[column].is_date());
        let standing = |column: usize| (self.profiles[column].filled, self.profiles[column].rank());
        let (time, passed_over) = match candidates[..] {
            [] => {
                let all: Vec<usize> = (0..self.profiles.len()).collect();
                let text = format!("none of the columns is recognised as the time: {}", names(&all));
                import_log.ask(Obstacle::question(text, Remedy::Column(Role::Time)));
                return Vec::new();
            }
            [only] if self.profiles[only].suggests(Role::Time) => (only, &[][..]),
            [only] => {
                import_log
                    .assume(format!("times are taken from {}", names(&[only])), Remedy::Column(Role::Time));
                (only, &[][..])
            }
            [best, next, ..]
                if are_dates
                    && self.profiles[best].suggests(Role::Time)
                    && standing(best) != standing(next) =>
            {
                (best, &candidates[1..])
            }
            [best, ..] => {
                // Hours beside a date may be a meter's or a fitter's, and the date is right either way.
                let date = candidates.iter().copied().find(|&column| self.profiles[column].holds_dates);
                let question = Obstacle::question(
                    format!("{} could each be the time", names(&candidates)),
                    Remedy::Column(Role::Time),
                );
                import_log.ask(
                    question.proposing(date.map(|date| format!("times are taken from {}", names(&[date])))),
                );
                (date.unwrap_or(best), &[][..])
            }
        };
        self.give(time, Role::Time);
        passed_over.into()
    }

    /// The best first: SAP's malfunction start, for one, is empty on preventive orders.
    fn time_candidates(&self) -> Vec<usize> {
        let has_dates = self.free().any(|(_, profile)| profile.is_date());
        let is_candidate = |profile: &ColumnProfile| match profile.topic() {
            Some(Topic::Duration) => !has_dates,
            Some(_) if has_dates && profile.holds_times_of_day() => false,
            Some(Topic::Age) if has_dates && profile.filled == 0 => false,
            Some(topic) => topic.role() == Role::Time,
            None => profile.holds_dates,
        };
        let mut found: Vec<_> = self.free().filter(|(_, profile)| is_candidate(profile)).collect();
        if found.iter().any(|(_, profile)| profile.topic().is_some_and(|topic| topic != Topic::Duration)) {
            found.retain(|(_, profile)| profile.topic() != Some(Topic::Duration));
        }
        if found.is_empty() {
            // Whole numbers beside other columns may be order numbers, so only a lone column is taken on trust.
            let mut filled = self.free().filter(|(_, profile)| profile.filled > 0);
            found.extend(
                filled.next().filter(|(_, profile)| profile.holds_numbers() && filled.next().is_none()),
            );
        }
        let merit =
            |profile: &ColumnProfile| (profile.heading.is_none(), Reverse(profile.filled), profile.rank());
        found.sort_by_key(|(_, profile)| merit(profile));
        found.into_iter().map(|found| found.0).collect()
    }

    /// Gives `role` to the column that holds the time of day of the dates that have `of`.
    pub fn find_time_of_day(&mut self, role: Role, of: Role, layout: &Layout, import_log: &mut ImportLog) {
        let Some(dates) = self.column(of).filter(|&column| self.profiles[column].is_date()) else { return };
        let is_its_time = |column: usize, profile: &ColumnProfile| {
            let words = text::words(profile.header);
            let has = |phrases| words.iter().any(|word| text::is_among(word, phrases));
            let is_of_moment =
                has("start, strt, debut, event, failure, panne, finish, fin, malfunct, malfunction")
                    || profile.hints(Hint::Start)
                    || profile.hints(Hint::End)
                    || has("end, inicio, fim, beginn, ende, inizio, fine");
            // Not "Repair time", which is a duration.
            let follows =
                column == dates + 1 && has("time, t, heure, hora, ora, zeit, uhrzeit") && is_of_moment;
            let is_plain = of == Role::Time
                && profile.is_called("time, heure, hour, time of day, hora, ora, uhrzeit, zeit");
            (follows || is_plain) && profile.holds_times_of_day()
        };
        let found =
            self.free().filter(|&(column, profile)| is_its_time(column, profile)).map(|found| found.0);
        let nearest = found.min_by_key(|&column| column.abs_diff(dates + 1));
        if let (Some(column), None) = (nearest, self.column(role)) {
            self.give(column, role);
            let text = format!(
                "{} gives the time of day of {}",
                quoted(layout.name(column)),
                quoted(layout.name(dates))
            );
            import_log.assume(text, Remedy::Column(role));
        }
    }
}
