//! The flags that say how a file is read, and the `read` command.

use std::collections::BTreeMap;

use clap::Args;
use serde::de::DeserializeOwned;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};
use serde_json::{Map, Value, json};
use wearline::error::{Refusal, Result};
use wearline::import::{Code, DateStyle, DecimalMark, Kind, Options, Reading, Role, Shape};
use wearline::present::data;
use wearline::present::table::Cell;
use wearline::records::{Maintenance, Records};
use wearline::study::{Settings, Study};

use crate::output::Output;

#[derive(Args)]
#[command(next_help_heading = "Reading the file")]
pub struct ReadingFlags {
    /// Give a column its role: unit, time, event, in-service, time-of-day, attribute, part, hours,
    /// mechanism, failed, status, count or ignore
    #[arg(long, value_name = "ROLE=HEADER", value_parser = column)]
    column: Vec<(String, Role)>,
    /// Say what a value means: CM, PM, END, START or skip (for parts: failed, running or skip)
    #[arg(long, value_name = "VALUE=CODE", value_parser = code, allow_hyphen_values = true)]
    code: Vec<(String, Code)>,
    /// Leave out the rows with this value, which may be empty
    #[arg(long, value_name = "HEADER=VALUE", value_parser = pair)]
    skip: Vec<(String, String)>,
    /// Keep the rows with this status, although it means cancelled
    #[arg(long, value_name = "HEADER=VALUE", value_parser = pair)]
    keep: Vec<(String, String)>,
    /// Leave out this row, numbered as a spreadsheet shows it
    #[arg(long, value_name = "N")]
    skip_row: Vec<u32>,
    /// Leave out rows that repeat an earlier one in every cell
    #[arg(long)]
    skip_repeats: bool,
    /// Keep this unit alone
    #[arg(long, value_name = "NAME")]
    unit: Option<String>,
    /// Times are since the previous event
    #[arg(long)]
    gaps: bool,
    /// Times are since new, whatever their header says
    #[arg(long, conflicts_with = "gaps")]
    ages: bool,
    /// How dates are written
    #[arg(long, value_name = "dmy|mdy|ymd|serial|none", value_parser = keyword::<DateStyle>)]
    dates: Option<DateStyle>,
    /// Every unit with no in-service date was new then
    #[arg(long, value_name = "DATE")]
    since: Option<String>,
    /// Every unit was observed until then: a date, or an age if the times are ages
    #[arg(long, value_name = "DATE")]
    until: Option<String>,
    /// Name the unit of the times, or convert dates into it
    #[arg(long, value_name = "UNIT")]
    time_unit: Option<String>,
    /// Add units that had no event, and so are missing from the log
    #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true)]
    add_units: usize,
    /// The age that the added units reached
    #[arg(long, value_name = "AGE", requires = "add_units")]
    added_units_age: Option<f64>,
    /// The sheet of a workbook
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// The kind of table
    #[arg(long, value_name = "events|inspections|lifetimes", value_parser = keyword::<Kind>)]
    kind: Option<Kind>,
    /// A row per event, or a row per unit
    #[arg(long, value_name = "long|wide", value_parser = keyword::<Shape>)]
    shape: Option<Shape>,
    /// The row of the column names, or 0 for none
    #[arg(long, value_name = "N")]
    header_row: Option<u32>,
    /// Settle numbers such as 1,234
    #[arg(long, value_name = "point|comma", value_parser = keyword::<DecimalMark>)]
    decimal: Option<DecimalMark>,
    /// The code page of text that is not Unicode, such as windows-1250
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// An empty unit cell means the unit above
    #[arg(long)]
    fill_down: bool,
    /// Names that differ in letter case are different units
    #[arg(long)]
    exact_names: bool,
    /// The log is about one unit, and has no column for it
    #[arg(long)]
    single_unit: bool,
}

impl ReadingFlags {
    pub fn options(&self) -> Result<Options> {
        let mut options = Options {
            sheet: self.sheet.clone(),
            encoding: self.encoding.clone(),
            header_row: self.header_row,
            kind: self.kind,
            shape: self.shape,
            columns: without_contradiction("--column", &self.column)?,
            codes: without_contradiction("--code", &self.code)?,
            skip: Default::default(),
            skip_rows: self.skip_row.iter().copied().collect(),
            skip_repeats: self.skip_repeats,
            fill_down: self.fill_down,
            exact_names: self.exact_names,
            single_unit: self.single_unit,
            gaps: (self.gaps || self.ages).then_some(self.gaps),
            dates: self.dates,
            decimal: self.decimal,
            since: self.since.clone(),
            until: self.until.clone(),
            time_unit: self.time_unit.clone(),
            added_units: self.add_units,
            added_units_age: self.added_units_age,
            unit: self.unit.clone(),
        };
        for (filters, skips) in [(&self.keep, false), (&self.skip, true)] {
            for (header, value) in filters {
                options.skip.entry(header.clone()).or_default().insert(value.clone(), skips);
            }
        }
        Ok(options)
    }
}

fn without_contradiction<T: Copy + PartialEq>(
    flag: &str,
    choices: &[(String, T)],
) -> Result<BTreeMap<String, T>> {
    let mut map = BTreeMap::new();
    for (key, value) in choices {
        if map.insert(key.clone(), *value).is_some_and(|earlier| earlier != *value) {
            return Err(Refusal(format!("{flag} gives \"{key}\" two different meanings")));
        }
    }
    Ok(map)
}

/// One of the names that saved studies use for the same choice, in any letter case.
fn keyword<T: DeserializeOwned>(word: &str) -> Result<T, String> {
    serde_json::from_value(word.trim().to_lowercase().into())
        .map_err(|error| error.to_string().replace("variant", "word"))
}

fn pair(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=').map(|(key, value)| (key.into(), value.into())).ok_or("it needs an equals sign")
}

fn column(text: &str) -> Result<(String, Role), String> {
    let (role, header) = pair(text)?;
    Ok((header, keyword(&role)?))
}

fn code(text: &str) -> Result<(String, Code), String> {
    let (value, code) = text.rsplit_once('=').ok_or("it needs an equals sign")?;
    Ok((value.into(), keyword(code)?))
}

pub fn read<'a>(study: &'a Study, _settings: &'a Settings) -> Result<Output<'a>> {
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
        let table = data::clean_table(self.records);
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
        answer.serialize_entry("rows", &rows.collect::<Vec<_>>())?;
        answer.serialize_entry("notes", &self.reading.notes().collect::<Vec<_>>())?;
        answer.end()
    }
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
        Records::Lifetimes(lifetimes) => {
            tally(&mut lifetimes.rows().iter().map(|life| (life.count, life.failed)))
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
