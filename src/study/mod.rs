//! The one door to the statistics: a [`Request`] goes into [`Study::answer`], and its answer comes out.

mod attributes;
mod budget;
mod doubt;
mod edits;
pub mod events;
mod family;
pub mod findings;
pub mod grades;
pub mod indicators;
pub mod inspections;
pub mod lab;
pub mod lifetimes;
mod memory;
pub mod pooling;
mod replicates;
pub mod risks;
mod saved;
mod settings;
mod stage;
mod verdicts;

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::fmt::Debug;
use std::rc::Rc;

pub use attributes::Untried;
pub use doubt::Doubt;
pub use edits::{Edit, Path, SettingsTree};
pub use family::*;
use memory::Memory;
pub use replicates::{Delivery, DrawSlice, PendingDraws};
pub use saved::SavedStudy;
pub use settings::Settings;
pub use stage::Stage;
pub use verdicts::{Advice, Ageing};

use crate::error::{Result, refusal};
use crate::import::{self, Reading, Source};
use crate::records::{EventLog, Grades, Inspections, Lifetimes, Records};

/// A question about a study. Its `Debug` form must tell it from every other: answers are remembered by it.
pub trait Request: Debug {
    type Answer: 'static;

    /// Called by [`Study::answer`] alone.
    fn compute(&self, study: &Study) -> Result<Self::Answer>;
}

/// The program that runs a study.
pub trait Host {
    fn progress(&self, _task: &str, _done: f64) {}

    /// Whether Monte Carlo work should stop for now, so that what there is can be shown.
    fn wants_pause(&self) -> bool {
        false
    }
}

/// A host that waits for every answer.
pub struct BlockingHost;
impl Host for BlockingHost {}

/// A file, the way it is read, and what has been worked out from it.
pub struct Study {
    source: Option<Source>,
    options: import::Options,
    reading: Result<Reading>,
    seed: u64,
    host: Rc<dyn Host>,
    answers: RefCell<Memory<Result<Rc<dyn Any>>>>,
    draw_caches: RefCell<Memory<replicates::DrawCache>>,
    paused_at: Cell<Option<f64>>,
    /// Some Monte Carlo job has paused since the last update.
    is_drafting: Cell<bool>,
    pending: RefCell<Option<PendingDraws>>,
    /// While this study helps another: its part, and what it has made.
    slice: RefCell<Option<DrawSlice>>,
    delivery: RefCell<Delivery>,
    /// Something was computed since the last update, so putting work off cannot stall it for ever.
    has_worked: Cell<bool>,
}

impl Study {
    /// With no source, only requests that need no records can be answered.
    pub fn new(source: Option<Source>, settings: &Settings, host: Rc<dyn Host>) -> Self {
        Self {
            reading: read(source.as_ref(), &settings.import),
            source,
            options: settings.import.clone(),
            seed: settings.seed,
            host,
            answers: RefCell::new(Memory::new(512)),
            draw_caches: RefCell::new(Memory::new(16)),
            paused_at: Cell::new(None),
            is_drafting: Cell::new(false),
            pending: RefCell::default(),
            slice: RefCell::default(),
            delivery: RefCell::default(),
            has_worked: Cell::new(false),
        }
    }

    /// The same records narrowed to one component. It waits for every answer.
    fn of_component(&self, name: &str) -> Self {
        let options = import::Options { component: Some(name.into()), ..self.options.clone() };
        let blank =
            Self::new(None, &Settings { seed: self.seed, ..Settings::default() }, Rc::new(BlockingHost));
        Self { reading: read(self.source.as_ref(), &options), options, ..blank }
    }

    /// Follows a change of settings, forgetting what no longer holds.
    pub fn update(&mut self, settings: &Settings) {
        self.paused_at.set(None);
        self.has_worked.set(false);
        self.is_drafting.set(false);
        self.pending.take();
        if self.options == settings.import && self.seed == settings.seed {
            return;
        }
        if self.options != settings.import {
            self.options = settings.import.clone();
            // The old records go first, so that a large file is never held twice.
            self.reading = read(None, &self.options);
            self.reading = read(self.source.as_ref(), &self.options);
        }
        self.seed = settings.seed;
        self.answers.get_mut().clear();
        self.draw_caches.get_mut().clear();
    }

    pub fn answer<R: Request>(&self, request: &R) -> Result<Rc<R::Answer>> {
        let answer = self.remembered(key(request), &|| Ok(Rc::new(request.compute(self)?)));
        answer?.downcast().map_err(|_| refusal!("two requests share the name {request:?}"))
    }

    /// A draft, which rests on paused work, is not remembered.
    fn remembered(&self, key: String, compute: &dyn Fn() -> Result<Rc<dyn Any>>) -> Result<Rc<dyn Any>> {
        if let Some(known) = self.answers.borrow_mut().get(&key) {
            return known.clone();
        }
        let paused_before = self.paused_at.take();
        let answer = compute();
        if self.paused_at.get().is_none() {
            self.has_worked.set(true);
            self.answers.borrow_mut().put(key, answer.clone());
        }
        self.paused_at.set(paused_before.or(self.paused_at.get()));
        answer
    }

    pub fn knows(&self, request: &impl Request) -> bool {
        self.answers.borrow_mut().get(&key(request)).is_some()
    }

    /// The answer as far as it has come, and a draft at least.
    pub fn draft<R: Request>(&self, request: &R) -> Result<Stage<Rc<R::Answer>>> {
        let answer = self.answer(request)?;
        Ok(if self.knows(request) { Stage::Done(answer) } else { Stage::Draft(answer) })
    }

    /// The same, but pending if it is not yet known and the host would rather show what there is first.
    pub fn answer_in_time<R: Request>(&self, request: &R) -> Result<Stage<Rc<R::Answer>>> {
        let has_something_to_show = self.has_worked.get() || self.is_drafting.get();
        if has_something_to_show && !self.knows(request) && self.host.wants_pause() {
            self.paused_at.set(self.paused_at.get().or(Some(0.0)));
            return Ok(Stage::Pending);
        }
        self.draft(request)
    }

    /// Whether the host would rather show what has just been worked out than wait for more. It will then ask again.
    pub fn shows_first(&self) -> bool {
        let is_due = self.has_worked.get() && self.host.wants_pause();
        self.paused_at.set(self.paused_at.get().or(is_due.then_some(0.0)));
        is_due
    }

    /// For what a step can do without: `None` if it is pending or refused.
    pub fn if_ready<R: Request>(&self, request: &R) -> Option<Rc<R::Answer>> {
        self.answer_in_time(request).ok()?.latest()
    }

    fn pause(&self, done: f64) {
        self.paused_at.set(self.paused_at.get().or(Some(done)));
        self.is_drafting.set(true);
    }

    /// The share of the Monte Carlo work done, if the answers since the last update rest on part of it.
    pub fn paused_at(&self) -> Option<f64> {
        self.paused_at.get()
    }

    pub(crate) fn progress(&self, task: &str, done: usize, total: usize) {
        self.host.progress(task, done as f64 / total.max(1) as f64);
    }

    pub fn seed(&self) -> u64 {
        self.seed
    }

    pub fn source(&self) -> Option<&Source> {
        self.source.as_ref()
    }

    pub fn reading(&self) -> Result<&Reading> {
        self.reading.as_ref().map_err(Clone::clone)
    }

    pub fn records(&self) -> Result<&Records> {
        self.reading()?.records()
    }

    /// The unit of the records' times, such as "days", when it is known.
    pub fn time_unit(&self) -> Option<&str> {
        self.reading.as_ref().ok()?.time_unit()
    }

    pub fn events(&self) -> Result<&EventLog> {
        match self.records()? {
            Records::Events(log) => Ok(log),
            other => Err(wrong_kind("events", other)),
        }
    }

    pub fn inspections(&self) -> Result<&Inspections> {
        match self.records()? {
            Records::Inspections(inspections) => Ok(inspections),
            Records::Grades(_) => {
                Err(refusal!("this needs a table of mechanisms, and the file was read as grades"))
            }
            other => Err(wrong_kind("inspections", other)),
        }
    }

    pub fn grades(&self) -> Result<&Grades> {
        match self.records()? {
            Records::Grades(grades) => Ok(grades),
            Records::Inspections(_) => {
                Err(refusal!("this needs a table of grades, and the file was read as mechanisms"))
            }
            other => Err(wrong_kind("inspections", other)),
        }
    }

    pub fn lifetimes(&self) -> Result<&Lifetimes> {
        match self.records()? {
            Records::Lifetimes(lifetimes) => Ok(lifetimes),
            other => Err(wrong_kind("lifetimes", other)),
        }
    }
}

fn read(source: Option<&Source>, options: &import::Options) -> Result<Reading> {
    source.map(|source| source.read(options)).ok_or_else(|| refusal!("this needs a file of records"))
}

fn key<T: Debug>(request: &T) -> String {
    format!("{} {request:?}", std::any::type_name::<T>())
}

fn wrong_kind(wanted: &str, found: &Records) -> crate::error::Refusal {
    refusal!("this needs a table of {wanted}, and the file was read as a table of {}", found.kind())
}
