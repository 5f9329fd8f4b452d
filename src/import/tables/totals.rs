//! A table of each unit's running time and number of failures.

use super::Table;
use super::clock::Clock;
use super::details::{Costs, Downtimes, downtime_clock};
use super::names::Names;
use super::numbers::Numbers;
use crate::error::require;
use crate::import::import_log::{Entry, ImportLog, Obstacle, ReadResult, Remedy};
use crate::import::options::{Code, Role};
use crate::records::{Totals, UnitTotal, sum_of_known};

/// The rows of one unit are added up. `None` if it has no column of failures.
pub fn read(table: &Table, import_log: &mut ImportLog) -> ReadResult<Option<Totals>> {
    let Some(count_column) = table.column(Role::Count) else { return Ok(None) };
    let mut clock = Clock::new(table, import_log)?;
    let (times, failures) = (table.title(clock.column), table.title(count_column));
    if clock.has_dates() {
        return Err(Obstacle::question(
            format!("{times} holds dates, not running time"),
            Remedy::Column(Role::Time),
        ));
    }
    import_log.correct(
        format!(
            "{times} is read as the time that each unit ran, and {failures} as its failures in that time"
        ),
        Remedy::TableKind,
    );
    let (mut counts, mut costs) = (Numbers::new(table, count_column), Costs::new(table));
    let mut downtimes = Downtimes::new(table, clock.factor(), import_log);
    let (mut names, mut units) = (Names::new(table.options.exact_names), Vec::<UnitTotal>::new());
    for (line, row) in table.kept() {
        let name = table.column(Role::Unit).map_or(Ok("1"), |column| table.unit_name(&line, column));
        let Some(name) = import_log.or_fault(name) else { continue };
        let figures =
            clock.moment(row, import_log).and_then(|time| match counts.count(row, 0, import_log)? {
                1.. if time == 0.0 => {
                    Err(table.fault(row, clock.column, "is no running time, and yet there are failures"))
                }
                failures => Ok((time, failures)),
            });
        let Some((time, failures)) = import_log.or_fault(figures) else { continue };
        let position = names.position(name);
        if position as usize == units.len() {
            units.push(UnitTotal {
                name: name.into(),
                running_time: 0.0,
                failures: 0,
                downtime: None,
                cost: None,
            });
        }
        let unit = &mut units[position as usize];
        unit.running_time += time;
        unit.failures = unit.failures.saturating_add(failures);
        unit.downtime =
            sum_of_known(unit.downtime, downtimes.as_mut().and_then(|column| column.read(row, import_log)));
        unit.cost = sum_of_known(unit.cost, costs.as_mut().and_then(|column| column.read(row, import_log)));
        import_log.entries.push(Entry { place: row.place(), unit: position, time, code: Code::End });
    }
    require!(!units.is_empty(), "the table has no unit");
    Ok(Some(Totals { units, downtime_clock: downtime_clock(table, import_log) }))
}
