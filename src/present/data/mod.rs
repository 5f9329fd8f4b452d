//! The Data step: the file, and how it was read.

mod clean;
mod forms;
mod rows;
mod templates;
mod timeline;
mod wording;

pub use clean::clean_table;
pub(super) use rows::notes;

use super::control::{Action, Format};
use super::screen::{Screen, Text};
use super::table::Table;
use super::words;
use crate::error::Result;
use crate::import::Reading;
use crate::import::account::Remark;
use crate::records::Records;
use crate::study::{Settings, Study};

const QUESTION: &str = "What is in the file?";
pub(super) const ALL_NOTES: &str = "All row notes";
/// Of the cleaned table, in a terminal.
const ROWS_PRINTED: usize = 20;

/// Also shown when the file could not be read into records, with the question that stands in the way.
pub fn screen(study: &Study, settings: &Settings) -> Result<Screen> {
    let reading = study.reading()?;
    let forms = forms::Forms { source: study.source(), reading, options: &settings.import };
    let mut screen = Screen::new(QUESTION);
    screen.method = wording::METHOD.map(String::from).into();
    screen.cautions = reading.account.assumptions.iter().map(wording::pointing_to_control).collect();

    let mut waiting = forms.all();
    if let Some(obstacle) = reading.obstacle() {
        screen.answer = wording::pointing_to_control(&obstacle.remark);
        screen.summary = if reading.needs_choice() { "needs a choice" } else { "needs a fix" }.into();
        // The controls that answer the question come first, and open.
        if let Remark { remedy: Some(remedy), .. } = &obstacle.remark
            && let Some(position) = waiting.iter().position(|form| form.title == wording::form_of(remedy))
        {
            let mut form = waiting.remove(position);
            form.folded = false;
            screen.add(form);
        }
        screen.blocks.extend(rows::ways_out(obstacle, &settings.import).map(Into::into));
        screen.blocks.extend(obstacle.row.map(|row| rows::around(reading, row).into()));
    }
    if let Ok(records) = reading.records() {
        screen.answer = wording::answer(records, reading);
        screen.details = wording::details(reading);
        screen.summary = wording::summary(records, reading);
        if let Some(position) = waiting.iter().position(|form| form.title == forms::TIME) {
            screen.panel.push(waiting.remove(position));
        }
        if let Records::Events(log) = records {
            screen.add(timeline::chart(log, reading, settings.preview_from));
        }
    }
    screen.add(rows::preview(reading, settings.preview_from));
    screen.blocks.extend(rows::mover(reading, settings.preview_from).map(Into::into));
    screen.blocks.extend(waiting.into_iter().map(Into::into));
    if !reading.account.notes.is_empty() {
        screen.add(rows::first_notes(reading));
    }
    screen.add(downloads(reading));
    Ok(screen)
}

/// What was read and the start of the cleaned table. The command prints its warnings apart.
pub fn printed(study: &Study) -> Result<Screen> {
    let (reading, records) = (study.reading()?, study.records()?);
    let mut screen = Screen::new(QUESTION);
    screen.answer = wording::answer(records, reading);
    screen.details = vec![wording::columns(reading)];
    let mut table = clean::first_rows(records, ROWS_PRINTED);
    if clean::row_count(records) > ROWS_PRINTED {
        table.caption =
            format!("The first {ROWS_PRINTED} of {}.", words::count(clean::row_count(records), "row"));
    }
    screen.add(table);
    Ok(screen)
}

/// A table that is made only to be downloaded.
pub fn download(study: &Study, name: &str) -> Option<Table> {
    match name {
        clean::TITLE => study.records().ok().map(clean_table),
        ALL_NOTES => study.reading().ok().map(|reading| rows::notes(ALL_NOTES, reading, usize::MAX)),
        _ => templates::all().into_iter().find(|template| template.title == name),
    }
}

fn downloads(reading: &Reading) -> Text {
    let cleaned = reading.records().is_ok().then(|| clean::TITLE.to_owned());
    let notes = (!reading.account.notes.is_empty()).then(|| ALL_NOTES.to_owned());
    let names = cleaned.into_iter().chain(notes).chain(templates::all().map(|template| template.title));
    let buttons = names.flat_map(|name| {
        [("CSV", Format::Csv), ("xlsx", Format::Xlsx)].map(|(suffix, format)| {
            (format!("{name} ({suffix})"), Action::Download { name: name.clone(), format })
        })
    });
    let hint =
        "The cleaned table reads back with no choice to make. A template has made-up rows to overwrite.";
    Text { buttons: buttons.collect(), ..Text::new("Downloads", vec![hint.into()]) }
}
