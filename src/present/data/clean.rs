//! Records as the clean table that reads back to them.

use crate::present::table::{Cell, Table, cells};
use crate::records::{AttributeValues, EventLog, Inspections, Lifetimes, Maintenance, Records, State, Unit};

pub(super) const TITLE: &str = "Cleaned table";

/// With the clean column names, and numbers in full.
pub fn clean_table(records: &Records) -> Table {
    first_rows(records, usize::MAX)
}

pub(super) fn first_rows(records: &Records, most: usize) -> Table {
    let mut table = Table::new(TITLE, columns(records));
    for cells in rows(records).take(most) {
        table.push(cells);
    }
    table
}

pub(super) fn row_count(records: &Records) -> usize {
    match records {
        Records::Events(log) => log.units().iter().map(|unit| history(unit).count()).sum(),
        Records::Inspections(inspections) => inspections.parts().len(),
        Records::Lifetimes(lifetimes) => lifetimes.rows().len(),
    }
}

fn columns(records: &Records) -> Vec<&str> {
    match records {
        Records::Events(log) => {
            let attributes = log.attributes().iter().map(|attribute| attribute.name.as_str());
            ["unit", "time", "event"].into_iter().chain(attributes).collect()
        }
        Records::Inspections(inspections) => {
            let mechanisms = inspections.mechanisms().iter().map(String::as_str);
            let failed = has_unknown_cause(inspections).then_some("failed");
            ["part", "hours"].into_iter().chain(mechanisms).chain(failed).collect()
        }
        Records::Lifetimes(lifetimes) => {
            ["time", "status"].into_iter().chain(is_grouped(lifetimes).then_some("count")).collect()
        }
    }
}

/// Made one at a time, so that the first few of a million cost nothing.
fn rows(records: &Records) -> Box<dyn Iterator<Item = Vec<Cell>> + '_> {
    match records {
        Records::Events(log) => Box::new(event_rows(log)),
        Records::Inspections(inspections) => Box::new(inspection_rows(inspections)),
        Records::Lifetimes(lifetimes) => Box::new(lifetime_rows(lifetimes)),
    }
}

fn event_rows(log: &EventLog) -> impl Iterator<Item = Vec<Cell>> {
    log.units().iter().enumerate().flat_map(move |(position, unit)| {
        history(unit).map(move |(time, event)| {
            let attributes = log.attributes().iter().map(|attribute| match &attribute.values {
                AttributeValues::Numbers(values) => values[position].map(exact).into(),
                AttributeValues::Text(values) => values[position].as_ref().into(),
            });
            cells![unit.name(), exact(time), event].into_iter().chain(attributes).collect()
        })
    })
}

/// A unit with nothing else to show has a START row, or it would be lost.
fn history(unit: &Unit) -> impl Iterator<Item = (f64, &'static str)> {
    let is_bare = unit.events().is_empty() && unit.recorded_end().is_none();
    let start = (unit.start() > 0.0 || is_bare).then_some((unit.start(), "START"));
    let events = unit.events().iter().map(|event| match event.kind {
        Maintenance::Cm => (event.time, "CM"),
        Maintenance::Pm => (event.time, "PM"),
    });
    let end = unit.recorded_end().map(|end| (end, "END"));
    start.into_iter().chain(events).chain(end)
}

fn inspection_rows(inspections: &Inspections) -> impl Iterator<Item = Vec<Cell>> {
    let with_failed = has_unknown_cause(inspections);
    inspections.parts().iter().map(move |part| {
        let states = part.states.iter().map(|state| state.map(|state| exact(state as u8)).into());
        let failed = with_failed.then(|| exact(part.failed));
        cells![&part.name, exact(part.hours)].into_iter().chain(states).chain(failed).collect()
    })
}

fn lifetime_rows(lifetimes: &Lifetimes) -> impl Iterator<Item = Vec<Cell>> {
    let with_count = is_grouped(lifetimes);
    lifetimes.rows().iter().map(move |life| {
        let count = with_count.then(|| exact(life.count));
        [exact(life.time), exact(life.failed)].into_iter().chain(count).collect()
    })
}

fn has_unknown_cause(inspections: &Inspections) -> bool {
    inspections.parts().iter().any(|part| part.failed && !part.states.contains(&Some(State::Failed)))
}

fn is_grouped(lifetimes: &Lifetimes) -> bool {
    lifetimes.rows().iter().any(|life| life.count != 1)
}

fn exact(number: impl Into<f64>) -> Cell {
    Cell::shown(number.into(), |number| number.to_string())
}
