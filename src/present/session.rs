//! The messages between the page and its worker, and the worker's side of them.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::control::Format;
use super::screen::{Block, Screen};
use super::table::Table;
use super::{Step, data, export, lab, report, words};
use crate::error::{Refusal, Result, refusal};
use crate::import::Source;
use crate::records::Records;
use crate::study::{Delivery, Errand, Host, SavedStudy, Settings, Share, Study};

/// Longer tables are cut on the way to the page; their downloads are whole.
const MOST_ROWS: usize = 2000;

/// Settings travel as JSON. A job that needs the bytes of the open file has them beside it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Job {
    /// Opens a table or a saved study. Settings that are given replace the saved ones.
    /// With `if_readable`, a table that needs mending leaves the open study as it is.
    Open {
        name: String,
        settings: Option<String>,
        if_readable: bool,
    },
    Show {
        step: Step,
        settings: String,
        deliveries: Vec<Delivery>,
    },
    /// Makes some of the draws that another worker needs for this screen.
    Help {
        step: Step,
        settings: String,
        share: Share,
    },
    Make {
        product: Product,
        settings: String,
    },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Product {
    Table { step: Step, name: String, format: Format },
    Report,
    SavedStudy,
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Reply {
    /// The worker has started.
    Ready,
    Progress {
        task: String,
        done: f64,
    },
    Opened {
        outline: Outline,
        settings: String,
    },
    /// `can_be_mended`: the Data step could show the file, and the choices that may make it readable.
    NotOpened {
        refusal: Refusal,
        can_be_mended: bool,
    },
    /// With `paused_at`, the screen is a draft, and the same job takes it further.
    Shown {
        screen: Result<Box<Screen>>,
        outline: Option<Outline>,
        paused_at: Option<f64>,
        errand: Option<Errand>,
    },
    Helped(Delivery),
    Made(Result<File>),
}

/// What the page's frame shows of the open study.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outline {
    pub name: String,
    /// Such as "4 units"; empty while the file cannot be read.
    pub size: String,
    pub steps: Vec<Step>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct File {
    pub name: String,
    pub bytes: Vec<u8>,
}

pub struct Session {
    host: Rc<dyn Host>,
    open: Option<(String, Study)>,
    /// For the steps that need no file, so that no record can stray into them or their links.
    blank: Study,
}

impl Outline {
    fn new(name: &str, study: &Study) -> Self {
        let size = match study.records() {
            Ok(Records::Events(log)) => words::count(log.units().len(), "unit"),
            Ok(Records::Inspections(inspections)) => words::count(inspections.parts().len(), "part"),
            Ok(Records::Lifetimes(lives)) => {
                words::count(lives.rows().iter().map(|life| life.count as usize).sum(), "part")
            }
            Err(_) => String::new(),
        };
        Self { name: name.into(), size, steps: study.records().map_or(vec![Step::Data], Step::of) }
    }

    /// Where a newly opened study begins: its first result, or the question that stands in the way.
    pub fn first_step(&self) -> Step {
        self.steps.get(1).copied().unwrap_or(Step::Data)
    }
}

impl Session {
    pub fn new(host: Rc<dyn Host>) -> Self {
        Self { blank: Study::new(None, &Settings::default(), host.clone()), host, open: None }
    }

    pub fn run(&mut self, job: Job, bytes: Vec<u8>) -> Reply {
        match job {
            Job::Open { name, settings, if_readable } => {
                let opened = self.open(name, bytes, settings.as_deref(), if_readable);
                opened.unwrap_or_else(|refusal| Reply::NotOpened { refusal, can_be_mended: false })
            }
            Job::Show { step, settings, deliveries } => {
                let (mut paused_at, mut errand) = (None, None);
                let screen = self.study(step, &settings).and_then(|(study, settings)| {
                    deliveries.into_iter().for_each(|delivery| study.accept(delivery));
                    let screen = super::show(study, step, &settings)?;
                    (paused_at, errand) = (study.paused_at(), study.errand());
                    Ok(Box::new(shortened(screen)))
                });
                let outline = self.open.as_ref().map(|(name, study)| Outline::new(name, study));
                Reply::Shown { screen, outline, paused_at, errand }
            }
            Job::Help { step, settings, share } => {
                let help = |(study, settings): (&Study, Settings)| {
                    study.help(share, || drop(super::show(study, step, &settings)))
                };
                Reply::Helped(self.study(step, &settings).map(help).unwrap_or_default())
            }
            Job::Make { product, settings } => Reply::Made(self.make(product, &settings, bytes)),
        }
    }

    fn open(
        &mut self,
        name: String,
        bytes: Vec<u8>,
        settings: Option<&str>,
        if_readable: bool,
    ) -> Result<Reply> {
        let saved = unpack(name, bytes, settings)?;
        let study = Study::new(Some(Source::open(saved.data)?), &saved.settings, self.host.clone());
        if if_readable && study.records().is_err() {
            let refusal = Refusal(words::plain(&data::screen(&study, &saved.settings)?.answer));
            return Ok(Reply::NotOpened { refusal, can_be_mended: true });
        }
        let outline = Outline::new(&saved.name, &study);
        self.open = Some((saved.name, study));
        Ok(Reply::Opened { outline, settings: saved.settings.to_json() })
    }

    fn study(&mut self, step: Step, settings: &str) -> Result<(&Study, Settings)> {
        let settings = Settings::from_json(settings)?;
        let study =
            self.open.as_mut().filter(|_| !step.is_tool()).map_or(&mut self.blank, |(_, study)| study);
        study.update(&settings);
        Ok((study, settings))
    }

    fn make(&mut self, product: Product, settings: &str, bytes: Vec<u8>) -> Result<File> {
        let source_name = self.open.as_ref().map(|(name, _)| name.clone()).unwrap_or_default();
        let stem = source_name.rsplit_once('.').map_or(source_name.as_str(), |(stem, _)| stem);
        let (name, bytes) = match product {
            Product::SavedStudy => {
                (format!("{stem}.wearline"), unpack(source_name.clone(), bytes, Some(settings))?.write()?)
            }
            Product::Report => {
                let (study, settings) = self.study(Step::Data, settings)?;
                (format!("{stem}-report.html"), report::html(study, &source_name, &settings)?.into_bytes())
            }
            Product::Table { step, name, format } => {
                let (study, settings) = self.study(step, settings)?;
                let made = if step == Step::Lab {
                    lab::download(study, &name, &settings.lab)?
                } else {
                    data::download(study, &name)
                };
                let table = made.map_or_else(|| table_of(super::show(study, step, &settings)?, &name), Ok)?;
                (
                    format!("{}.{}", words::file_stem(&name), format.extension()),
                    export::write(&table, format)?,
                )
            }
        };
        Ok(File { name, bytes })
    }
}

fn unpack(name: String, bytes: Vec<u8>, settings: Option<&str>) -> Result<SavedStudy> {
    let mut saved = SavedStudy::open(name, bytes)?;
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
