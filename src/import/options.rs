//! The user's choices on how a file is read.
//!
//! These names are stored in saved studies and links: add to them, never rename.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

pub use super::role::Role;

/// As [`Options::records_from`]: the records are complete from when each unit was new.
pub(crate) const FROM_NEW: &str = "new";
/// As [`Options::until`]: each unit is watched up to its last event.
pub(crate) const LAST_EVENT: &str = "last";
/// As [`Options::merge`]: every row is a failure of its own.
pub(crate) const NO_MERGING: &str = "none";

/// What is left unset is worked out from the file. Headers and values match in any letter case.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Options {
    /// Takes every proposal that no other choice overrules.
    pub accept: bool,
    /// By the name of a file or a sheet.
    pub tables: BTreeMap<String, Purpose>,
    pub sheet: Option<String>,
    /// Of a text file that is neither UTF-8 nor UTF-16, such as "windows-1252".
    pub encoding: Option<String>,
    /// The row of the column names, as a spreadsheet numbers it, or 0 if there is none.
    pub header_row: Option<u32>,
    pub kind: Option<TableKind>,
    pub shape: Option<Shape>,
    /// What the states of a table of inspections are.
    pub states: Option<States>,
    /// The scale, the best grade first, such as "good, fair, poor".
    pub grades: Option<String>,
    /// Where a score or a measurement is cut into grades, such as "85, 70, 55".
    pub cuts: Option<String>,
    /// Which way a scale of numbers or letters runs.
    pub worse: Option<Worse>,
    /// The grade that is failure, as every worse one is. Of a measurement, the value at which a part has failed.
    pub failed_grade: Option<String>,
    /// A part's first row in that grade gives the age at which it failed.
    pub exact_failures: bool,
    /// Every part was in the best grade at age 0.
    pub from_new: bool,
    /// Why a look finds a part in better condition than before.
    pub improved: Option<Improvement>,
    /// What the age of a failure is, in a table of lifetimes.
    pub failure_ages: Option<FailureAges>,
    /// By header.
    pub columns: BTreeMap<String, Role>,
    /// By value of the event or status column. The empty value also serves when there is no such column.
    pub codes: BTreeMap<String, Code>,
    /// By value of the event column, for those that mean a PM.
    pub pm_kinds: BTreeMap<String, String>,
    /// For the values with no code of their own, such as "fault_*=CM; *=skip". The first that matches counts.
    pub code_patterns: Option<String>,
    /// By header, the values whose rows alone are events.
    pub only: BTreeMap<String, BTreeSet<String>>,
    /// Keeps this component's failures, and the PM that are not another component's.
    pub component: Option<String>,
    pub skip_faulty: Option<bool>,
    pub skip_hidden: bool,
    /// By header, then by value: whether such rows are left out. `false` keeps cancelled work orders.
    pub skip: BTreeMap<String, BTreeMap<String, bool>>,
    /// As a spreadsheet numbers them.
    pub skip_rows: BTreeSet<u32>,
    /// Leaves out a row that repeats an earlier one of the same unit or part in every cell.
    pub skip_repeats: bool,
    /// An empty unit cell means the unit above.
    pub fill_down: bool,
    /// Unit names that differ only in letter case or spacing are different units.
    pub exact_names: bool,
    /// The log has no column of units because it is about one.
    pub single_unit: bool,
    /// Times are since the unit's previous row.
    pub gaps: Option<bool>,
    pub dates: Option<DateStyle>,
    /// Settles numbers such as 1,234 that can be read both ways.
    pub decimal: Option<DecimalMark>,
    /// The date on which units with no in-service date were new.
    pub since: Option<String>,
    /// The date, or the age, until which units were observed.
    pub until: Option<String>,
    /// The date from which the log is complete.
    pub records_from: Option<String>,
    /// A unit's long silence does not mean that it joined late or left.
    pub keep_silent_units: bool,
    /// The fleet's long silence does not mean a gap in the logging.
    pub keep_silent_time: bool,
    /// A stoppage lasts as long as its row says, even if the unit seems to have run within it.
    pub keep_long_stoppages: bool,
    /// A failure that starts this soon after the last one ends, such as "1h", is the same incident.
    pub merge: Option<String>,
    /// The reading at which the meter returns to 0.
    pub rollover: Option<f64>,
    /// The meter returns to 0 at each PM.
    pub meter_resets: bool,
    /// The unit of the times, such as "hours". It converts dates and times of a stated unit, and names others.
    pub time_unit: Option<String>,
    /// Of a column of downtime, whatever its header says.
    pub downtime_unit: Option<String>,
    /// How many more units were observed with no event, and so are missing from the log.
    pub added_units: usize,
    /// The age that those units reached.
    pub added_units_age: Option<f64>,
    /// Keeps this unit alone.
    pub unit: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum TableKind {
    Events,
    Inspections,
    Lifetimes,
    /// Running time and failures by unit.
    Totals,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum States {
    /// A column for each mechanism, coded 0 to 3.
    Mechanisms,
    /// One column, on the owner's own scale.
    Grades,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Worse {
    Higher,
    Lower,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Improvement {
    Repair,
    Replacement,
    Misreading,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum FailureAges {
    Exact,
    /// That of the one look at the part, which found it failed.
    OneLook,
    /// That of a look at a whole batch, whose previous look found the part sound.
    Readouts,
}

/// What a file or a sheet holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Purpose {
    /// Records whose own columns say what they are.
    Log,
    Failures,
    Pm,
    /// A row per unit.
    Register,
    Ignore,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Shape {
    /// A row per event.
    Long,
    /// A row per unit, with its events across.
    Wide,
    /// A column per unit, with its events down.
    Columns,
}

/// What a value of the event or status column means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Code {
    Start,
    #[serde(alias = "failed")]
    Cm,
    Pm,
    #[serde(alias = "running")]
    End,
    Skip,
}

/// A code, as the user writes it: `CM`, `skip`, or `PM:minor` for a kind of PM.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Meaning {
    pub code: Code,
    pub pm_kind: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum DateStyle {
    Dmy,
    Mdy,
    Ymd,
    /// A spreadsheet's count of days, where 45292 is 1 January 2024.
    Serial,
    /// The times are numbers, whatever their header says.
    None,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum DecimalMark {
    Point,
    Comma,
}

impl Options {
    pub(super) fn names_scale(&self) -> bool {
        typed(&self.grades).or(typed(&self.cuts)).is_some()
    }
}

impl Code {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Start => "START",
            Self::Cm => "CM",
            Self::Pm => "PM",
            Self::End => "END",
            Self::Skip => "skip",
        }
    }
}

impl From<Code> for Meaning {
    fn from(code: Code) -> Self {
        Self { code, pm_kind: None }
    }
}

impl std::str::FromStr for Meaning {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (word, kind) =
            text.split_once(':').map_or((text, None), |(word, kind)| (word, Some(kind.trim())));
        let code = serde_json::from_value(word.trim().to_lowercase().into()).ok();
        let code = code.filter(|&code| kind.is_none_or(|kind| code == Code::Pm && !kind.is_empty()));
        let unknown =
            || format!("\"{text}\" is none of CM, PM, PM:KIND, END, START, skip, failed and running");
        Ok(Self { code: code.ok_or_else(unknown)?, pm_kind: kind.map(String::from) })
    }
}

impl std::fmt::Display for Meaning {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(self.code.name())?;
        self.pm_kind.iter().try_for_each(|kind| write!(out, ":{kind}"))
    }
}

/// A text that the user typed, unless it is blank.
pub(super) fn typed(text: &Option<String>) -> Option<&str> {
    text.as_deref().map(str::trim).filter(|text| !text.is_empty())
}
