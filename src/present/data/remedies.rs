//! The controls that answer each question or change each assumption.

use serde::Serialize;

use super::controls::{Controls, path, toggle, undo};
use crate::import::import_log::{Remedy, quoted};
use crate::import::layout::Layout;
use crate::import::{
    self, DateStyle, DecimalMark, FROM_NEW, FailureAges, LAST_EVENT, NO_MERGING, Purpose, Role, Shape,
    TableKind,
};
use crate::present::prelude::*;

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

const DATE_STYLES: [(&str, DateStyle); 5] = [
    ("Day first (31/12/2024)", DateStyle::Dmy),
    ("Month first (12/31/2024)", DateStyle::Mdy),
    ("Year first (24/12/31)", DateStyle::Ymd),
    ("Spreadsheet day numbers (45657)", DateStyle::Serial),
    ("They are ages, not dates", DateStyle::None),
];

const FAILURE_AGES: [(&str, FailureAges); 3] = [
    ("When it happened", FailureAges::Exact),
    ("That of the one look at the part", FailureAges::OneLook),
    ("That of a readout of the batch", FailureAges::Readouts),
];

const PURPOSES: [(&str, Purpose); 5] = [
    ("A log, read by its own columns", Purpose::Log),
    ("Failures", Purpose::Failures),
    ("Preventive maintenance", Purpose::Pm),
    ("A register of units", Purpose::Register),
    ("Not read", Purpose::Ignore),
];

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

fn set(label: impl Into<String>, path: Path, value: impl Serialize) -> Control {
    Control::button(label, Action::Edit(vec![Edit::set(path, value)]))
}

impl Controls<'_> {
    /// For a remark about this sheet, or about them all.
    pub fn of(&self, remedy: &Remedy, sheet: Option<u16>) -> Vec<Control> {
        let Self { options, reading, .. } = self;
        let layout =
            reading.layouts.iter().find(|layout| Some(layout.sheet()) == sheet).unwrap_or(reading.layout());
        let skip = |column: &str, value: &str| path("skip").join(column).join(value);
        let skip_empty =
            |column: &str| set(format!("Leave out rows with no {}", quoted(column)), skip(column, ""), true);
        match remedy {
            Remedy::Sheet => self.sheet().into_iter().chain(self.tables()).collect(),
            Remedy::Tables => self.tables(),
            Remedy::Encoding => vec![select("Encoding", "encoding", options.encoding.as_deref(), ENCODINGS)],
            Remedy::HeaderRow => vec![self.header_row()],
            Remedy::TableKind => [self.kind()].into_iter().chain(self.undo_columns()).collect(),
            Remedy::Shape => {
                let shapes = [
                    ("A row per event or look", Shape::Long),
                    ("A row per unit or part", Shape::Wide),
                    ("A column per unit", Shape::Columns),
                ];
                vec![select("Shape", "shape", options.shape, shapes)]
            }
            Remedy::Column(role) => {
                [self.picker(layout, *role)].into_iter().chain(self.undo_columns()).collect()
            }
            Remedy::Columns => self.roles(layout),
            Remedy::UnitColumn => vec![self.picker(layout, Role::Unit), self.single_unit()],
            Remedy::EventColumn => vec![self.picker(layout, Role::Event), self.all_failures()],
            Remedy::Codes => self.codes(),
            Remedy::SkipEmpty(column) => vec![skip_empty(column)],
            Remedy::FillDown(column) => {
                vec![set("Use the unit above", path("fill_down"), true), skip_empty(column)]
            }
            Remedy::SkipFaulty | Remedy::InServiceDoubts => vec![self.skip_faulty(remedy)],
            Remedy::SkipHidden => vec![toggle("Leave out hidden rows", "skip_hidden", options.skip_hidden)],
            Remedy::SkipRepeats => {
                vec![toggle("Leave out repeated rows", "skip_repeats", options.skip_repeats)]
            }
            Remedy::SkipUnit(name) => {
                let column = layout.column(Role::Unit).map(|column| layout.name(column));
                column
                    .map(|column| set(format!("Leave out unit {}", quoted(name)), skip(column, name), true))
                    .into_iter()
                    .collect()
            }
            Remedy::Filters | Remedy::Only | Remedy::Component => {
                vec![undo("Undo my filters", ["skip", "skip_rows", "unit", "only", "component"].map(path))]
            }
            Remedy::ExactNames => {
                vec![toggle("Letter case tells names apart", "exact_names", options.exact_names)]
            }
            Remedy::Gaps | Remedy::Ages => vec![self.gaps()],
            Remedy::Meter => self.meter(),
            Remedy::DateOrder | Remedy::DateStyle => {
                vec![select("Dates are written", "dates", options.dates, DATE_STYLES)]
            }
            Remedy::Decimal => {
                let marks = [
                    ("Point: 1,234 is over a thousand", DecimalMark::Point),
                    ("Comma: 1,234 is about one", DecimalMark::Comma),
                ];
                vec![select("Decimal mark", "decimal", options.decimal, marks)]
            }
            Remedy::TimeUnit => vec![self.time_unit()],
            Remedy::DowntimeUnit => {
                let units = ["minutes", "hours", "days"].map(|unit| (unit, unit));
                vec![select("Downtime is in", "downtime_unit", options.downtime_unit.as_deref(), units)]
            }
            Remedy::Since => {
                let since =
                    Control::text("Units were new on", path("since"), options.since.as_deref(), "YYYY-MM-DD");
                vec![since.hint("For units with no in-service date.")]
            }
            Remedy::RecordsFrom(undoing) => {
                let from = Control::text(
                    "Records are complete from",
                    path("records_from"),
                    options.records_from.as_deref(),
                    "YYYY-MM-DD",
                );
                let undoing = undoing.as_deref().map(|value| {
                    let label = if value == FROM_NEW {
                        "They are complete since each unit was new"
                    } else {
                        "Keep these rows"
                    };
                    set(label, path("records_from"), value)
                });
                [from.hint("Units may be older. Earlier rows are left out.")]
                    .into_iter()
                    .chain(undoing)
                    .collect()
            }
            Remedy::Until => self.until(),
            Remedy::SilentUnits => {
                vec![toggle("Watch silent units throughout", "keep_silent_units", options.keep_silent_units)]
            }
            Remedy::LoggingGaps => vec![toggle(
                "Count silent stretches as watched",
                "keep_silent_time",
                options.keep_silent_time,
            )],
            Remedy::LongStoppages => vec![toggle(
                "Take long stoppages as they are written",
                "keep_long_stoppages",
                options.keep_long_stoppages,
            )],
            Remedy::Merge => vec![self.merge()],
            Remedy::AddedUnits | Remedy::AddedUnitsAge => self.added_units(),
            Remedy::States => vec![self.states()],
            Remedy::Scale => self.scale(),
            Remedy::Cuts => [self.cuts()].into_iter().chain(self.direction()).collect(),
            Remedy::FailedGrade => vec![self.failed_grade()],
            Remedy::Improved => vec![self.improved()],
            Remedy::ExactFailures => vec![self.exact_failures()],
            Remedy::FailureAges => {
                vec![select("The age of a failure is", "failure_ages", options.failure_ages, FAILURE_AGES)]
            }
            Remedy::CorrectFile => Vec::new(),
            Remedy::FromNew => vec![self.counted_from_new()],
        }
    }

    fn sheet(&self) -> Option<Control> {
        let sheets: Vec<&str> = self.source.iter().flat_map(|source| source.sheet_names()).collect();
        // Choices about one sheet's rows and columns mean nothing on another.
        let fresh = || {
            ["columns", "skip", "skip_rows", "header_row", "only", "component"]
                .map(|option| Edit::reset(path(option)))
        };
        let choices = [None].into_iter().chain(sheets.iter().map(|&name| Some(name))).map(|name| {
            let edits = fresh().into_iter().chain([Edit::set(path("sheet"), name)]).collect();
            (name.unwrap_or("The one with the records"), edits, name == self.options.sheet.as_deref())
        });
        (sheets.len() > 1 || self.options.sheet.is_some()).then(|| Control::choose("Sheet", choices))
    }

    fn tables(&self) -> Vec<Control> {
        let read = self.reading.layouts.iter().map(|layout: &Layout| (&layout.label, layout.purpose));
        let all: Vec<_> =
            read.chain(self.reading.unread.iter().map(|label| (label, Purpose::Ignore))).collect();
        let control = |&(label, purpose): &(&String, Purpose)| {
            Control::select(format!("{label} holds"), path("tables").join(label), &purpose, PURPOSES)
        };
        let undoing =
            (!self.options.tables.is_empty()).then(|| undo("Undo my choice of tables", [path("tables")]));
        all.iter().filter(|_| all.len() > 1).map(control).chain(undoing).collect()
    }

    fn header_row(&self) -> Control {
        let layout = self.reading.layout();
        let found = layout.header.map_or(0, |header| layout.grid.row(header).number());
        Control::number(
            "Row of the header",
            path("header_row"),
            self.options.header_row.map(f64::from),
            &found.to_string(),
        )
        .hint("0 if there is none.")
    }

    fn kind(&self) -> Control {
        let kinds = [TableKind::Events, TableKind::Inspections, TableKind::Lifetimes, TableKind::Totals];
        select(
            "Kind of table",
            "kind",
            self.options.kind,
            kinds.map(|kind| (words::capitalised(kind.name()), kind)),
        )
    }

    fn skip_faulty(&self, remedy: &Remedy) -> Control {
        let is_asked = self
            .reading
            .import_log
            .questions
            .iter()
            .any(|question| question.remark.remedy.as_ref() == Some(remedy));
        let is_on = self.options.skip_faulty.unwrap_or(*remedy == Remedy::SkipFaulty && !is_asked);
        toggle("Leave out every faulty row", "skip_faulty", is_on)
    }

    fn gaps(&self) -> Control {
        if self.reading.import_log.has_dates {
            return undo("Stop reading times as gaps", [path("gaps")]);
        }
        let choices = [("Ages since new", Some(false)), ("Since the previous event", Some(true))];
        Control::select("Times are", path("gaps"), &Some(self.reading.import_log.has_gaps), choices)
    }

    fn meter(&self) -> Vec<Control> {
        let options = self.options;
        let is_as_written = options.gaps == Some(false);
        vec![
            Control::number("The meter rolls over at", path("rollover"), options.rollover, "never"),
            toggle("The meter returns to 0 at each PM", "meter_resets", options.meter_resets),
            Control::toggle(
                "Take the readings as they are",
                is_as_written,
                vec![Edit::set(path("gaps"), (!is_as_written).then_some(false))],
            ),
        ]
    }

    fn time_unit(&self) -> Control {
        let current = self.reading.time_unit();
        let suits = |unit: &(&str, bool)| unit.1 || !self.reading.import_log.has_dates;
        let mut units: Vec<&str> = import::time_units().filter(suits).map(|unit| unit.0).collect();
        units.extend(current.filter(|unit| !units.contains(unit)));
        let unset = current.is_none().then_some(("Not given", None));
        Control::select(
            "Unit of time",
            path("time_unit"),
            &current,
            unset.into_iter().chain(units.into_iter().map(|unit| (unit, Some(unit)))),
        )
    }

    fn until(&self) -> Vec<Control> {
        let example = if self.reading.import_log.has_dates { "YYYY-MM-DD" } else { "an age" };
        let chosen = self.options.until.as_deref();
        let until = Control::text(
            "Observed until",
            path("until"),
            chosen.filter(|&text| text != LAST_EVENT),
            example,
        );
        let is_open = chosen == Some(LAST_EVENT);
        let flip = Edit::set(path("until"), (!is_open).then_some(LAST_EVENT));
        let open =
            self.is_log().then(|| Control::toggle("Stop at each unit's last event", is_open, vec![flip]));
        [until.hint("For units with no earlier end. Later events are left out.")]
            .into_iter()
            .chain(open)
            .collect()
    }

    fn merge(&self) -> Control {
        let hint = format!("Such as 30min, 1h or 2d; 0 for overlaps alone; {NO_MERGING} to count every row.");
        Control::text("Merge failures within", path("merge"), self.options.merge.as_deref(), "as proposed")
            .hint(hint)
    }

    fn added_units(&self) -> Vec<Control> {
        let options = self.options;
        let added = Control::number(
            "Units with no event",
            path("added_units"),
            (options.added_units > 0).then_some(options.added_units as f64),
            "0",
        );
        let age = (options.added_units > 0).then(|| {
            Control::number(
                "Age they reached",
                path("added_units_age"),
                options.added_units_age,
                "as the others",
            )
        });
        [added.hint("How many more were in service. Or add a register that lists them all.")]
            .into_iter()
            .chain(age)
            .collect()
    }
}
