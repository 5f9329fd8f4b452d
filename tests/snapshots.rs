//! What `wearline run` says of each sample, as text and as JSON. To accept a change of wording, run this test with
//! `INSTA_UPDATE=always` and read the diff of `tests/snapshots`.

use std::process::Command;

use serde_json::{Value, json};
use wearline::import::UserFile;
use wearline::numeric::round;
use wearline::present::samples::{SAMPLES, Sample};
use wearline::study::{Edit, SavedStudy, Settings};

/// Machines differ in the last digits of a logarithm, and a search carries that a few digits up.
const SIGNIFICANT_DIGITS: usize = 3;
const NEGLIGIBLE: f64 = 1e-30;

/// The path of the sample as a saved study, with the settings that the start screen gives it and its question answered.
fn saved(sample: &Sample, name: &str) -> String {
    let files = sample.files.iter().map(|&(name, bytes)| UserFile { name: name.into(), bytes: bytes.into() });
    let mut settings = Settings::from_json(sample.settings).unwrap();
    if settings.in_review {
        settings = settings
            .edited(&[Edit::set(["import", "codes"], json!({ "PM01": "cm", "PM02": "pm", "PM06": "skip" }))])
            .unwrap();
    }
    let study = SavedStudy { files: files.collect(), settings, version: None };
    let path = format!("{}/{name}.wearline", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, study.write().unwrap()).unwrap();
    path
}

fn printed(arguments: &[&str]) -> String {
    let output = Command::new(env!("CARGO_BIN_EXE_wearline")).args(arguments).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn is_plain(value: &Value) -> bool {
    !value.is_array() && !value.is_object()
}

/// JSON with its figures rounded, and each row of a table on one line.
fn rounded(value: &Value, indent: &str) -> String {
    let inner = format!("{indent} ");
    let lines = |items: Vec<String>| format!("\n{inner}{}\n{indent}", items.join(&format!(",\n{inner}")));
    match value {
        Value::Number(number) if number.is_f64() => {
            let number = number.as_f64().filter(|number| number.abs() > NEGLIGIBLE).unwrap_or(0.0);
            Value::from(round(number, SIGNIFICANT_DIGITS)).to_string()
        }
        Value::Array(items) => {
            let shown: Vec<String> = items.iter().map(|item| rounded(item, &inner)).collect();
            format!("[{}]", if items.iter().all(is_plain) { shown.join(", ") } else { lines(shown) })
        }
        Value::Object(fields) => {
            let shown = fields.iter().map(|(key, field)| format!("{key:?}: {}", rounded(field, &inner)));
            format!("{{{}}}", lines(shown.collect()))
        }
        _ => value.to_string(),
    }
}

fn check(name: &str) {
    let sample = SAMPLES.iter().find(|sample| sample.files[0].0 == format!("{name}.csv")).unwrap();
    let path = saved(sample, name);
    let json = serde_json::from_str(&printed(&["run", &path, "--json"])).unwrap();
    insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
        insta::assert_snapshot!(format!("{name}-text"), printed(&["run", &path]));
        insta::assert_snapshot!(format!("{name}-json"), rounded(&json, ""));
    });
}

macro_rules! snapshots {
    ($($test:ident),*) => {
        $(#[test]
        fn $test() {
            check(&stringify!($test).replace('_', "-"));
        })*

        #[test]
        fn every_sample_has_a_snapshot() {
            assert_eq!([$(stringify!($test)),*].len(), SAMPLES.len());
        }
    };
}

snapshots!(work_orders, edf1, edf2, pumps, gears, gears_inspected, culverts, alerts, bearings, burn_in);
