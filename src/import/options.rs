//! The user's choices on how a file is read.
//!
//! These names are stored in saved studies and links: add to them, never rename.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

/// What is left unset is worked out from the file. Headers and values match in any letter case.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Options {
    pub sheet: Option<String>,
    /// Of a text file that is neither UTF-8 nor UTF-16, such as "windows-1252".
    pub encoding: Option<String>,
    /// The row of the column names, as a spreadsheet numbers it, or 0 if there is none.
    pub header_row: Option<u32>,
    pub kind: Option<Kind>,
    pub shape: Option<Shape>,
    /// By header.
    pub columns: BTreeMap<String, Role>,
    /// By value of the event or status column. The empty value also serves when there is no such column.
    pub codes: BTreeMap<String, Code>,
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
    /// The unit of the times, such as "hours". It names ages, and converts calendar dates.
    pub time_unit: Option<String>,
    /// How many more units were observed with no event, and so are missing from the log.
    pub added_units: usize,
    /// The age that those units reached.
    pub added_units_age: Option<f64>,
    /// Keeps this unit alone.
    pub unit: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    Events,
    Inspections,
    Lifetimes,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Shape {
    /// A row per event.
    Long,
    /// A row per unit, with its events across.
    Wide,
}

/// What a column is used for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Role {
    #[serde(alias = "part")]
    Unit,
    /// An age, a gap or a date.
    #[serde(alias = "hours")]
    Time,
    TimeOfDay,
    InService,
    Event,
    /// Whether a part failed.
    #[serde(alias = "failed")]
    Status,
    Count,
    Mechanism,
    Attribute,
    Ignore,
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

impl Kind {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Events => "events",
            Self::Inspections => "inspections",
            Self::Lifetimes => "lifetimes",
        }
    }

    /// The roles that a column of such a table can have.
    pub(crate) fn roles(self) -> &'static [Role] {
        use Role::*;
        match self {
            Self::Events => &[Unit, Time, Event, TimeOfDay, InService, Attribute, Ignore],
            Self::Inspections => &[Unit, Time, Mechanism, Status, TimeOfDay, InService, Ignore],
            Self::Lifetimes => &[Time, Status, Count, Unit, TimeOfDay, InService, Ignore],
        }
    }
}

impl Role {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Unit => "unit",
            Self::Time => "time",
            Self::TimeOfDay => "time-of-day",
            Self::InService => "in-service",
            Self::Event => "event",
            Self::Status => "status",
            Self::Count => "count",
            Self::Mechanism => "mechanism",
            Self::Attribute => "attribute",
            Self::Ignore => "ignore",
        }
    }

    /// Whether a table has at most one such column.
    pub(crate) fn is_single(self) -> bool {
        !matches!(self, Self::Mechanism | Self::Attribute | Self::Ignore)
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
