//! No file may panic the reader, the Data step or Indicators: in WebAssembly a panic cannot be caught.

#![no_main]

use std::rc::Rc;

use libfuzzer_sys::fuzz_target;
use wearline::import::{Source, UserFile};
use wearline::present::control::Format;
use wearline::present::draw::{View, svg};
use wearline::present::screen::Block;
use wearline::present::{Step, data, export, show};
use wearline::study::{BlockingHost, Settings, Study};

/// Choices that take a file past the reader's questions, and so into the code behind them.
const CHOICES: [&str; 14] = [
    r#"{"dates": "dmy", "decimal": "comma", "codes": {"": "cm", "0": "end", "1": "pm"}, "fill_down": true}"#,
    r#"{"gaps": true, "until": "400", "skip_repeats": true, "skip_rows": [3], "added_units": 2}"#,
    r#"{"since": "1990-01-01", "until": "2020-06-01", "time_unit": "hours", "single_unit": true}"#,
    r#"{"shape": "wide", "codes": {"": "cm"}, "encoding": "shift_jis", "unit": "A"}"#,
    r#"{"kind": "lifetimes", "header_row": 0, "columns": {"column A": "time", "column B": "count"}}"#,
    r#"{"kind": "inspections", "header_row": 2, "dates": "serial", "exact_names": true}"#,
    r#"{"accept": true, "code_patterns": "p*=PM:a; *=CM", "skip_faulty": true, "component": "Seal"}"#,
    r#"{"accept": true, "merge": "2d", "records_from": "2022-01-05", "added_units": 1, "skip_hidden": true}"#,
    r#"{"accept": true, "rollover": 1000, "columns": {"Meter": "time"}, "time_unit": "days"}"#,
    r#"{"accept": true, "meter_resets": true, "merge": "none", "until": "last", "shape": "columns"}"#,
    r#"{"accept": true, "states": "grades", "improved": "replacement", "from_new": true, "skip_faulty": true}"#,
    r#"{"accept": true, "cuts": "1, 2.5", "failed_grade": "2", "improved": "misreading", "since": "1990"}"#,
    r#"{"states": "mechanisms", "improved": "misreading", "skip_faulty": true}"#,
    r#"{"accept": true, "failure_ages": "readouts", "code_patterns": "s*=running; *=failed", "until": "900"}"#,
];

/// Parts an input into several files, unless it is a workbook.
const NEXT_FILE: u8 = 0x1c;

fuzz_target!(|file: &[u8]| {
    let most = if matches!(file.first(), Some(b'P' | 0xd0)) { 1 } else { 3 };
    let parts = file.splitn(most, |&byte| byte == NEXT_FILE).zip(["failures", "register", "maintenance"]);
    let files = parts.map(|(bytes, name)| UserFile { name: name.into(), bytes: bytes.into() });
    let Ok(source) = Source::of_files(files.collect()) else { return };
    let mut settings = Settings::default();
    let mut study = Study::new(Some(source), &settings, Rc::new(BlockingHost));
    for choices in ["{}", r#"{"accept": true}"#, CHOICES[file.len() % CHOICES.len()]] {
        settings.import = serde_json::from_str(choices).unwrap();
        study.update(&settings);
        data::screen(&study, &settings).unwrap();
        study.reading().unwrap().warnings();
        if let Ok(records) = study.records() {
            export::write(&data::clean_table(records), Format::Csv).unwrap();
            let blocks = show(&study, Step::Indicators, &settings).map(|screen| screen.blocks);
            for block in blocks.unwrap_or_default() {
                if let Block::Chart(chart) = block {
                    svg(&chart, &View::new(700.0, 400.0)).unwrap();
                }
            }
        }
    }
});
