//! What a table of lifetimes says besides ages: modes, the names of parts, and attributes.

use crate::import::MODE_MARK;
use crate::import::cell::censoring::Censoring;
use crate::import::cell::vocabulary;
use crate::import::import_log::{CodeUse, Entry, ImportLog, ReadResult};
use crate::import::options::{Code, Role};
use crate::import::tables::names::Names;
use crate::import::tables::{Table, attributes};
use crate::records::{Labels, Modes};

/// There is an entry for each observation.
pub fn read(table: &Table, entries: &[Entry], import_log: &mut ImportLog) -> ReadResult<Labels> {
    let name = |column: usize, entry: &Entry| match table.row(entry.place.index).cell(column) {
        "" => format!("row {}", table.row(entry.place.index).number()),
        name => name.into(),
    };
    Ok(Labels {
        modes: mode_column(table, import_log).and_then(|column| modes(table, column, entries)),
        parts: table
            .column(Role::Unit)
            .map(|column| entries.iter().map(|entry| name(column, entry)).collect()),
        attributes: attributes::read(
            std::slice::from_ref(table),
            entries,
            &vec![""; entries.len()],
            import_log,
        )?,
    })
}

/// Several reasons for removal that each mean failure are its modes.
fn mode_column(table: &Table, import_log: &ImportLog) -> Option<usize> {
    let is_cause = |used: &&CodeUse| {
        used.code == Some(Code::Cm)
            && !vocabulary::is_fate(&used.value)
            && Censoring::named(&used.value).is_none()
            && used.value.contains(char::is_alphabetic)
    };
    table
        .column(Role::Mode)
        .or(table.column(Role::Status).filter(|_| import_log.codes.iter().filter(is_cause).count() > 1))
}

fn modes(table: &Table, column: usize, entries: &[Entry]) -> Option<Modes> {
    let mut names = Names::new(table.options.exact_names);
    let mode = |entry: &Entry| {
        let cell = table.row(entry.place.index).cell(column);
        let is_known =
            entry.code == Code::Cm && !vocabulary::is_missing(cell) && !vocabulary::is_unknown(cell);
        let position = is_known.then(|| names.position(cell))?;
        Some(names.spellings[position as usize].to_owned())
    };
    let values: Vec<Option<String>> = entries.iter().map(mode).collect();
    let header = table.layout.name(column);
    let header = header.strip_suffix(MODE_MARK).unwrap_or(header).into();
    values.iter().any(Option::is_some).then_some(Modes { header, values })
}
