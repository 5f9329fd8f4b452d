//! The choice that settles a question or changes an assumption.

use super::options::Role;

/// The command names its flag, and the page shows its controls.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Remedy {
    Sheet,
    Tables,
    Encoding,
    HeaderRow,
    TableKind,
    Shape,
    Column(Role),
    Columns,
    UnitColumn,
    EventColumn,
    Codes,
    /// Leaving out the rows where this column is empty.
    SkipEmpty(String),
    SkipFaulty,
    SkipHidden,
    SkipRepeats,
    /// Leaving out the unit of this name.
    SkipUnit(String),
    InServiceDoubts,
    Filters,
    Only,
    Component,
    FillDown(String),
    ExactNames,
    Gaps,
    Ages,
    Meter,
    DateOrder,
    DateStyle,
    Decimal,
    TimeUnit,
    DowntimeUnit,
    Since,
    /// With the value that undoes what was assumed, if there is one.
    RecordsFrom(Option<String>),
    Until,
    SilentUnits,
    LoggingGaps,
    LongStoppages,
    Merge,
    AddedUnits,
    AddedUnitsAge,
    States,
    Scale,
    Cuts,
    FailedGrade,
    Improved,
    ExactFailures,
    FromNew,
    FailureAges,
    /// For faulty rows that must not be left out.
    CorrectFile,
}

impl Remedy {
    pub(super) fn flag(&self) -> String {
        let advice = match self {
            Self::Column(role) => return format!("Name a column with --column {}=HEADER", role.name()),
            Self::SkipEmpty(column) => return format!("Leave such rows out with --skip \"{column}=\""),
            Self::FillDown(column) => {
                return format!(
                    "Use --fill-down if it means the unit above, or leave such rows out with --skip \"{column}=\""
                );
            }
            Self::RecordsFrom(Some(undoing)) => {
                return format!(
                    "Set the date with --records-from DATE, or undo this with --records-from {undoing}"
                );
            }
            Self::RecordsFrom(None) => {
                "Set the date from which the records are complete with --records-from DATE"
            }
            Self::Columns => "Give a column its role with --column ROLE=HEADER",
            Self::Sheet => "Choose a sheet with --sheet NAME",
            Self::Tables => "Say what a table holds with --table NAME=log|failures|pm|register|ignore",
            Self::Encoding => "Name another with --encoding NAME",
            Self::HeaderRow => "Give the row of the column names with --header-row N, or 0 for none",
            Self::TableKind => "Choose with --kind events|inspections|lifetimes|totals",
            Self::Shape => "Choose with --shape long|wide|columns",
            Self::UnitColumn => "Name it with --column unit=HEADER, or use --single-unit",
            Self::EventColumn => {
                "Name it with --column event=HEADER, or use --code =CM if every row is a failure"
            }
            Self::Codes => {
                "Give the meaning of a value with --code VALUE=CM|PM|END|START|skip, or for parts VALUE=failed|running"
            }
            Self::SkipFaulty => "Correct the file, or leave out every faulty row with --skip-faulty",
            Self::SkipHidden => "Leave them out with --skip-hidden",
            Self::SkipRepeats => "Leave them out with --skip-repeats",
            Self::SkipUnit(name) => return format!("Leave it out with --skip \"HEADER={name}\""),
            Self::InServiceDoubts => "Correct the file, or leave out those rows with --skip-faulty",
            Self::Filters => "See --skip, --keep and --skip-row",
            Self::Only => "Choose the rows that are events with --only HEADER=VALUE",
            Self::Component => "Choose one with --component NAME",
            Self::ExactNames => "Use --exact-names to keep them apart",
            Self::Gaps => "If times are since the previous event, use --gaps",
            Self::Ages => "If they are ages, use --ages",
            Self::Meter => {
                "Use --rollover N if the meter returns to 0 at N, --meter-resets if it does at each PM, or --ages \
                to take the readings as they are"
            }
            Self::DateOrder => "Choose with --dates dmy or --dates mdy",
            Self::DateStyle => "Choose with --dates dmy|mdy|ymd|serial|none",
            Self::Decimal => "Choose with --decimal point or --decimal comma",
            Self::TimeUnit => "Choose the unit with --time-unit UNIT",
            Self::DowntimeUnit => "Name another unit with --downtime-unit UNIT",
            Self::Since => "Set the date when units were new with --since DATE",
            Self::Until => "Set the end of observation with --until DATE, --until AGE or --until last",
            Self::SilentUnits => "Watch every unit throughout with --keep-silent-units",
            Self::LoggingGaps => "Count that time as watched with --keep-silent-time",
            Self::LongStoppages => "Take them as they are written with --keep-long-stoppages",
            Self::Merge => {
                "Choose with --merge 1h (30min, 2d), --merge 0 for overlaps alone, or --merge none"
            }
            Self::AddedUnits => "Join a register with --with FILE, or add them with --add-units N",
            Self::AddedUnitsAge => "Set their age with --added-units-age AGE",
            Self::States => "Choose with --states grades or --states mechanisms",
            Self::Scale => {
                "List the grades, best first, with --grades A,B,C, or turn a scale round with --worse higher|lower"
            }
            Self::Cuts => {
                "Move the cuts with --cuts X,Y,Z, or turn the scale round with --worse higher|lower"
            }
            Self::FailedGrade => "Name the grade or the value that is failure with --failed-grade GRADE",
            Self::FailureAges => "Choose with --failure-ages exact|one-look|readouts",
            Self::CorrectFile => "Correct the file",
            Self::Improved => "Choose with --improved repair|replacement|misreading",
            Self::ExactFailures => "Use --exact-failures only if failures are recorded when they happen",
            Self::FromNew => "Use --from-new only if every part was in the best grade at age 0",
        };
        advice.into()
    }
}
