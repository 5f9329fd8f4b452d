//! The clean tables of inspections, with a row per look.

use super::{attribute_cells, exact};
use crate::import::{self, Role, clean_grades};
use crate::present::table::{Cell, cells};
use crate::records::calendar::iso_date;
use crate::records::{Grades, Inspections, State};

pub fn mechanism_columns(inspections: &Inspections) -> Vec<String> {
    let mechanisms = inspections.mechanisms().iter().map(String::as_str);
    let failed = needs_status(inspections).then_some("failed");
    ["part", "hours"].into_iter().chain(mechanisms).chain(failed).map(String::from).collect()
}

pub fn mechanism_rows(inspections: &Inspections) -> impl Iterator<Item = Vec<Cell>> {
    let with_failed = needs_status(inspections);
    inspections.parts().iter().flat_map(move |part| {
        part.looks().map(move |(_, hours, states)| {
            let states = states.iter().map(|state| state.map(|state| exact(state as u8)).into());
            let failed = with_failed.then(|| exact(part.failed && hours == part.hours));
            cells![&part.name, exact(hours)].into_iter().chain(states).chain(failed).collect()
        })
    })
}

/// For a failure of unknown cause, or for repeated looks at one mechanism, which would else be read as grades.
fn needs_status(inspections: &Inspections) -> bool {
    inspections.parts().iter().any(|part| {
        part.failed && !part.states.contains(&Some(State::Failed))
            || part.states.len() == 1 && !part.earlier.is_empty()
    })
}

fn has_spells(grades: &Grades) -> bool {
    grades.parts().iter().any(|part| part.follows_work)
}

pub fn grade_columns(grades: &Grades) -> Vec<String> {
    let context = grades.context();
    let time = if context.lacks_ages { clean_grades::SINCE_FIRST_LOOK } else { "age" };
    let unit = context
        .days_per_unit
        .and_then(|days| import::time_units().find(|unit| import::days_in(unit.0) == Some(days)));
    let time = unit.map_or(time.into(), |unit| format!("{time} ({})", unit.0));
    let origin = context.days_per_unit.map(|_| clean_grades::ORIGIN);
    let spell = has_spells(grades).then_some(Role::Spell.name());
    let attributes = grades.attributes().iter().map(|attribute| attribute.name.as_str());
    let others = origin.into_iter().chain(spell).chain(attributes).map(String::from);
    ["part".into(), time, clean_grades::header(context)].into_iter().chain(others).collect()
}

pub fn grade_rows(grades: &Grades) -> impl Iterator<Item = Vec<Cell>> {
    let (context, with_spells) = (grades.context(), has_spells(grades));
    let mut spell = 0_u32;
    grades.parts().iter().enumerate().flat_map(move |(position, part)| {
        spell = if part.follows_work { spell + 1 } else { 1 };
        let spell = with_spells.then_some(spell);
        part.looks.iter().map(move |look| {
            let name = &context.grades[look.grade];
            let number =
                name.parse::<f64>().ok().filter(|number| number.is_finite() && number.to_string() == *name);
            let origin = context.days_per_unit.map(|_| Cell::from(part.origin.map(moment)));
            cells![&part.name, exact(look.age), Cell { text: name.clone(), number }]
                .into_iter()
                .chain(origin)
                .chain(spell.map(exact))
                .chain(attribute_cells(grades.attributes(), position))
                .collect()
        })
    })
}

/// The date, with the time of day unless that is midnight.
fn moment(day: f64) -> String {
    const SECONDS: i64 = 86_400;
    let seconds = (day * SECONDS as f64).round() as i64;
    let date = iso_date(seconds.div_euclid(SECONDS) as f64);
    match seconds.rem_euclid(SECONDS) {
        0 => date,
        time => format!("{date} {:02}:{:02}:{:02}", time / 3600, time / 60 % 60, time % 60),
    }
}
