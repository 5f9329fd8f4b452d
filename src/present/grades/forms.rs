//! The controls that several steps for graded parts share.

use crate::present::prelude::*;
use crate::study::grades::Today;
use crate::study::inspections::Choices;

pub fn setting(key: &str) -> Path {
    ["inspections", "grades", key].into()
}

/// Any grade but the best.
pub fn grade_control(label: &str, key: &str, grades: &[String], current: usize) -> Control {
    let option = |(index, name): (usize, &String)| {
        let label =
            if index + 1 == grades.len() { "Only on failure".into() } else { format!("{name} or worse") };
        (label, name.clone())
    };
    Control::select(label, setting(key), &grades[current], grades.iter().enumerate().skip(1).map(option))
}

pub fn practice_form(study: &Study, choices: &Choices, today: Today) -> Result<Form> {
    let usual = today.period.map_or("not inspected".into(), number);
    let label = time_unit(study).label("Today's period");
    let period = Control::number(label, ["inspections", "current_period"], choices.current_period, &usual);
    let grades = &study.grades()?.context().grades;
    let controls = [
        period.hint("If empty, the usual time between two looks in the records"),
        grade_control("Replaced today at", "rejected", grades, today.rejected),
    ];
    Ok(Form::new("Today's practice", controls))
}
