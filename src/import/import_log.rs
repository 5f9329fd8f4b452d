//! What the reader has to tell the user: questions, assumptions, faulty rows and notes on rows.
//!
//! A reading goes on past a question wherever it can, so that all of them are asked together.

use super::grid::{Place, Row};
use super::options::{Code, DateStyle, Options, Worse};
pub(crate) use super::reason::Reason;
pub(crate) use super::remedy::Remedy;
use crate::error::Refusal;
use crate::records::Observation;

/// The rows shown beside a remark.
const MOST_EXAMPLES: usize = 5;

/// A clause with no final stop, and the choice that bears on it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Remark {
    pub text: String,
    pub remedy: Option<Remedy>,
    /// A few of the rows that it is about.
    pub rows: Vec<Place>,
    /// The table that was being read.
    pub sheet: Option<u16>,
    pub weight: Weight,
}

/// How much an assumption bears on the figures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Weight {
    /// To be said before anything else.
    Foremost,
    /// A proposal that is not taken.
    Offered,
    /// A proposal that is taken.
    Accepted,
    /// A reading of the records that studies of format 1 did without, so that their figures differ.
    Correction,
    Plain,
}

/// Why there are no records.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Obstacle {
    pub remark: Remark,
    /// The file may be sound, and the remedy settles how to read it.
    pub needs_choice: bool,
    /// The reading that accepting would take.
    pub proposal: Option<Box<str>>,
}

pub(super) type ReadResult<T> = Result<T, Obstacle>;

impl Remark {
    fn new(text: String, remedy: Option<Remedy>) -> Self {
        Self { text, remedy, rows: Vec::new(), sheet: None, weight: Weight::Plain }
    }

    fn within(mut self, sheet: u16, name: Option<&str>) -> Self {
        if let (None, Some(name)) = (self.sheet, name) {
            self.text = format!("in {}, {}", quoted(name), self.text);
        }
        Self { sheet: self.sheet.or(Some(sheet)), ..self }
    }

    pub(super) fn cite(&mut self, rows: impl IntoIterator<Item = Place>) {
        self.rows = rows.into_iter().take(MOST_EXAMPLES).collect();
    }

    pub(super) fn with_flag(&self) -> String {
        let accept = if self.weight == Weight::Offered { ". Take this proposal with --accept" } else { "" };
        match &self.remedy {
            Some(remedy) => format!("{}{accept}. {}", self.text, remedy.flag()),
            None => format!("{}{accept}", self.text),
        }
    }
}

impl Obstacle {
    pub(super) fn question(text: impl Into<String>, remedy: Remedy) -> Self {
        Self::from(Refusal(text.into())).ask(remedy)
    }

    pub(super) fn fault(row: Row, text: impl std::fmt::Display) -> Self {
        Self::from(Refusal(format!("row {}: {text}", row.number()))).citing([row.place()])
    }

    /// Names its table, for a fault that is found once the tables are read together.
    pub(super) fn within(mut self, (sheet, name): (u16, Option<&str>)) -> Self {
        self.remark = self.remark.within(sheet, name);
        self
    }

    pub(super) fn citing(mut self, rows: impl IntoIterator<Item = Place>) -> Self {
        self.remark.cite(rows);
        self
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

    pub(super) fn proposing(self, proposal: Option<impl Into<String>>) -> Self {
        Self { proposal: proposal.map(|proposal| proposal.into().into()), ..self }
    }

    pub(super) fn with_flags(&self) -> String {
        match &self.proposal {
            Some(proposal) => format!("{}. With --accept, {proposal}", self.remark.with_flag()),
            None => self.remark.with_flag(),
        }
    }
}

impl From<Refusal> for Obstacle {
    fn from(Refusal(text): Refusal) -> Self {
        Self { remark: Remark::new(text, None), needs_choice: false, proposal: None }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct RowNote {
    pub place: Place,
    pub reason: Reason,
}

/// One value of the event or status column.
#[derive(Clone, Debug)]
pub(crate) struct CodeUse {
    pub value: String,
    pub rows: usize,
    pub code: Option<Code>,
    pub pm_kind: Option<String>,
    /// A few of its rows, spread through the table.
    pub examples: Vec<Place>,
}

/// A row as it was read.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub place: Place,
    /// The position of its unit in a log of events.
    pub unit: u32,
    pub time: f64,
    pub code: Code,
}

/// What was read from a row beyond its time and its code.
#[derive(Clone, Copy, Debug)]
pub(crate) enum EntryDetail {
    /// A position on the scale.
    Grade(usize),
    Life(Observation),
}

/// The scale of a graded column, before its worst grades are merged into failure.
#[derive(Clone, Debug)]
pub(crate) struct ScaleUse {
    /// The best first.
    pub grades: Vec<String>,
    /// Of numbers or letters. Words have only their order.
    pub worse: Option<Worse>,
    /// Of a score or a measurement.
    pub cuts: Vec<f64>,
}

/// What a log spans, known even while its codes are not.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent {
    pub rows: usize,
    pub units: usize,
    /// The first and the last, in days since 1970.
    pub days: Option<(f64, f64)>,
}

/// Filled as the reading goes, so that it serves even when the reading stops short.
#[derive(Debug, Default)]
pub(crate) struct ImportLog {
    /// With any, there are no records.
    pub questions: Vec<Obstacle>,
    pub assumptions: Vec<Remark>,
    /// The user's choices that have no effect on this file.
    pub idle_choices: Vec<Remark>,
    /// Each is about one row, which is passed over.
    pub faults: Vec<Obstacle>,
    /// In the order of the rows.
    pub notes: Vec<RowNote>,
    /// In the order of the rows.
    pub entries: Vec<Entry>,
    /// One for each entry, or none.
    pub details: Vec<EntryDetail>,
    pub codes: Vec<CodeUse>,
    pub scale: Option<ScaleUse>,
    pub extent: Option<Extent>,
    pub time_unit: Option<String>,
    pub has_dates: bool,
    /// The headers speak of dates, even if the times were read as ages.
    pub may_have_dates: bool,
    pub has_gaps: bool,
    /// A faulty row may be that of a part still running.
    pub(super) has_faulty_survivor: bool,
    /// The order of day and month, and the offset from UTC, that the first table to show them has.
    pub(super) date_order: Option<DateStyle>,
    pub(super) zone: Option<f64>,
    accepts: bool,
    /// The table being read, with its name if there are several.
    table: Option<(u16, Option<String>)>,
}

impl ImportLog {
    pub(super) fn new(options: &Options) -> Self {
        Self { accepts: options.accept, ..Self::default() }
    }

    /// What is said from now on is about this table, or about them all.
    pub(super) fn turn_to(&mut self, table: Option<(u16, Option<String>)>) {
        self.table = table;
    }

    fn placed(&self, remark: Remark) -> Remark {
        match &self.table {
            Some((sheet, name)) => remark.within(*sheet, name.as_deref()),
            None => remark,
        }
    }

    fn state(&mut self, remark: Remark, weight: Weight) -> &mut Remark {
        let last = self.assumptions.len();
        self.assumptions.push(Remark { weight, ..self.placed(remark) });
        &mut self.assumptions[last]
    }

    pub(super) fn assume(
        &mut self,
        text: impl Into<String>,
        remedy: impl Into<Option<Remedy>>,
    ) -> &mut Remark {
        self.state(Remark::new(text.into(), remedy.into()), Weight::Plain)
    }

    /// An assumption of the weight of [`Weight::Foremost`].
    pub(super) fn say_first(&mut self, text: &str, remedy: Remedy) {
        self.state(Remark::new(text.into(), Some(remedy)), Weight::Foremost);
        self.assumptions.rotate_right(1);
    }

    /// An assumption of the weight of [`Weight::Correction`].
    pub(super) fn correct(
        &mut self,
        text: impl Into<String>,
        remedy: impl Into<Option<Remedy>>,
    ) -> &mut Remark {
        self.state(Remark::new(text.into(), remedy.into()), Weight::Correction)
    }

    /// Proposes a reading that the records can do without. Returns whether it is taken.
    pub(super) fn offer(&mut self, finding: Obstacle, proposal: &str) -> bool {
        let (link, weight) =
            if self.accepts { (", so", Weight::Accepted) } else { (". Proposed:", Weight::Offered) };
        self.state(
            Remark { text: format!("{}{link} {proposal}", finding.remark.text), ..finding.remark },
            weight,
        );
        self.accepts
    }

    /// If the question has a proposal, the reading must go on under it, whether or not it is accepted.
    pub(super) fn ask(&mut self, mut question: Obstacle) {
        if let Some(proposal) = question.proposal.take_if(|_| self.accepts) {
            self.offer(question, &proposal);
        } else {
            self.questions.push(Obstacle { remark: self.placed(question.remark), ..question });
        }
    }

    /// The value, or else `None` with the question asked.
    pub(super) fn or_ask<T>(&mut self, result: ReadResult<T>) -> Option<T> {
        result.map_err(|question| self.ask(question)).ok()
    }

    /// The value, or else `None` with the row listed as faulty.
    pub(super) fn or_fault<T>(&mut self, result: ReadResult<T>) -> Option<T> {
        result.map_err(|fault| self.fault(fault)).ok()
    }

    pub(super) fn fault(&mut self, fault: Obstacle) {
        self.faults.push(Obstacle { remark: self.placed(fault.remark), ..fault });
    }

    pub(super) fn idle(&mut self, text: impl Into<String>, remedy: Remedy) {
        self.idle_choices.push(Remark::new(text.into(), Some(remedy)));
    }

    pub(super) fn note(&mut self, place: Place, reason: Reason) {
        self.notes.push(RowNote { place, reason });
    }

    /// Whether what has been read may be wrong throughout, and so is not worth putting together.
    pub(super) fn is_unsettled(&self) -> bool {
        self.questions
            .iter()
            .any(|question| question.proposal.is_none() && question.remark.remedy != Some(Remedy::Codes))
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
pub(crate) fn listed<S: AsRef<str>>(texts: impl IntoIterator<Item = S>) -> String {
    first_few(texts.into_iter().map(|text| quoted(text.as_ref())), 8)
}

/// "a, b and c", or "a, b and 5 more".
pub(super) fn first_few(mut texts: impl Iterator<Item = String>, most: usize) -> String {
    let mut shown: Vec<String> = texts.by_ref().take(most).collect();
    let last = match texts.count() {
        0 => shown.pop().unwrap_or_default(),
        more => format!("{more} more"),
    };
    if shown.is_empty() { last } else { format!("{} and {last}", shown.join(", ")) }
}

/// "1 row is", or "2 rows are".
pub(crate) fn counted(count: usize, one: &str, several: &str) -> String {
    let (mut figures, mut rest) = (String::new(), count);
    while rest >= 1000 {
        (figures, rest) = (format!(",{:03}{figures}", rest % 1000), rest / 1000);
    }
    format!("{rest}{figures} {}", if count == 1 { one } else { several })
}
