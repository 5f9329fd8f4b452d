//! The Lab.

use super::Step;
use super::screen::Screen;
use super::table::Table;
use crate::error::Result;
use crate::study::Study;
use crate::study::lab::Choices;

pub fn screen(_study: &Study, _choices: &Choices) -> Result<Screen> {
    Err(Step::Lab.does_not_apply())
}

pub fn download(_study: &Study, _name: &str, _choices: &Choices) -> Result<Option<Table>> {
    Ok(None)
}
