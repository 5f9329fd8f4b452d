//! Which rows are records, and which of those the user leaves out. Every other row gets a note.

use super::{Fate, Line, Table};
use crate::import::cell::heading::{self, Topic};
use crate::import::cell::{self, text, vocabulary};
use crate::import::grid::{Origin, Row};
use crate::import::import_log::{ImportLog, Obstacle, ReadResult, Reason, Remedy, quoted};
use crate::import::layout::Layout;
use crate::import::options::{Code, Options, Purpose, Role, TableKind};

/// `layouts` are all those that are read together.
pub fn table<'a>(
    layout: &'a Layout,
    layouts: &[Layout],
    options: &'a Options,
    import_log: &mut ImportLog,
) -> Table<'a> {
    let row_filter = RowFilter::new(layout, layouts, options);
    for row in layout.grid.rows_from(0).take(layout.first_row().saturating_sub(1)) {
        import_log.note(row.place(), Reason::AboveTable);
    }
    let (mut lines, mut stated_unit) = (Vec::with_capacity(layout.grid.len()), layout.stated_unit);
    let mut last_named = None;
    for row in layout.grid.rows_from(layout.first_row()) {
        let mut clutter = row_filter.clutter(row);
        if clutter.is_none()
            && lines.is_empty()
            && let Some(unit) = row_filter.unit_under_header(row)
        {
            stated_unit = unit;
            clutter = Some(Reason::RepeatedHeader);
        }
        let is_named = row_filter.unit.is_some_and(|column| !row.cell(column).is_empty());
        if is_named && matches!(clutter, None | Some(Reason::Comment)) {
            last_named = Some(row.index());
        }
        if let Some(reason) = clutter {
            import_log.note(row.place(), reason);
            continue;
        }
        let named_at = last_named.filter(|_| options.fill_down).unwrap_or(row.index());
        let reason = row_filter.filtered(row, layout.grid.row(named_at));
        reason.inspect(|&reason| import_log.note(row.place(), reason));
        let fate = match reason {
            Some(Reason::Filtered | Reason::Hidden) => Fate::Filtered,
            Some(_) => Fate::Dropped,
            None => import_log.or_fault(row_filter.check_width(row)).map_or(Fate::Dropped, |()| Fate::Kept),
        };
        lines.push(Line { index: row.index(), named_at, code: Code::Cm, value: None, fate });
    }
    Table { layout, options, lines, stated_unit }
}

/// Passes over the events that lack a value which the user asked for. Starts and ends of observation stay.
pub fn select(table: &mut Table, import_log: &mut ImportLog) {
    let layout = table.layout;
    for (column, values) in
        table.options.only.iter().filter_map(|(name, values)| Some((layout.named(name)?, values)))
    {
        let is_event = |line: &&mut Line| line.fate == Fate::Kept && matches!(line.code, Code::Cm | Code::Pm);
        for line in table.lines.iter_mut().filter(is_event) {
            let row = layout.grid.row(line.index);
            if !values.iter().any(|value| text::alike(row.cell(column), value.trim())) {
                line.fate = Fate::NotSelected;
                import_log.note(row.place(), Reason::NotSelected);
            }
        }
    }
}

/// Says which of the values that the user named are in no row.
pub fn check_filters(layouts: &[Layout], options: &Options, import_log: &mut ImportLog) {
    let holders = |name: &str, value: &str| -> Option<Vec<Purpose>> {
        let columns: Vec<_> =
            layouts.iter().filter_map(|layout| Some((layout, layout.named(name)?))).collect();
        let holds = |(layout, column): &&(&Layout, usize)| {
            layout.grid.rows_from(layout.first_row()).any(|row| text::alike(row.cell(*column), value.trim()))
        };
        (!columns.is_empty()).then(|| columns.iter().filter(holds).map(|found| found.0.purpose).collect())
    };
    for (name, values) in &options.skip {
        for (value, _) in values
            .iter()
            .filter(|&(value, &skips)| skips && holders(name, value).is_some_and(|found| found.is_empty()))
        {
            import_log.assume(
                format!("no row has {} in {} to leave out", quoted(value), quoted(name)),
                Remedy::Filters,
            );
        }
    }
    for (name, value) in
        options.only.iter().flat_map(|(name, values)| values.iter().map(move |value| (name, value)))
    {
        let (name_shown, value_shown) = (quoted(name), quoted(value));
        match holders(name, value).as_deref() {
            Some([]) => import_log
                .ask(Obstacle::question(format!("no row has {value_shown} in {name_shown}"), Remedy::Only)),
            Some([Purpose::Register]) => {
                let text = format!(
                    "{name_shown} describes units and not events, so leave out its other values instead"
                );
                import_log.ask(Obstacle::question(text, Remedy::Only));
            }
            _ => {}
        }
    }
}

/// The columns in which a work order may be marked as cancelled.
pub fn is_order_status(header: &str) -> bool {
    matches!(heading::topic(header), Some(Topic::Status | Topic::Indicator))
}

struct Filter<'a> {
    column: usize,
    value: &'a str,
    skips: bool,
}

struct RowFilter<'a> {
    layout: &'a Layout,
    options: &'a Options,
    header: Option<Row<'a>>,
    is_separated: bool,
    unit: Option<usize>,
    time: usize,
    event: Option<usize>,
    /// The columns that a record fills.
    essential: Vec<usize>,
    filters: Vec<Filter<'a>>,
    statuses: Vec<usize>,
}

impl<'a> RowFilter<'a> {
    fn new(layout: &'a Layout, layouts: &[Layout], options: &'a Options) -> Self {
        let mut filters = Vec::new();
        for (name, values) in options.skip.iter().filter(|(_, values)| !values.is_empty()) {
            // A unit that is left out of one table is left out of all, whatever they call its column.
            let names_unit = |other: &Layout| {
                other.named(name).is_some_and(|column| Some(column) == other.column(Role::Unit))
            };
            let unit = || layout.column(Role::Unit).filter(|_| layouts.iter().any(names_unit));
            let Some(column) = layout.named(name).or_else(unit) else { continue };
            filters.extend(values.iter().map(|(value, &skips)| Filter {
                column,
                value: value.trim(),
                skips,
            }));
        }
        let essential = [Role::Unit, Role::Time, Role::Event];
        Self {
            layout,
            options,
            header: layout.header.map(|header| layout.grid.row(header)),
            is_separated: matches!(layout.grid.origin, Origin::Separated(_)),
            unit: layout.column(Role::Unit),
            time: layout.time_column().or(layout.column(Role::Unit)).unwrap_or(0),
            event: layout.column(Role::Event),
            essential: essential.into_iter().filter_map(|role| layout.column(role)).collect(),
            filters,
            statuses: (0..layout.columns.len())
                .filter(|&column| is_order_status(layout.name(column)))
                .collect(),
        }
    }

    /// Why the row is not a record, if it is not.
    fn clutter(&self, row: Row) -> Option<Reason> {
        let first = row.filled().next()?;
        let time = row.cell(self.time);
        let is_header = |header: Row| {
            !time.is_empty()
                && text::alike(time, header.cell(self.time))
                && row.filled().zip(header.filled()).all(|(cell, name)| text::alike(cell, name))
        };
        if self.header.is_some_and(is_header) {
            return Some(Reason::RepeatedHeader);
        }
        let is_rule = row
            .filled()
            .all(|cell| cell.len() >= 3 && cell.chars().all(|letter| "-=_*+:| ".contains(letter)));
        let is_marked = ["# ", "```", "//"].iter().any(|mark| first.starts_with(mark));
        let is_register = self.layout.purpose == Purpose::Register;
        if is_register && (is_rule || (is_marked || self.is_footer(first)) && row.filled().nth(1).is_none()) {
            return Some(Reason::Comment);
        }
        let has_time = time.starts_with(|letter: char| letter.is_ascii_digit()) || is_register;
        let is_complete = has_time && self.essential.iter().all(|&column| !row.cell(column).is_empty());
        let labels = [Some(first), self.unit.map(|column| row.cell(column)).filter(|&unit| unit != first)];
        let mut labels = labels.into_iter().flatten();
        if is_complete {
            // A unit may be called Total: then its event is a word, where a total has a count.
            let has_event =
                || self.event.is_some_and(|column| row.cell(column).starts_with(char::is_alphabetic));
            return (labels.any(vocabulary::is_total) && !has_event()).then_some(Reason::Total);
        }
        if labels.clone().any(vocabulary::is_total)
            || labels.any(vocabulary::mentions_total) && !self.has_event_word(row)
        {
            return Some(Reason::Total);
        }
        // Where the time is all that a record needs, a word in its place is a fault, but a sentence is not.
        let is_sentence = first.split(' ').count() > if first.contains(char::is_numeric) { 3 } else { 1 };
        let is_in_place = first == time && !is_sentence;
        // A part with a name and nothing else may be one still running.
        let is_part =
            self.layout.kind == TableKind::Lifetimes && self.unit.is_some_and(|unit| row.cell(unit) == first);
        let is_lone_text = row.filled().nth(1).is_none()
            && !is_in_place
            && (!is_part || is_sentence || self.essential.len() < self.layout.columns.len())
            && !self.has_event_word(row)
            && (!cell::is_value(first) || self.options.fill_down)
            && first.matches([',', ';']).count() < 2;
        (is_rule || is_marked && !cell::is_value(time) || is_lone_text).then_some(Reason::Comment)
    }

    /// Whether a register's lone cell is a sentence where other units have several cells, as "Printed on … by …" is.
    fn is_footer(&self, cell: &str) -> bool {
        const LONGEST_NAME_IN_WORDS: usize = 4;
        self.layout.columns.len() > 1 && cell.split(' ').count() > LONGEST_NAME_IN_WORDS
    }

    fn has_event_word(&self, row: Row) -> bool {
        self.event.is_some_and(|column| vocabulary::event(row.cell(column)).is_some())
    }

    /// A second line of header such as `,(hours),` or `,-,`, and the unit of time if it is one that we know.
    fn unit_under_header(&self, row: Row) -> Option<Option<&'static str>> {
        let time = row.cell(self.time);
        let unit = vocabulary::time_unit(time);
        let is_header = self.layout.purpose != Purpose::Register
            && (unit.is_some() || time.starts_with(['(', '[']))
            && !time.contains(|letter: char| letter.is_ascii_digit());
        (is_header || row.filled().all(|cell| cell == "-")).then_some(unit)
    }

    fn filtered(&self, row: Row, named: Row) -> Option<Reason> {
        if self.layout.is_main && self.options.skip_rows.contains(&row.number()) {
            return Some(Reason::Filtered);
        }
        if self.options.skip_hidden && self.layout.quirks.hidden_rows.binary_search(&row.number()).is_ok() {
            return Some(Reason::Hidden);
        }
        let (mut is_skipped, mut is_kept) = (false, false);
        for filter in &self.filters {
            let holder = if Some(filter.column) == self.unit { named } else { row };
            if text::alike(holder.cell(filter.column), filter.value) {
                is_skipped |= filter.skips;
                is_kept |= !filter.skips && self.statuses.contains(&filter.column);
            }
        }
        let is_cancelled =
            !is_kept && self.statuses.iter().any(|&column| vocabulary::is_cancelled(row.cell(column)));
        if is_cancelled { Some(Reason::Cancelled) } else { is_skipped.then_some(Reason::Filtered) }
    }

    /// A cell too many means that a separator inside a cell has shifted the others.
    fn check_width(&self, row: Row) -> ReadResult<()> {
        match self.header.filter(|header| self.is_separated && row.len() > header.len()) {
            Some(header) if row.cells().skip(header.len()).any(|cell| !cell.is_empty()) => {
                let counts = format!("{} cells and the header has {}", row.len(), header.len());
                Err(Obstacle::fault(
                    row,
                    format!("it has {counts}; a cell that holds the separator needs quotation marks"),
                ))
            }
            _ => Ok(()),
        }
    }
}
