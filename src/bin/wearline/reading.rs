//! The flags that say how a file is read, and the `read` command.

use clap::Args;
use wearline::error::Result;
use wearline::import::Options;
use wearline::present::data;
use wearline::study::{Settings, Study};

use crate::output::Output;

#[derive(Args)]
#[command(next_help_heading = "Reading the file")]
pub struct ReadingFlags {
    /// Keep this unit alone
    #[arg(long, value_name = "NAME")]
    unit: Option<String>,
}

impl ReadingFlags {
    pub fn options(&self) -> Result<Options> {
        Ok(Options { unit: self.unit.clone(), ..Options::default() })
    }
}

pub fn read<'a>(study: &'a Study, settings: &'a Settings) -> Result<Output<'a>> {
    let kind = study.records()?.kind();
    Ok(Output::new(serde_json::json!({ "kind": kind }), move || data::screen(study, settings)))
}
