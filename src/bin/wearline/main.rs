//! The `wearline` command: the page's requests, without a browser.

mod arguments;
mod events;
mod findings;
mod indicators;
mod inspections;
mod lifetimes;
mod output;
mod read;
mod risks;
mod saved;

use std::io::Read;
use std::path::Path;
use std::process::ExitCode;
use std::rc::Rc;

use arguments::{Arguments, Command, Input};
use clap::Parser;
use output::Output;
use wearline::error::{Refusal, Result};
use wearline::import::{Options, Source, UserFile};
use wearline::records::Records;
use wearline::study::{BlockingHost, SavedStudy, Settings, Study};

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    match run(&arguments) {
        Ok(()) => ExitCode::SUCCESS,
        Err(refusal) => {
            output::complain("wearline", &refusal.0);
            ExitCode::from(2)
        }
    }
}

fn run(arguments: &Arguments) -> Result<()> {
    let Input { file, reading: flags } = arguments.command.input();
    let mut saved = SavedStudy::open(file.as_deref().map(read).transpose()?.into_iter().collect())?;
    let mut options = flags.options()?;
    for (path, purpose) in flags.joined() {
        if file.is_none() {
            return Err(Refusal("a table can be joined only to a file of records".into()));
        }
        let name = saved.add(read(path)?);
        options.tables.extend(purpose.map(|purpose| (name, purpose)));
    }
    let (name, SavedStudy { files, mut settings, version }) = (saved.name(), saved);
    // Accepting is no choice of reading, so a saved study takes it too.
    let accept = std::mem::take(&mut options.accept) | std::mem::take(&mut settings.import.accept);
    let has_options = options != Options::default();
    if has_options {
        if settings.import != Options::default() {
            return Err(Refusal(
                "a saved study already says how its file is read, so it takes no such option".into(),
            ));
        }
        settings.import = options;
    }
    settings.import.accept = accept;
    settings.import.states = settings.import.states.or_else(|| inspections::states_named(&arguments.command));
    settings.seed = arguments.seed.unwrap_or(settings.seed);
    let source = file.is_some().then(|| Source::of_files(files)).transpose()?;
    let study = Study::new(source, &settings, Rc::new(BlockingHost));
    let reading = study.reading().ok();
    reading.filter(|_| has_options).map(|reading| reading.check_choices()).transpose()?;
    let change = reading.filter(|_| version == Some(1)).and_then(|reading| reading.change_since_format_1());
    let warnings =
        change.into_iter().chain(reading.into_iter().flat_map(|reading| reading.warnings())).collect();
    answer(&arguments.command, &study, &name, &settings)?.print(warnings, arguments.json)
}

fn answer<'a>(
    command: &'a Command,
    study: &'a Study,
    name: &str,
    settings: &'a Settings,
) -> Result<Output<'a>> {
    let records = study.source().map(|_| study.records()).transpose()?;
    match (command, records) {
        (Command::Read(_), _) => read::run(study),
        (Command::Indicators(flags), _) => indicators::run(flags, study, settings),
        (Command::Findings(flags), _) => findings::run(flags, study, settings),
        (Command::Run(flags), _) => saved::run(flags, study, settings),
        (Command::Report(flags), _) => saved::report(flags, study, name, settings),
        (Command::Survival(_) | Command::Life(_), _) => lifetimes::run(command, study),
        (_, Some(Records::Totals(_))) => {
            Err(Refusal("a table of totals has no time for any failure, so it gives indicators alone".into()))
        }
        (_, Some(Records::Inspections(_) | Records::Grades(_))) => inspections::run(command, study),
        _ if inspections::takes(command) => inspections::run(command, study),
        _ if inspections::has_flags(command) => {
            Err(Refusal("an option for markov models was given, and this is not one".into()))
        }
        _ if risks::takes(command) => risks::run(command, study),
        (_, Some(Records::Lifetimes(_))) => lifetimes::run(command, study),
        (_, None) if lifetimes::takes_without_file(command) => lifetimes::run(command, study),
        _ => events::run(command, study),
    }
}

fn read(path: &Path) -> Result<UserFile> {
    let mut bytes = Vec::new();
    // One byte past the limit is enough for the reader to refuse the file.
    let read = std::fs::File::open(path)
        .and_then(|file| file.take(SavedStudy::MOST_BYTES as u64 + 1).read_to_end(&mut bytes));
    read.map_err(|error| Refusal(format!("cannot read {}: {error}", path.display())))?;
    Ok(UserFile { name: path.file_name().unwrap_or_default().to_string_lossy().into(), bytes })
}
