//! The `read` command.

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};
use serde_json::{Map, Value, json};
use wearline::error::Result;
use wearline::import::{Reading, States};
use wearline::present::data;
use wearline::present::table::Cell;
use wearline::records::calendar::iso_date;
use wearline::records::{Attribute, Grades, Maintenance, Records};
use wearline::study::Study;

use crate::output::Output;

/// Its position in the clean table.
const GRADE_COLUMN: usize = 2;

pub fn run(study: &Study) -> Result<Output<'_>> {
    Ok(Output::new(Answer { reading: study.reading()?, records: study.records()? }, move || {
        data::printed(study)
    }))
}

/// The whole cleaned table is made only if JSON is asked for.
struct Answer<'a> {
    reading: &'a Reading,
    records: &'a Records,
}

impl Serialize for Answer<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let grades = if let Records::Grades(grades) = self.records { Some(grades) } else { None };
        let mut table = data::clean_table(self.records);
        if let Some(grades) = grades {
            // The scale has a key of its own here.
            table.columns[GRADE_COLUMN].clone_from(&grades.context().column);
        }
        let (units, cm, pm) = counts(self.records);
        let rows = table
            .rows
            .iter()
            .map(|row| table.columns.iter().cloned().zip(row.cells.iter().map(value)).collect::<Map<_, _>>());
        let mut answer = serializer.serialize_map(None)?;
        answer.serialize_entry("kind", self.records.kind())?;
        answer.serialize_entry("time_unit", &self.reading.time_unit())?;
        answer
            .serialize_entry("counts", &json!({ "rows": rows.len(), "units": units, "cm": cm, "pm": pm }))?;
        let log = if let Records::Events(log) = self.records { Some(log) } else { None };
        let window = log.and_then(|log| log.window());
        let window = window
            .map(|window| json!({ "from": iso_date(window.first_day), "to": iso_date(window.last_day) }));
        let columns =
            self.reading.columns_in_use().into_iter().map(|(role, header)| (role.into(), header.into()));
        let attributes = attributes(self.records).iter().map(|attribute| &attribute.name);
        answer.serialize_entry("window", &window)?;
        answer.serialize_entry(
            "ages_known",
            &(log.is_none_or(|log| log.knows_ages())
                && grades.is_none_or(|grades| !grades.context().lacks_ages)),
        )?;
        let (states, looks) = match self.records {
            Records::Grades(_) => Some((States::Grades, rows.len())),
            Records::Inspections(_) => Some((States::Mechanisms, rows.len())),
            _ => None,
        }
        .unzip();
        answer.serialize_entry("states", &states)?;
        answer.serialize_entry("looks", &looks)?;
        answer.serialize_entry("scale", &grades.map(scale))?;
        answer.serialize_entry("columns", &columns.collect::<Map<_, _>>())?;
        answer.serialize_entry("attributes", &attributes.collect::<Vec<_>>())?;
        answer.serialize_entry("rows", &rows.collect::<Vec<_>>())?;
        answer.serialize_entry("notes", &self.reading.notes().collect::<Vec<_>>())?;
        answer.end()
    }
}

fn attributes(records: &Records) -> &[Attribute] {
    match records {
        Records::Events(log) => log.attributes(),
        Records::Grades(grades) => grades.attributes(),
        Records::Lifetimes(lifetimes) => lifetimes.attributes(),
        Records::Inspections(_) | Records::Totals(_) => &[],
    }
}

fn scale(grades: &Grades) -> Value {
    let context = grades.context();
    json!({
        "column": context.column,
        "grades": context.grades,
        "exact_failures": context.exact_failures,
        "from_new": context.from_new,
    })
}

/// Units, CM and PM. A part counts as a unit, and its failure as a CM.
fn counts(records: &Records) -> (u64, u64, u64) {
    let tally = |parts: &mut dyn Iterator<Item = (u32, bool)>| {
        parts.fold((0, 0, 0), |(all, cm, _), (count, failed)| {
            (all + u64::from(count), cm + u64::from(count) * u64::from(failed), 0)
        })
    };
    match records {
        Records::Events(log) => {
            (log.units().len() as u64, log.count(Maintenance::Cm) as u64, log.count(Maintenance::Pm) as u64)
        }
        Records::Inspections(inspections) => {
            tally(&mut inspections.parts().iter().map(|part| (1, part.failed)))
        }
        Records::Grades(grades) => (grades.part_count() as u64, grades.failure_count() as u64, 0),
        Records::Totals(totals) => {
            (totals.units.len() as u64, totals.units.iter().map(|unit| u64::from(unit.failures)).sum(), 0)
        }
        Records::Lifetimes(lifetimes) => {
            tally(&mut lifetimes.observations().iter().map(|life| (life.count, life.has_failed())))
        }
    }
}

fn value(cell: &Cell) -> Value {
    match cell.number {
        Some(number) if number.fract() == 0.0 && number.abs() < 9e15 => (number as i64).into(),
        Some(number) => number.into(),
        None if cell.text.is_empty() => Value::Null,
        None => cell.text.as_str().into(),
    }
}
