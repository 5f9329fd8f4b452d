//! Records as the clean table that reads back to them.

mod inspections;
mod lifetimes;

use crate::import::{CLOCK_STOPPED, Role};
use crate::present::table::{Cell, Table, cells};
use crate::records::{
    Attribute, AttributeValues, Detail, DowntimeClock, EventLog, Maintenance, Records, Totals, Unit,
};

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
        Records::Inspections(inspections) => {
            inspections.parts().iter().map(|part| part.earlier.len() + 1).sum()
        }
        Records::Grades(grades) => grades.look_count(),
        Records::Lifetimes(lifetimes) => lifetimes.observations().len(),
        Records::Totals(totals) => totals.units.len(),
    }
}

fn columns(records: &Records) -> Vec<String> {
    match records {
        Records::Events(log) => {
            let details =
                detail_columns(log).into_iter().map(|role| detail_header(role, log.context().downtime_clock));
            let mut names: Vec<String> =
                ["unit", "time", "event"].map(String::from).into_iter().chain(details).collect();
            for attribute in log.attributes() {
                let is_taken = names.iter().any(|name| name.eq_ignore_ascii_case(&attribute.name));
                names.push(if is_taken {
                    format!("{} attribute", attribute.name)
                } else {
                    attribute.name.clone()
                });
            }
            names
        }
        Records::Inspections(inspections) => inspections::mechanism_columns(inspections),
        Records::Grades(grades) => inspections::grade_columns(grades),
        Records::Lifetimes(lifetimes) => lifetimes::columns(lifetimes),
        Records::Totals(totals) => {
            let details = total_columns(totals).map(|role| detail_header(role, totals.downtime_clock));
            ["unit", "time", "number of failures"].map(String::from).into_iter().chain(details).collect()
        }
    }
}

/// Made one at a time, so that the first few of a million cost nothing.
fn rows(records: &Records) -> Box<dyn Iterator<Item = Vec<Cell>> + '_> {
    match records {
        Records::Events(log) => Box::new(event_rows(log)),
        Records::Inspections(inspections) => Box::new(inspections::mechanism_rows(inspections)),
        Records::Grades(grades) => Box::new(inspections::grade_rows(grades)),
        Records::Lifetimes(lifetimes) => Box::new(lifetimes::rows(lifetimes)),
        Records::Totals(totals) => Box::new(total_rows(totals)),
    }
}

/// The details that some event has.
fn detail_columns(log: &EventLog) -> Vec<Role> {
    let details = || log.units().iter().flat_map(Unit::detailed_events).map(|event| event.1);
    let has = [
        (Role::Downtime, details().any(|detail| detail.downtime.is_some())),
        (Role::Cost, details().any(|detail| detail.cost.is_some())),
        (Role::Component, details().any(|detail| detail.component.is_some())),
    ];
    has.into_iter().filter(|column| column.1).map(|column| column.0).collect()
}

fn detail_header(role: Role, clock: DowntimeClock) -> String {
    match (role, clock) {
        (Role::Downtime, DowntimeClock::Stops) => format!("downtime ({CLOCK_STOPPED})"),
        (Role::Downtime, DowntimeClock::Apart) => format!("downtime ({CLOCK_STOPPED}, hours)"),
        _ => role.name().into(),
    }
}

fn event_rows(log: &EventLog) -> impl Iterator<Item = Vec<Cell>> {
    let (context, columns) = (log.context(), detail_columns(log));
    let rows = log
        .units()
        .iter()
        .enumerate()
        .flat_map(|(position, unit)| history(unit).map(move |row| (position, unit, row)));
    rows.map(move |(position, unit, (time, event, detail))| {
        let event = detail
            .pm_kind
            .map_or(event.into(), |kind| format!("{event}:{}", context.pm_kinds[usize::from(kind)]));
        let details = columns.iter().map(|role| match role {
            Role::Downtime => detail.downtime.map(exact).into(),
            Role::Cost => detail.cost.map(exact).into(),
            _ => Cell::from(detail.component.map(|component| &context.components[component as usize])),
        });
        let attributes = attribute_cells(log.attributes(), position);
        cells![unit.name(), exact(time), event].into_iter().chain(details).chain(attributes).collect()
    })
}

/// A unit with nothing else to show has a START row, or it would be lost.
fn history(unit: &Unit) -> impl Iterator<Item = (f64, &'static str, Detail)> {
    let is_bare = unit.events().is_empty() && unit.recorded_end().is_none();
    let start = (unit.start() > 0.0 || is_bare).then_some((unit.start(), "START", Detail::default()));
    let events = unit.detailed_events().map(|(event, detail)| match event.kind {
        Maintenance::Cm => (event.time, "CM", detail),
        Maintenance::Pm => (event.time, "PM", detail),
    });
    let end = unit.recorded_end().map(|end| (end, "END", Detail::default()));
    start.into_iter().chain(events).chain(end)
}

fn total_columns(totals: &Totals) -> impl Iterator<Item = Role> + Clone + use<> {
    let downtime = totals.units.iter().any(|unit| unit.downtime.is_some()).then_some(Role::Downtime);
    downtime.into_iter().chain(totals.units.iter().any(|unit| unit.cost.is_some()).then_some(Role::Cost))
}

fn total_rows(totals: &Totals) -> impl Iterator<Item = Vec<Cell>> {
    let columns = total_columns(totals);
    totals.units.iter().map(move |unit| {
        let details = columns
            .clone()
            .map(|role| if role == Role::Cost { unit.cost } else { unit.downtime }.map(exact).into());
        cells![&unit.name, exact(unit.running_time), exact(unit.failures)]
            .into_iter()
            .chain(details)
            .collect()
    })
}

fn attribute_cells(attributes: &[Attribute], position: usize) -> impl Iterator<Item = Cell> {
    attributes.iter().map(move |attribute| match &attribute.values {
        AttributeValues::Numbers(values) => values[position].map(exact).into(),
        AttributeValues::Text(values) => values[position].as_ref().into(),
    })
}

fn exact(number: impl Into<f64>) -> Cell {
    Cell::shown(number.into(), |number| number.to_string())
}
