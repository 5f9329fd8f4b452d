//! The Data step: the files, how they were read, and all that is still to be asked.

mod clean;
mod codes;
mod columns;
mod controls;
mod forms;
mod grades;
mod remedies;
mod review;
mod rows;
mod templates;
mod timeline;
mod wording;

pub use clean::clean_table;
pub use review::{awaits_confirmation, component_selector, deserves_review};

use super::control::Format;
use crate::import::Reading;
use crate::present::prelude::*;
use crate::records::Records;
use crate::study::Settings;
use controls::Controls;

const QUESTION: &str = "What is in the file?";
const ALL_NOTES: &str = "All row notes";
/// Of the cleaned table, in a terminal.
const ROWS_PRINTED: usize = 20;

fn findings(reading: &Reading) -> Screen {
    let mut screen =
        Screen::new(if reading.layouts.len() > 1 { "What is in these tables?" } else { QUESTION });
    screen.method = wording::METHOD.map(String::from).into();
    screen.answer = wording::answer(reading);
    screen.summary = wording::summary(reading);
    screen
}

fn timeline(reading: &Reading, settings: &Settings) -> Option<super::chart::Chart> {
    let Ok(Records::Events(log)) = reading.records() else { return None };
    Some(timeline::chart(log, reading, settings.preview_from))
}

/// Also shown when the files could not be read into records, with the questions that stand in the way.
pub fn screen(study: &Study, settings: &Settings) -> Result<Screen> {
    let reading = study.reading()?;
    let controls = Controls { source: study.source(), reading, options: &settings.import };
    let mut screen = findings(reading);
    screen.add(review::review(&controls));
    screen.blocks.extend(timeline(reading, settings).map(Into::into));
    screen.blocks.extend(rows::previews(reading, settings).map(Into::into));
    if !reading.import_log.notes.is_empty() {
        screen.add(rows::first_notes(reading));
    }
    screen.blocks.extend(forms::all(&controls).into_iter().map(Into::into));
    screen.add(downloads(reading));
    Ok(screen)
}

/// For a report, which states the assumptions and gives up to so many notes in place of the file's rows.
pub(super) fn reported(study: &Study, settings: &Settings, most_notes: usize) -> Result<Screen> {
    let reading = study.reading()?;
    let controls = Controls { source: study.source(), reading, options: &settings.import };
    let mut screen = findings(reading);
    let notes = reading.notes_in_brief().into_iter().map(|clause| words::sentence(&clause));
    screen.details = [wording::columns(reading)].into_iter().chain(notes).collect();
    screen.cautions =
        reading.import_log.assumptions.iter().map(|remark| words::sentence(&remark.text)).collect();
    screen.panel.push(forms::time(&controls));
    screen.blocks.extend(timeline(reading, settings).map(Into::into));
    let omitted = reading.import_log.notes.len().saturating_sub(most_notes);
    let notes = Table {
        omitted,
        ..rows::notes(ALL_NOTES, reading, reading.import_log.notes.iter().take(most_notes))
    };
    screen.blocks.extend((!notes.rows.is_empty()).then(|| notes.into()));
    Ok(screen)
}

/// What was read and the start of the cleaned table. The command prints its warnings apart.
pub fn printed(study: &Study) -> Result<Screen> {
    let (reading, records) = (study.reading()?, study.records()?);
    let mut screen = findings(reading);
    screen.details = vec![wording::columns(reading)];
    let mut table = clean::first_rows(records, ROWS_PRINTED);
    if clean::row_count(records) > ROWS_PRINTED {
        table.caption =
            format!("The first {ROWS_PRINTED} of {}.", words::count(clean::row_count(records), "row"));
    }
    screen.add(table);
    Ok(screen)
}

/// Why the files cannot be read as they stand, in a sentence or a few.
pub fn obstacles(reading: &Reading) -> String {
    let questions =
        reading.import_log.questions.iter().map(|question| words::sentence(&question.remark.text));
    questions.collect::<Vec<_>>().join(" ")
}

/// A table that is made only to be downloaded, or that the screen shows only in part.
pub fn download(study: &Study, name: &str) -> Option<Table> {
    let reading = study.reading().ok();
    match name {
        clean::TITLE => study.records().ok().map(clean_table),
        ALL_NOTES | rows::NOTES => {
            reading.map(|reading| rows::notes(name, reading, reading.import_log.notes.iter()))
        }
        _ => (templates::all().into_iter().find(|template| template.title == name))
            .or_else(|| rows::whole(reading?, name)),
    }
}

fn downloads(reading: &Reading) -> Text {
    let cleaned = reading.records().is_ok().then(|| clean::TITLE.to_owned());
    let notes = (!reading.import_log.notes.is_empty()).then(|| ALL_NOTES.to_owned());
    let names = cleaned.into_iter().chain(notes).chain(templates::all().map(|template| template.title));
    let buttons = names.flat_map(|name| {
        [("CSV", Format::Csv), ("xlsx", Format::Xlsx)].map(|(suffix, format)| {
            (format!("{name} ({suffix})"), Action::Download { name: name.clone(), format })
        })
    });
    let hint = "The cleaned table reads back with no choice to make, but that of a log has no dates: Save study keeps those. A template has made-up rows to overwrite.";
    Text { buttons: buttons.collect(), ..Text::new("Downloads", vec![hint.into()]) }
}
