//! What the controls of the Data step are made from.

use crate::import::{Options, Reading, Source, TableKind};
use crate::present::prelude::*;

pub struct Controls<'a> {
    pub source: Option<&'a Source>,
    pub reading: &'a Reading,
    pub options: &'a Options,
}

pub fn path(option: &str) -> Path {
    ["import", option].into()
}

pub fn toggle(label: &str, option: &str, on: bool) -> Control {
    Control::toggle(label, on, vec![Edit::set(path(option), !on)])
}

pub fn undo(label: impl Into<String>, paths: impl IntoIterator<Item = Path>) -> Control {
    Control::button(label, Action::Edit(paths.into_iter().map(Edit::reset).collect()))
}

impl Controls<'_> {
    pub fn is_log(&self) -> bool {
        self.reading.layout().kind == TableKind::Events
    }
}
