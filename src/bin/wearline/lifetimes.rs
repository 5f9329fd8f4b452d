//! The commands on a table of lifetimes.

use wearline::error::Result;
use wearline::study::Study;

use crate::arguments::Command;
use crate::output::Output;

/// Whether a command with no file names a law that only lifetimes have.
pub fn takes_without_file(_command: &Command) -> bool {
    false
}

pub fn run<'a>(command: &'a Command, _study: &'a Study) -> Result<Output<'a>> {
    Err(command.does_not_apply("lifetimes"))
}
