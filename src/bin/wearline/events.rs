//! The commands on a table of events.

use wearline::error::Result;
use wearline::study::Study;

use crate::arguments::Command;
use crate::output::Output;

pub fn run<'a>(command: &'a Command, _study: &'a Study) -> Result<Output<'a>> {
    Err(command.does_not_apply("events"))
}
