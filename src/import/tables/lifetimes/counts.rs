//! Rows that count, at an age, the parts that failed and those that were inspected or still running.

use super::ages::{Ages, RowAges};
use super::{Life, looks};
use crate::import::cell::hint::{self, Hint};
use crate::import::cell::{censoring, text};
use crate::import::grid::Row;
use crate::import::import_log::{ImportLog, Obstacle, ReadResult, Remedy};
use crate::import::options::{FailureAges, Role};
use crate::import::tables::Table;
use crate::import::tables::numbers::Numbers;
use crate::records::Observation;

/// With fewer rows, counts may follow from each other by chance.
const FEWEST_IN_CHAIN: usize = 3;

#[derive(Clone, Copy)]
struct Tally {
    index: u32,
    ages: RowAges,
    age: f64,
    failed: u32,
    /// Those that left the records unfailed at this age.
    running: u32,
    inspected: u32,
}

pub fn read(table: &Table, import_log: &mut ImportLog) -> ReadResult<Vec<Life>> {
    let tallies = tallies(table, import_log)?;
    let mut batches: Vec<Vec<Tally>> = (looks::batches(table, tallies.iter().map(|tally| tally.index))
        .into_iter())
    .map(|batch| batch.into_iter().map(|position| tallies[position]).collect())
    .collect();
    batches.iter_mut().for_each(|batch| batch.sort_by(|a, b| a.age.total_cmp(&b.age)));
    undo_running_total(table, &mut batches, import_log);
    let has_inspected =
        table.column(Role::Inspected).is_some() || count_survivors(table, &mut batches, import_log);
    let has_intervals = table.column(Role::Lower).is_some();
    let ages = if has_intervals {
        looks::note_idle_choice(table, import_log);
        let text = "each row's failures came within its interval, and its other parts were still running at the end of it";
        import_log.correct(text, Remedy::Column(Role::Lower));
        FailureAges::Exact
    } else {
        failure_ages(table, &batches, has_inspected, import_log)
    };
    if has_inspected {
        batches.iter_mut().for_each(|batch| find_running(table, batch, ages, import_log));
    }
    let mut lives = lives(&batches, has_intervals);
    lives.retain(|life| {
        let checked = if life.observation.count > 0 { life.observation.check() } else { Ok(()) };
        import_log.or_fault(checked.map_err(|cause| Obstacle::fault(table.row(life.index), cause))).is_some()
    });
    looks::widen(table, &mut lives, ages);
    Ok(lives)
}

fn tallies(table: &Table, import_log: &mut ImportLog) -> ReadResult<Vec<Tally>> {
    let mut ages = Ages::new(table, import_log)?;
    let roles = [Role::FailedCount, Role::RunningCount, Role::Inspected];
    let mut columns = roles.map(|role| table.column(role).map(|column| Numbers::new(table, column)));
    let mut tally = |row: Row, import_log: &mut ImportLog| -> ReadResult<Option<Tally>> {
        let Some(own) = ages.of(row, import_log)? else { return Ok(None) };
        let [failed, running, inspected] = columns.each_mut().map(|column| match column {
            Some(column) if !censoring::is_open(row.cell(column.column)) => column.count(row, 0, import_log),
            _ => Ok(0),
        });
        // The parts of an interval with no end had not failed yet.
        let (failed, running) =
            if own.time.is_some() { (failed?, running?) } else { (0, failed? + running?) };
        let (age, inspected) = (own.time.or(own.lower), inspected?);
        let age =
            age.ok_or_else(|| Obstacle::fault(row, format!("{} is empty", table.title(ages.column()))))?;
        Ok(Some(Tally { index: row.index(), ages: own, age, failed, running, inspected }))
    };
    let mut tallies = Vec::new();
    for (_, row) in table.kept() {
        let found = tally(row, import_log);
        import_log.has_faulty_survivor |=
            found.is_err() && roles[1..].iter().any(|&role| table.column(role).is_some());
        tallies.extend(import_log.or_fault(found).flatten());
    }
    ages.finish(import_log);
    Ok(tallies)
}

fn lives(batches: &[Vec<Tally>], has_intervals: bool) -> Vec<Life> {
    let both = |tally: &Tally| {
        let lower = if has_intervals { tally.ages.lower.unwrap_or(0.0) } else { tally.age };
        [
            Observation::failed_between(lower, tally.age).times(tally.failed),
            Observation::running_at(tally.age).times(tally.running),
        ]
        .map(|observation| Life { index: tally.index, observation: observation.entered_at(tally.ages.entry) })
    };
    batches.iter().flatten().flat_map(both).collect()
}

/// Under a header such as "Cumulative failures", each row's own failures are what it adds.
fn undo_running_total(table: &Table, batches: &mut [Vec<Tally>], import_log: &mut ImportLog) {
    let is_total = |&column: &usize| {
        text::words(table.layout.name(column))
            .iter()
            .any(|word| ["cum", "kumul", "acumul"].iter().any(|stem| word.starts_with(stem)))
    };
    let Some(column) = table.column(Role::FailedCount).filter(is_total) else { return };
    import_log.correct(
        format!("{} is read as a running total", table.title(column)),
        Remedy::Column(Role::FailedCount),
    );
    for batch in batches {
        let mut total = 0;
        for tally in batch {
            if tally.failed < total {
                import_log.fault(table.fault(
                    table.row(tally.index),
                    column,
                    "is less than the total before it",
                ));
            }
            (tally.failed, total) = (tally.failed.saturating_sub(total), total.max(tally.failed));
        }
    }
}

fn pairs(batches: &[Vec<Tally>]) -> impl Iterator<Item = (&Tally, &Tally)> + Clone {
    batches.iter().flat_map(|batch| batch.windows(2)).map(|pair| (&pair[0], &pair[1]))
}

/// Whether the running parts of each row are those of the row before, less its failures. They are then the same parts.
fn count_survivors(table: &Table, batches: &mut [Vec<Tally>], import_log: &mut ImportLog) -> bool {
    let Some(column) = table.column(Role::RunningCount) else { return false };
    let is_chain = pairs(batches).count() + 1 >= FEWEST_IN_CHAIN
        && pairs(batches)
            .all(|(before, after)| before.running > 0 && before.running == after.running + after.failed);
    if !is_chain || table.options.failure_ages == Some(FailureAges::OneLook) {
        return false;
    }
    batches
        .iter_mut()
        .flatten()
        .for_each(|tally| (tally.inspected, tally.running) = (tally.running + tally.failed, 0));
    let text = format!(
        "{} falls by each row's failures, so it counts the same survivors again and again",
        table.title(column)
    );
    import_log.correct(text, Remedy::Column(Role::RunningCount));
    true
}

fn failure_ages(
    table: &Table,
    batches: &[Vec<Tally>],
    has_inspected: bool,
    import_log: &mut ImportLog,
) -> FailureAges {
    let left = |tally: &Tally| tally.inspected.checked_sub(tally.failed + tally.running);
    let is_chain = pairs(batches).all(|(before, after)| left(before) == Some(after.inspected));
    let could_be_batch = pairs(batches).all(|(before, after)| left(before) >= Some(after.inspected))
        || batches.iter().all(|batch| is_batch_size(batch));
    let is_said_inspected = table
        .column(Role::Inspected)
        .is_some_and(|column| hint::rank(table.layout.name(column), Hint::Found).is_some());
    let (likely, is_clear) = match table.options.failure_ages {
        Some(chosen) => (chosen, true),
        None if !has_inspected && looks::header_of_looks(table).is_some() => {
            (looks::likely_looks(&lives(batches, false)), false)
        }
        None if !has_inspected => (FailureAges::Exact, true),
        None if is_chain => (FailureAges::Readouts, true),
        None if could_be_batch && !is_said_inspected => (FailureAges::Readouts, false),
        None => (FailureAges::OneLook, !could_be_batch),
    };
    if is_clear {
        import_log.correct(looks::meaning(likely), Remedy::FailureAges);
    } else {
        let text = "the rows could be readouts of one batch, or each be about other parts";
        import_log.ask(Obstacle::question(text, Remedy::FailureAges).proposing(Some(looks::meaning(likely))));
    }
    likely
}

/// Whether every row gives the number of parts with which the batch began.
fn is_batch_size(batch: &[Tally]) -> bool {
    let gone: u64 = batch.iter().map(|tally| u64::from(tally.failed) + u64::from(tally.running)).sum();
    batch.iter().all(|tally| tally.inspected == batch[0].inspected) && gone <= batch[0].inspected.into()
}

/// Sets the number of parts that leave the records unfailed at each age.
fn find_running(table: &Table, batch: &mut [Tally], ages: FailureAges, import_log: &mut ImportLog) {
    let are_same_parts = ages != FailureAges::OneLook;
    if are_same_parts && is_batch_size(batch) {
        for position in 1..batch.len() {
            let before = batch[position - 1];
            batch[position].inspected = before.inspected - before.failed - before.running;
        }
    }
    for position in 0..batch.len() {
        let next = batch.get(position + 1).filter(|_| are_same_parts).map_or(0, |next| next.inspected);
        let tally = &mut batch[position];
        let complaint = match tally.inspected.checked_sub(tally.failed).map(|left| left.checked_sub(next)) {
            Some(Some(running)) => {
                tally.running = running;
                continue;
            }
            Some(None) => format!("fewer parts are left than the {next} of the next readout"),
            None => format!("{} parts failed out of {}", tally.failed, tally.inspected),
        };
        (tally.failed, tally.running, import_log.has_faulty_survivor) = (0, 0, true);
        import_log.fault(Obstacle::fault(table.row(tally.index), complaint).suggest(Remedy::FailureAges));
    }
}
