//! A control for every choice in [`Options`].

use serde::Serialize;

use super::wording;
use crate::import::account::{Reason, quoted};
use crate::import::{self, Code, DateStyle, DecimalMark, Kind, Options, Reading, Role, Shape, Source};
use crate::present::control::{Action, Control, Form};
use crate::present::words;
use crate::study::{Edit, Path};

pub const TIME: &str = "Time and observation";
pub const COLUMNS: &str = "Columns";
pub const CODES: &str = "Codes";
pub const FILTERS: &str = "Filters";
pub const FILE: &str = "File";

/// A column with more values than this is not offered as a filter.
const MOST_FILTER_VALUES: usize = 20;
const MOST_FILTER_COLUMNS: usize = 40;

const ENCODINGS: [(&str, &str); 10] = [
    ("Western", "windows-1252"),
    ("Central European", "windows-1250"),
    ("Cyrillic", "windows-1251"),
    ("Greek", "windows-1253"),
    ("Turkish", "windows-1254"),
    ("Mac Western", "macintosh"),
    ("Japanese", "shift_jis"),
    ("Korean", "euc-kr"),
    ("Simplified Chinese", "gbk"),
    ("Traditional Chinese", "big5"),
];

pub struct Forms<'a> {
    pub source: Option<&'a Source>,
    pub reading: &'a Reading,
    pub options: &'a Options,
}

fn path(option: &str) -> Path {
    ["import", option].into()
}

/// A choice whose first entry leaves the matter to the reader.
fn select<T: Serialize + PartialEq, S: Into<String>>(
    label: &str,
    option: &str,
    current: Option<T>,
    choices: impl IntoIterator<Item = (S, T)>,
) -> Control {
    let choices = choices.into_iter().map(|(label, value)| (label.into(), Some(value)));
    Control::select(
        label,
        path(option),
        &current,
        [("As the file shows".to_owned(), None)].into_iter().chain(choices),
    )
}

fn toggle(label: &str, option: &str, on: bool) -> Control {
    Control::toggle(label, on, vec![Edit::set(path(option), !on)])
}

fn undo(label: impl Into<String>, paths: impl IntoIterator<Item = Path>) -> Control {
    Control::button(label, Action::Edit(paths.into_iter().map(Edit::reset).collect()))
}

impl Forms<'_> {
    /// Those that have a control to offer.
    pub fn all(&self) -> Vec<Form> {
        let mut forms = vec![self.time(), self.codes(), self.columns(), self.filters(), self.file()];
        forms.retain(|form| !form.controls.is_empty());
        forms
    }

    fn is_log(&self) -> bool {
        self.reading.layout.kind == Kind::Events
    }

    /// A choice that was made keeps its control even where it has no use, so that it can be undone.
    fn time(&self) -> Form {
        let Self { options, reading, .. } = self;
        let has_dates = reading.account.has_dates;
        let mut units: Vec<&str> =
            import::time_units().filter(|unit| unit.1 || !has_dates).map(|unit| unit.0).collect();
        units.extend(reading.time_unit().filter(|unit| !units.contains(unit)));
        let unset = reading.time_unit().is_none().then_some(("Not given", None));
        let units = unset.into_iter().chain(units.into_iter().map(|unit| (unit, Some(unit))));
        let mut controls =
            vec![Control::select("Unit of time", path("time_unit"), &reading.time_unit(), units)];

        if self.is_log() && !has_dates {
            let choices = [("Ages since new", Some(false)), ("Since the previous event", Some(true))];
            controls.push(Control::select(
                "Times are",
                path("gaps"),
                &Some(reading.account.has_gaps),
                choices,
            ));
        } else if options.gaps == Some(true) {
            controls.push(undo("Stop reading times as gaps", [path("gaps")]));
        }
        if has_dates || options.dates.is_some() || reading.account.may_have_dates {
            let styles = [
                ("Day first (31/12/2024)", DateStyle::Dmy),
                ("Month first (12/31/2024)", DateStyle::Mdy),
                ("Year first (24/12/31)", DateStyle::Ymd),
                ("Spreadsheet day numbers (45657)", DateStyle::Serial),
                ("They are ages, not dates", DateStyle::None),
            ];
            controls.push(select("Dates are written", "dates", options.dates, styles));
        }
        if has_dates || options.since.is_some() {
            let since =
                Control::text("Units were new on", path("since"), options.since.as_deref(), "YYYY-MM-DD");
            controls.push(since.hint("For units with no in-service date."));
        }
        if self.is_log() || has_dates || options.until.is_some() {
            let example = if has_dates { "YYYY-MM-DD" } else { "an age" };
            let until = Control::text("Observed until", path("until"), options.until.as_deref(), example);
            controls.push(until.hint("For units with no earlier end. Later events are left out."));
        }
        if self.is_log() {
            let added = (options.added_units > 0).then_some(options.added_units as f64);
            let added = Control::number("Units with no event", path("added_units"), added, "0");
            controls.push(added.hint("How many more were in service, and are missing from the log."));
        }
        if self.is_log() && options.added_units > 0 {
            controls.push(Control::number(
                "Age they reached",
                path("added_units_age"),
                options.added_units_age,
                "as the others",
            ));
        }
        Form::new(TIME, controls)
    }

    fn codes(&self) -> Form {
        let kind = self.reading.layout.kind;
        let meanings: &[Code] = match kind {
            Kind::Events => &[Code::Cm, Code::Pm, Code::End, Code::Start, Code::Skip],
            _ => &[Code::Cm, Code::End, Code::Skip],
        };
        let controls = self.reading.account.codes.iter().map(|used| {
            let unset = used.code.is_none().then_some(("Choose…", None));
            let choices = unset
                .into_iter()
                .chain(meanings.iter().map(|&code| (wording::outcome(code, kind), Some(code))));
            // A part removed for PM was still running.
            let current = used.code.map(|code| if meanings.contains(&code) { code } else { Code::End });
            let label = if used.value.is_empty() { "(empty)" } else { &used.value };
            Control::select(label, path("codes").join(&used.value), &current, choices)
                .hint(words::count(used.rows, "row"))
        });
        let form = Form::new(CODES, controls).caption("What each value in the file means.");
        if self.options.codes.is_empty() { form.folded() } else { form }
    }

    fn columns(&self) -> Form {
        let Self { options, reading, .. } = self;
        let layout = &reading.layout;
        let place = |name: &str| path("columns").join(name);
        let mut controls = Vec::new();
        for column in &layout.columns {
            let choices = layout.kind.roles().iter().map(|&role| {
                // A role that one column alone can have is taken from the column that was given it before.
                let rivals = options.columns.iter().filter(|&(_, &other)| other == role && role.is_single());
                let edits = rivals
                    .map(|(name, _)| Edit::reset(place(name)))
                    .chain([Edit::set(place(&column.name), role)]);
                (wording::role(role, layout.kind), edits.collect(), role == column.role)
            });
            controls.push(Control::choose(&column.name, choices));
        }
        if self.is_log() && (layout.column(Role::Unit).is_none() || options.single_unit) {
            controls.push(toggle("The log is about one unit", "single_unit", options.single_unit));
        }
        if self.is_log() && layout.column(Role::Event).is_none() {
            let on = options.codes.contains_key("");
            let flip = Edit::set(path("codes").join(""), (!on).then_some(Code::Cm));
            controls.push(Control::toggle("Every row is a failure", on, vec![flip]));
        }
        if !options.columns.is_empty() {
            controls.push(undo("Undo my choice of columns", [path("columns")]));
        }
        let form = Form::new(COLUMNS, controls).caption("What each column is used for.");
        if options.columns.is_empty() { form.folded() } else { form }
    }

    fn filters(&self) -> Form {
        let Self { options, reading, .. } = self;
        let mut controls = Vec::new();
        let is_repeat = |reason| matches!(reason, Reason::Repeat(_) | Reason::SkippedRepeat(_));
        if reading.account.notes.iter().any(|note| is_repeat(note.reason)) {
            controls.push(toggle("Leave out repeated rows", "skip_repeats", options.skip_repeats));
        }
        if options.fill_down {
            controls.push(toggle("An empty unit means the unit above", "fill_down", true));
        }
        let columns = reading.layout.columns.iter().enumerate();
        let columns =
            columns.filter(|(_, column)| matches!(column.role, Role::Unit | Role::Attribute | Role::Ignore));
        for (position, column) in columns.take(MOST_FILTER_COLUMNS) {
            let values = reading.filter_values(position, options, MOST_FILTER_VALUES).unwrap_or_default();
            for &(value, is_skipped) in values.iter().filter(|_| values.len() > 1 || values[0].1) {
                let shown = if value.is_empty() { "empty".into() } else { quoted(value) };
                let flip = Edit::set(path("skip").join(&column.name).join(value), !is_skipped);
                controls.push(Control::toggle(
                    format!("{} is {shown}", column.name),
                    !is_skipped,
                    vec![flip],
                ));
            }
        }
        if !options.skip.is_empty() || !options.skip_rows.is_empty() || options.unit.is_some() {
            controls.push(undo("Undo my filters", ["skip", "skip_rows", "unit"].map(path)));
        }
        // Long values that begin alike would share a label.
        controls.dedup_by(|one, other| one.label == other.label);
        Form::new(FILTERS, controls).caption("Untick a value to leave its rows out.").folded()
    }

    fn file(&self) -> Form {
        let Self { options, reading, source } = self;
        let mut controls = Vec::new();
        let sheets: Vec<&str> = source.iter().flat_map(|source| source.sheet_names()).collect();
        if sheets.len() > 1 || options.sheet.is_some() {
            // Choices about one sheet's rows and columns mean nothing on another.
            let fresh =
                || ["columns", "skip", "skip_rows", "header_row"].map(|option| Edit::reset(path(option)));
            let unset = [None].into_iter().chain(sheets.iter().map(|&name| Some(name)));
            controls.push(Control::choose(
                "Sheet",
                unset.map(|name| {
                    let edits = fresh().into_iter().chain([Edit::set(path("sheet"), name)]).collect();
                    (name.unwrap_or("The one with the records"), edits, name == options.sheet.as_deref())
                }),
            ));
        }
        let kinds = [Kind::Events, Kind::Inspections, Kind::Lifetimes]
            .map(|kind| (words::capitalised(kind.name()), kind));
        controls.push(select("Kind of table", "kind", options.kind, kinds));
        let shapes = [("A row per event", Shape::Long), ("A row per unit", Shape::Wide)];
        controls.push(select("Shape", "shape", options.shape, shapes));
        let found = reading.layout.header.map_or(0, |header| reading.layout.grid.row(header).number());
        let header = Control::number(
            "Row of the header",
            path("header_row"),
            options.header_row.map(f64::from),
            &found.to_string(),
        );
        controls.push(header.hint("0 if there is none."));
        let marks = [
            ("Point: 1,234 is over a thousand", DecimalMark::Point),
            ("Comma: 1,234 is about one", DecimalMark::Comma),
        ];
        controls.push(select("Decimal mark", "decimal", options.decimal, marks));
        if source.is_some_and(Source::has_guessed_encoding) {
            controls.push(select("Encoding", "encoding", options.encoding.as_deref(), ENCODINGS));
        }
        controls.push(toggle("Letter case tells names apart", "exact_names", options.exact_names));
        Form::new(FILE, controls).folded()
    }
}
