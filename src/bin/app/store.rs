//! The open study, kept in the browser so that it returns after a reload.

use js_sys::{Array, Uint8Array};
use leptos::prelude::*;
use serde::{Deserialize, Serialize};
use wasm_bindgen::{JsCast, JsValue};

use crate::browser;

/// Raised only with a migration from the version before.
const VERSION: u32 = 2;
const SAVING_OFF: &str = "wearline-saving-off";

/// The files of a study: tables, or a study file and any tables added to it.
#[derive(Clone)]
pub struct Document {
    pub names: Vec<String>,
    /// The bytes of each.
    pub files: Array,
}

pub struct Stored {
    pub document: Document,
    pub settings: String,
    pub is_of_first_format: bool,
}

impl Document {
    pub fn new(files: impl IntoIterator<Item = (String, Uint8Array)>) -> Self {
        let (names, files): (Vec<String>, Vec<Uint8Array>) = files.into_iter().unzip();
        Self { names, files: files.iter().collect() }
    }

    pub fn of(name: impl Into<String>, bytes: &[u8]) -> Self {
        Self::new([(name.into(), bytes.into())])
    }

    pub fn joined(&self, more: &Self) -> Self {
        Self { names: [&self.names[..], &more.names].concat(), files: self.files.concat(&more.files) }
    }

    pub fn name(&self) -> String {
        self.names.join(" + ")
    }

    pub fn size(&self) -> u32 {
        self.files.iter().map(|bytes| Uint8Array::from(bytes).length()).sum()
    }
}

#[derive(Serialize, Deserialize)]
struct Head {
    version: u32,
    /// Tells one tab's saves from another's.
    token: u64,
    #[serde(default)]
    names: Vec<String>,
    /// Version 1 held one file, whose bytes were not in a list.
    #[serde(skip_serializing)]
    name: Option<String>,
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
    /// The head that this tab last read or wrote, and the files that went with it.
    seen: StoredValue<Option<(String, JsValue)>, LocalStorage>,
    /// The files that were open here when another tab erased the store.
    erased: StoredValue<Option<JsValue>, LocalStorage>,
}

fn preferences() -> Option<web_sys::Storage> {
    window().local_storage().ok().flatten()
}

impl Store {
    pub fn new() -> Self {
        let (seen, erased) = (StoredValue::new_local(None), StoredValue::new_local(None));
        let store = Self { is_on: RwSignal::new(true), seen, erased };
        store.read_choice();
        store
    }

    /// Whether saving is on, which any tab can change.
    pub fn read_choice(self) {
        preferences().inspect(|stored| self.is_on.set(stored.get_item(SAVING_OFF).ok().flatten().is_none()));
    }

    /// This document is not stored again.
    pub fn forget(self, document: Option<&Document>) {
        self.disown();
        self.erased.set_value(document.map(|document| document.files.clone().into()));
    }

    async fn read() -> Option<(String, JsValue)> {
        let stored = Array::from(&browser::load_stored().await.ok()?);
        Some((stored.get(0).as_string()?, stored.get(1)))
    }

    /// The stored document and its settings. One that cannot be read is left where it is.
    pub async fn load(self) -> Result<Option<Stored>, String> {
        let stored = if self.is_on.get_untracked() { Self::read().await } else { None };
        let Some((text, bytes)) = stored else { return Ok(None) };
        const UNREADABLE: &str = "it is damaged, or was saved by a newer Wearline";
        let head = serde_json::from_str::<Head>(&text)
            .ok()
            .filter(|head| head.version <= VERSION)
            .ok_or(UNREADABLE)?;
        let document = match head.name {
            Some(name) => Document { names: vec![name], files: Array::of1(&bytes) },
            None => Document { names: head.names, files: bytes.clone().dyn_into().map_err(|_| UNREADABLE)? },
        };
        let is_whole = document.files.length() as usize == document.names.len()
            && document.files.iter().all(|file| file.is_instance_of::<Uint8Array>());
        if !is_whole {
            return Err(UNREADABLE.into());
        }
        self.seen.set_value(Some((text, bytes)));
        Ok(Some(Stored { document, settings: head.settings, is_of_first_format: head.version == 1 }))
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
        let has_file = file.is_some_and(|file| js_sys::Object::is(&file, &document.files));
        let is_stored = seen
            .as_ref()
            .and_then(|seen| serde_json::from_str::<Head>(seen).ok())
            .is_some_and(|head| head.settings == settings);
        let is_erased =
            self.erased.get_value().is_some_and(|files| js_sys::Object::is(&files, &document.files));
        self.read_choice();
        if !self.is_on.get_untracked() || is_erased || (has_file && is_stored) {
            return Ok(());
        }
        let head = Head {
            version: VERSION,
            token: js_sys::Math::random().to_bits(),
            names: document.names.clone(),
            name: None,
            settings,
        };
        let head = serde_json::to_string(&head).map_err(|_| Trouble::Failed)?;
        let stored = browser::store_if_unchanged(seen, &head, document.files.clone(), has_file).await;
        if stored.map_err(|_| Trouble::Failed)?.is_falsy() {
            return Err(Trouble::Occupied);
        }
        self.seen.set_value(Some((head, document.files.clone().into())));
        Ok(())
    }

    /// Turning saving off also erases the stored study. Returns whether that went well.
    pub async fn turn(self, on: bool) -> bool {
        self.is_on.set(on);
        self.erased.set_value(None);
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
