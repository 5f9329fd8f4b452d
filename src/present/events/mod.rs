//! The steps for a table of events.

use super::Step;
use super::screen::Screen;
use crate::error::Result;
use crate::study::Study;
use crate::study::events::Choices;

pub fn screen(_study: &Study, step: Step, _choices: &Choices) -> Result<Screen> {
    Err(step.does_not_apply())
}
