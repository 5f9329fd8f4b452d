//! Telling a table of graded looks, and finding its parts and its times.

mod columns;
mod states;

use columns::{Sign, sign};

use crate::import::cell::heading::Topic;
use crate::import::cell::hint::Hint;
use crate::import::cell::{number, vocabulary};
use crate::import::clean_grades::{self, GradeHeader};
use crate::import::layout::assignment::RoleAssignment;
use crate::import::layout::histories::{Drift, Histories};
use crate::import::layout::profile::ColumnProfile;
use crate::import::layout::table::Layout;
use crate::import::layout::{campaigns, kind};
use crate::import::options::{Code, Options, Role, States};

impl RoleAssignment<'_> {
    /// Whether the table is one of grades, in which case its part and its time are given their roles.
    /// `is_given` if it is known to hold inspections.
    pub fn find_graded_looks(&mut self, layout: &Layout, is_given: bool, options: &Options) -> bool {
        if self.find_clean_grades() {
            return true;
        }
        if is_given && layout.is_unfolded {
            self.place(campaigns::TIME_COLUMN, Role::Time);
            self.place(campaigns::PART_COLUMN, Role::Unit);
        }
        let is_given = is_given || self.is_chosen(Role::Grade) || options.names_scale();
        let is_log = options.codes.get("") == Some(&Code::Cm)
            || self.profile(Role::Event).is_some_and(|event| {
                event.topic() == Some(Topic::Event) || event.holds_events() || event.holds_order_types()
            });
        if !is_given
            && (is_log || self.is_chosen(Role::Event) || options.single_unit || options.gaps == Some(true))
        {
            return false;
        }
        let before = self.roles.clone();
        self.find_part();
        self.find_built();
        self.find_time_of_looks();
        let is_graded =
            is_given || options.states == Some(States::Grades) || self.shows_grades(layout, options);
        if !is_graded {
            self.roles = before;
        }
        is_graded
    }

    fn find_clean_grades(&mut self) -> bool {
        let [part, time, grades, ..] = self.profiles else { return false };
        if !part.is_called("part") || GradeHeader::parse(grades.header).is_none() || time.filled == 0 {
            return false;
        }
        for (column, profile) in
            self.profiles.iter().enumerate().filter(|found| !self.chosen.contains(&found.0))
        {
            self.roles[column] = Some(match (column, profile.header) {
                (0, _) => Role::Unit,
                (1, _) => Role::Time,
                (2, _) => Role::Grade,
                (_, clean_grades::ORIGIN) => Role::InService,
                (_, header) if header == Role::Spell.name() => Role::Spell,
                _ => Role::Attribute,
            });
        }
        true
    }

    pub fn find_part(&mut self) {
        self.find_hinted(Role::Unit, Hint::Part, |profile| {
            !profile.holds_dates
                && profile.mostly(|cell| number::parse(cell).is_none() || number::integer(cell).is_some())
        });
    }

    /// A first column of text that differs on every row names the parts, whatever its header.
    pub fn find_names(&mut self) {
        const FEWEST: usize = 8;
        let is_names = |profile: &ColumnProfile| {
            profile.sample.len() >= FEWEST
                && !profile.has_repeats()
                && !profile.holds_numbers()
                && !profile.holds_dates
        };
        if self.column(Role::Unit).is_none()
            && self.free().next().is_some_and(|(column, profile)| column == 0 && is_names(profile))
        {
            self.give(0, Role::Unit);
        }
    }

    pub fn find_built(&mut self) {
        self.find_hinted(Role::InService, Hint::Built, |profile| {
            profile.holds_dates || profile.holds_years()
        });
    }

    /// Dates give ages only with an in-service date, so without one a column of ages comes first.
    fn find_time_of_looks(&mut self) {
        let is_calendar = |profile: &ColumnProfile| profile.holds_dates || profile.holds_periods();
        let is_age = |profile: &ColumnProfile| {
            profile.topic() == Some(Topic::Age) && profile.filled > 0 && !is_calendar(profile)
        };
        self.find(Role::Time, |profile| profile.is_called("hours") && profile.holds_numbers());
        if self.column(Role::InService).is_none() {
            self.find(Role::Time, |profile| is_age(profile) && !profile.holds_times_of_day());
        }
        let is_of_look = |profile: &ColumnProfile| !profile.hints(Hint::OtherDate) && is_calendar(profile);
        self.find_hinted(Role::Time, Hint::LookTime, is_of_look);
        self.find(Role::Time, |profile| profile.suggests(Role::Time) && is_calendar(profile));
        self.find(Role::Time, is_age);
        self.find_hinted(Role::Time, Hint::LookTime, |profile| {
            !profile.hints(Hint::OtherDate) && profile.holds_numbers()
        });
    }

    fn histories<'a>(&self, layout: &'a Layout) -> Histories<'a> {
        Histories::sample(layout, self.column(Role::Unit), self.column(Role::Time))
    }

    fn shows_grades(&self, layout: &Layout, options: &Options) -> bool {
        let time = self.profile(Role::Time);
        let tells_lives =
            time.is_some_and(|time| vocabulary::mentions_failure(time.header) || time.hints(Hint::Life));
        if tells_lives || self.free().all(|(_, profile)| sign(profile, Drift::default()).is_none()) {
            return false;
        }
        let histories = self.histories(layout);
        let is_of_looks = time.is_some_and(|time| {
            time.holds_dates || time.holds_periods() || time.hints(Hint::LookTime) || time.hints(Hint::Age)
        }) || self.profile(Role::Unit).is_some_and(|unit| unit.is_called("part, piece"));
        self.free().any(|(column, profile)| {
            let others = || self.free().filter(move |other| other.0 != column).map(|other| other.1);
            let tells_of_failures =
                || others().any(|other| kind::is_status(other) || vocabulary::mentions_failure(other.header));
            let drift = histories.drift(column);
            let is_seen_once = drift.stays + drift.changes == 0;
            let could_be_status = profile.distinct() <= 2
                && (profile.suggests(Role::Status)
                    || profile.sample.iter().all(|cell| vocabulary::is_fate(cell))
                    || profile.any(|cell| cell.len() > 1 && vocabulary::status(cell).is_some()));
            let has_codes = !options.codes.is_empty() || options.code_patterns.is_some();
            match sign(profile, drift).filter(|_| !(has_codes && profile.suggests(Role::Status))) {
                Some(Sign::Condition) if is_seen_once => !others().any(kind::is_status) && !could_be_status,
                Some(Sign::Condition) => drift.leans() || drift.changes > 0 && !tells_of_failures(),
                Some(Sign::Score) if is_seen_once => is_of_looks && !tells_of_failures(),
                Some(Sign::Score) => drift.leans() && !tells_of_failures(),
                Some(Sign::Content) => {
                    time.is_some_and(|time| time.hints(Hint::Found)) && drift.leans() && !tells_of_failures()
                }
                None => false,
            }
        })
    }
}
