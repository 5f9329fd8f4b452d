//! From the rows of a laid-out grid to records.

mod attributes;
mod calendar;
mod causes;
mod clock;
mod codes;
mod details;
mod events;
mod inspections;
mod lifetimes;
mod names;
mod numbers;
mod patterns;
mod row_filter;
mod totals;

pub(super) use row_filter::is_order_status;

use super::cell::vocabulary;
use super::grid::{Place, Row};
use super::import_log::{ImportLog, Obstacle, ReadResult, Remedy, quoted};
use super::layout::Layout;
use super::options::{Code, Options, Purpose, Role, TableKind};
use crate::error::refusal;
use crate::records::Records;

/// A row that holds a record, rather than a title or a total.
#[derive(Clone, Copy)]
struct Line {
    index: u32,
    /// The row that names its unit: itself, unless names are filled down.
    named_at: u32,
    code: Code,
    /// A position among the import log's codes.
    value: Option<u16>,
    fate: Fate,
}

/// A line that is not kept stays listed: its gap still counts, and it may show that its unit was in service.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    Kept,
    /// The meaning of its code is an open question.
    Undecided,
    SkippedCode,
    NotSelected,
    /// By the user's filter.
    Filtered,
    Dropped,
}

impl Line {
    fn is_read(&self) -> bool {
        !matches!(self.fate, Fate::Filtered | Fate::Dropped)
    }
}

struct Table<'a> {
    layout: &'a Layout,
    options: &'a Options,
    lines: Vec<Line>,
    /// The unit of the times, if a column or a second line of header gives it.
    stated_unit: Option<&'static str>,
}

/// `None` if a question stands in the way.
pub(super) fn read(
    layouts: &[Layout],
    options: &Options,
    import_log: &mut ImportLog,
) -> ReadResult<Option<Records>> {
    let mut tables = Vec::new();
    for layout in layouts {
        import_log.turn_to(Some((layout.sheet(), layout.name.clone())));
        let mut table = row_filter::table(layout, layouts, options, import_log);
        if layout.purpose != Purpose::Register {
            codes::apply(&mut table, import_log);
        }
        tables.push(table);
    }
    import_log.turn_to(None);
    row_filter::check_filters(layouts, options, import_log);
    let (main, kind) = (&tables[0], layouts[0].kind);
    let key = |table: &Table| {
        if table.is_register() { table.column(Role::Unit) } else { table.layout.time_column() }
    };
    if main.is_register() || tables.iter().any(|table| key(table).is_none()) {
        return Ok(None);
    }
    if tables
        .iter()
        .filter(|table| !table.is_register())
        .all(|table| table.lines.iter().all(|line| line.fate == Fate::SkippedCode || !line.is_read()))
    {
        return Err(refusal!("the table is empty: every row below its header is left out").into());
    }
    if kind != TableKind::Events {
        if options.unit.is_some() {
            return Err(
                refusal!("one unit can be kept from a table of events, not of {}", kind.name()).into()
            );
        }
        if tables.len() > 1 {
            let text =
                format!("other tables can be joined to a log of events, not to a table of {}", kind.name());
            return Err(Obstacle::question(text, Remedy::Tables));
        }
        note_choices_for_logs(kind, options, import_log);
    }
    if kind != TableKind::Inspections {
        inspections::note_choices_for_grades(options, kind.name(), Remedy::TableKind, import_log);
    }
    if kind != TableKind::Inspections && options.improved.is_some() {
        import_log.idle(
            format!("only inspections can improve, and this is a table of {}", kind.name()),
            Remedy::Improved,
        );
    }
    if kind != TableKind::Lifetimes && options.failure_ages.is_some() {
        let text =
            format!("a choice of failure ages applies to lifetimes, and this is a table of {}", kind.name());
        import_log.idle(text, Remedy::FailureAges);
    }
    Ok(match kind {
        TableKind::Events => events::read(&tables, import_log)?.map(Records::Events),
        TableKind::Inspections => inspections::read(main, import_log)?,
        TableKind::Lifetimes => lifetimes::read(main, import_log)?.map(Records::Lifetimes),
        TableKind::Totals => totals::read(main, import_log)?.map(Records::Totals),
    })
}

fn note_choices_for_logs(kind: TableKind, options: &Options, import_log: &mut ImportLog) {
    let choices = [
        (options.merge.is_some(), "merging"),
        (options.records_from.is_some() && kind != TableKind::Lifetimes, "a date when the records began"),
        (options.rollover.is_some() || options.meter_resets, "a meter that returns to 0"),
        (options.component.is_some(), "a component"),
        (!options.only.is_empty(), "choosing which rows are events, as against skipping rows,"),
        (options.keep_silent_units || options.keep_silent_time, "keeping silent units or time"),
    ];
    for (_, choice) in choices.into_iter().filter(|choice| choice.0) {
        import_log.idle(
            format!("{choice} applies to a log of events, and this is a table of {}", kind.name()),
            Remedy::TableKind,
        );
    }
}

impl<'a> Table<'a> {
    fn holding(tables: &[Self], place: Place) -> &Self {
        tables.iter().find(|table| table.layout.sheet() == place.sheet).unwrap_or(&tables[0])
    }

    fn is_register(&self) -> bool {
        self.layout.purpose == Purpose::Register
    }

    /// What the import log says from now on is about this table.
    fn take_turn(&self, import_log: &mut ImportLog) {
        import_log.turn_to(Some((self.layout.sheet(), self.layout.name.clone())));
    }

    fn row(&self, index: u32) -> Row<'a> {
        self.layout.grid.row(index)
    }

    fn kept(&self) -> impl Iterator<Item = (Line, Row<'a>)> + Clone {
        self.lines.iter().filter(|line| line.fate == Fate::Kept).map(|&line| (line, self.row(line.index)))
    }

    /// The cells of a column that are not empty, in the rows that are read.
    fn cells(&self, column: usize) -> impl Iterator<Item = (Row<'a>, &'a str)> + Clone {
        let rows = self.lines.iter().filter(|line| line.is_read()).map(|line| self.row(line.index));
        rows.map(move |row| (row, row.cell(column))).filter(|(_, cell)| !cell.is_empty())
    }

    fn column(&self, role: Role) -> Option<usize> {
        self.layout.column(role)
    }

    /// In a clean table of grades, the column of the day from which ages count.
    fn clean_origin(&self) -> Option<usize> {
        self.column(Role::InService).filter(|&column| self.layout.name(column) == super::clean_grades::ORIGIN)
    }

    /// The column's name, for a message.
    fn title(&self, column: usize) -> String {
        quoted(self.layout.name(column))
    }

    fn unit_name(&self, line: &Line, column: usize) -> ReadResult<&'a str> {
        let (row, name) = (self.row(line.index), self.row(line.named_at).cell(column));
        if name.is_empty() {
            let fault = Obstacle::fault(row, format!("{} is empty", self.title(column)));
            return Err(fault.ask(Remedy::FillDown(self.layout.name(column).into())));
        }
        if vocabulary::is_error(name) {
            return Err(self.fault(row, column, "is a spreadsheet's error, not the name of a unit"));
        }
        Ok(name)
    }

    /// As in `row 6: "12O" in "time" is not a number`.
    fn fault(&self, row: Row, column: usize, complaint: impl std::fmt::Display) -> Obstacle {
        Obstacle::fault(row, format!("{} in {} {complaint}", quoted(row.cell(column)), self.title(column)))
    }
}
