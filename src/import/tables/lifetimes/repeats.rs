//! Parts that a table of lifetimes lists more than once.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use super::Life;
use crate::import::import_log::{ImportLog, Reason};
use crate::import::options::Role;
use crate::import::tables::Table;

/// Takes out the repeats that the user leaves out.
pub fn note(table: &Table, lives: &mut Vec<Life>, import_log: &mut ImportLog) {
    let Some(column) = table.column(Role::Unit) else { return };
    // Nearly every name is new, and then sorting hashes is several times faster than filling a map.
    let hasher = BuildHasherDefault::<DefaultHasher>::default();
    let mut named: Vec<_> =
        table.cells(column).map(|(row, name)| (hasher.hash_one(name), name, row.index())).collect();
    named.sort_unstable();
    let mut skipped = Vec::new();
    for rows in named.chunk_by(|one, other| (one.0, one.1) == (other.0, other.1)) {
        for pair in rows.windows(2) {
            let (earlier, row) = (table.row(pair[0].2), table.row(pair[1].2));
            let reason = match (earlier.cells().eq(row.cells()), table.options.skip_repeats) {
                (true, true) => Reason::SkippedRepeat(earlier.number()),
                (true, false) => Reason::Repeat(earlier.number()),
                (false, _) => Reason::SamePart(earlier.number()),
            };
            skipped.extend(reason.leaves_out().then(|| row.index()));
            import_log.note(row.place(), reason);
        }
    }
    skipped.sort_unstable();
    lives.retain(|life| skipped.binary_search(&life.index).is_err());
}
