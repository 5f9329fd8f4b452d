//! The sentences and labels of the Data step.

use super::{clean, forms};
use crate::import::account::{Remark, Remedy, quoted};
use crate::import::{Code, Kind, Reading, Role};
use crate::present::words::{self, TimeUnit, count, strong};
use crate::records::{Maintenance, Records};

pub const WAYS_OUT: &str = "What you can do";

pub const METHOD: [&str; 3] = [
    "The format is told from the file's content, and the role of each column from its header, in English or \
    French, and from its cells. A code such as PM02, 0 or 1 means different things at different sites, so it \
    is asked for and never guessed.",
    "A date becomes an age: the time since the unit entered service. A column has one date format and one \
    decimal mark, settled by all its cells together.",
    "No row is dropped in silence. Titles, totals, cancelled work orders and filtered rows are listed under \
    Row notes with their row numbers, as are repeated rows and events on the same day, which are kept.",
];

pub fn answer(records: &Records, reading: &Reading) -> String {
    let unit = TimeUnit(reading.time_unit());
    let oldest = |ages: &mut dyn Iterator<Item = f64>| unit.of(ages.fold(0.0, f64::max));
    match records {
        Records::Events(log) => format!(
            "A maintenance log of {}, with {} and {}, up to an age of {}.",
            strong(count(log.units().len(), "unit")),
            strong(count(log.count(Maintenance::Cm), "failure")),
            match log.count(Maintenance::Pm) {
                0 => "no preventive action".into(),
                done => count(done, "preventive action"),
            },
            unit.of(log.span())
        ),
        Records::Inspections(inspections) => format!(
            "Inspections of {} for {}, up to an age of {}. {} had failed.",
            strong(count(inspections.parts().len(), "part")),
            words::list(inspections.mechanisms()),
            oldest(&mut inspections.parts().iter().map(|part| part.hours)),
            strong(count(inspections.parts().iter().filter(|part| part.failed).count(), "part"))
        ),
        Records::Lifetimes(lifetimes) => {
            let parts = |failed| {
                lifetimes
                    .rows()
                    .iter()
                    .filter(|life| life.failed == failed)
                    .map(|life| f64::from(life.count))
                    .sum()
            };
            let (failed, running): (f64, f64) = (parts(true), parts(false));
            format!(
                "Lifetimes of parts: {} and {} still running, up to an age of {}.",
                strong(format!("{} failed", words::number(failed))),
                words::number(running),
                oldest(&mut lifetimes.rows().iter().map(|life| life.time))
            )
        }
    }
}

pub fn details(reading: &Reading) -> Vec<String> {
    let time = match (reading.account.has_dates, reading.time_unit()) {
        (true, Some(unit)) => Some(format!("Dates are turned into ages in {unit}.")),
        (_, None) => Some(format!(
            "The file does not give its unit of time: set it under {} to label the results.",
            forms::TIME
        )),
        (false, Some(_)) => None,
    };
    time.into_iter().chain(reading.notes_in_brief().iter().map(|clause| words::sentence(clause))).collect()
}

/// Which column was taken for what.
pub fn columns(reading: &Reading) -> String {
    let used = reading.layout.columns.iter().filter(|column| column.role != Role::Ignore);
    let used = used.map(|column| format!("{} as {}", quoted(&column.name), column.role.name()));
    format!("Columns: {}.", words::list(used))
}

pub fn summary(records: &Records, reading: &Reading) -> String {
    let rows = count(clean::row_count(records), "row");
    match reading.account.notes.len() + reading.account.assumptions.len() {
        0 => rows,
        notes => format!("{rows}, {}", count(notes, "note")),
    }
}

/// The remark as a sentence, then where on the page its choice is made.
pub fn pointing_to_control(remark: &Remark) -> String {
    let sentence = words::sentence(&remark.text);
    let Some(remedy) = &remark.remedy else { return sentence };
    let advice = match remedy {
        Remedy::Sheet => "Choose the sheet",
        Remedy::Encoding => "If names look wrong, choose the encoding",
        Remedy::HeaderRow => "Set the row of the header",
        Remedy::Kind => "Choose the kind of table",
        Remedy::Shape => "If that is wrong, choose the shape",
        Remedy::Column(_) | Remedy::Columns => "Choose each column's role",
        Remedy::UnitColumn => "Choose it, or say that the log is about one unit,",
        Remedy::EventColumn => "Choose it, or say that every row is a failure,",
        Remedy::Codes => "Choose what each value means",
        Remedy::SkipEmpty(_) | Remedy::FillDown(_) => "Choose how to go on",
        Remedy::Filters => "Change the rows left out",
        Remedy::ExactNames => "Keep them apart",
        Remedy::Gaps => "If times are since the previous event, say so",
        Remedy::Ages => "If they are ages, say so",
        Remedy::DateOrder | Remedy::DateStyle => "Choose how dates are written",
        Remedy::Decimal => "Choose the decimal mark",
        Remedy::Since => "Set the date when units were new",
        Remedy::Until => "Set the end of observation",
        Remedy::AddedUnits => "Add them",
        Remedy::AddedUnitsAge => "Set their age",
    };
    format!("{sentence} {advice} under “{}”.", form_of(remedy))
}

/// The title of the block that holds the remedy's control.
pub fn form_of(remedy: &Remedy) -> &'static str {
    use Remedy::*;
    match remedy {
        Sheet | Encoding | HeaderRow | Kind | Shape | Decimal | ExactNames => forms::FILE,
        Column(_) | Columns | UnitColumn | EventColumn => forms::COLUMNS,
        Codes => forms::CODES,
        Filters => forms::FILTERS,
        SkipEmpty(_) | FillDown(_) => WAYS_OUT,
        Gaps | Ages | DateOrder | DateStyle | Since | Until | AddedUnits | AddedUnitsAge => forms::TIME,
    }
}

pub fn role(role: Role, kind: Kind) -> &'static str {
    match role {
        Role::Unit if kind == Kind::Events => "Unit",
        Role::Unit => "Part",
        Role::Time => "Age or date",
        Role::TimeOfDay => "Time of day",
        Role::InService => "In-service date",
        Role::Event => "Type of event",
        Role::Status => "Failed or not",
        Role::Count => "Number of parts",
        Role::Mechanism => "State of a mechanism",
        Role::Attribute => "Attribute of the unit",
        Role::Ignore => "Not used",
    }
}

/// What a row with this code stands for.
pub fn outcome(code: Code, kind: Kind) -> &'static str {
    match (kind, code) {
        (_, Code::Skip) => "Leave out",
        (Kind::Events, Code::Cm) => "Failure (CM)",
        (Kind::Events, Code::Pm) => "Preventive (PM)",
        (Kind::Events, Code::End) => "End of observation",
        (Kind::Events, Code::Start) => "Start of observation",
        (_, Code::Cm) => "Failed",
        (Kind::Inspections, _) => "Not failed",
        (Kind::Lifetimes, _) => "Still running",
    }
}
