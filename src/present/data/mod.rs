//! The Data step: the file, and how it was read.

mod clean;

pub use clean::clean_table;

use super::screen::Screen;
use super::table::Table;
use crate::error::Result;
use crate::study::{Settings, Study};

/// Also shown when the file could not be read into records, with the question that stands in the way.
pub fn screen(study: &Study, _settings: &Settings) -> Result<Screen> {
    study.reading()?;
    Ok(Screen::new("What is in the file?"))
}

/// A table that is made only to be downloaded.
pub fn download(_study: &Study, _name: &str) -> Option<Table> {
    None
}
