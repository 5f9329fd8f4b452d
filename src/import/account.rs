//! What the reader has to tell the user: assumptions, notes on rows, and what stops it.

use super::grid::Row;
use super::options::{Code, Role};
use crate::error::Refusal;

/// The choice that settles a question or changes an assumption. The command names its flag, and the page
/// its control.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Remedy {
    Sheet,
    Encoding,
    HeaderRow,
    Kind,
    Shape,
    Column(Role),
    Columns,
    UnitColumn,
    EventColumn,
    Codes,
    /// Leaving out the rows where this column is empty.
    SkipEmpty(String),
    Filters,
    FillDown(String),
    ExactNames,
    Gaps,
    Ages,
    DateOrder,
    DateStyle,
    Decimal,
    Since,
    Until,
    AddedUnits,
    AddedUnitsAge,
}

impl Remedy {
    fn flag(&self) -> String {
        let advice = match self {
            Self::Column(role) => return format!("Name a column with --column {}=HEADER", role.name()),
            Self::SkipEmpty(column) => return format!("Leave such rows out with --skip \"{column}=\""),
            Self::FillDown(column) => {
                return format!(
                    "Use --fill-down if it means the unit above, or leave such rows out with --skip \"{column}=\""
                );
            }
            Self::Columns => "Give a column its role with --column ROLE=HEADER",
            Self::Sheet => "Choose a sheet with --sheet NAME",
            Self::Encoding => "Name another with --encoding NAME",
            Self::HeaderRow => "Give the row of the column names with --header-row N, or 0 for none",
            Self::Kind => "Choose with --kind events|inspections|lifetimes",
            Self::Shape => "Choose with --shape long|wide",
            Self::UnitColumn => "Name it with --column unit=HEADER, or use --single-unit",
            Self::EventColumn => {
                "Name it with --column event=HEADER, or use --code =CM if every row is a failure"
            }
            Self::Codes => "Give the meaning of a value with --code VALUE=CM|PM|END|START|skip",
            Self::Filters => "See --skip, --keep and --skip-row",
            Self::ExactNames => "Use --exact-names to keep them apart",
            Self::Gaps => "If times are since the previous event, use --gaps",
            Self::Ages => "If they are ages, use --ages",
            Self::DateOrder => "Choose with --dates dmy or --dates mdy",
            Self::DateStyle => "Choose with --dates dmy|mdy|ymd|serial|none",
            Self::Decimal => "Choose with --decimal point or --decimal comma",
            Self::Since => "Set the date when units were new with --since DATE",
            Self::Until => "Set the end of observation with --until DATE, or --until AGE",
            Self::AddedUnits => "Add them with --add-units N",
            Self::AddedUnitsAge => "Set their age with --added-units-age AGE",
        };
        advice.into()
    }
}

/// A clause with no final stop, and the choice that bears on it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Remark {
    pub text: String,
    pub remedy: Option<Remedy>,
}

impl Remark {
    pub(super) fn with_flag(&self) -> String {
        match &self.remedy {
            Some(remedy) => format!("{}. {}", self.text, remedy.flag()),
            None => self.text.clone(),
        }
    }
}

/// Why there are no records.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Obstacle {
    pub remark: Remark,
    /// The row to look at, as a spreadsheet numbers it.
    pub row: Option<u32>,
    /// The file may be sound, and the remedy settles how to read it.
    pub needs_choice: bool,
}

pub(super) type Outcome<T> = Result<T, Obstacle>;

impl Obstacle {
    pub(super) fn question(text: impl Into<String>, remedy: Remedy) -> Self {
        Self { remark: Remark { text: text.into(), remedy: Some(remedy) }, row: None, needs_choice: true }
    }

    pub(super) fn fault(row: Row, text: impl std::fmt::Display) -> Self {
        Self { row: Some(row.number()), ..Refusal(format!("row {}: {text}", row.number())).into() }
    }

    /// Adds a choice that might explain the fault.
    pub(super) fn suggest(mut self, remedy: Remedy) -> Self {
        self.remark.remedy = Some(remedy);
        self
    }

    /// Turns the fault into a question.
    pub(super) fn ask(self, remedy: Remedy) -> Self {
        Self { needs_choice: true, ..self.suggest(remedy) }
    }
}

impl From<Refusal> for Obstacle {
    fn from(Refusal(text): Refusal) -> Self {
        Self { remark: Remark { text, remedy: None }, row: None, needs_choice: false }
    }
}

/// Why a row is left out or worth a look. Numbers are those of another row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    AboveTable,
    RepeatedHeader,
    Total,
    Comment,
    Cancelled,
    Filtered,
    SkippedCode,
    BeforeStart,
    FailureAtStart,
    AfterUntil,
    SkippedRepeat(u32),
    Repeat(u32),
    SameTime(u32),
    SameDay(u32),
    SamePart(u32),
    SumOfOthers,
}

impl Reason {
    pub(super) fn leaves_out(self) -> bool {
        !matches!(
            self,
            Self::Repeat(_) | Self::SameTime(_) | Self::SameDay(_) | Self::SamePart(_) | Self::SumOfOthers
        )
    }
}

impl std::fmt::Display for Reason {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(if self.leaves_out() { "left out: " } else { "kept: " })?;
        match self {
            Self::AboveTable => write!(out, "above the table"),
            Self::RepeatedHeader => write!(out, "part of the header, or the header again"),
            Self::Total => write!(out, "a total"),
            Self::Comment => write!(out, "a heading, comment or rule, with no record"),
            Self::Cancelled => write!(out, "a cancelled work order"),
            Self::Filtered => write!(out, "by your filter"),
            Self::SkippedCode => write!(out, "its code is skipped"),
            Self::BeforeStart => write!(out, "before the unit's START"),
            Self::FailureAtStart => {
                write!(out, "a failure at the very start of observation cannot be counted")
            }
            Self::AfterUntil => write!(out, "after the end of observation that you set"),
            Self::SkippedRepeat(row) | Self::Repeat(row) => write!(out, "repeats row {row}"),
            Self::SameTime(row) => write!(out, "same unit and time as row {row}"),
            Self::SameDay(row) => write!(out, "same unit and day as row {row}"),
            Self::SamePart(row) => write!(out, "same part as row {row}, but counted as another"),
            Self::SumOfOthers => write!(out, "its time is the sum of those above, so it may be a total"),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct RowNote {
    /// The row's position in the grid.
    pub index: u32,
    pub reason: Reason,
}

/// One value of the event or status column.
#[derive(Clone, Debug)]
pub(crate) struct CodeUse {
    pub value: String,
    pub rows: usize,
    pub code: Option<Code>,
}

/// A row as it was read.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    /// The row's position in the grid.
    pub index: u32,
    /// The position of its unit in a log of events.
    pub unit: u32,
    pub time: f64,
    pub code: Code,
}

/// Filled as the reading goes, so that it serves even when the reading stops short.
#[derive(Debug, Default)]
pub(crate) struct Account {
    pub assumptions: Vec<Remark>,
    /// In the order of the rows.
    pub notes: Vec<RowNote>,
    /// In the order of the rows.
    pub entries: Vec<Entry>,
    pub codes: Vec<CodeUse>,
    pub time_unit: Option<String>,
    pub has_dates: bool,
    /// The headers speak of dates, even if the times were read as ages.
    pub may_have_dates: bool,
    pub has_gaps: bool,
}

impl Account {
    pub(super) fn assume(&mut self, text: impl Into<String>, remedy: impl Into<Option<Remedy>>) {
        self.assumptions.push(Remark { text: text.into(), remedy: remedy.into() });
    }

    pub(super) fn note(&mut self, row: Row, reason: Reason) {
        self.notes.push(RowNote { index: row.index(), reason });
    }
}

/// A user's text within a message, cut short if it is long.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("\"{}…\"", &text[..end]),
        None => format!("\"{text}\""),
    }
}

/// The first few of some texts, quoted, and how many more there are.
pub(super) fn listed<S: AsRef<str>>(texts: impl IntoIterator<Item = S>) -> String {
    let mut texts = texts.into_iter();
    let mut shown: Vec<String> = texts.by_ref().take(8).map(|text| quoted(text.as_ref())).collect();
    let last = match texts.count() {
        0 => shown.pop().unwrap_or_default(),
        more => format!("{more} more"),
    };
    if shown.is_empty() { last } else { format!("{} and {last}", shown.join(", ")) }
}
