//! The sentences and labels of the Data step.

use super::clean;
use crate::import::import_log::{Extent, Weight, quoted};
use crate::import::{Code, Reading, Role, TableKind};
use crate::present::prelude::*;
use crate::present::words::count;
use crate::records::{Lifetimes, Maintenance, Observation, Records};

pub const METHOD: [&str; 4] = [
    "The format is told from the file's content, and the role of each column from its header and its cells. A code \
    such as PM02, 0 or 1 means different things at different sites, so it is asked for and never guessed.",
    "An export covers a period, not a life. Every unit of a dated log is watched from its first day to its last, \
    unless a silence that chance cannot explain shows that the unit joined or left. Ages come from in-service dates.",
    "Stoppages of one unit that overlap are one incident, with their downtime counted once and their costs added \
    up. A unit that is down is not at risk.",
    "No row is dropped in silence. Titles, totals, cancelled work orders, merged and filtered rows are listed under \
    Row notes with their row numbers, as are repeated rows and events on the same day, which are kept.",
];

/// What the files seem to be, and how much is still needed.
pub fn answer(reading: &Reading) -> String {
    let questions = &reading.import_log.questions;
    let needed = match questions.len() {
        1 => "One thing is needed from you.".into(),
        count => format!("{count} things are needed from you."),
    };
    match (reading.records(), reading.import_log.extent) {
        (Ok(records), _) => described(records, reading),
        (_, Some(Extent { rows, units, days }))
            if rows > 0 && reading.layout().column(Role::Unit).is_some() =>
        {
            let is_dated = questions
                .iter()
                .all(|question| question.remark.remedy != Some(crate::import::import_log::Remedy::DateOrder));
            let when = days
                .filter(|_| is_dated)
                .map(|(first, last)| format!(", from {}", words::between(first, last, words::date)));
            format!(
                "This looks like a log of {} on {}{}. {needed}",
                strong(count(rows, "row")),
                strong(count(units, "unit")),
                when.unwrap_or_default()
            )
        }
        _ => {
            let layout = reading.layout();
            format!(
                "This is a table of {}. {needed}",
                strong(count(layout.grid.len() - layout.first_row(), "row"))
            )
        }
    }
}

/// What confirming gives.
pub fn yields(reading: &Reading) -> String {
    match reading.records() {
        Ok(Records::Events(log)) => {
            format!(
                "gives {} and {} PM",
                count(log.count(Maintenance::Cm), "failure"),
                words::number(log.count(Maintenance::Pm) as f64)
            )
        }
        Ok(_) => String::new(),
        Err(_) if reading.import_log.questions.iter().all(|question| question.proposal.is_some()) => {
            "takes what is proposed".into()
        }
        Err(_) => "once every question is answered".into(),
    }
}

pub fn lacks_ages(reading: &Reading) -> bool {
    reading.import_log.questions.is_empty()
        && matches!(reading.records(), Ok(Records::Events(log)) if !log.knows_ages())
}

fn described(records: &Records, reading: &Reading) -> String {
    let unit = TimeUnit(reading.time_unit());
    let oldest = |ages: &mut dyn Iterator<Item = f64>| unit.of(ages.fold(0.0, f64::max));
    match records {
        Records::Events(log) => format!(
            "A maintenance log of {}, with {}{} and {}, {}.",
            strong(count(log.units().len(), "unit")),
            strong(count(log.count(Maintenance::Cm), "failure")),
            log.context().narrowed_to.as_ref().map_or(String::new(), |name| format!(" of “{name}”")),
            match log.count(Maintenance::Pm) {
                0 => "no preventive action".into(),
                done => count(done, "preventive action"),
            },
            match log.window() {
                Some(window) =>
                    format!("from {}", words::between(window.first_day, window.last_day, words::date)),
                None => format!("up to an age of {}", unit.of(log.span())),
            }
        ),
        Records::Totals(totals) => format!(
            "The totals of {}: {} in {} of running. With no dates, they can give an MTBF but no trend.",
            strong(count(totals.units.len(), "unit")),
            strong(count(
                totals.units.iter().map(|unit| unit.failures as usize).fold(0, usize::saturating_add),
                "failure"
            )),
            unit.of(totals.units.iter().map(|unit| unit.running_time).sum())
        ),
        Records::Inspections(inspections) => format!(
            "{} {} for {}, up to an age of {}. {} had failed.",
            match clean::row_count(records) {
                looks if looks > inspections.parts().len() => format!("{} at", count(looks, "look")),
                _ => "Inspections of".into(),
            },
            strong(count(inspections.parts().len(), "part")),
            words::list(inspections.mechanisms()),
            oldest(&mut inspections.parts().iter().map(|part| part.hours)),
            strong(count(inspections.parts().iter().filter(|part| part.failed).count(), "part"))
        ),
        Records::Grades(grades) => format!(
            "{} at {}, graded by “{}” from “{}” to “{}”, {} {}. {} had reached that last grade, which is failure.",
            count(grades.look_count(), "look"),
            strong(count(grades.part_count(), "part")),
            grades.context().column,
            grades.context().grades[0],
            grades.context().grades[grades.context().failed()],
            if grades.context().lacks_ages { "followed for up to" } else { "up to an age of" },
            oldest(&mut grades.parts().iter().map(|part| part.last_look().age)),
            strong(count(grades.failure_count(), "part"))
        ),
        Records::Lifetimes(lifetimes) => lives(lifetimes, reading),
    }
}

fn lives(lifetimes: &Lifetimes, reading: &Reading) -> String {
    let rows = lifetimes.observations();
    let parts = |test: fn(&Observation) -> bool| {
        rows.iter().filter(|row| test(row)).map(|row| f64::from(row.count)).sum::<f64>()
    };
    let remark = |count: f64, text: &str| {
        if count > 0.0 { format!(" {} {text}", words::number(count)) } else { String::new() }
    };
    format!(
        "{}Lifetimes of parts: {} and {} still running, up to an age of {}.{}{}",
        if reading.has(Weight::Foremost) { "Every row is taken as a failure. " } else { "" },
        strong(format!("{} failed", words::number(parts(Observation::has_failed)))),
        words::number(parts(|row| !row.has_failed())),
        TimeUnit(reading.time_unit()).of(rows.iter().map(Observation::age).fold(0.0, f64::max)),
        remark(parts(Observation::is_interval), "failed at an age known only to lie in an interval."),
        remark(parts(|row| row.entry > 0.0), "came under watch when no longer new."),
    )
}

/// Which column was taken for what.
pub fn columns(reading: &Reading) -> String {
    let mut clauses: Vec<String> = Vec::new();
    for &role in reading.layouts.iter().flat_map(|layout| layout.roles()) {
        let headers =
            reading.layouts.iter().flat_map(|layout| &layout.columns).filter(|column| column.role == role);
        let mut headers: Vec<String> = headers.map(|column| quoted(&column.name)).collect();
        headers.dedup();
        let clause = format!("{}: {}", role_in_brief(role, reading), words::list(&headers));
        let is_stated = !headers.is_empty() && (role.is_single() || role == Role::Mechanism);
        clauses.extend((is_stated && !clauses.contains(&clause)).then_some(clause));
    }
    if clauses.is_empty() { "No column has a role yet.".into() } else { words::sentence(&clauses.join("; ")) }
}

pub fn role_in_brief(role: Role, reading: &Reading) -> &'static str {
    match role {
        Role::Time if reading.import_log.has_dates => "date",
        Role::Unit if matches!(reading.layout().kind, TableKind::Inspections | TableKind::Lifetimes) => {
            "part"
        }
        Role::RunningAge => "still running at",
        Role::FailedCount => "number failed",
        Role::RunningCount => "number running",
        Role::InService => "in service",
        Role::OutOfService => "out of service",
        Role::TimeOfDay | Role::EndTimeOfDay => "time of day",
        role => role.name(),
    }
}

pub fn summary(reading: &Reading) -> String {
    let Ok(records) = reading.records() else {
        return if reading.needs_choice() { "needs a choice" } else { "needs a fix" }.into();
    };
    let rows = count(clean::row_count(records), "row");
    match reading.import_log.assumptions.len() {
        0 => rows,
        assumptions => format!("{rows}, {}", count(assumptions, "assumption")),
    }
}

pub fn role(role: Role, kind: TableKind) -> &'static str {
    match role {
        Role::Unit if matches!(kind, TableKind::Events | TableKind::Totals) => "Unit",
        Role::Time if kind == TableKind::Totals => "Running time",
        Role::Count if kind == TableKind::Events => "Number of events",
        Role::Count if kind == TableKind::Totals => "Number of failures",
        Role::Unit => "Part",
        Role::Time => "Age or date",
        Role::TimeOfDay => "Time of day",
        Role::InService => "In-service date",
        Role::OutOfService => "Out-of-service date",
        Role::End => "End of the stoppage",
        Role::EndTimeOfDay => "Time of day of the end",
        Role::Downtime => "Downtime",
        Role::Cost => "Cost",
        Role::Component => "Component or failure mode",
        Role::Event => "Type of event",
        Role::Status => "Failed or not",
        Role::Count => "Number of parts",
        Role::Mechanism => "State of a mechanism",
        Role::Grade => "Grade, score or measurement",
        Role::Spell => "Spell between repairs",
        Role::Entry => "First watched at",
        Role::Lower => "Last seen sound at",
        Role::Upper => "Found failed by",
        Role::RunningAge => "Still running at",
        Role::Mode => "Failure mode",
        Role::Inspected => "Number inspected",
        Role::FailedCount => "Number failed",
        Role::RunningCount => "Number still running",
        Role::Attribute => "Attribute of the unit",
        Role::Ignore => "Not used",
    }
}

/// What a row with this code stands for.
pub fn outcome(code: Code, kind: TableKind) -> &'static str {
    match (kind, code) {
        (_, Code::Skip) => "Leave out",
        (TableKind::Events, Code::Cm) => "Failure (CM)",
        (TableKind::Events, Code::Pm) => "Preventive (PM)",
        (TableKind::Events, Code::End) => "End of observation",
        (TableKind::Events, Code::Start) => "Start of observation",
        (_, Code::Cm) => "Failed",
        (TableKind::Inspections, _) => "Not failed",
        (TableKind::Lifetimes, _) => "Still running",
        (TableKind::Totals, _) => "Running",
    }
}
