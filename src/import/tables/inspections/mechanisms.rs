//! Inspections with a column for each mechanism, coded 0 to 3.

use super::looks::{Look, Looks};
use super::spells::{self, Spell};
use crate::error::require;
use crate::import::MOST_BYTES;
use crate::import::cell::{number, vocabulary};
use crate::import::grid::Row;
use crate::import::import_log::{Entry, ImportLog, Obstacle, ReadResult, Reason, Remedy, counted};
use crate::import::options::{Code, Improvement, Role};
use crate::import::tables::Table;
use crate::records::{EarlierLook, Inspections, Part, State};

const STATES: [State; 4] = [State::Sound, State::WithinTolerance, State::OutOfTolerance, State::Failed];

const OUTCOMES: [&str; 2] = [
    "the looks from then on are left out, since a repaired part is neither new nor as worn as its age",
    "another part is counted, as new just after the look before",
];

/// For each row of the grid, the state of each mechanism and then whether the part had failed.
struct Findings {
    width: usize,
    cells: Vec<Option<u8>>,
}

impl Findings {
    fn of(&self, look: &Look) -> &[Option<u8>] {
        &self.cells[look.index as usize * self.width..][..self.width]
    }

    fn states(&self, look: &Look) -> Vec<Option<State>> {
        self.of(look)[..self.width - 1]
            .iter()
            .map(|state| state.map(|state| STATES[usize::from(state)]))
            .collect()
    }

    fn has_failed(&self, look: &Look) -> bool {
        self.of(look)[self.width - 1] == Some(1)
    }

    fn part(&self, table: &Table, name: String, look: &Look) -> Part {
        Part {
            name,
            row: table.row(look.index).number() as usize,
            hours: look.age,
            states: self.states(look),
            failed: self.has_failed(look),
            earlier: Vec::new(),
        }
    }
}

pub fn read(table: &Table, import_log: &mut ImportLog) -> ReadResult<Inspections> {
    let columns: Vec<usize> = table.layout.columns_for(Role::Mechanism).collect();
    let mechanisms: Vec<String> = columns.iter().map(|&column| table.layout.name(column).into()).collect();
    // Rows may stop short, so a small file can stand for far more states than it has cells.
    require!(
        table.layout.grid.len().saturating_mul(columns.len()) <= MOST_BYTES,
        "the table has more than 100 million states, the most that is read"
    );
    let width = columns.len() + 1;
    let mut findings = Findings { width, cells: vec![None; table.layout.grid.len() * width] };
    let mut looks = Looks::read(table, import_log, |line, row, import_log| {
        let own = &mut findings.cells[line.index as usize * width..][..width];
        let read = columns
            .iter()
            .zip(&mut *own)
            .try_for_each(|(&column, cell)| state(table, row, column).map(|state| *cell = state));
        own[width - 1] = Some((line.code == Code::Cm || own.contains(&Some(State::Failed as u8))).into());
        import_log.or_fault(read).is_some()
    })?;
    looks.all.retain(|look| {
        let checked = findings.part(table, String::new(), look).check(&mechanisms);
        looks.lacks_ages
            || import_log
                .or_fault(checked.map_err(|cause| Obstacle::fault(table.row(look.index), cause)))
                .is_some()
    });
    looks.merge_ties(table, import_log, |look| (findings.has_failed(look), findings.of(look)));
    leave_out_after_failure(table, &mut looks.all, &findings, import_log);

    let (mut parts, mut last, mut copy) = (Vec::new(), None, 1);
    for mut spell in spells::split(table, &looks.all, |look| findings.of(look), OUTCOMES, import_log) {
        if !restart_ages(table, &mut spell, import_log) {
            continue;
        }
        let Some((look, earlier)) = spell.looks.split_last() else { continue };
        copy = if last.replace(look.part) == Some(look.part) { copy + 1 } else { 1 };
        let name = looks.name(table, look) + &if copy > 1 { format!(" ({copy})") } else { String::new() };
        let earlier = earlier.iter().map(|look| EarlierLook {
            row: table.row(look.index).number() as usize,
            hours: look.age,
            states: findings.states(look),
        });
        import_log.entries.extend(spell.looks.iter().map(|look| Entry {
            place: table.row(look.index).place(),
            unit: parts.len() as u32,
            time: look.age,
            code: if findings.has_failed(look) { Code::Cm } else { Code::End },
        }));
        parts.push(Part { earlier: earlier.collect(), ..findings.part(table, name, look) });
    }
    import_log.entries.sort_by_key(|entry| entry.place);
    let repeated = parts.iter().filter(|part| !part.earlier.is_empty()).count();
    if repeated > 0 {
        let text = format!(
            "{} listed at several ages, and each counts as one part",
            counted(repeated, "part is", "parts are")
        );
        import_log.correct(text, Remedy::Column(Role::Unit));
    }
    Ok(Inspections::new(mechanisms, parts)?)
}

fn state(table: &Table, row: Row, column: usize) -> ReadResult<Option<u8>> {
    match number::integer(row.cell(column)) {
        Some(state @ 0..=3) => Ok(Some(state as u8)),
        _ if vocabulary::is_missing(row.cell(column)) => Ok(None),
        _ => Err(table
            .fault(row, column, "is not a state: 0, 1, 2, 3, or empty for not examined")
            .suggest(Remedy::States)),
    }
}

/// A failure has one age, so a row that finds the part failed again says nothing more.
fn leave_out_after_failure(
    table: &Table,
    looks: &mut Vec<Look>,
    findings: &Findings,
    import_log: &mut ImportLog,
) {
    looks.dedup_by(|later, first| {
        let is_again =
            later.is_of_same_spell(first) && findings.has_failed(first) && findings.has_failed(later);
        if is_again {
            import_log
                .note(table.row(later.index).place(), Reason::AfterFailure(table.row(first.index).number()));
        }
        is_again
    });
}

/// Mechanisms are counted from new. Returns whether the spell can be.
fn restart_ages(table: &Table, spell: &mut Spell, import_log: &mut ImportLog) -> bool {
    let Some(new_at) = spell.improved_after else { return true };
    if table.options.improved == Some(Improvement::Repair) {
        spell
            .looks
            .iter()
            .for_each(|look| import_log.note(table.row(look.index).place(), Reason::AfterRepair));
        return false;
    }
    spell.looks.iter_mut().for_each(|look| look.age -= new_at);
    true
}
