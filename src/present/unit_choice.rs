//! The choice of the one unit that a chart follows.

use super::prelude::*;
use crate::records::{EventLog, Maintenance};

/// With more units than this, a name is typed and not picked from a list.
const MOST_LISTED: usize = 500;

/// Of the unit with this name, or else of the one with the most events.
pub fn position(log: &EventLog, name: Option<&str>) -> usize {
    let busiest =
        || (0..log.units().len()).rev().max_by_key(|&index| log.units()[index].events().len()).unwrap_or(0);
    name.and_then(|name| log.position(name).ok()).unwrap_or_else(busiest)
}

/// Opens the unit's own view.
pub fn link(name: &str) -> Option<Action> {
    Some(Action::Go(Step::Unit, vec![Edit::set(["events", "unit"], name)]))
}

/// `step` is the key of the settings that hold the `unit`. A log of one unit has no form.
pub fn form(log: &EventLog, step: &str, current: &str) -> Option<Form> {
    let control = if log.units().len() > MOST_LISTED {
        Control::text("Unit", [step, "unit"], Some(current), "a unit's name")
    } else {
        let choices = log.units().iter().map(|unit| {
            let failures = words::count(unit.times(Maintenance::Cm).count(), "failure");
            (format!("{} ({failures})", unit.name()), unit.name())
        });
        Control::select("Unit", [step, "unit"], &current, choices)
    };
    (log.units().len() > 1).then(|| Form::new("Follow another unit", [control]))
}
