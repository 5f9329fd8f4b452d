//! Which columns of a table of inspections hold mechanisms, or which one holds grades.

use super::columns::{Sign, holds_only_states, sign};
use std::collections::HashSet;

use crate::import::cell::heading::Topic;
use crate::import::cell::hint::{self, Hint};
use crate::import::import_log::{ImportLog, Obstacle, Remedy, listed, quoted};
use crate::import::layout::assignment::RoleAssignment;
use crate::import::layout::histories::{self, Histories};
use crate::import::layout::kind;
use crate::import::layout::profile::{ColumnProfile, SAMPLE};
use crate::import::layout::table::Layout;
use crate::import::options::{Options, Role, States};

impl RoleAssignment<'_> {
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
        self.find_names();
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
