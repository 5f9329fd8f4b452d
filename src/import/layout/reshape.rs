//! Tables that are rearranged before they are read: a header of two rows, a date in three columns, and a
//! column per unit.

use super::table::Layout;
use super::tags;
use crate::import::cell::heading::{self, Topic};
use crate::import::cell::hint::{self, Hint};
use crate::import::cell::{self, date, number, text, vocabulary};
use crate::import::grid::{Grid, Row};
use crate::import::import_log::{ImportLog, ReadResult, Remedy, listed};
use crate::import::options::{DateStyle, DecimalMark, Options, Shape, TableKind};

const SAMPLE: usize = 200;

/// Writes into the lower row of such a header the names that the two rows give together.
pub fn join_header_rows(layout: &mut Layout, import_log: &mut ImportLog) -> ReadResult<()> {
    let Some(header) = layout.header else { return Ok(()) };
    let grid = &layout.grid;
    let is_pair = |&upper: &u32| {
        (upper as usize) + 2 < grid.len()
            && are_one_header(grid.row(upper), grid.row(upper + 1), grid.row(upper + 2))
    };
    let Some(upper) = [Some(header), header.checked_sub(1)].into_iter().flatten().find(is_pair) else {
        return Ok(());
    };
    let (above, below) = (grid.row(upper), grid.row(upper + 1));
    let mut group = "";
    let name = |column: usize| {
        // A merged cell has its text in its first column alone.
        group = Some(above.cell(column)).filter(|cell| !cell.is_empty()).unwrap_or(group);
        let own = below.cell(column);
        match (group, own) {
            (_, "") => above.cell(column).into(),
            ("", _) => own.into(),
            _ if vocabulary::time_unit(own).is_some() && heading::topic(group).is_some() => {
                format!("{group} {own}")
            }
            _ if below.filled().filter(|cell| *cell == own).count() == 1 && heading::topic(own).is_some() => {
                own.into()
            }
            _ => format!("{group} {own}"),
        }
    };
    let names: Vec<String> = (0..grid.width()).map(name).collect();
    let mut joined = grid.blank();
    for row in grid.rows_from(0) {
        match row.index() == below.index() {
            true => joined.push_row(row.number(), names.iter().map(String::as_str))?,
            false => joined.push_row(row.number(), row.cells())?,
        }
    }
    import_log.correct(
        format!("rows {} and {} are read as one header", above.number(), below.number()),
        Remedy::HeaderRow,
    );
    layout.rearrange(joined, upper + 1);
    Ok(())
}

/// Whether each of the first two rows lacks a name that the other has.
fn are_one_header(upper: Row, lower: Row, next: Row) -> bool {
    let has_value = |row: Row| row.filled().any(|cell| cell::is_value(cell) || tags::is_tagged(cell));
    if upper.number().checked_add(1) != Some(lower.number())
        || has_value(upper)
        || has_value(lower)
        || !has_value(next)
    {
        return false;
    }
    let spans =
        (0..lower.len()).any(|column| upper.cell(column).is_empty() && !lower.cell(column).is_empty());
    let has_blank =
        (0..upper.len()).any(|column| !upper.cell(column).is_empty() && lower.cell(column).is_empty());
    let has_twins = lower
        .filled()
        .enumerate()
        .any(|(place, cell)| lower.filled().skip(place + 1).any(|later| later == cell));
    let is_title = upper.filled().count() == 1 && !upper.cell(0).is_empty();
    spans && (has_blank || has_twins) && !is_title && lower.filled().count() > 1
}

const DATE_PARTS: [&str; 5] = [
    "year, yr, yyyy, annee, an, ano, jahr, anno",
    "month, mon, mm, mois, mes, monat, mese",
    "day, dd, jour, dia, tag, giorno",
    "hour, hh, heure, hora, stunde, ora",
    "minute, min, minuto",
];

/// Makes one column of a year, a month and a day, with any hour and minute that follow them.
pub fn join_date_columns(
    layout: &mut Layout,
    options: &Options,
    import_log: &mut ImportLog,
) -> ReadResult<()> {
    let parts =
        DATE_PARTS.map(|names| layout.columns.iter().position(|column| text::is_among(&column.name, names)));
    let ([Some(year), Some(month), Some(day), hour, minute], Some(header)) = (parts, layout.header) else {
        return Ok(());
    };
    let hour = hour.filter(|&hour| hour == year.max(month).max(day) + 1);
    let minute = minute.filter(|&minute| Some(minute) == hour.map(|hour| hour + 1));
    let used: Vec<usize> = [Some(year), Some(month), Some(day), hour, minute].into_iter().flatten().collect();
    let written = |row: Row| {
        let part = |column: usize| {
            let figure =
                number::integer(row.cell(column)).or(date::month_named(row.cell(column)).map(i32::from));
            figure.map_or_else(|| row.cell(column).into(), |figure| format!("{figure:02}"))
        };
        let time = hour.filter(|&hour| !row.cell(hour).is_empty()).map(|hour| match minute {
            _ if row.cell(hour).contains(':') => format!(" {}", row.cell(hour)),
            Some(minute) => format!(" {}:{}", part(hour), part(minute)),
            None => format!(" {}:00", part(hour)),
        });
        let is_blank = used.iter().all(|&column| row.cell(column).is_empty());
        if is_blank {
            String::new()
        } else {
            format!("{}-{}-{}{}", part(year), part(month), part(day), time.unwrap_or_default())
        }
    };
    let sample = layout.grid.rows_from(layout.first_row()).take(SAMPLE);
    let are_dates = sample
        .clone()
        .filter(|&row| date::parse(&written(row)).is_some_and(|stamp| stamp.unordered().is_none()));
    let has_whole_date =
        layout.columns.iter().any(|column| heading::topic(&column.name) == Some(Topic::Date));
    let is_overruled = options.dates == Some(DateStyle::None)
        || options.columns.keys().any(|name| layout.named(name).is_some_and(|column| used.contains(&column)));
    if 2 * are_dates.count() <= sample.count() || has_whole_date || is_overruled {
        return Ok(());
    }
    let mut joined = layout.grid.blank();
    for row in layout.grid.rows_from(0) {
        let is_header = row.cells().eq(layout.grid.row(header).cells());
        let is_total = used.iter().any(|&column| vocabulary::is_total(row.cell(column)));
        if row.index() < header || row.filled().count() == 1 || is_total {
            joined.push_row(row.number(), row.filled())?;
            continue;
        }
        let date = if is_header { "Date".into() } else { written(row) };
        let others = row.cells().enumerate().filter(|(column, _)| !used.contains(column)).map(|cell| cell.1);
        joined.push_row(row.number(), [date.as_str()].into_iter().chain(others))?;
    }
    let names = listed(used.iter().map(|&column| layout.name(column)));
    import_log.correct(format!("{names} are read as one date"), Remedy::DateStyle);
    layout.rearrange(joined, header);
    Ok(())
}

/// A row per event, from a table with a column per unit. `None` for any other table.
pub fn stack_unit_columns(layout: &Layout, shape: Option<Shape>) -> ReadResult<Option<Grid>> {
    let is_stacked = shape.map_or_else(
        || layout.kind == TableKind::Events && has_unit_columns(layout),
        |shape| shape == Shape::Columns,
    );
    if !is_stacked {
        return Ok(None);
    }
    let mut grid = layout.grid.blank();
    for above in layout.grid.rows_from(0).take(layout.first_row().saturating_sub(1)) {
        grid.push_row(above.number(), above.filled().take(1))?;
    }
    grid.push_row(
        layout.header.map_or(0, |header| layout.grid.row(header).number()),
        ["unit", "time", "event"],
    )?;
    for row in layout.grid.rows_from(layout.first_row()) {
        // An error cell stands where a time should be, so it is a fault and no blank.
        let is_filled = |cell: &str| !vocabulary::is_missing(cell) || vocabulary::is_error(cell);
        for (column, cell) in layout.columns.iter().zip(row.cells()).filter(|cell| is_filled(cell.1)) {
            let (time, code) = tags::split_tag(cell).unwrap_or((cell, ""));
            grid.push_row(row.number(), [column.name.as_str(), time, code])?;
        }
    }
    Ok(Some(grid))
}

/// Whether every column is headed by a name and holds rising times, and they differ in length or are named alike.
fn has_unit_columns(layout: &Layout) -> bool {
    /// The other cells are faults, which are listed later.
    const LEAST_READABLE: f64 = 0.8;
    let of_lifetimes =
        [Hint::From, Hint::Lower, Hint::LastGood, Hint::Entry, Hint::FailedCount, Hint::RunningAge];
    let has_role = |name: &str| {
        heading::topic(name).is_some()
            || vocabulary::event(tags::stem(name)).is_some()
            || name.len() > 2 && of_lifetimes.into_iter().any(|hint| hint::rank(name, hint).is_some())
    };
    if layout.header.is_none()
        || layout.columns.len() < 2
        || layout.columns.iter().any(|column| has_role(&column.name))
    {
        return false;
    }
    let time = |cell: &str| {
        let cell = tags::split_tag(cell).map_or(cell, |tagged| tagged.0);
        let number = number::with_unit(cell).map(|found| found.0.under(DecimalMark::Point));
        number.or_else(|| date::parse(cell)?.midnight(DateStyle::Dmy))
    };
    let length_if_rising = |column: usize| {
        let cells = layout.grid.rows_from(layout.first_row()).take(SAMPLE).map(|row| row.cell(column));
        let filled = cells.filter(|cell| !vocabulary::is_missing(cell));
        let times: Vec<f64> = filled.clone().filter_map(time).collect();
        let is_readable = times.len() as f64 >= LEAST_READABLE * filled.count() as f64;
        (is_readable && times.is_sorted()).then_some(times.len())
    };
    let Some(lengths) = (0..layout.columns.len()).map(length_if_rising).collect::<Option<Vec<_>>>() else {
        return false;
    };
    let names_unit = |name: &str| {
        text::words(tags::stem(name)).first().and_then(|word| heading::topic(word)) == Some(Topic::Unit)
    };
    let is_ragged = lengths.len() > 2 && lengths.iter().min() != lengths.iter().max();
    is_ragged || layout.columns.iter().all(|column| names_unit(&column.name))
}
