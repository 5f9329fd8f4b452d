//! The "PM and failures" step.

use super::Step;
use super::screen::Screen;
use crate::error::Result;
use crate::study::Study;
use crate::study::risks::Choices;

pub fn screen(_study: &Study, _choices: &Choices) -> Result<Screen> {
    Err(Step::Risks.does_not_apply())
}
