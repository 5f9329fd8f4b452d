//! The `wearline` command: the page's requests, without a browser.

mod arguments;
mod output;
mod reading;

use std::process::ExitCode;
use std::rc::Rc;

use arguments::{Arguments, Command};
use clap::Parser;
use output::Output;
use wearline::error::{Refusal, Result};
use wearline::import::Source;
use wearline::present::terminal::printable;
use wearline::study::{Patient, Settings, Study};

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    match run(&arguments) {
        Ok(()) => ExitCode::SUCCESS,
        Err(refusal) => {
            eprintln!("wearline: {}", printable(&refusal.0));
            ExitCode::from(2)
        }
    }
}

fn run(arguments: &Arguments) -> Result<()> {
    let input = arguments.command.input();
    let settings = Settings { seed: arguments.seed, import: input.reading.options()?, ..Settings::default() };
    let source = input.file.as_deref().map(open).transpose()?;
    let study = Study::new(source, &settings, Rc::new(Patient));
    let output: Output = match &arguments.command {
        Command::Read(_) => reading::read(&study, &settings)?,
    };
    output.print(&study, arguments.json)
}

fn open(path: &std::path::Path) -> Result<Source> {
    let unreadable = |error| Refusal(format!("cannot read {}: {error}", path.display()));
    Source::open(std::fs::read(path).map_err(unreadable)?)
}
