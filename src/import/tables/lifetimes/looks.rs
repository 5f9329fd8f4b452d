//! Failures whose age is only that of the look which found them.

use std::collections::{HashMap, HashSet};

use super::Life;
use crate::import::cell::hint::{self, Hint};
use crate::import::import_log::{ImportLog, Obstacle, Remedy};
use crate::import::options::{FailureAges, Role};
use crate::import::tables::Table;

pub fn meaning(ages: FailureAges) -> &'static str {
    match ages {
        FailureAges::Exact => "each failure came at exactly the age in its row",
        FailureAges::OneLook => {
            "each part was looked at once, so a failure came at some time before the age in its row"
        }
        FailureAges::Readouts => {
            "one batch was looked at again and again, so a failure came between the readout before and its own"
        }
    }
}

/// The first column whose header speaks of finding failures, rather than of their happening.
pub fn header_of_looks(table: &Table) -> Option<usize> {
    let mut columns = [Role::Time, Role::Status, Role::FailedCount, Role::RunningCount]
        .into_iter()
        .filter_map(|role| table.column(role));
    columns.find(|&column| hint::rank(table.layout.name(column), Hint::Found).is_some())
}

/// For rows that each stand for one part or several alike.
pub fn settle(table: &Table, lives: &mut [Life], import_log: &mut ImportLog) {
    if table.column(Role::Lower).is_some() || lives.iter().any(|life| life.observation.is_interval()) {
        return note_idle_choice(table, import_log);
    }
    let ages = match (table.options.failure_ages, header_of_looks(table)) {
        (Some(chosen), _) => {
            import_log.assume(meaning(chosen), Remedy::FailureAges);
            chosen
        }
        (None, Some(column)) => {
            let likely = likely_looks(lives);
            let text = format!(
                "{} suggests that failures were found at a look, and not when they happened",
                table.title(column)
            );
            import_log.ask(Obstacle::question(text, Remedy::FailureAges).proposing(Some(meaning(likely))));
            likely
        }
        (None, None) => FailureAges::Exact,
    };
    widen(table, lives, ages);
}

pub fn note_idle_choice(table: &Table, import_log: &mut ImportLog) {
    if table.options.failure_ages.is_some() {
        import_log.idle(
            "the rows give the interval of each failure, so a choice of failure ages has no use",
            Remedy::FailureAges,
        );
    }
}

/// A batch has its survivors at the last readout. Parts that are looked at once are found sound at any age.
pub fn likely_looks(lives: &[Life]) -> FailureAges {
    let last = lives.iter().map(|life| life.observation.age()).fold(0.0, f64::max);
    let mut running =
        lives.iter().map(|life| life.observation).filter(|row| !row.has_failed() && row.count > 0);
    let is_counted = lives.iter().any(|life| life.observation.count > 1);
    if is_counted && running.all(|row| row.age() == last) {
        FailureAges::Readouts
    } else {
        FailureAges::OneLook
    }
}

/// Turns exact failures into intervals.
pub fn widen(table: &Table, lives: &mut [Life], ages: FailureAges) {
    if ages == FailureAges::Exact {
        return;
    }
    for batch in batches(table, lives.iter().map(|life| life.index)) {
        let mut readouts: Vec<f64> =
            batch.iter().map(|&position| lives[position].observation.age()).collect();
        readouts.sort_unstable_by(f64::total_cmp);
        for position in batch {
            let observation = &mut lives[position].observation;
            if observation.has_failed() {
                let earlier = &readouts[..readouts.partition_point(|&age| age < observation.age())];
                observation.lower =
                    earlier.last().copied().filter(|_| ages == FailureAges::Readouts).unwrap_or(0.0);
            }
        }
    }
}

/// The positions among these rows of each batch: those that agree in every attribute whose values recur.
pub fn batches(table: &Table, rows: impl Iterator<Item = u32> + Clone) -> Vec<Vec<usize>> {
    let recurs = |&column: &usize| {
        let values: HashSet<&str> = table.cells(column).map(|found| found.1).collect();
        2 * values.len() <= table.cells(column).count()
    };
    let columns: Vec<usize> = table.layout.columns_for(Role::Attribute).filter(recurs).collect();
    let (mut known, mut batches) = (HashMap::new(), Vec::<Vec<usize>>::new());
    for (position, index) in rows.enumerate() {
        let key: Vec<&str> = columns.iter().map(|&column| table.row(index).cell(column)).collect();
        let batch = *known.entry(key).or_insert(batches.len());
        batches.resize_with(batches.len().max(batch + 1), Vec::new);
        batches[batch].push(position);
    }
    batches
}
