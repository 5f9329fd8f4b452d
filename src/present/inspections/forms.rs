//! The controls that say how the records came about, and which model to fit.

use super::shared::{link_name, setting};
use crate::model::markov::{Link, Markov, MechanismKind, Schedule};
use crate::present::doubts::every;
use crate::present::fit::interval_control;
use crate::present::prelude::*;
use crate::records::Inspections;
use crate::study::inspections::{Choices, ProposeSchedule};

pub const KINDS: [(&str, MechanismKind); 2] = [
    ("With tolerance (0, 1, 2, 3)", MechanismKind::Tolerance),
    ("No tolerance (0, 2, 3)", MechanismKind::NoTolerance),
];

/// Asks whether the parts were inspected.
pub fn schedule_form(study: &Study, schedule: Option<Schedule>) -> Result<Form> {
    let unit = time_unit(study);
    let answers = [("No", false), ("Yes", true)];
    let question = "Were these parts inspected periodically?";
    let mut form = Form::new(
        "Past inspections",
        [Control::select(question, setting("inspected"), &schedule.is_some(), answers)],
    );
    if let Some(schedule) = schedule {
        let period = Control::number(
            unit.label("Today's period"),
            setting("current_period"),
            Some(schedule.period()),
            "",
        );
        let tolerance = Control::number(
            unit.label("Give or take"),
            setting("schedule_tolerance"),
            Some(schedule.tolerance()),
            "",
        );
        form.controls.extend([period, tolerance.hint("How far from its due date an inspection can be")]);
    }
    Ok(form.caption(match *study.answer(&ProposeSchedule)? {
        Some(proposed) => format!("The records point to an inspection {}.", every(proposed, unit)),
        None => "The ages of the out-of-tolerance parts show no regular schedule.".into(),
    }))
}

pub fn model_form(model: &Markov, records: &Inspections, choices: &Choices) -> Form {
    let mut form = Form::new("Model", []);
    for (column, mechanism) in model.mechanisms().iter().enumerate() {
        let hint = match MechanismKind::proposed(records, column) {
            MechanismKind::Tolerance => "State 1 is in this column",
            MechanismKind::NoTolerance => "State 1 is not in this column",
        };
        let (label, path) = (format!("Kind of {}", mechanism.name), setting("kinds").join(&mechanism.name));
        form.controls.push(Control::select(label, path, &mechanism.kind, KINDS).hint(hint));
    }
    if model.mechanisms().len() > 1 {
        let option = |link| {
            (words::capitalised(&link_name(model, link)), link_edit(model, link), link == model.link())
        };
        form.controls.push(Control::choose("Link", links(model).map(option)).hint(LINK_HINT));
    }
    form.controls.push(interval_control(setting("interval"), choices.interval));
    form
}

pub const LINK_HINT: &str = "One mechanism, once out of tolerance, can make another set in faster";

/// No link, then each possible one.
pub fn links(model: &Markov) -> impl Iterator<Item = Option<Link>> {
    [None].into_iter().chain(model.possible_links().map(Some))
}

pub fn link_edit(model: &Markov, link: Option<Link>) -> Vec<Edit> {
    let names = link.map(|link| model.names_in(link));
    vec![Edit::set(setting("link"), names), Edit::set(setting("independent"), link.is_none())]
}
