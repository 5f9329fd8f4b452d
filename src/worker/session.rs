//! The worker's side of the protocol: the open study, and each job run on it.

use std::rc::Rc;

use super::protocol::{File, Job, Outline, Product, Provenance, Reply};
use crate::error::{Refusal, Result, refusal};
use crate::import::{Source, UserFile};
use crate::present::screen::{Block, Screen};
use crate::present::table::Table;
use crate::present::{Step, data, export, lab, show, words};
use crate::records::Records;
use crate::study::{Host, SavedStudy, Settings, Study};

/// Longer tables are cut on the way to the page; their downloads are whole.
const MOST_ROWS: usize = 2000;

pub struct Session {
    host: Rc<dyn Host>,
    open: Option<(String, Study)>,
    /// For the steps that need no file, so that no record can stray into them or their links.
    blank: Study,
}

impl Outline {
    fn new(name: &str, study: &Study, settings: &Settings) -> Self {
        let size = match study.records() {
            Ok(Records::Events(log)) => words::count(log.units().len(), "unit"),
            Ok(Records::Inspections(inspections)) => words::count(inspections.parts().len(), "part"),
            Ok(Records::Grades(grades)) => words::count(grades.part_count(), "part"),
            Ok(Records::Lifetimes(lives)) => words::count(
                lives.observations().iter().map(|life| u64::from(life.count)).sum::<u64>(),
                "part",
            ),
            Ok(Records::Totals(totals)) => words::count(totals.units.len(), "unit"),
            Err(_) => String::new(),
        };
        let is_confirmed = study.reading().is_ok_and(|reading| !data::awaits_confirmation(reading, settings));
        let steps = study.records().ok().filter(|_| is_confirmed).map_or(vec![Step::Data], Step::of);
        Self { name: name.into(), size, steps, selector: data::component_selector(study) }
    }
}

impl Session {
    pub fn new(host: Rc<dyn Host>) -> Self {
        Self { blank: Study::new(None, &Settings::default(), host.clone()), host, open: None }
    }

    pub fn run(&mut self, job: Job, files: Vec<UserFile>) -> Reply {
        match job {
            Job::Open { settings, provenance, if_readable } => {
                let opened = self.open(files, settings.as_deref(), provenance, if_readable);
                opened.unwrap_or_else(|refusal| Reply::NotOpened { refusal, can_be_mended: false })
            }
            Job::Show { step, settings, deliveries } => {
                let (mut paused_at, mut pending) = (None, None);
                let screen = self.study(step, &settings).and_then(|(study, settings)| {
                    deliveries.into_iter().for_each(|delivery| study.accept(delivery));
                    let screen = show(study, step, &settings)?;
                    (paused_at, pending) = (study.paused_at(), study.pending());
                    Ok(Box::new(shortened(screen)))
                });
                let settings = Settings::from_json(&settings).unwrap_or_default();
                let outline = self.open.as_ref().map(|(name, study)| Outline::new(name, study, &settings));
                Reply::Shown { screen, outline, paused_at, pending }
            }
            Job::Help { step, settings, slice } => {
                let help = |(study, settings): (&Study, Settings)| {
                    study.help(slice, || drop(show(study, step, &settings)))
                };
                Reply::Helped(self.study(step, &settings).map(help).unwrap_or_default())
            }
            Job::Make { product, settings } => Reply::Made(self.make(product, &settings)),
        }
    }

    fn open(
        &mut self,
        files: Vec<UserFile>,
        settings: Option<&str>,
        provenance: Provenance,
        if_readable: bool,
    ) -> Result<Reply> {
        let given = files.len();
        let saved = unpack(files, settings)?;
        let (name, SavedStudy { files, settings: mut chosen, version }) = (saved.name(), saved);
        // The page shows what the proposals give, and holds the other steps back until they are confirmed.
        let is_new = provenance == Provenance::User && (version.is_none() || given > 1);
        chosen.import.accept |= is_new;
        let study = Study::new(Some(Source::of_files(files)?), &chosen, self.host.clone());
        let reading = study.reading()?;
        if if_readable && reading.records().is_err() {
            return Ok(Reply::NotOpened { refusal: Refusal(data::obstacles(reading)), can_be_mended: true });
        }
        chosen.in_review |= is_new && data::deserves_review(reading);
        let is_of_format_1 = provenance == Provenance::FirstStore || version == Some(1) && settings.is_none();
        let notice =
            reading.change_since_format_1().filter(|_| is_of_format_1).map(|change| words::sentence(&change));
        let outline = Outline::new(&name, &study, &chosen);
        let step = if chosen.in_review { Step::Data } else { outline.first_step() };
        self.open = Some((name, study));
        Ok(Reply::Opened { outline, settings: chosen.to_json(), step, notice })
    }

    fn study(&mut self, step: Step, settings: &str) -> Result<(&Study, Settings)> {
        let settings = Settings::from_json(settings)?;
        let study =
            self.open.as_mut().filter(|_| !step.is_tool()).map_or(&mut self.blank, |(_, study)| study);
        study.update(&settings);
        Ok((study, settings))
    }

    fn make(&mut self, product: Product, settings: &str) -> Result<File> {
        let source_name = self.open.as_ref().map(|(name, _)| name.clone()).unwrap_or_default();
        let stem = Outline::stem(&source_name);
        let (name, bytes) = match product {
            Product::Handout(handout) => {
                let (study, settings) = self.study(Step::Data, settings)?;
                (format!("{stem}-{}", handout.ending()), handout.write(study, &source_name, &settings)?)
            }
            Product::Table { step, name, format } => {
                let (study, settings) = self.study(step, settings)?;
                let made = if step == Step::Lab {
                    lab::download(study, &name, &settings.lab)?
                } else {
                    data::download(study, &name)
                };
                let table = made.map_or_else(|| table_of(show(study, step, &settings)?, &name), Ok)?;
                (
                    format!("{}.{}", words::file_stem(&name), format.extension()),
                    export::write(&table, format)?,
                )
            }
        };
        Ok(File { name, bytes })
    }
}

fn unpack(files: Vec<UserFile>, settings: Option<&str>) -> Result<SavedStudy> {
    let mut saved = SavedStudy::open(files)?;
    saved.settings = settings.map_or(Ok(saved.settings), Settings::from_json)?;
    Ok(saved)
}

fn table_of(screen: Screen, title: &str) -> Result<Table> {
    match screen.blocks.into_iter().find(|block| block.title() == title) {
        Some(Block::Table(table)) => Ok(table),
        Some(Block::Chart(chart)) => Ok(chart.table()),
        _ => Err(refusal!("there is no table named {title}")),
    }
}

fn shortened(mut screen: Screen) -> Screen {
    for block in &mut screen.blocks {
        if let Block::Table(table) = block {
            table.shorten(MOST_ROWS);
        }
    }
    screen
}
