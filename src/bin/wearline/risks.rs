//! The commands on PM and failures as competing risks.

use clap::Args;
use wearline::error::Result;
use wearline::study::Study;

use crate::arguments::{Command, Input};
use crate::output::Output;

#[derive(Args)]
pub struct PhiFlags {
    /// The time since the last maintenance
    #[arg(long, value_name = "T", value_parser = crate::arguments::not_negative)]
    pub at: f64,
    #[command(flatten)]
    pub input: Input,
}

/// Whether the command is one for this file to run.
pub fn takes(command: &Command) -> bool {
    matches!(command, Command::Phi(_) | Command::Rank(crate::arguments::RankFlags { competing: true, .. }))
}

pub fn run<'a>(command: &'a Command, _study: &'a Study) -> Result<Output<'a>> {
    Err(command.does_not_apply("events"))
}
