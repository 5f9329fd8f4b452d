//! The file's own rows, beside what was made of them.

use super::wording;
use crate::import::account::{Obstacle, Remedy, quoted};
use crate::import::grid::Row;
use crate::import::{Options, Reading, Role};
use crate::numeric::sort_by;
use crate::present::control::{Action, Control, Form, Track};
use crate::present::screen::Text;
use crate::present::table::{Cell, Table, cells};
use crate::present::words;
use crate::study::Edit;

/// The rows sent to the page at a time, so that a million cost no more than a few.
const WINDOW: usize = 200;
const MOST_COLUMNS: usize = 40;
const LONGEST_CELL: usize = 120;

pub fn preview(reading: &Reading, from: usize) -> Table {
    let total = reading.layout.grid.len();
    let from = window_start(reading, from);
    let mut table = window("Rows of the file", reading, from, WINDOW);
    if total > WINDOW {
        table.caption +=
            &format!(" These are {} of {}.", WINDOW.min(total - from), words::count(total, "row"));
    }
    table
}

/// The row with this number and its neighbours.
pub fn around(reading: &Reading, number: u32) -> Table {
    let from = reading.layout.grid.position(number).saturating_sub(2);
    window(&format!("Around row {number}"), reading, from, 5)
}

fn window_start(reading: &Reading, from: usize) -> usize {
    if from < reading.layout.grid.len() { from } else { reading.layout.grid.len().saturating_sub(WINDOW) }
}

fn window(title: &str, reading: &Reading, from: usize, count: usize) -> Table {
    let layout = &reading.layout;
    // In a very wide file, the columns that are used go before those that are not.
    let mut shown: Vec<usize> = (0..layout.columns.len()).collect();
    sort_by(&mut shown, |&a, &b| layout.columns[b].role.is_single().cmp(&layout.columns[a].role.is_single()));
    shown.truncate(MOST_COLUMNS);
    shown.sort_unstable();
    let headers = shown.iter().map(|&column| match layout.columns[column].role {
        Role::Ignore => clipped(layout.name(column)),
        role => {
            format!("{} → {}", clipped(layout.name(column)), wording::role(role, layout.kind).to_lowercase())
        }
    });
    let mut table = Table::new(title, ["Row".into(), "Read as".into()].into_iter().chain(headers));
    let at_fault = reading.obstacle().and_then(|obstacle| obstacle.row);
    for row in layout.grid.rows_from(from).take(count).filter(|row| Some(row.index()) != layout.header) {
        let raw = shown.iter().map(|&column| clipped(row.cell(column)).into());
        let cells = cells![row_number(row.number()), read_as(reading, row)].into_iter().chain(raw);
        table.push(cells).highlighted = at_fault == Some(row.number());
    }
    table.caption = "Rows are numbered as a spreadsheet shows them.".into();
    if layout.is_unfolded {
        table.caption += " The file has a row per unit, shown here with a line for each event.";
    }
    if shown.len() < layout.columns.len() {
        table.caption += &format!(" {} of {} columns are shown.", shown.len(), layout.columns.len());
    }
    table
}

fn row_number(number: u32) -> Cell {
    Cell::shown(number.into(), |number| number.to_string())
}

fn clipped(text: &str) -> String {
    text.char_indices().nth(LONGEST_CELL).map_or_else(|| text.into(), |(end, _)| format!("{}…", &text[..end]))
}

fn read_as(reading: &Reading, row: Row) -> String {
    let (entries, notes) = (&reading.account.entries, &reading.account.notes);
    let entry = entries.binary_search_by_key(&row.index(), |entry| entry.index).ok().map(|position| {
        let time = words::digits(entries[position].time, 6);
        let time = reading.time_unit().map_or(time.clone(), |unit| format!("{time} {unit}"));
        format!("{} at {time}", wording::outcome(entries[position].code, reading.layout.kind))
    });
    let own = notes[notes.partition_point(|note| note.index < row.index())..].iter();
    let own = own.take_while(|note| note.index == row.index()).map(|note| note.reason.to_string());
    entry.into_iter().chain(own).collect::<Vec<_>>().join("; ")
}

/// Moves the preview through a file too long to show at once.
pub fn mover(reading: &Reading, from: usize) -> Option<Form> {
    let last = reading.layout.grid.len().checked_sub(WINDOW).filter(|&last| last > 0)?;
    let from = window_start(reading, from);
    let to = |label: String, from: usize| {
        Control::button(label, Action::Edit(vec![Edit::set(["preview_from"], from)]))
    };
    let controls = [
        Control::slider(
            "Rows to pass over",
            ["preview_from"],
            from as f64,
            Track::linear(0.0, last as f64).whole(),
        ),
        to(format!("Previous {WINDOW} rows"), from.saturating_sub(WINDOW)),
        to(format!("Next {WINDOW} rows"), (from + WINDOW).min(last)),
    ];
    Some(Form::new("Move through the file", controls))
}

pub fn first_notes(reading: &Reading) -> Table {
    let mut table = notes("Row notes", reading, WINDOW);
    table.caption = match reading.account.notes.len() {
        ..=WINDOW => "Every row that is left out, or kept but worth a look.".into(),
        all => {
            format!("The first {WINDOW} of {}. Downloads, below, has them all.", words::count(all, "note"))
        }
    };
    table
}

pub fn notes(title: &str, reading: &Reading, most: usize) -> Table {
    let mut table = Table::new(title, ["Row", "Note", "Cells"]);
    for note in reading.account.notes.iter().take(most) {
        let row = reading.layout.grid.row(note.index);
        let content = clipped(&row.filled().collect::<Vec<_>>().join(" | "));
        table.push(cells![row_number(row.number()), words::capitalised(&note.reason.to_string()), content]);
    }
    table
}

/// Buttons that get past a row without changing the file.
pub fn ways_out(obstacle: &Obstacle, options: &Options) -> Option<Text> {
    let row = obstacle.row?;
    let skip_empty = |column: &str| {
        (
            format!("Leave out rows with no {}", quoted(column)),
            Edit::set(["import", "skip", column, ""], true),
        )
    };
    let skip_row = || {
        let rows: Vec<u32> = options.skip_rows.iter().copied().chain([row]).collect();
        (format!("Leave out row {row}"), Edit::set(["import", "skip_rows"], rows))
    };
    let buttons = match &obstacle.remark.remedy {
        Some(Remedy::SkipEmpty(column)) => vec![skip_empty(column), skip_row()],
        Some(Remedy::FillDown(column)) => {
            vec![("Use the unit above".into(), Edit::set(["import", "fill_down"], true)), skip_empty(column)]
        }
        _ if obstacle.needs_choice => return None,
        _ => vec![skip_row()],
    };
    let advice = "Correct the file and open it again, or go on as below. Rows left out are listed, and Filters brings them back.";
    let buttons = buttons.into_iter().map(|(label, edit)| (label, Action::Edit(vec![edit]))).collect();
    Some(Text { buttons, ..Text::new(wording::WAYS_OUT, vec![advice.into()]) })
}
