//! The `wearline` command: the page's requests, without a browser.

mod arguments;
mod events;
mod inspections;
mod lifetimes;
mod output;
mod reading;
mod risks;
mod saved;

use std::io::Read;
use std::path::Path;
use std::process::ExitCode;
use std::rc::Rc;

use arguments::{Arguments, Command};
use clap::Parser;
use output::Output;
use wearline::error::{Refusal, Result};
use wearline::import::{Options, Source};
use wearline::present::terminal::printable;
use wearline::records::Records;
use wearline::study::{Patient, SavedStudy, Settings, Study};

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
    let (name, source, mut settings) = match input.file.as_deref().map(open).transpose()? {
        Some(SavedStudy { name, data, settings }) => (name, Some(Source::open(data)?), settings),
        None => Default::default(),
    };
    let options = input.reading.options()?;
    if options != Options::default() {
        if settings.import != Options::default() {
            return Err(Refusal(
                "a saved study already says how its file is read, so it takes no such option".into(),
            ));
        }
        settings.import = options;
    }
    settings.seed = arguments.seed.unwrap_or(settings.seed);
    let study = Study::new(source, &settings, Rc::new(Patient));
    answer(&arguments.command, &study, &name, &settings)?.print(&study, arguments.json)
}

fn answer<'a>(
    command: &'a Command,
    study: &'a Study,
    name: &str,
    settings: &'a Settings,
) -> Result<Output<'a>> {
    let records = study.source().map(|_| study.records()).transpose()?;
    let is_markov = command.job().is_some_and(|job| job.model.trim_start().starts_with("markov"));
    match (command, records) {
        (Command::Read(_), _) => reading::read(study, settings),
        (Command::Run(flags), _) => saved::run(flags, study, settings),
        (Command::Report(flags), _) => saved::report(flags, study, name, settings),
        (_, Some(Records::Inspections(_))) => inspections::run(command, study),
        _ if is_markov => inspections::run(command, study),
        _ if inspections::has_flags(command) => {
            Err(Refusal("an option for markov models was given, and this is not one".into()))
        }
        _ if risks::takes(command) => risks::run(command, study),
        (_, Some(Records::Lifetimes(_))) => lifetimes::run(command, study),
        (_, None) if lifetimes::takes_without_file(command) => lifetimes::run(command, study),
        _ => events::run(command, study),
    }
}

fn open(path: &Path) -> Result<SavedStudy> {
    let mut bytes = Vec::new();
    // One byte past the limit is enough for the reader to refuse the file.
    let read = std::fs::File::open(path)
        .and_then(|file| file.take(SavedStudy::MOST_BYTES as u64 + 1).read_to_end(&mut bytes));
    read.map_err(|error| Refusal(format!("cannot read {}: {error}", path.display())))?;
    SavedStudy::open(path.file_name().unwrap_or_default().to_string_lossy().into(), bytes)
}
