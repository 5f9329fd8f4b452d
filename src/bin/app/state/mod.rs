//! What the page holds, and what each of the user's acts does to it.

mod keeping;
mod opening;
mod replies;

use std::collections::HashMap;
use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use wearline::present::control::{Action, Format};
use wearline::present::screen::Screen;
use wearline::present::{Step, words};
use wearline::study::{Edit, SettingsTree};
use wearline::worker::protocol::{Job, Outline, Product, Provenance};

use self::opening::opening;
use crate::engine::{Engine, Order};
use crate::store::{Document, Store};
use crate::worker_pool::WorkerPool;
use crate::{browser, route};

#[derive(Clone, PartialEq)]
pub enum Activity {
    Idle,
    Working { task: String, done: Option<f64> },
}

#[derive(Clone)]
pub struct Notice {
    pub text: String,
    pub offer: Option<(&'static str, Accept)>,
}

/// Not a `Callback`, which would be disposed of with whatever view was current when it was made.
type Accept = Arc<dyn Fn() + Send + Sync>;

/// Where to go once a file is open.
#[derive(Clone, Copy)]
pub enum Arrival {
    /// The Data step if there is something to review, and otherwise the first result.
    FirstStep,
    At(Step),
    /// A stored study returns under whatever the address shows.
    Restored,
}

#[derive(Clone, Copy)]
pub struct App {
    /// `None` for the start screen.
    pub step: RwSignal<Option<Step>>,
    pub outline: RwSignal<Option<Outline>>,
    pub screen: RwSignal<Option<(Step, Arc<Screen>)>>,
    /// Counts the times that a refused value had to be taken back out of its control.
    pub reverts: RwSignal<u32>,
    pub summaries: RwSignal<HashMap<Step, String>>,
    pub activity: RwSignal<Activity>,
    pub notice: RwSignal<Option<Notice>>,
    /// The glossary entry on show.
    pub term: RwSignal<Option<usize>>,
    /// Whether the detail of a step is open. It stays so from one step to the next.
    pub is_unfolded: RwSignal<bool>,
    pub is_dark: ReadSignal<bool>,
    pub store: Store,
    settings: StoredValue<SettingsTree>,
    /// The last settings that gave a screen.
    sound_settings: StoredValue<SettingsTree>,
    document: StoredValue<Option<Document>, LocalStorage>,
    arrival: StoredValue<Arrival>,
    /// The settings with which the table being made will be opened as a study.
    adoption: StoredValue<Option<SettingsTree>>,
    /// A save is under way, and whether another is wanted after it.
    saving: StoredValue<Option<bool>>,
    engine: StoredValue<Option<Engine>, LocalStorage>,
    pool: StoredValue<Option<WorkerPool>, LocalStorage>,
}

impl App {
    pub fn start() -> Self {
        let app = Self {
            step: RwSignal::new(None),
            outline: RwSignal::new(None),
            screen: RwSignal::new(None),
            reverts: RwSignal::new(0),
            summaries: RwSignal::default(),
            activity: RwSignal::new(Activity::Working { task: "Starting".into(), done: None }),
            notice: RwSignal::new(None),
            term: RwSignal::new(None),
            is_unfolded: RwSignal::new(false),
            is_dark: browser::media_signal("(prefers-color-scheme: dark)"),
            store: Store::new(),
            settings: StoredValue::default(),
            sound_settings: StoredValue::default(),
            document: StoredValue::new_local(None),
            arrival: StoredValue::new(Arrival::FirstStep),
            adoption: StoredValue::new(None),
            saving: StoredValue::new(None),
            engine: StoredValue::new_local(None),
            pool: StoredValue::new_local(None),
        };
        let reopening = move || {
            Some(opening(
                app.document.get_value()?,
                Some(app.sound_settings.read_value().to_json()),
                Provenance::Known,
                false,
            ))
        };
        app.engine.set_value(Some(Engine::new(move |event| app.handle(event), reopening)));
        app.pool.set_value(Some(WorkerPool::new(reopening)));
        app.follow_other_tabs();
        app.step.set(route::current().0);
        spawn_local(async move {
            match app.store.load().await {
                Ok(Some(stored)) => {
                    let provenance =
                        if stored.is_of_first_format { Provenance::FirstStore } else { Provenance::Known };
                    return app.open(stored.document, Some(stored.settings), provenance, Arrival::Restored);
                }
                Ok(None) => {}
                Err(reason) => app.cannot_restore(&reason),
            }
            app.follow_address();
        });
        app
    }

    pub fn follow_address(self) {
        let (step, carried) = route::current();
        if let (Some(step), Some(carried)) = (step, carried) {
            match route::with_carried(&self.settings.get_value(), step, &carried) {
                Ok(settings) => self.settings.set_value(settings),
                Err(refusal) => {
                    self.tell(format!("This link cannot be used: {refusal}. The usual set-up is shown."))
                }
            }
        }
        let applies = |step: &Step| {
            step.is_tool()
                || self
                    .outline
                    .read_untracked()
                    .as_ref()
                    .is_some_and(|outline| outline.steps.contains(&step.parent()))
        };
        let fallback = self.outline.read_untracked().as_ref().map(Outline::first_step);
        self.step.set(step.and_then(|step| Some(step).filter(applies).or(fallback)));
        self.refresh();
    }

    pub fn go(self, step: Option<Step>) {
        route::push(step);
        self.step.set(step);
        self.refresh();
    }

    pub fn act(self, action: Action) {
        match action {
            Action::Edit(edits) => self.edit(&edits),
            Action::Go(step, edits) => {
                self.edit(&edits);
                self.go(Some(step));
            }
            Action::Download { name, format } => self.make_table(name, format, None),
            Action::HandOn(handout) => self.make(Product::Handout(handout)),
            Action::OpenAsStudy { name, edits } => {
                self.make_table(name, Format::Csv, SettingsTree::default().edited(&edits).ok())
            }
        }
    }

    pub fn edit(self, edits: &[Edit]) {
        match self.settings.get_value().edited(edits) {
            Ok(_) if edits.is_empty() => {}
            Ok(settings) => {
                self.settings.set_value(settings);
                self.notice.set(None);
                let step = self.step.get_untracked();
                let is_read_anew = edits.iter().any(Edit::changes_reading);
                let needs_no_model =
                    |known: &Step| matches!(known, Step::Data | Step::Indicators | Step::Trend);
                self.summaries.update(|summaries| {
                    summaries
                        .retain(|known, _| Some(*known) == step || !is_read_anew && needs_no_model(known))
                });
                self.refresh();
            }
            Err(refusal) => self.take_back(&refusal.0),
        }
    }

    pub fn make(self, product: Product) {
        let job = Job::Make { product, settings: self.settings.read_value().to_json() };
        self.order("Making the file", Order { job, document: None });
    }

    pub fn cancel(self) {
        self.engine().inspect(Engine::cancel);
        self.pool.get_value().inspect(WorkerPool::dismiss);
        self.activity.set(Activity::Idle);
        self.offer_to_resume("Stopped. Anything still shown may be incomplete or out of date.");
    }

    pub fn tell(self, text: String) {
        self.notice.set(Some(Notice { text, offer: None }));
    }

    fn offer(self, text: String, label: &'static str, accept: impl Fn() + Send + Sync + 'static) {
        self.notice.set(Some(Notice { text, offer: Some((label, Arc::new(accept))) }));
    }

    fn offer_to_resume(self, text: &str) {
        self.offer(text.into(), "Resume", move || self.refresh());
    }

    fn engine(self) -> Option<Engine> {
        self.engine.get_value()
    }

    fn order(self, task: &str, order: Order) {
        self.work_on(task, None);
        self.engine().inspect(|engine| engine.order(order));
    }

    fn work_on(self, task: &str, done: Option<f64>) {
        self.activity.set(Activity::Working { task: task.into(), done });
    }

    fn refresh(self) {
        let Some(step) = self.step.get_untracked() else {
            self.pool.get_value().inspect(WorkerPool::dismiss);
            return self.activity.set(Activity::Idle);
        };
        let settings = self.settings.read_value().to_json();
        let deliveries = self.pool.get_value().map(|pool| pool.collect(&settings)).unwrap_or_default();
        self.order("Working", Order { job: Job::Show { step, settings, deliveries }, document: None });
    }

    fn make_table(self, name: String, format: Format, adoption: Option<SettingsTree>) {
        self.adoption.set_value(adoption);
        self.step.get_untracked().inspect(|&step| self.make(Product::Table { step, name, format }));
    }

    fn take_back(self, reason: &str) {
        self.settings.set_value(self.sound_settings.get_value());
        self.reverts.update(|count| *count += 1);
        self.tell(words::sentence(reason));
    }

    fn adopt(self, outline: Option<Outline>, settings: SettingsTree) {
        self.pool.get_value().inspect(WorkerPool::dismiss);
        self.outline.set(outline);
        self.screen.set(None);
        self.summaries.update(HashMap::clear);
        self.sound_settings.set_value(settings.clone());
        self.settings.set_value(settings);
    }
}
