//! The files' own rows, beside what was made of them.

use super::wording;
use crate::import::grid::{Place, Row};
use crate::import::import_log::{Entry, EntryDetail, RowNote};
use crate::import::layout::Layout;
use crate::import::{Code, Purpose, Reading, Role};
use crate::present::prelude::*;
use crate::present::table::{PAGE, Pager};
use crate::study::Settings;

pub const NOTES: &str = "Row notes";
const MOST_NOTES_OF_A_SORT: usize = 200;
const MOST_COLUMNS: usize = 40;
const LONGEST_CELL: usize = 120;

/// A page of each table. The page asks for the next, so that a million rows cost no more than a few.
pub fn previews<'a>(reading: &'a Reading, settings: &'a Settings) -> impl Iterator<Item = Table> + 'a {
    reading.layouts.iter().map(|layout| {
        let (path, wanted) = match layout.is_main {
            true => (Path::from(["preview_from"]), settings.preview_from),
            false => (
                Path::from(["joined_from", &layout.label]),
                settings.joined_from.get(&layout.label).copied().unwrap_or(0),
            ),
        };
        let total = layout.grid.len() - usize::from(layout.header.is_some());
        let first = if wanted < total { wanted } else { total.saturating_sub(PAGE) };
        Table {
            pager: (total > PAGE).then_some(Pager { path, first, total }),
            ..window(reading, layout, first, PAGE)
        }
    })
}

/// Every row of the table with this title.
pub fn whole(reading: &Reading, name: &str) -> Option<Table> {
    let layout = reading.layouts.iter().find(|layout| title(layout) == name)?;
    Some(window(reading, layout, 0, usize::MAX))
}

fn title(layout: &Layout) -> String {
    format!("Rows of {}", layout.name.as_deref().unwrap_or("the file"))
}

/// `first` counts the rows other than the header.
fn window(reading: &Reading, layout: &Layout, first: usize, count: usize) -> Table {
    // In a very wide file, the columns that are used go before those that are not.
    let mut shown: Vec<usize> = (0..layout.columns.len()).collect();
    shown.sort_by(|&a, &b| layout.columns[b].role.is_single().cmp(&layout.columns[a].role.is_single()));
    shown.truncate(MOST_COLUMNS);
    let headers = shown.iter().map(|&column| match layout.columns[column].role {
        Role::Ignore | Role::Attribute => clipped(layout.name(column), LONGEST_CELL),
        role => format!(
            "{} → {}",
            clipped(layout.name(column), LONGEST_CELL),
            wording::role_in_brief(role, reading)
        ),
    });
    let mut table = Table::new(title(layout), ["Row".into(), "Read as".into()].into_iter().chain(headers));
    let from = first + usize::from(layout.header.is_some_and(|header| header as usize <= first));
    for row in layout.grid.rows_from(from).filter(|row| Some(row.index()) != layout.header).take(count) {
        let raw = shown.iter().map(|&column| clipped(row.cell(column), LONGEST_CELL).into());
        table.push(cells![row_number(row.number()), read_as(reading, layout, row)].into_iter().chain(raw));
    }
    table.caption = "Rows are numbered as a spreadsheet shows them.".into();
    if layout.is_unfolded {
        table.caption += " The file has several events or looks in a row, shown here with a line for each.";
    }
    if shown.len() < layout.columns.len() {
        table.caption += &format!(" {} of {} columns are shown.", shown.len(), layout.columns.len());
    }
    table
}

fn row_number(number: u32) -> Cell {
    Cell::shown(number.into(), |number| number.to_string())
}

fn clipped(text: &str, longest: usize) -> String {
    text.char_indices().nth(longest).map_or_else(|| text.into(), |(end, _)| format!("{}…", &text[..end]))
}

fn read_as(reading: &Reading, layout: &Layout, row: Row) -> String {
    let (entries, notes) = (&reading.import_log.entries, &reading.import_log.notes);
    let first = entries.partition_point(|entry| entry.place < row.place());
    let positions = (first..entries.len()).take_while(|&position| entries[position].place == row.place());
    let entry = positions.map(|position| entry(reading, layout, position));
    let own = notes[notes.partition_point(|note| note.place < row.place())..].iter();
    let own = own.take_while(|note| note.place == row.place()).map(|note| reading.note(note).note);
    let text = entry.chain(own).collect::<Vec<_>>().join("; ");
    if text.is_empty() && layout.purpose == Purpose::Register { "A unit".into() } else { text }
}

fn entry(reading: &Reading, layout: &Layout, position: usize) -> String {
    let import_log = &reading.import_log;
    let Entry { code, time, .. } = import_log.entries[position];
    let age = |age: f64| {
        let figures = words::digits(age, 6);
        reading.time_unit().map_or(figures.clone(), |unit| format!("{figures} {unit}"))
    };
    let outcome = wording::outcome(code, layout.kind);
    match (import_log.details.get(position), &import_log.scale) {
        _ if wording::lacks_ages(reading) => outcome.into(),
        (Some(&EntryDetail::Grade(grade)), Some(scale)) if code != Code::Cm => {
            format!("Grade {} at {}", scale.grades[grade], age(time))
        }
        (Some(EntryDetail::Life(life)), _) => {
            let when = if life.is_interval() {
                format!("between {} and", words::digits(life.lower, 6))
            } else {
                "at".into()
            };
            let watched =
                if life.entry > 0.0 { format!(", watched from {}", age(life.entry)) } else { String::new() };
            let parts = if life.count > 1 {
                format!(" ({})", words::count(life.count, "part"))
            } else {
                String::new()
            };
            format!("{outcome} {when} {}{watched}{parts}", age(time))
        }
        _ => format!("{outcome} at {}", age(time)),
    }
}

/// The cells of a row, with those that are used first.
fn content(reading: &Reading, place: Place) -> String {
    let (layout, row) = (Layout::holding(&reading.layouts, place), reading.row(place));
    let is_used = |column: usize| layout.columns.get(column).is_some_and(|column| column.role.is_single());
    let cells = [true, false]
        .into_iter()
        .flat_map(|used| row.cells().enumerate().filter(move |cell| is_used(cell.0) == used));
    clipped(
        &cells.map(|cell| cell.1).filter(|cell| !cell.is_empty()).collect::<Vec<_>>().join(" | "),
        LONGEST_CELL,
    )
}

pub fn example(reading: &Reading, place: Place) -> String {
    format!("{}: {}", words::capitalised(&reading.cite(place)), content(reading, place))
}

/// Not a code, a number or a duration such as "0 days 02:10:00".
fn is_words(cell: &str) -> bool {
    let letters = cell.chars().filter(|letter| letter.is_alphabetic()).count();
    letters > 2 && 2 * letters > cell.chars().count()
}

/// What a few of these rows say in words: the cell with the most, in each.
pub fn descriptions(reading: &Reading, places: &[Place]) -> Vec<String> {
    const SHOWN: usize = 2;
    const LONGEST: usize = 40;
    let described = |&place: &Place| {
        let layout = Layout::holding(&reading.layouts, place);
        let others = reading
            .row(place)
            .cells()
            .zip(&layout.columns)
            .filter(|cell| !cell.1.role.is_single())
            .map(|cell| cell.0);
        let wordiest =
            others.filter(|cell| is_words(cell)).max_by_key(|cell| (cell.split(' ').count(), cell.len()))?;
        Some(format!("“{}”", clipped(wordiest, LONGEST)))
    };
    let mut found: Vec<String> = places.iter().rev().filter_map(described).collect();
    found.dedup();
    found.truncate(SHOWN);
    found
}

/// The first of each sort, so that a common one hides no other.
pub fn first_notes(reading: &Reading) -> Table {
    let sorts = reading.notes_by_sort().into_iter();
    let mut shown: Vec<&RowNote> =
        sorts.flat_map(|sort| sort.into_iter().take(MOST_NOTES_OF_A_SORT)).collect();
    shown.sort_by_key(|note| note.place);
    let omitted = reading.import_log.notes.len() - shown.len();
    let table = Table { omitted, ..notes(NOTES, reading, shown.into_iter()) };
    table.caption(match omitted {
        0 => "Every row that is left out, or kept but worth a look.".into(),
        _ => format!("The rows that are left out, or kept but worth a look: the first {MOST_NOTES_OF_A_SORT} of each sort. The download has them all."),
    })
}

pub fn notes<'a>(title: &str, reading: &Reading, notes: impl Iterator<Item = &'a RowNote>) -> Table {
    let table_column = (reading.layouts.len() > 1).then_some("Table");
    let mut table = Table::new(title, table_column.into_iter().chain(["Row", "Note", "Cells"]));
    for own in notes {
        let note = reading.note(own);
        let cells = cells![row_number(note.row), words::capitalised(&note.note), content(reading, own.place)];
        table.push(note.table.map(Cell::from).into_iter().chain(cells));
    }
    table
}
