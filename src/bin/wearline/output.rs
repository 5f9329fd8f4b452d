//! A command's result, printed as JSON or as text.

use std::io::{ErrorKind, Write};

use serde::Serialize;
use serde_json::Value;
use wearline::error::{Refusal, Result};
use wearline::present::control::Format;
use wearline::present::screen::Screen;
use wearline::present::{data, export, terminal};
use wearline::records::Records;
use wearline::study::{CheckModel, FitRequest, Fitted, InUse, ModelFamily, Study, WithIntervals};

use crate::arguments::{FitFlags, TestFlags};

type Later<'a, T> = Box<dyn FnOnce() -> Result<T> + 'a>;

/// Only the form that is asked for gets made.
pub struct Output<'a> {
    json: Later<'a, Value>,
    text: Later<'a, String>,
}

/// To standard error. If that is closed, there is nobody to tell.
pub fn complain(label: &str, text: &str) {
    let _ = writeln!(std::io::stderr(), "{label}: {}", terminal::printable(text));
}

impl<'a> Output<'a> {
    /// The answer must serialise as an object; the file's warnings join its own under `warnings`.
    pub fn new(answer: impl Serialize + 'a, screen: impl FnOnce() -> Result<Screen> + 'a) -> Self {
        Self::with_text(answer, || Ok(terminal::render(&screen()?)))
    }

    pub fn with_text(answer: impl Serialize + 'a, text: impl FnOnce() -> Result<String> + 'a) -> Self {
        let json = move || serde_json::to_value(answer).map_err(|error| Refusal(error.to_string()));
        Self { json: Box::new(json), text: Box::new(text) }
    }

    pub fn fit<M: ModelFamily>(
        study: &'a Study,
        request: FitRequest<M>,
        flags: &FitFlags,
        screen: fn(&Study, &Fitted<M>) -> Result<Screen>,
    ) -> Result<Self> {
        let fitted = study.answer(&WithIntervals(request, flags.interval))?;
        Ok(Self::new(fitted.clone(), move || screen(study, &fitted)))
    }

    pub fn test<M: ModelFamily>(
        study: &'a Study,
        fit: FitRequest<M>,
        &TestFlags { draws, .. }: &TestFlags,
        screen: fn(&Study, &InUse<M>, Option<usize>) -> Result<Screen>,
    ) -> Result<Self> {
        let in_use = InUse::exactly(study, &fit)?;
        Ok(Self::new(study.answer(&CheckModel { fit, draws })?, move || screen(study, &in_use, draws)))
    }

    /// More `warnings` for the JSON, which the text has in its own words.
    pub fn warning_of(self, more: impl FnOnce() -> Result<Vec<String>> + 'a) -> Self {
        let json = move || {
            let mut answer = (self.json)()?;
            let own = answer["warnings"].as_array().cloned().unwrap_or_default();
            answer["warnings"] = own.into_iter().chain(more()?.into_iter().map(Value::from)).collect();
            Ok(answer)
        };
        Self { json: Box::new(json), text: self.text }
    }

    /// Simulated records: CSV, or in JSON their `kind` and that `csv`.
    pub fn table(records: &Records) -> Result<Self> {
        let csv =
            String::from_utf8_lossy(&export::write(&data::clean_table(records), Format::Csv)?).into_owned();
        let csv = csv.trim_start_matches('\u{feff}').to_owned();
        Ok(Self::with_text(serde_json::json!({ "kind": records.kind(), "csv": csv }), || Ok(csv)))
    }

    pub fn print(self, warnings: Vec<String>, as_json: bool) -> Result<()> {
        let text = if as_json {
            let mut answer = (self.json)()?;
            let own = answer["warnings"].as_array().cloned().unwrap_or_default();
            answer["warnings"] = warnings.into_iter().map(Value::from).chain(own).collect();
            format!("{answer:#}\n")
        } else {
            let text = (self.text)()?;
            for warning in warnings {
                complain("warning", &warning);
            }
            text
        };
        match std::io::stdout().write_all(text.as_bytes()) {
            // A reader such as `head` may leave early.
            Err(error) if error.kind() != ErrorKind::BrokenPipe => {
                Err(Refusal(format!("cannot write: {error}")))
            }
            _ => Ok(()),
        }
    }
}
