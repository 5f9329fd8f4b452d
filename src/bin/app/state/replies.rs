//! What each reply of the worker does to the page.

use std::sync::Arc;

use leptos::prelude::*;
use wearline::error::Result;
use wearline::present::screen::Screen;
use wearline::present::{Step, words};
use wearline::study::SettingsTree;
use wearline::worker::protocol::{Job, Provenance, Reply};

use super::{Activity, App, Arrival, opening};
use crate::browser;
use crate::engine::{Event, Order};
use crate::store::Document;

impl App {
    pub(super) fn handle(self, event: Event) {
        let (order, reply) = match event {
            Event::Replied(order, reply) => (order, reply),
            Event::Crashed(order) => return self.crashed(order),
            Event::NotLoaded => return self.not_loaded(),
        };
        if self.engine().is_some_and(|engine| engine.is_idle()) {
            self.activity.set(Activity::Idle);
        }
        match (order, reply) {
            (_, Reply::Progress { task, done }) => self.work_on(&task, Some(done)),
            (Order { document: Some(document), .. }, Reply::Opened { outline, settings, step, notice }) => {
                self.document.set_value(Some(document));
                self.adopt(Some(outline), SettingsTree::from_json(&settings).unwrap_or_default());
                match self.arrival.get_value() {
                    Arrival::FirstStep => self.go(Some(step)),
                    Arrival::At(step) => self.go(Some(step)),
                    Arrival::Restored => self.follow_address(),
                }
                notice.into_iter().for_each(|notice| self.tell(notice));
                self.save();
            }
            (
                Order { job: Job::Open { settings, provenance, .. }, document: Some(document) },
                Reply::NotOpened { refusal, can_be_mended },
            ) => self.not_opened(opening(document, settings, provenance, false), &refusal.0, can_be_mended),
            (
                Order { job: Job::Show { step, settings, .. }, .. },
                Reply::Shown { screen, outline, paused_at, pending },
            ) => {
                self.pool.get_value().inspect(|pool| pool.follow(step, settings.clone(), pending));
                if *self.outline.read_untracked() != outline {
                    self.outline.set(outline);
                }
                if self.step.get_untracked() == Some(step) {
                    self.shown(
                        step,
                        SettingsTree::from_json(&settings).unwrap_or_default(),
                        screen,
                        paused_at,
                    );
                }
            }
            (_, Reply::Made(made)) => match (made, self.adoption.write_value().take()) {
                (Ok(file), None) => {
                    browser::save_file(&file.name, file.bytes[..].into());
                    self.refresh();
                }
                (Ok(file), Some(settings)) => {
                    self.open(
                        Document::of(file.name, &file.bytes),
                        Some(settings.to_json()),
                        Provenance::Known,
                        Arrival::FirstStep,
                    );
                }
                (Err(refusal), _) => self.tell(words::sentence(&refusal.0)),
            },
            _ => {}
        }
    }

    fn crashed(self, order: Option<Order>) {
        self.activity.set(Activity::Idle);
        match order {
            Some(Order { job: Job::Open { .. }, document: Some(document) }) => self.tell(format!("{} was not opened: it is damaged, or too large for this browser. Try saving it again as CSV or xlsx.", document.name())),
            _ => self.offer_to_resume("The calculation stopped unexpectedly, perhaps for lack of memory. Your study is intact."),
        }
    }

    fn not_loaded(self) {
        self.activity.set(Activity::Idle);
        let text = "Part of Wearline could not be loaded: the site may have been updated, or the connection lost. Save study still works. Then reload the page.";
        self.offer(text.into(), "Reload", || drop(window().location().reload()));
    }

    /// `anyway` opens the files whether or not they can be read as they stand.
    fn not_opened(self, anyway: Order, reason: &str, can_be_mended: bool) {
        if matches!(self.arrival.get_value(), Arrival::Restored) {
            self.cannot_restore(reason);
            return self.follow_address();
        }
        let name = anyway.document.as_ref().map(Document::name).unwrap_or_default();
        let outcome = if can_be_mended { "cannot be read as it stands" } else { "was not opened" };
        let text = format!("{name} {outcome}. {}", words::sentence(reason));
        if can_be_mended {
            let order = StoredValue::new_local(anyway);
            self.offer(text, "Close this study and review that file", move || {
                self.order("Reading the file", order.get_value())
            });
        } else {
            self.tell(text);
        }
        self.refresh();
    }

    fn shown(self, step: Step, settings: SettingsTree, screen: Result<Box<Screen>>, paused_at: Option<f64>) {
        let is_latest = *self.settings.read_value() == settings;
        match screen {
            Ok(screen) => {
                self.summaries.update(|summaries| drop(summaries.insert(step, screen.summary.clone())));
                self.screen.set(Some((step, screen.into())));
                self.sound_settings.set_value(settings);
                if is_latest {
                    self.save();
                    if paused_at.is_some() && self.activity.get_untracked() == Activity::Idle {
                        self.refresh();
                        self.work_on("Refining", paused_at.filter(|&done| done > 0.0));
                    }
                }
            }
            Err(_) if !is_latest => {}
            Err(refusal) if settings != *self.sound_settings.read_value() => {
                self.take_back(&refusal.0);
                self.refresh();
            }
            Err(refusal) => self.screen.set(Some((
                step,
                Arc::new(Screen { answer: words::sentence(&refusal.0), ..Screen::new(step.name()) }),
            ))),
        }
    }
}
