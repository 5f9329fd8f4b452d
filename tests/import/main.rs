//! Reading files into records, and what the tests of each sort of file share.

mod dialects;
mod exports;
mod files;
mod fleets;
mod grades;
mod joins;
mod lifetimes;
mod meters;
mod screen;
mod workbooks;

use serde_json::{Value, json};
use wearline::import::{Reading, Source, UserFile};
use wearline::present::data::clean_table;
use wearline::records::{EventLog, Records};

fn read_all(files: &[(&str, &str)], options: Value) -> Reading {
    let files = files.iter().map(|&(name, text)| UserFile { name: name.into(), bytes: text.into() });
    Source::of_files(files.collect()).unwrap().read(&serde_json::from_value(options).unwrap())
}

#[track_caller]
fn log(reading: &Reading) -> &EventLog {
    match reading.records().unwrap() {
        Records::Events(log) => log,
        other => panic!("read as {}", other.kind()),
    }
}

#[track_caller]
fn warns(reading: &Reading, words: &[&str]) {
    mentions(&reading.warnings().join("\n"), words);
}

#[track_caller]
fn asks(reading: &Reading, words: &[&str]) {
    mentions(&reading.records().expect_err("nothing was asked").0, words);
}

fn read(file: impl AsRef<[u8]>, options: Value) -> Reading {
    Source::open(file.as_ref().to_vec()).unwrap().read(&serde_json::from_value(options).unwrap())
}

/// The kind, then the clean rows.
fn shown(reading: &Reading) -> String {
    let records = reading.records().unwrap();
    let table = clean_table(records);
    let rows = table
        .rows
        .iter()
        .map(|row| row.cells.iter().map(|cell| &cell.text[..]).collect::<Vec<_>>().join(" "));
    format!("{}: {}", records.kind(), rows.collect::<Vec<_>>().join("; "))
}

#[track_caller]
fn gives(file: &str, options: Value, expected: &str) -> Reading {
    let reading = read(file, options);
    assert_eq!(shown(&reading), expected, "{file}");
    reading
}

#[track_caller]
fn mentions(text: &str, words: &[&str]) {
    assert!(words.iter().all(|word| text.contains(word)), "{text:?} lacks one of {words:?}");
}

#[track_caller]
fn stops(file: &str, needs_choice: bool, words: &[&str]) {
    let reading = read(file, json!({}));
    mentions(&reading.records().expect_err(file).0, words);
    assert_eq!(reading.needs_choice(), needs_choice, "{file}");
}

#[track_caller]
fn refused(file: impl Into<Vec<u8>>, words: &[&str]) {
    mentions(&Source::open(file.into()).err().expect("the file was opened").0, words);
}

fn notes(reading: &Reading) -> Vec<(u32, bool)> {
    reading.notes().map(|note| (note.row, note.left_out)).collect()
}
