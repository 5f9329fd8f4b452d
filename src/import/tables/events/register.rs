//! Registers joined to a log: each unit's dates of service, and the units that the log does not have.

use super::orders::Orders;
use crate::import::import_log::{Entry, ImportLog, Obstacle, Remedy, counted, listed, quoted};
use crate::import::options::{Code, Role};
use crate::import::tables::calendar::Calendar;
use crate::import::tables::names::Names;
use crate::import::tables::{Fate, Table};

/// The units that the user's filters take out of a register, and so out of the log.
pub fn excluded<'a>(tables: &[Table<'a>]) -> Names<'a> {
    let mut names = Names::new(tables[0].options.exact_names);
    for (table, column) in tables
        .iter()
        .filter(|table| table.is_register())
        .filter_map(|table| Some((table, table.column(Role::Unit)?)))
    {
        for line in table.lines.iter().filter(|line| line.fate == Fate::Filtered) {
            names.position(table.row(line.index).cell(column));
        }
    }
    names
}

/// Returns an entry for each row of a register.
pub fn read<'a>(tables: &'a [Table<'a>], orders: &mut Orders<'a>, import_log: &mut ImportLog) -> Vec<Entry> {
    let (logged, mut entries) = (orders.service.len(), Vec::new());
    for table in tables.iter().filter(|table| table.is_register()) {
        table.take_turn(import_log);
        read_one(table, orders, &mut entries, import_log);
    }
    import_log.turn_to(None);
    if tables.iter().any(Table::is_register) {
        state_matches(orders, logged, import_log);
    }
    state_matches_of_logs(orders, import_log);
    entries
}

fn read_one<'a>(
    table: &'a Table<'a>,
    orders: &mut Orders<'a>,
    entries: &mut Vec<Entry>,
    import_log: &mut ImportLog,
) {
    let Some(name_column) = table.column(Role::Unit) else { return };
    let [entered, left] = [Role::InService, Role::OutOfService].map(|role| table.column(role));
    if let (Some(column), false) = (entered.or(left), import_log.has_dates) {
        import_log.assume(
            format!("no use is made of {}, as the log has ages and not dates", table.title(column)),
            Remedy::Columns,
        );
    }
    let [entered, left] = [entered, left].map(|column| column.filter(|_| import_log.has_dates));
    let mut calendar = Calendar::new(table, entered.into_iter().chain(left), import_log);
    for (line, row) in table.kept() {
        let Some(name) = import_log.or_fault(table.unit_name(&line, name_column)) else { continue };
        let unit = orders.unit_named(name);
        let mut date = |column: Option<usize>| {
            column.map_or(Ok(None), |column| calendar.service_date(row, column, import_log))
        };
        let (entered, left) = (date(entered), date(left));
        let dated = orders.date_unit(unit, row, entered).and(left);
        let service = &mut orders.service[unit as usize];
        service.left = import_log.or_fault(dated).flatten().or(service.left);
        service.listing = Some(row.place());
        entries.push(Entry { place: row.place(), unit, time: 0.0, code: Code::Skip });
    }
}

/// The first `logged` units are those of the log.
fn state_matches(orders: &Orders, logged: usize, import_log: &mut ImportLog) {
    let name = |unit: usize| orders.names.spellings[unit];
    let unlisted: Vec<usize> = (0..logged).filter(|&unit| orders.service[unit].listing.is_none()).collect();
    let quiet = logged..orders.service.len();
    if unlisted.len() == logged && logged > 0 {
        let text = format!(
            "none of the log's units, such as {}, is in the register, which has {}",
            quoted(name(0)),
            listed(quiet.map(name))
        );
        return import_log.ask(Obstacle::question(text, Remedy::Tables));
    }
    if !quiet.is_empty() {
        let text = format!(
            "{} no row in the log, and so never failed: {}",
            counted(quiet.len(), "unit of the register has", "units of the register have"),
            listed(quiet.clone().map(name))
        );
        import_log.assume(text, Remedy::Tables).cite(quiet.filter_map(|unit| orders.service[unit].listing));
    }
    if !unlisted.is_empty() {
        let text = format!(
            "{} not in the register, and kept with no attributes from it: {}",
            counted(unlisted.len(), "unit of the log is", "units of the log are"),
            listed(unlisted.iter().map(|&unit| name(unit)))
        );
        let rows = orders.list.iter().filter(|order| orders.service[order.unit as usize].listing.is_none());
        import_log.assume(text, None).cite(rows.map(|order| order.place));
    }
}

/// Units that a further table of events has, and neither the main table nor a register.
fn state_matches_of_logs(orders: &Orders, import_log: &mut ImportLog) {
    let mut is_known: Vec<bool> = orders.service.iter().map(|service| service.listing.is_some()).collect();
    for own in orders.list.chunk_by(|a, b| a.place.sheet == b.place.sheet) {
        let table = orders.table(own[0].place);
        let firsts: Vec<_> =
            own.iter().filter(|order| !std::mem::replace(&mut is_known[order.unit as usize], true)).collect();
        if !table.layout.is_main && !firsts.is_empty() {
            let text = format!(
                "{} in {} and in no table before it, and kept: {}",
                counted(firsts.len(), "unit is", "units are"),
                quoted(&table.layout.label),
                listed(firsts.iter().map(|order| orders.names.spellings[order.unit as usize]))
            );
            import_log.assume(text, Remedy::Tables).cite(firsts.iter().map(|order| order.place));
        }
    }
}
