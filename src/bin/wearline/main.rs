//! The `wearline` command: the page's requests, without a browser.

mod arguments;
mod events;
mod inspections;
mod lifetimes;
mod output;
mod reading;
mod risks;

use std::process::ExitCode;
use std::rc::Rc;

use arguments::{Arguments, Command};
use clap::Parser;
use output::Output;
use wearline::error::{Refusal, Result};
use wearline::import::Source;
use wearline::present::terminal::printable;
use wearline::records::Records;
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
    answer(&arguments.command, &study, &settings)?.print(&study, arguments.json)
}

fn answer<'a>(command: &'a Command, study: &'a Study, settings: &'a Settings) -> Result<Output<'a>> {
    let records = study.source().map(|_| study.records()).transpose()?;
    let is_markov = command.job().is_some_and(|job| job.model.trim_start().starts_with("markov"));
    match (command, records) {
        (Command::Read(_), _) => reading::read(study, settings),
        (_, Some(Records::Inspections(_))) => inspections::run(command, study),
        _ if is_markov => inspections::run(command, study),
        _ if risks::takes(command) => risks::run(command, study),
        (_, Some(Records::Lifetimes(_))) => lifetimes::run(command, study),
        (_, None) if lifetimes::takes_without_file(command) => lifetimes::run(command, study),
        _ => events::run(command, study),
    }
}

fn open(path: &std::path::Path) -> Result<Source> {
    let unreadable = |error| Refusal(format!("cannot read {}: {error}", path.display()));
    Source::open(std::fs::read(path).map_err(unreadable)?)
}
