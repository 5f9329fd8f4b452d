//! The command line. Its commands and flags are kept stable.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use crate::reading::ReadingFlags;

#[derive(Parser)]
#[command(version, about)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Print JSON in place of a readable table
    #[arg(long, global = true)]
    pub json: bool,
    /// Seed of every Monte Carlo figure
    #[arg(long, global = true, default_value_t = 0, value_name = "N")]
    pub seed: u64,
}

#[derive(Subcommand)]
pub enum Command {
    /// Show how a file is read
    Read(Input),
}

#[derive(Args)]
pub struct Input {
    /// A table of events, inspections or lifetimes
    pub file: Option<PathBuf>,
    #[command(flatten)]
    pub reading: ReadingFlags,
}

impl Command {
    pub fn input(&self) -> &Input {
        match self {
            Self::Read(input) => input,
        }
    }
}
