//! Tables of the lives of parts that are not repaired.
//!
//! [`ages`] reads the times of a row, and [`rows`] makes observations of them. [`counts`] does so where a row counts
//! the parts that failed and those that did not, and [`looks`] where failures were only found at a look.

mod ages;
mod counts;
mod labels;
mod looks;
mod repeats;
mod rows;

use super::Table;
use crate::import::cell::hint::{self, Hint};
use crate::import::import_log::{Entry, EntryDetail, ImportLog, ReadResult, Reason, Remedy};
use crate::import::options::{Code, Role};
use crate::records::{Lifetimes, Observation};

/// An observation, and the row that it comes from. Its count may be 0.
#[derive(Clone, Copy)]
struct Life {
    index: u32,
    observation: Observation,
}

/// `None` if a question stands in the way.
pub fn read(table: &Table, import_log: &mut ImportLog) -> ReadResult<Option<Lifetimes>> {
    let mut lives = if table.column(Role::FailedCount).is_some() {
        counts::read(table, import_log)?
    } else {
        let mut lives = rows::read(table, import_log)?;
        looks::settle(table, &mut lives, import_log);
        lives
    };
    lives.sort_by_key(|life| life.index);
    repeats::note(table, &mut lives, import_log);
    for own in lives.chunk_by(|a, b| a.index == b.index) {
        if own.iter().all(|life| life.observation.count == 0) {
            import_log.note(table.row(own[0].index).place(), Reason::CountOfZero);
        }
    }
    lives.retain(|life| life.observation.count > 0);
    let entry = |(unit, life): (u32, &Life)| Entry {
        place: table.row(life.index).place(),
        unit,
        time: life.observation.age(),
        code: if life.observation.has_failed() { Code::Cm } else { Code::End },
    };
    let entries: Vec<Entry> = (0..).zip(&lives).map(entry).collect();
    let labels = labels::read(table, &entries, import_log);
    import_log.entries = entries;
    import_log.details = lives.iter().map(|life| EntryDetail::Life(life.observation)).collect();
    if import_log.is_unsettled() {
        return Ok(None);
    }
    note_oddities(table, &lives, import_log);
    Ok(Some(Lifetimes::labelled(lives.iter().map(|life| life.observation).collect(), labels?)?))
}

fn note_oddities(table: &Table, lives: &[Life], import_log: &mut ImportLog) {
    const FEWEST_SUMMED: usize = 3;
    const FEWEST_RISING: usize = 5;
    let age = |life: &Life| life.observation.age();
    let is_plain = [Role::FailedCount, Role::Lower, Role::RunningAge]
        .into_iter()
        .all(|role| table.column(role).is_none());
    if let ([others @ .., last], true) = (lives, is_plain) {
        let sum: f64 = others.iter().map(age).sum();
        if others.len() >= FEWEST_SUMMED && (sum - age(last)).abs() <= 1e-6 * sum {
            import_log.note(table.row(last.index).place(), Reason::SumOfOthers);
        }
    }
    let have_all_failed = !lives.is_empty() && lives.iter().all(|life| life.observation.has_failed());
    if have_all_failed && table.column(Role::Status).is_none() {
        let text = "every row is taken as a failure, since nothing marks a part as still running. If there are such \
            parts, add them: without them every life looks too short";
        let remedy =
            if table.column(Role::FailedCount).is_some() { Role::RunningCount } else { Role::Status };
        import_log.say_first(text, Remedy::Column(remedy));
    }
    let is_of_removals = |&column: &usize| {
        table.column(Role::InService).is_some()
            && hint::rank(table.layout.name(column), Hint::RunningAge).is_some()
    };
    if let (Some(column), None, false) =
        (table.column(Role::Time).filter(is_of_removals), table.column(Role::Status), have_all_failed)
    {
        let text = format!(
            "every part with a time in {} is taken as a failure, though some may have been removed sound",
            table.title(column)
        );
        import_log.correct(text, Remedy::Column(Role::Status));
    }
    let is_bare = is_plain
        && have_all_failed
        && [Role::Status, Role::Unit, Role::Count].into_iter().all(|role| table.column(role).is_none());
    if is_bare && table.options.kind.is_none() && lives.len() >= FEWEST_RISING && lives.is_sorted_by_key(age)
    {
        let text = "the times increase, and are read as the lives of separate parts rather than the failure ages of one unit";
        import_log.assume(text, Remedy::TableKind);
    }
}
