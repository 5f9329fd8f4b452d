//! No file may panic the reader or the Data step: in WebAssembly a panic cannot be caught.

#![no_main]

use std::rc::Rc;

use libfuzzer_sys::fuzz_target;
use wearline::import::Source;
use wearline::present::control::Format;
use wearline::present::{data, export};
use wearline::study::{Patient, Settings, Study};

/// Choices that take a file past the reader's questions, and so into the code behind them.
const CHOICES: [&str; 6] = [
    r#"{"dates": "dmy", "decimal": "comma", "codes": {"": "cm", "0": "end", "1": "pm"}, "fill_down": true}"#,
    r#"{"gaps": true, "until": "400", "skip_repeats": true, "skip_rows": [3], "added_units": 2}"#,
    r#"{"since": "1990-01-01", "until": "2020-06-01", "time_unit": "hours", "single_unit": true}"#,
    r#"{"shape": "wide", "codes": {"": "cm"}, "encoding": "shift_jis", "unit": "A"}"#,
    r#"{"kind": "lifetimes", "header_row": 0, "columns": {"column A": "time", "column B": "count"}}"#,
    r#"{"kind": "inspections", "header_row": 2, "dates": "serial", "exact_names": true}"#,
];

fuzz_target!(|file: &[u8]| {
    let Ok(source) = Source::open(file.to_vec()) else { return };
    let mut settings = Settings::default();
    let mut study = Study::new(Some(source), &settings, Rc::new(Patient));
    for choices in ["{}", CHOICES[file.len() % CHOICES.len()]] {
        settings.import = serde_json::from_str(choices).unwrap();
        study.update(&settings);
        data::screen(&study, &settings).unwrap();
        study.reading().unwrap().warnings();
        if let Ok(records) = study.records() {
            export::write(&data::clean_table(records), Format::Csv).unwrap();
        }
    }
});
