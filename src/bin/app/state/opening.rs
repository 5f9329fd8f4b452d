//! Opening files, and adding them to the open study.

use js_sys::Uint8Array;
use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen_futures::JsFuture;
use wearline::import::MOST_BYTES;
use wearline::present::Step;
use wearline::study::SavedStudy;
use wearline::worker::protocol::{Job, Provenance};
use web_sys::{File, FileList};

use super::{App, Arrival};
use crate::engine::Order;
use crate::store::Document;

impl App {
    pub fn open_files(self, files: &FileList) {
        self.read_files(files, move |document| {
            self.open(document, None, Provenance::User, Arrival::FirstStep)
        });
    }

    /// Joins them to the open study, which keeps its settings.
    pub fn add_files(self, files: &FileList) {
        self.read_files(files, move |more| self.add(&more));
    }

    fn add(self, more: &Document) {
        let Some(document) = self.document.get_value() else { return };
        let settings = self.sound_settings.read_value().to_json();
        self.notice.set(None);
        self.arrival.set_value(Arrival::At(Step::Data));
        self.order(
            "Reading the file",
            opening(document.joined(more), Some(settings), Provenance::User, false),
        );
    }

    pub fn open(
        self,
        document: Document,
        settings: Option<String>,
        provenance: Provenance,
        arrival: Arrival,
    ) {
        self.notice.set(None);
        self.arrival.set_value(arrival);
        let is_replacing = self.outline.read_untracked().is_some();
        self.order("Reading the file", opening(document, settings, provenance, is_replacing));
    }

    fn read_files(self, list: &FileList, then: impl FnOnce(Document) + 'static) {
        let files: Vec<File> = (0..list.length()).filter_map(|index| list.get(index)).collect();
        if files.is_empty() {
            return;
        }
        if files.iter().map(|file| file.size()).sum::<f64>() > SavedStudy::MOST_BYTES as f64 {
            let name = files.iter().map(File::name).collect::<Vec<_>>().join(" + ");
            return self.tell(format!(
                "{name} was not opened: it is larger than the limit of {} MB.",
                MOST_BYTES / 1_000_000
            ));
        }
        self.work_on("Reading the file", None);
        spawn_local(async move {
            let mut read = Vec::new();
            for file in files {
                let Ok(buffer) = JsFuture::from(file.array_buffer()).await else {
                    self.tell(format!("{} was not opened: the browser could not read it.", file.name()));
                    return self.refresh();
                };
                read.push((file.name(), Uint8Array::new(&buffer)));
            }
            then(Document::new(read));
        });
    }
}

pub(super) fn opening(
    document: Document,
    settings: Option<String>,
    provenance: Provenance,
    if_readable: bool,
) -> Order {
    Order { job: Job::Open { settings, provenance, if_readable }, document: Some(document) }
}
