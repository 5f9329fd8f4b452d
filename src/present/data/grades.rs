//! The controls that say how inspections are read: the scale, and what an improvement is.

use super::controls::{Controls, path, toggle};
use crate::import::{Improvement, Role, States, TableKind, Worse, join_list};
use crate::present::prelude::*;

const IMPROVEMENTS: [(&str, Option<Improvement>); 4] = [
    ("Choose…", None),
    ("Repaired: the part keeps its age", Some(Improvement::Repair)),
    ("Replaced: its age starts again", Some(Improvement::Replacement)),
    ("Misread: leave out the fewest looks", Some(Improvement::Misreading)),
];

/// The choices that mean nothing for another column, or for mechanisms.
pub const OF_SCALE: [&str; 4] = ["grades", "cuts", "worse", "failed_grade"];

impl Controls<'_> {
    pub fn is_inspections(&self) -> bool {
        self.reading.layout().kind == TableKind::Inspections
    }

    pub fn has_grades(&self) -> bool {
        self.reading.layout().column(Role::Grade).is_some()
    }

    pub fn states(&self) -> Control {
        let choice = |label: &'static str, states: States| {
            let graded = self.options.columns.iter().filter(|entry| *entry.1 == Role::Grade);
            let columns = graded.map(|(name, _)| Edit::reset(path("columns").join(name)));
            let own = OF_SCALE
                .into_iter()
                .chain(["exact_failures", "from_new"])
                .map(|option| Edit::reset(path(option)));
            let edits = columns.chain(own).chain([Edit::set(path("states"), states)]).collect();
            (label, edits, self.has_grades() == (states == States::Grades))
        };
        let choices = [
            choice("Grades on my own scale", States::Grades),
            choice("Mechanisms: 0 sound, 1 within tolerance, 2 out of it, 3 failed", States::Mechanisms),
        ];
        Control::choose("The states are", choices)
    }

    pub fn scale(&self) -> Vec<Control> {
        let scale = self.reading.import_log.scale.as_ref();
        let is_cut = scale.is_some_and(|scale| !scale.cuts.is_empty());
        let found = scale.map_or("good, fair, poor".into(), |scale| join_list(&scale.grades));
        let list =
            Control::text("Grades, best first", path("grades"), self.options.grades.as_deref(), &found)
                .hint("Up to ten, with commas between. Include any that no part has reached yet.");
        let own = if is_cut && self.options.grades.is_none() { self.cuts() } else { list };
        [own].into_iter().chain(self.direction()).collect()
    }

    pub fn cuts(&self) -> Control {
        let cuts = self.reading.import_log.scale.iter().flat_map(|scale| &scale.cuts);
        let found: Vec<String> = cuts.map(f64::to_string).collect();
        Control::text("Cuts between grades", path("cuts"), self.options.cuts.as_deref(), &join_list(&found))
            .hint("Up to nine numbers, with commas between. The last one reached is the limit of failure.")
    }

    pub fn direction(&self) -> Option<Control> {
        let scale = self.reading.import_log.scale.as_ref()?;
        let fresh = Edit::reset(path("failed_grade"));
        let Some(current) = scale.worse else {
            let reversed: Vec<&String> = scale.grades.iter().rev().collect();
            let edits =
                vec![fresh, Edit::reset(path("worse")), Edit::set(path("grades"), join_list(&reversed))];
            return Some(Control::button("Reverse the order", Action::Edit(edits)));
        };
        let choices =
            [("Higher, or later in the alphabet", Worse::Higher), ("Lower, or earlier", Worse::Lower)];
        let choices = choices.map(|(label, worse)| {
            (label, vec![fresh.clone(), Edit::set(path("worse"), worse)], worse == current)
        });
        Some(Control::choose("Worse is", choices))
    }

    pub fn failed_grade(&self) -> Control {
        let (label, chosen) = ("Failure is", self.options.failed_grade.as_deref());
        match &self.reading.import_log.scale {
            Some(scale) if scale.cuts.is_empty() => {
                let grades = scale.grades.iter().skip(1).map(|name| (name.as_str(), Some(name.as_str())));
                let stale = chosen.filter(|chosen| scale.grades.iter().skip(1).all(|name| name != chosen));
                let choices = [("The worst grade", None)]
                    .into_iter()
                    .chain(grades)
                    .chain(stale.map(|name| (name, Some(name))));
                Control::select(label, path("failed_grade"), &chosen, choices)
                    .hint("Worse grades count as failure too.")
            }
            scale => {
                let last =
                    scale.iter().flat_map(|scale| scale.cuts.last()).map(f64::to_string).collect::<String>();
                Control::text(label, path("failed_grade"), chosen, &last)
                    .hint("The value at which a part has failed.")
            }
        }
    }

    pub fn improved(&self) -> Control {
        Control::select("A part that improves was", path("improved"), &self.options.improved, IMPROVEMENTS)
    }

    pub fn exact_failures(&self) -> Control {
        toggle("Failures are recorded when they happen", "exact_failures", self.options.exact_failures)
    }

    pub fn counted_from_new(&self) -> Control {
        toggle("Every part was in the best grade at age 0", "from_new", self.options.from_new)
    }
}
