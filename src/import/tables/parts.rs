//! The two tables with a row per part: inspections and lifetimes.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use super::clock::Clock;
use super::numbers::Numbers;
use super::{Fate, Table};
use crate::import::grid::Row;
use crate::import::import_log::{Entry, ImportLog, Obstacle, ReadResult, Reason, Remedy};
use crate::import::options::{Code, Role};
use crate::records::{Lifetime, Lifetimes};

pub fn lifetimes(table: &Table, import_log: &mut ImportLog) -> ReadResult<Lifetimes> {
    read_ages(table, import_log)?;
    let mut counts = table.column(Role::Count).map(|column| Numbers::new(table, column));
    let mut lives = Vec::with_capacity(import_log.entries.len());
    for entry @ Entry { place, time, code, .. } in std::mem::take(&mut import_log.entries) {
        let row = table.row(place.index);
        if time == 0.0 {
            let column = table.column(Role::Time).unwrap_or(0);
            import_log.fault(table.fault(row, column, "is a life of 0, but a lifetime must be above 0"));
            continue;
        }
        let count = counts.as_mut().map_or(Ok(1), |counts| counts.count(row, 1, import_log));
        if let Some(count) = import_log.or_fault(count) {
            lives.push(Lifetime { time, failed: code == Code::Cm, count });
            import_log.entries.push(entry);
        }
    }
    if let ([others @ .., last], Some(entry)) = (&lives[..], import_log.entries.last()) {
        let sum: f64 = others.iter().map(|life| life.time).sum();
        if others.len() >= 3 && (sum - last.time).abs() <= 1e-6 * sum {
            import_log.note(entry.place, Reason::SumOfOthers);
        }
    }
    let is_bare =
        [Role::Status, Role::Unit, Role::Count].into_iter().all(|role| table.column(role).is_none());
    if is_bare && table.options.kind.is_none() && lives.len() >= 5 && lives.is_sorted_by_key(|life| life.time)
    {
        let text = "the times increase, and are read as the lives of separate parts rather than the failure ages of one unit";
        import_log.assume(text, Remedy::TableKind);
    }
    Ok(Lifetimes::new(lives)?)
}

/// Makes an entry for each row that is kept.
fn read_ages(table: &Table, import_log: &mut ImportLog) -> ReadResult<()> {
    let mut clock = Clock::new(table, import_log)?;
    if clock.until.is_some() && !clock.has_dates() {
        import_log
            .assume("each row gives its own age, so no use is made of the end of observation", Remedy::Until);
    }
    let mut open = Vec::new();
    // The faults of rows whose code is still unknown are listed with the others.
    for line in table.lines.iter().filter(|line| matches!(line.fate, Fate::Kept | Fate::Undecided)) {
        let row = table.row(line.index);
        match age(table, &mut clock, row, line.code, import_log) {
            Ok(time) => import_log.entries.push(Entry { place: row.place(), unit: 0, time, code: line.code }),
            // Such a row is sound, and waits for a date that every row like it needs.
            Err(question) if matches!(question.remark.remedy, Some(Remedy::Since | Remedy::Until)) => {
                if !open.contains(&question.remark.remedy) {
                    open.push(question.remark.remedy.clone());
                    import_log.ask(question);
                }
            }
            Err(fault) => import_log.fault(fault),
        }
    }
    if let Some(column) = table.column(Role::Unit) {
        note_repeats(table, column, import_log);
    }
    Ok(())
}

fn note_repeats(table: &Table, column: usize, import_log: &mut ImportLog) {
    // Nearly every name is new, and then sorting hashes is several times faster than filling a map.
    let hasher = BuildHasherDefault::<DefaultHasher>::default();
    let mut named: Vec<_> =
        table.cells(column).map(|(row, name)| (hasher.hash_one(name), name, row.index())).collect();
    named.sort_unstable();
    for rows in named.chunk_by(|one, other| (one.0, one.1) == (other.0, other.1)) {
        for pair in rows.windows(2) {
            let (earlier, row) = (table.row(pair[0].2), table.row(pair[1].2));
            let reason = match (earlier.cells().eq(row.cells()), table.options.skip_repeats) {
                (true, true) => Reason::SkippedRepeat(earlier.number()),
                (true, false) => Reason::Repeat(earlier.number()),
                (false, _) => Reason::SamePart(earlier.number()),
            };
            if reason.leaves_out()
                && let Ok(position) =
                    import_log.entries.binary_search_by_key(&row.place(), |entry| entry.place)
            {
                import_log.entries[position].code = Code::Skip;
            }
            import_log.note(row.place(), reason);
        }
    }
    import_log.entries.retain(|entry| entry.code != Code::Skip);
}

fn age(
    table: &Table,
    clock: &mut Clock,
    row: Row,
    code: Code,
    import_log: &mut ImportLog,
) -> ReadResult<f64> {
    if !clock.has_dates() {
        return clock.moment(row, import_log);
    }
    // A part still in place has no date of removal. Leaving it out would make every life look shorter.
    let moment = match (row.cell(clock.column), clock.until) {
        ("", Some(until)) if code != Code::Cm => until,
        ("", None) if code != Code::Cm => {
            return Err(Obstacle::fault(row, "the part has no date, as if still running").ask(Remedy::Until));
        }
        _ => clock.moment(row, import_log)?,
    };
    let Some(origin) = clock.in_service(row, import_log)?.or(clock.since) else {
        return Err(table
            .fault(row, clock.column, "is a date, and the part has no in-service date")
            .ask(Remedy::Since));
    };
    if moment < origin {
        return Err(table.fault(row, clock.column, "is before the part entered service"));
    }
    Ok(clock.timeline().elapsed(origin, moment))
}
