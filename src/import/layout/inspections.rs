//! Telling a table of looks at parts, and which of its columns hold their condition.

use std::collections::HashSet;

use super::assignment::RoleAssignment;
use super::histories::{self, Drift, Histories};
use super::profile::{ColumnProfile, SAMPLE};
use super::table::Layout;
use super::{campaigns, kind};
use crate::import::cell::heading::Topic;
use crate::import::cell::hint::{self, Hint};
use crate::import::cell::{grade, number, vocabulary};
use crate::import::clean_grades::{self, GradeHeader};
use crate::import::import_log::{ImportLog, Obstacle, Remedy, listed, quoted};
use crate::import::options::{Options, Role, States};
use crate::records::MOST_GRADES;

/// Why a column may hold grades, the weakest reason first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Sign {
    /// Its cells could be on a scale.
    Content,
    /// Its header, such as "Rating" or "Thickness", could also describe the part.
    Score,
    /// Its header or its words speak of condition, or it moves as wear does.
    Condition,
}

fn sign(profile: &ColumnProfile, drift: Drift) -> Option<Sign> {
    let is_other =
        profile.topic().is_some_and(|topic| !matches!(topic.role(), Role::Mechanism | Role::Status));
    if !profile.is_filled()
        || is_other
        || profile.holds_dates
        || profile.holds_years()
        || profile.hints(Hint::Unrelated)
    {
        return None;
    }
    let mostly = |test: fn(&str) -> bool| profile.mostly(|cell| test(cell) || grade::is_absent(cell));
    // Beside the grades there may be a slip, or a word for "not inspected".
    let is_short = profile.distinct() <= MOST_GRADES + 2;
    let is_scale = is_short || mostly(|cell| grade::measure(cell).is_some());
    let is_flag = profile.sample.iter().all(|cell| vocabulary::is_fate(cell)) && profile.distinct() <= 2;
    let has_words = mostly(grade::is_condition_word) && !profile.mostly(vocabulary::is_fate);
    let is_worded = has_words && profile.any(|cell| grade::WORD_SCALES[0](cell).is_some());
    let is_named = profile.topic() == Some(Topic::Mechanism) || profile.hints(Hint::Condition);
    if !is_scale || is_flag && (profile.suggests(Role::Status) || !profile.holds_numbers()) {
        None
    } else if is_worded || is_named && (mostly(grade::is_ordinal) || has_words || drift.changes > 0) {
        Some(Sign::Condition)
    } else if is_short && drift.is_wear() && !is_flag {
        Some(Sign::Condition)
    } else if profile.hints(Hint::Score) && (mostly(grade::is_ordinal) || has_words || drift.changes > 0) {
        Some(Sign::Score)
    } else {
        (is_named || mostly(grade::is_ordinal)).then_some(Sign::Content)
    }
}

/// The states 0 to 3, but for a slip or two, which will be listed as faulty.
fn holds_only_states(profile: &ColumnProfile) -> bool {
    const ROWS_PER_SLIP: usize = 50;
    let is_beyond = |cell: &&&str| {
        grade::measure(cell).is_some() && !number::integer(cell).is_some_and(|state| (0..=3).contains(&state))
    };
    let slips = profile.sample.iter().filter(is_beyond).count();
    let starts_at_0 = profile.holds(0) || profile.topic() == Some(Topic::Mechanism);
    let is_own_scale = !starts_at_0
        && (slips > 0
            || profile.hints(Hint::Score)
            || profile.hints(Hint::Condition) && !profile.is_called("state"));
    let is_mostly = profile.holds_states()
        || profile.sample.len() <= 2
            && profile.any(|cell| number::integer(cell).is_some_and(|state| state <= 3));
    (is_mostly || profile.sample.is_empty())
        && slips <= 1 + profile.sample.len() / ROWS_PER_SLIP
        && !is_own_scale
}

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
        let is_log = self.profile(Role::Event).is_some_and(|event| {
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
        let is_graded = is_given || options.states == Some(States::Grades) || self.shows_grades(layout);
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

    fn shows_grades(&self, layout: &Layout) -> bool {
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
            match sign(profile, drift) {
                Some(Sign::Condition) if is_seen_once => !others().any(kind::is_status) && !could_be_status,
                Some(Sign::Condition) => drift.leans() || drift.changes > 0 && !tells_of_failures(),
                Some(Sign::Score) if is_seen_once => is_of_looks && !tells_of_failures(),
                Some(Sign::Score) => drift.changes > 0 && !tells_of_failures(),
                _ => false,
            }
        })
    }

    /// Gives their roles to the columns of mechanisms, or else to the one of grades.
    pub fn find_states(&mut self, layout: &Layout, options: &Options, import_log: &mut ImportLog) {
        let histories = self.histories(layout);
        let mut graded: Vec<(Sign, usize)> = (self.free())
            .filter_map(|(column, profile)| {
                let drift = histories.drift(column);
                let sign =
                    sign(profile, drift).filter(|&sign| sign == Sign::Condition || !drift.is_constant())?;
                Some((sign, column))
            })
            .collect();
        graded.sort_by_key(|&(sign, column)| (std::cmp::Reverse(sign), column));
        let chosen: Vec<usize> = self.columns(Role::Mechanism).collect();
        let mechanisms = self.likely_mechanisms(&histories);
        let states = match options.states {
            _ if self.column(Role::Grade).is_some() => States::Grades,
            Some(states) => states,
            None if options.names_scale() => States::Grades,
            None => self.usual_states(layout, &[&chosen[..], &mechanisms].concat(), &graded),
        };
        if states == States::Mechanisms {
            mechanisms.iter().for_each(|&column| self.give(column, Role::Mechanism));
            if self.column(Role::Mechanism).is_none() {
                let text = "no column holds the states 0 to 3 of a mechanism";
                import_log.ask(Obstacle::question(text, Remedy::Column(Role::Mechanism)));
            }
            return;
        }
        let best = graded.first().map(|found| found.0);
        let rivals = graded.iter().filter(|found| Some(found.0) == best).map(|found| found.1);
        let candidates: Vec<usize> = if chosen.is_empty() { rivals.collect() } else { chosen.clone() };
        chosen.iter().for_each(|&column| self.give(column, Role::Ignore));
        self.choose_grade(layout, &candidates, import_log);
        let unused = graded.iter().filter(|found| found.0 == Sign::Condition).map(|found| found.1);
        for column in unused.chain(candidates.into_iter().filter(|_| best > Some(Sign::Content))) {
            self.roles[column].get_or_insert(Role::Ignore);
        }
        self.find_part_by_content(layout, import_log);
    }

    fn likely_mechanisms(&self, histories: &Histories) -> Vec<usize> {
        /// Among so many parts, a mechanism has left some sound.
        const ENOUGH: usize = 20;
        let all = self.free().filter(|(_, profile)| profile.is_filled() && kind::is_mechanism(profile));
        let has_sound = all.clone().any(|(_, profile)| profile.holds(0));
        let is_related = |&(column, profile): &(usize, &ColumnProfile)| {
            let drift = histories.drift(column);
            let is_never_sound = has_sound && !profile.holds(0) && profile.sample.len() >= ENOUGH;
            let describes_part = drift.is_constant() && profile.distinct() > 1;
            let is_unrelated =
                profile.hints(Hint::Unrelated) || describes_part || drift.wanders() || is_never_sound;
            profile.topic() == Some(Topic::Mechanism) || !is_unrelated && holds_only_states(profile)
        };
        all.filter(is_related).map(|found| found.0).collect()
    }

    fn usual_states(&self, layout: &Layout, mechanisms: &[usize], graded: &[(Sign, usize)]) -> States {
        let is_named = |column: &usize| {
            self.profiles[*column].topic() == Some(Topic::Mechanism) || self.chosen.contains(column)
        };
        let has_better = !mechanisms.iter().any(is_named)
            && graded
                .first()
                .is_some_and(|(sign, column)| *sign > Sign::Content && !mechanisms.contains(column));
        let are_states = !mechanisms.is_empty()
            && mechanisms.iter().all(|&column| holds_only_states(&self.profiles[column]));
        let is_seen_once = || {
            let columns = self.column(Role::Unit).zip(self.column(Role::Time));
            !columns.is_some_and(|(part, time)| histories::has_later_looks(layout, part, time))
        };
        if are_states
            && !has_better
            && (mechanisms.len() > 1 || self.column(Role::Status).is_some() || is_seen_once())
        {
            States::Mechanisms
        } else {
            States::Grades
        }
    }

    fn choose_grade(&mut self, layout: &Layout, candidates: &[usize], import_log: &mut ImportLog) {
        let remedy = Remedy::Column(Role::Grade);
        match candidates {
            _ if self.column(Role::Grade).is_some() => {}
            [] => import_log.ask(Obstacle::question("no column is recognised as the grade", remedy)),
            [only] => self.give(*only, Role::Grade),
            [first, ..] => {
                let names = listed(candidates.iter().map(|&column| layout.name(column)));
                let question = Obstacle::question(
                    format!("{names} could each be the grade, and one is studied at a time"),
                    remedy,
                );
                import_log.ask(
                    question
                        .proposing(Some(format!("grades are taken from {}", quoted(layout.name(*first))))),
                );
                self.give(*first, Role::Grade);
            }
        }
    }

    /// Without its name, each look would count as another part.
    fn find_part_by_content(&mut self, layout: &Layout, import_log: &mut ImportLog) {
        let (None, Some(time)) = (self.column(Role::Unit), self.column(Role::Time)) else { return };
        let is_once_at_each_time = |&column: &usize| {
            let rows = layout.grid.rows_from(layout.first_row()).take(SAMPLE);
            let looks: HashSet<_> = rows.clone().map(|row| (row.cell(column), row.cell(time))).collect();
            10 * looks.len() >= 9 * rows.count()
        };
        let is_described = |column: &usize| hint::rank(layout.name(*column), Hint::Unrelated).is_some();
        match self.unit_by_content().filter(is_once_at_each_time).filter(|column| !is_described(column)) {
            Some(column) => {
                let proposal =
                    format!("a part is named by {}, whose values each recur", quoted(layout.name(column)));
                let question = Obstacle::question(
                    "no column is recognised as the part's name",
                    Remedy::Column(Role::Unit),
                );
                import_log.ask(question.proposing(Some(proposal)));
                self.give(column, Role::Unit);
            }
            None => {
                import_log.assume(
                    "no column names the parts, so each row is taken as another part",
                    Remedy::Column(Role::Unit),
                );
            }
        }
    }
}
