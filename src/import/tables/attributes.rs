//! The other columns of a table, kept when they describe its units or parts rather than its rows.

use crate::import::cell::{number, text, vocabulary};
use crate::import::grid::Row;
use crate::import::import_log::{Entry, ImportLog, Obstacle, ReadResult, Remedy, listed, quoted};
use crate::import::options::{Role, TableKind};
use crate::import::tables::Table;
use crate::import::tables::names::Names;
use crate::import::tables::numbers::Numbers;
use crate::records::{Attribute, AttributeValues};

/// Rows may stop short, so a small file can stand for far more values than it has cells.
const MOST_VALUES: usize = 20_000_000;

/// `entries` are the rows that count in all the tables. Where two have a column of one name, a register's is kept.
pub fn read(
    tables: &[Table],
    entries: &[Entry],
    units: &[&str],
    import_log: &mut ImportLog,
) -> ReadResult<Vec<Attribute>> {
    let columns: usize = tables.iter().map(|table| table.layout.columns_for(Role::Attribute).count()).sum();
    if units.len().saturating_add(tables[0].options.added_units).saturating_mul(columns) > MOST_VALUES {
        let text = "the units have more than 20 million attribute values, the most that is read";
        return Err(Obstacle::question(text, Remedy::Columns));
    }
    let mut attributes: Vec<Attribute> = Vec::new();
    for own in entries.chunk_by(|a, b| a.place.sheet == b.place.sheet) {
        let table = Table::holding(tables, own[0].place);
        table.take_turn(import_log);
        for attribute in of_table(table, own, units, import_log) {
            if attributes.iter().all(|known| !text::alike(&known.name, &attribute.name)) {
                attributes.push(attribute);
            }
        }
    }
    Ok(attributes)
}

fn of_table(table: &Table, entries: &[Entry], units: &[&str], import_log: &mut ImportLog) -> Vec<Attribute> {
    // The year in which a unit was installed also tells its make.
    let holds_years = |&column: &usize| {
        table.cells(column).all(|(_, cell)| {
            vocabulary::is_missing(cell) || number::integer(cell).is_some_and(|year| year < 3000)
        })
    };
    let years = table.column(Role::InService).filter(|_| !table.is_register()).filter(holds_years);
    // A clean table's component may be one for each unit, and is then an attribute as well.
    let component =
        table.column(Role::Component).filter(|&column| table.layout.name(column) == Role::Component.name());
    let others = years.into_iter().chain(component);
    let noun = if table.layout.kind == TableKind::Events { "unit" } else { "part" };
    let (mut attributes, mut varying, mut example) = (Vec::new(), Vec::new(), None);
    for column in table.layout.columns_for(Role::Attribute).chain(others) {
        match row_per_unit(table, entries, units.len(), column) {
            Ok(rows) if rows.iter().all(Option::is_none) => {}
            Ok(rows) => attributes.push(Attribute {
                name: name(table, column),
                values: values(table, column, &rows, import_log),
            }),
            Err(_) if table.layout.columns[column].role != Role::Attribute => {}
            Err(entry) => {
                varying.push(table.layout.name(column));
                example = example.or(Some(entry));
            }
        }
    }
    if let Some(Entry { unit, place, .. }) = example {
        let (verb, it) = if varying.len() == 1 { ("varies", "it") } else { ("vary", "they") };
        let place =
            format!("first for {} in row {}", quoted(units[unit as usize]), table.row(place.index).number());
        let text = format!(
            "{} {verb} within a {noun} ({place}), so {it} cannot be used to compare {noun}s",
            listed(&varying)
        );
        import_log.assume(text, Remedy::Columns);
    }
    attributes
}

/// Gives units that were added no value.
pub fn extend(attributes: &mut [Attribute], units: usize) {
    for attribute in attributes {
        match &mut attribute.values {
            AttributeValues::Numbers(values) => values.resize(units, None),
            AttributeValues::Text(values) => values.resize(units, None),
        }
    }
}

/// The cleaned table must not have two columns of one name.
fn name(table: &Table, column: usize) -> String {
    let name = table.layout.name(column);
    let taken = match table.layout.kind {
        TableKind::Events | TableKind::Totals => "unit, time, event",
        TableKind::Inspections => "part, age, spell",
        TableKind::Lifetimes => "time, status, count, entry, lower, upper, part name",
    };
    if text::is_among(name, taken) { format!("{name} attribute") } else { name.into() }
}

/// The first row that gives each unit a value, or else the first entry that contradicts one.
fn row_per_unit<'a>(
    table: &Table<'a>,
    entries: &[Entry],
    units: usize,
    column: usize,
) -> Result<Vec<Option<Row<'a>>>, Entry> {
    let mut rows = vec![None; units];
    for &entry in entries {
        let row = table.row(entry.place.index);
        let cell = row.cell(column);
        if cell.is_empty() {
            continue;
        }
        let known = rows[entry.unit as usize].get_or_insert(row);
        let first = known.cell(column);
        let is_same_number =
            || number::parse(cell).is_some_and(|number| Some(number) == number::parse(first));
        if first == cell || vocabulary::is_missing(cell) || text::alike(first, cell) || is_same_number() {
            continue;
        }
        if !vocabulary::is_missing(first) {
            return Err(entry);
        }
        *known = row;
    }
    Ok(rows)
}

fn values(table: &Table, column: usize, rows: &[Option<Row>], import_log: &mut ImportLog) -> AttributeValues {
    // "NA" is a missing number, but among words it may be North America.
    let given = rows.iter().flatten().filter(|row| !vocabulary::is_missing(row.cell(column)));
    let is_code = |cell: &str| matches!(cell.as_bytes(), [b'0', b'0'..=b'9', ..]);
    let is_number = |row: &&Row| number::parse(row.cell(column)).is_some() && !is_code(row.cell(column));
    let Some(&odd) = given.clone().find(|row| !is_number(row)) else {
        let mut numbers = Numbers::new(table, column);
        let value = |row: &Option<Row>| {
            let number = row.and_then(|row| Some((row, number::parse(row.cell(column))?)));
            number.map(|(row, number)| numbers.value(row, number, import_log))
        };
        return AttributeValues::Numbers(rows.iter().map(value).collect());
    };
    if 2 * given.clone().filter(is_number).count() > given.count() {
        import_log
            .assume(table.fault(odd, column, "makes the column text rather than numbers").remark.text, None);
    }
    let mut levels = Names::new(table.options.exact_names);
    let values = rows.iter().map(|&row| {
        let cell = row?.cell(column);
        let position = (cell == "NA" || !vocabulary::is_missing(cell)).then(|| levels.position(cell))?;
        Some(levels.spellings[position as usize].to_owned())
    });
    AttributeValues::Text(values.collect())
}
