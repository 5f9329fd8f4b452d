//! The flags that say how files are read.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use clap::Args;
use wearline::error::{Refusal, Result};
use wearline::import::{
    DateStyle, DecimalMark, FailureAges, Improvement, Meaning, Options, Purpose, Role, Shape, States,
    TableKind, Worse,
};

use super::values::{keyword, pair, positive};

#[derive(Args)]
#[command(next_help_heading = "Reading the file")]
pub struct ReadingFlags {
    /// Take every proposal, as the page's "Looks right" does. It gives no code a meaning
    #[arg(long)]
    accept: bool,
    /// Join another table on the unit: a register, or more events; may repeat
    #[arg(long, value_name = "FILE")]
    with: Vec<PathBuf>,
    /// Join a table whose rows are PM; may repeat
    #[arg(long, value_name = "FILE")]
    with_pm: Vec<PathBuf>,
    /// Say what a file or a sheet holds: log, failures, pm, register or ignore
    #[arg(long, value_name = "NAME=PURPOSE", value_parser = table)]
    table: Vec<(String, Purpose)>,
    /// Give a column its role: unit, time, event, in-service, out-of-service, time-of-day, end, end-time-of-day,
    /// downtime, cost, component, count, attribute, part, hours, mechanism, grade, spell, failed, status,
    /// entry, lower, upper, running-age, mode, inspected, failed-count, running-count or ignore
    #[arg(long, value_name = "ROLE=HEADER", value_parser = column)]
    column: Vec<(String, Role)>,
    /// Say what a value means: CM, PM, PM:KIND, END, START or skip (for parts: failed, running or skip).
    /// A star in the value stands for any letters
    #[arg(long, value_name = "VALUE=CODE", value_parser = code, allow_hyphen_values = true)]
    code: Vec<(String, Meaning)>,
    /// Only these rows are events; every unit is still watched
    #[arg(long, value_name = "HEADER=VALUE", value_parser = pair)]
    only: Vec<(String, String)>,
    /// Keep this component's failures, and the PM that are not another's
    #[arg(long, value_name = "NAME")]
    component: Option<String>,
    /// A failure that starts this soon after the unit's last one ends is the same incident; 0 merges overlaps
    /// alone, and none nothing
    #[arg(long, value_name = "1h|30min|2d|0|none")]
    merge: Option<String>,
    /// Leave out every faulty row, and list them
    #[arg(long)]
    skip_faulty: bool,
    /// Leave out the rows that are hidden in a workbook
    #[arg(long)]
    skip_hidden: bool,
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
    /// The log is complete from then on, and units may be older; "new" for since each unit was new
    #[arg(long, value_name = "DATE")]
    records_from: Option<String>,
    /// A unit's long silence does not mean that it joined late or left
    #[arg(long)]
    keep_silent_units: bool,
    /// The whole fleet's long silence does not mean a gap in the logging
    #[arg(long)]
    keep_silent_time: bool,
    /// A stoppage lasts as long as its row says, even if the unit seems to have run within it
    #[arg(long)]
    keep_long_stoppages: bool,
    /// The meter returns to 0 at this reading
    #[arg(long, value_name = "N", value_parser = positive)]
    rollover: Option<f64>,
    /// The meter returns to 0 at each PM
    #[arg(long, conflicts_with = "rollover")]
    meter_resets: bool,
    /// The unit of a column of downtime, whatever its header says
    #[arg(long, value_name = "UNIT")]
    downtime_unit: Option<String>,
    /// Every unit was observed until then: a date, an age if the times are ages, or "last" for its last event
    #[arg(long, value_name = "DATE")]
    until: Option<String>,
    /// Convert the times into this unit, or name theirs if the file does not
    #[arg(long, value_name = "UNIT")]
    time_unit: Option<String>,
    /// Add units that had no event, and so are missing from the log
    #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true)]
    add_units: usize,
    /// The age that the added units reached
    #[arg(long, value_name = "AGE", requires = "add_units")]
    added_units_age: Option<f64>,
    /// Inspections hold one column of grades on your own scale, or a column for each mechanism coded 0 to 3
    #[arg(long, value_name = "grades|mechanisms", value_parser = keyword::<States>)]
    states: Option<States>,
    /// The scale, best first
    #[arg(long, value_name = "A,B,C", allow_hyphen_values = true)]
    grades: Option<String>,
    /// Cut a score or a measurement into grades at these values
    #[arg(long, value_name = "X,Y,Z", conflicts_with = "grades", allow_hyphen_values = true)]
    cuts: Option<String>,
    /// Which way a scale of numbers or letters runs
    #[arg(long, value_name = "higher|lower", value_parser = keyword::<Worse>, conflicts_with = "grades")]
    worse: Option<Worse>,
    /// The grade that is failure, as every worse one is; of a measurement, its limit
    #[arg(long, value_name = "GRADE", allow_hyphen_values = true)]
    failed_grade: Option<String>,
    /// A part's first row in the last grade gives the age at which it failed, not that of a later look
    #[arg(long)]
    exact_failures: bool,
    /// Every part was in the best grade at age 0; otherwise its first look is taken as given
    #[arg(long)]
    from_new: bool,
    /// Why a look finds a part in better condition than before
    #[arg(long, value_name = "repair|replacement|misreading", value_parser = keyword::<Improvement>)]
    improved: Option<Improvement>,
    /// The age of a failure among lifetimes: when it happened, that of the one look at the part, or that of a readout
    /// of its batch
    #[arg(long, value_name = "exact|one-look|readouts", value_parser = keyword::<FailureAges>)]
    failure_ages: Option<FailureAges>,
    /// The sheet of a workbook
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// The kind of table
    #[arg(long, value_name = "events|inspections|lifetimes|totals", value_parser = keyword::<TableKind>)]
    kind: Option<TableKind>,
    /// A row per event, a row per unit, or a column per unit
    #[arg(long, value_name = "long|wide|columns", value_parser = keyword::<Shape>)]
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
    /// The further files, each with what it is said to hold.
    pub fn joined(&self) -> impl Iterator<Item = (&Path, Option<Purpose>)> {
        let of_pm = self.with_pm.iter().map(|path| (path.as_path(), Some(Purpose::Pm)));
        self.with.iter().map(|path| (path.as_path(), None)).chain(of_pm)
    }

    pub fn options(&self) -> Result<Options> {
        if let Some((header, value)) =
            self.keep.iter().find(|(header, value)| !Options::is_cancelled(header, value))
        {
            return Err(Refusal(format!(
                "--keep brings back work orders whose status means cancelled, so it would do nothing here. To count \
                only these rows as events, use --only \"{header}={value}\""
            )));
        }
        let is_pattern = |value: &str| value.contains('*') && !value.contains(';');
        let meanings = without_contradiction("--code", &self.code)?;
        let exact = || meanings.iter().filter(|entry| !is_pattern(entry.0));
        let patterns = self.code.iter().filter(|entry| is_pattern(&entry.0));
        let patterns: Vec<String> = patterns.map(|(value, meaning)| format!("{value}={meaning}")).collect();
        let mut options = Options {
            accept: self.accept,
            tables: without_contradiction("--table", &self.table)?,
            sheet: self.sheet.clone(),
            encoding: self.encoding.clone(),
            header_row: self.header_row,
            kind: self.kind,
            shape: self.shape,
            states: self.states,
            grades: self.grades.clone(),
            cuts: self.cuts.clone(),
            worse: self.worse,
            failed_grade: self.failed_grade.clone(),
            exact_failures: self.exact_failures,
            from_new: self.from_new,
            improved: self.improved,
            failure_ages: self.failure_ages,
            columns: without_contradiction("--column", &self.column)?,
            codes: exact().map(|(value, meaning)| (value.clone(), meaning.code)).collect(),
            pm_kinds: exact()
                .filter_map(|(value, meaning)| Some((value.clone(), meaning.pm_kind.clone()?)))
                .collect(),
            code_patterns: (!patterns.is_empty()).then(|| patterns.join("; ")),
            only: Default::default(),
            component: self.component.clone(),
            skip_faulty: self.skip_faulty.then_some(true),
            skip_hidden: self.skip_hidden,
            records_from: self.records_from.clone(),
            keep_silent_units: self.keep_silent_units,
            keep_silent_time: self.keep_silent_time,
            keep_long_stoppages: self.keep_long_stoppages,
            merge: self.merge.clone(),
            rollover: self.rollover,
            meter_resets: self.meter_resets,
            downtime_unit: self.downtime_unit.clone(),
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
        for (header, value) in &self.only {
            options.only.entry(header.clone()).or_default().insert(value.clone());
        }
        Ok(options)
    }
}

fn without_contradiction<T: Clone + PartialEq>(
    flag: &str,
    choices: &[(String, T)],
) -> Result<BTreeMap<String, T>> {
    let mut map = BTreeMap::new();
    for (key, value) in choices {
        if map.insert(key.clone(), value.clone()).is_some_and(|earlier| earlier != *value) {
            return Err(Refusal(format!("{flag} gives \"{key}\" two different meanings")));
        }
    }
    Ok(map)
}

fn column(text: &str) -> Result<(String, Role), String> {
    let (role, header) = pair(text)?;
    Ok((header, keyword(&role)?))
}

fn code(text: &str) -> Result<(String, Meaning), String> {
    let (value, code) = text.rsplit_once('=').ok_or("it needs an equals sign")?;
    Ok((value.into(), code.parse()?))
}

fn table(text: &str) -> Result<(String, Purpose), String> {
    let (name, purpose) = text.rsplit_once('=').ok_or("it needs an equals sign")?;
    Ok((name.into(), keyword(purpose)?))
}
