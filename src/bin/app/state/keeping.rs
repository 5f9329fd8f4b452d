//! Keeping the study in the browser and the set-up in the address, and erasing them.

use std::time::Duration;

use js_sys::Uint8Array;
use leptos::prelude::*;
use leptos::task::spawn_local;
use wearline::import::UserFile;
use wearline::present::words;
use wearline::study::{SavedStudy, SettingsTree};
use wearline::worker::protocol::Outline;

use super::App;
use crate::store::Trouble;
use crate::{browser, route};

impl App {
    /// From the page's own copy, so that it works whatever has become of the worker.
    pub fn save_as_file(self) {
        let (Some(document), Some(outline)) = (self.document.get_value(), self.outline.get_untracked())
        else {
            return;
        };
        let file = |(name, bytes): (&String, _)| UserFile {
            name: name.clone(),
            bytes: Uint8Array::from(bytes).to_vec(),
        };
        let files = document.names.iter().zip(document.files.iter()).map(file).collect();
        match SavedStudy::pack(files, &self.sound_settings.read_value().to_json()) {
            Ok(bytes) => {
                browser::save_file(&format!("{}.wearline", Outline::stem(&outline.name)), bytes[..].into())
            }
            Err(refusal) => self.tell(words::sentence(&refusal.0)),
        }
    }

    /// What another tab erases stays erased, and its choice not to save holds here too.
    pub(super) fn follow_other_tabs(self) {
        browser::on_erased_elsewhere(move || {
            self.store.forget(self.document.get_value().as_ref());
            if self.document.read_value().is_some() {
                self.tell("Another tab erased what this browser stores, so this study is no longer kept. Use Save study to keep it as a file.".into());
            }
        });
        window_event_listener(leptos::ev::storage, move |_| self.store.read_choice());
    }

    pub fn turn_saving(self, on: bool) {
        spawn_local(async move {
            if !self.store.turn(on).await {
                self.tell(
                    "The stored study could not be erased. Clear this site's data in the browser's settings."
                        .into(),
                );
            }
            self.save();
        });
    }

    /// Closes the study, and removes all that this site has stored but the choice not to save.
    pub fn erase(self) {
        self.document.set_value(None);
        self.engine().inspect(|engine| {
            engine.cancel();
            engine.stop();
        });
        self.adopt(None, SettingsTree::default());
        self.go(None);
        spawn_local(async move {
            let is_erased = self.store.erase().await & browser::erase_offline_copy().await.is_ok();
            self.tell(
                if is_erased {
                    "Everything stored in this browser is erased."
                } else {
                    "Not everything could be erased. Clear this site's data in the browser's settings."
                }
                .into(),
            );
        });
    }

    pub(super) fn cannot_restore(self, reason: &str) {
        self.store.disown();
        self.tell(format!(
            "The study stored in this browser could not be opened: {reason}. It is left as it is."
        ));
    }

    /// Brings the address and the browser's store up to date, a moment after the last of a run of changes.
    pub(super) fn save(self) {
        if self.saving.read_value().is_some() {
            return self.saving.set_value(Some(true));
        }
        self.saving.set_value(Some(false));
        let settings = self.sound_settings.get_value();
        self.step.get_untracked().inspect(|&step| route::carry(step, &self.settings.read_value()));
        spawn_local(async move {
            if let Some(document) = self.document.get_value() {
                match self.store.save(&document, settings.to_json()).await {
                    Ok(()) => {}
                    Err(Trouble::Failed) => self.tell("This study is not being kept: the browser's store is full or closed. Use Save study to keep it as a file.".into()),
                    Err(Trouble::Occupied) => self.offer(
                        "This study is not being kept: the browser holds another, perhaps from another tab, and it was not overwritten.".into(),
                        "Keep this one instead",
                        move || spawn_local(async move {
                            self.store.take_over().await;
                            self.save();
                        }),
                    ),
                }
            }
            let again = move || {
                let is_wanted = self.saving.write_value().take() == Some(true);
                if is_wanted {
                    self.save();
                }
            };
            set_timeout(again, Duration::from_millis(150));
        });
    }
}
