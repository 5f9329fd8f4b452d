//! Keeping the study in the browser and the set-up in the address, and erasing them.

use std::time::Duration;

use leptos::prelude::*;
use leptos::task::spawn_local;
use wearline::study::SettingsTree;

use super::App;
use crate::store::Trouble;
use crate::{browser, route};

impl App {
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
