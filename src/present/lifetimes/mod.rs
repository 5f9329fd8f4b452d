//! The steps for a table of lifetimes.

use super::Step;
use super::screen::Screen;
use crate::error::Result;
use crate::study::Study;
use crate::study::lifetimes::Choices;

pub fn screen(_study: &Study, step: Step, _choices: &Choices) -> Result<Screen> {
    Err(step.does_not_apply())
}
