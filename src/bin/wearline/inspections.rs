//! The commands on a table of inspections.

use clap::Args;
use wearline::error::Result;
use wearline::study::Study;

use crate::arguments::Command;
use crate::output::Output;

#[derive(Args)]
#[command(next_help_heading = "For markov models")]
pub struct MarkovFlags {}

#[derive(Args)]
#[command(next_help_heading = "For markov models")]
pub struct MarkovPlanFlags {}

pub fn run<'a>(command: &'a Command, _study: &'a Study) -> Result<Output<'a>> {
    Err(command.does_not_apply("inspections"))
}
