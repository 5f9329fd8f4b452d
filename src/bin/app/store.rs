//! The open study, kept in the browser so that it returns after a reload.

use js_sys::{Array, Uint8Array};
use leptos::prelude::*;
use serde::{Deserialize, Serialize};

use crate::browser;

/// Raised only with a migration from the version before.
const VERSION: u32 = 1;
const SAVING_OFF: &str = "wearline-saving-off";

#[derive(Clone)]
pub struct Document {
    pub name: String,
    /// A table, or a study file.
    pub bytes: Uint8Array,
}

#[derive(Serialize, Deserialize)]
struct Head {
    version: u32,
    /// Tells one tab's saves from another's.
    token: u64,
    name: String,
    settings: String,
}

pub enum Trouble {
    /// The store holds a study that this tab did not put there, or could not open.
    Occupied,
    Failed,
}

#[derive(Clone, Copy)]
pub struct Store {
    pub is_on: RwSignal<bool>,
    /// The head that this tab last read or wrote, and the file that went with it.
    seen: StoredValue<Option<(String, Uint8Array)>, LocalStorage>,
}

fn preferences() -> Option<web_sys::Storage> {
    window().local_storage().ok().flatten()
}

impl Store {
    pub fn new() -> Self {
        let is_off = preferences().is_some_and(|stored| stored.get_item(SAVING_OFF).ok().flatten().is_some());
        Self { is_on: RwSignal::new(!is_off), seen: StoredValue::new_local(None) }
    }

    async fn read() -> Option<(String, Uint8Array)> {
        let stored = Array::from(&browser::load_stored().await.ok()?);
        Some((stored.get(0).as_string()?, stored.get(1).into()))
    }

    /// The stored document and its settings. One that cannot be read is left where it is.
    pub async fn load(self) -> Result<Option<(Document, String)>, String> {
        let stored = if self.is_on.get_untracked() { Self::read().await } else { None };
        let Some((text, bytes)) = stored else { return Ok(None) };
        let head = serde_json::from_str::<Head>(&text)
            .ok()
            .filter(|head| head.version <= VERSION && !bytes.is_undefined());
        let head = head.ok_or("it is damaged, or was saved by a newer Wearline")?;
        self.seen.set_value(Some((text, bytes.clone())));
        Ok(Some((Document { name: head.name, bytes }, head.settings)))
    }

    /// From now on, saving does not replace what is stored without being asked to.
    pub fn disown(self) {
        self.seen.set_value(None);
    }

    /// From now on, saving replaces whatever is stored.
    pub async fn take_over(self) {
        self.seen.set_value(Self::read().await);
    }

    pub async fn save(self, document: &Document, settings: String) -> Result<(), Trouble> {
        let (seen, file) = self.seen.get_value().unzip();
        let has_file = file.is_some_and(|file| js_sys::Object::is(&file, &document.bytes));
        let is_stored = seen
            .as_ref()
            .and_then(|seen| serde_json::from_str::<Head>(seen).ok())
            .is_some_and(|head| head.settings == settings);
        if !self.is_on.get_untracked() || (has_file && is_stored) {
            return Ok(());
        }
        let head = Head {
            version: VERSION,
            token: js_sys::Math::random().to_bits(),
            name: document.name.clone(),
            settings,
        };
        let head = serde_json::to_string(&head).map_err(|_| Trouble::Failed)?;
        let stored =
            browser::store_if_unchanged(seen, &head, (!has_file).then(|| document.bytes.clone())).await;
        if stored.map_err(|_| Trouble::Failed)?.is_falsy() {
            return Err(Trouble::Occupied);
        }
        self.seen.set_value(Some((head, document.bytes.clone())));
        Ok(())
    }

    /// Turning saving off also erases the stored study. Returns whether that went well.
    pub async fn turn(self, on: bool) -> bool {
        self.is_on.set(on);
        if let Some(stored) = preferences() {
            let _ = if on { stored.remove_item(SAVING_OFF) } else { stored.set_item(SAVING_OFF, "yes") };
        }
        on || self.erase().await
    }

    pub async fn erase(self) -> bool {
        self.disown();
        browser::erase_stored().await.is_ok()
    }
}
