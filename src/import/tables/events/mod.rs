//! A log of events: rows gathered by unit, and their times made ages.

mod attributes;
mod history;

use history::{Fleet, History};

use super::Table;
use super::clock::Clock;
use super::names::Names;
use crate::import::account::{Account, Entry, Obstacle, Outcome, Remedy, listed};
use crate::import::cell::heading::{self, Topic};
use crate::import::options::{Code, Role};
use crate::records::{EventLog, Unit};

const MOST_ADDED_UNITS: usize = 1_000_000;

pub fn read(table: &Table, account: &mut Account) -> Outcome<EventLog> {
    let mut clock = Clock::new(table, account)?;
    account.has_gaps = has_gaps(table, &clock, account)?;
    let mut names = Names::new(table.options.exact_names);
    let (mut entries, hifleet) = gather(table, &mut clock, &mut names, account)?;
    if let Some(&(variant, position)) = names.variants.first() {
        let count = names.variants.len();
        let more = if count > 1 { format!(" ({count} such spellings)") } else { String::new() };
        let pair = listed([names.spellings[position as usize], variant]);
        account.assume(format!("{pair} are taken to be one unit{more}"), Remedy::ExactNames);
    }
    let may_be_gaps = !clock.has_dates() && !account.has_gaps && table.options.gaps.is_none();
    let is_jumbled = may_be_gaps && is_jumbled(&entries, hifleet.len());
    let mut attributes = attributes::read(table, &entries, &names.spellings, account)?;

    entries.sort_unstable_by(|a, b| {
        a.unit.cmp(&b.unit).then(a.time.total_cmp(&b.time)).then((a.code, a.index).cmp(&(b.code, b.index)))
    });
    let mut fleet = Fleet::new(table, &clock, may_be_gaps, is_jumbled);
    let mut units = Vec::with_capacity(hifleet.len());
    for entries in entries.chunk_by_mut(|a, b| a.unit == b.unit) {
        let position = entries[0].unit as usize;
        units.push(fleet.unit(names.spellings[position], &hifleet[position], entries, account)?);
    }
    fleet.state_assumptions(&units, account);
    entries.retain(|entry| entry.code != Code::Skip);
    entries.sort_unstable_by_key(|entry| entry.index);
    account.entries = entries;

    add_units(table, &clock, &mut units, account)?;
    attributes::extend(&mut attributes, units.len());
    let log = EventLog::new(units, attributes)?;
    let Some(name) = &table.options.unit else { return Ok(log) };
    let position = log.position(name)?;
    account.entries.retain(|entry| entry.unit as usize == position);
    account.entries.iter_mut().for_each(|entry| entry.unit = 0);
    Ok(log.select(&[position])?)
}

fn has_gaps(table: &Table, clock: &Clock, account: &mut Account) -> Outcome<bool> {
    let title = table.title(clock.column);
    match table.options.gaps {
        Some(true) if clock.has_dates() => Err(Obstacle::question(
            format!("{title} holds dates, which cannot be times since the previous event"),
            Remedy::Column(Role::Time),
        )),
        Some(chosen) => Ok(chosen),
        None if !clock.has_dates() && heading::topic(table.layout.name(clock.column)) == Some(Topic::Gap) => {
            account.assume(format!("{title} is read as times since the previous event"), Remedy::Ages);
            Ok(true)
        }
        None => Ok(false),
    }
}

/// An entry for each row that is kept, in the order of the file, with its time still a moment.
fn gather<'a>(
    table: &Table<'a>,
    clock: &mut Clock,
    names: &mut Names<'a>,
    account: &mut Account,
) -> Outcome<(Vec<Entry>, Vec<History>)> {
    let name_column = table.column(Role::Unit);
    let name_of = |named_at| name_column.map_or("1", |column| table.row(named_at).cell(column));
    let mut entries = Vec::with_capacity(table.lines.len());
    let mut hifleet: Vec<History> = Vec::new();
    // Gaps summed so far, by a numbering of its own, as a unit may have only rows that are left out.
    let (mut runners, mut sums) = (Names::new(table.options.exact_names), Vec::new());
    for line in table.lines.iter() {
        let (row, name, is_kept) = (table.row(line.index), name_of(line.named_at), line.code != Code::Skip);
        if !is_kept && !account.has_gaps {
            continue;
        }
        if let (Some(column), true) = (name_column, is_kept && name.is_empty()) {
            let obstacle = Obstacle::fault(row, format!("{} is empty", table.title(column)));
            return Err(obstacle.ask(Remedy::FillDown(table.layout.name(column).into())));
        }
        let mut time = match clock.moment(row, account) {
            Err(_) if !is_kept => continue,
            moment => moment?,
        };
        if account.has_gaps {
            let runner = runners.position(name) as usize;
            sums.resize(sums.len().max(runner + 1), 0.0);
            sums[runner] += time;
            time = sums[runner];
        }
        if is_kept {
            let unit = names.position(name);
            hifleet.resize_with(names.spellings.len(), History::default);
            hifleet[unit as usize].read_in_service(table, clock, row)?;
            entries.push(Entry { index: line.index, unit, time, code: line.code });
        }
    }
    Ok((entries, hifleet))
}

/// Whether each unit's rows come together and yet its times go up and down, as gaps do and ages rarely do.
fn is_jumbled(entries: &[Entry], units: usize) -> bool {
    let pairs = entries.windows(2).filter(|pair| pair[0].unit == pair[1].unit);
    let (steps, falls) = (pairs.clone().count(), pairs.filter(|pair| pair[1].time < pair[0].time).count());
    steps + units == entries.len() && falls >= 2 && (steps..=3 * steps).contains(&(4 * falls))
}

fn add_units(table: &Table, clock: &Clock, units: &mut Vec<Unit>, account: &mut Account) -> Outcome<()> {
    let count = table.options.added_units;
    if count == 0 {
        // A table with END rows was made for this analysis. A list of work orders was not.
        let is_bare_log = table.kept().all(|(line, _)| line.code != Code::End);
        if is_bare_log && units.len() > 1 && table.options.unit.is_none() {
            account.assume(
                "units that had no event are missing from a log, which makes a fleet look worse",
                Remedy::AddedUnits,
            );
        }
        return Ok(());
    }
    if count > MOST_ADDED_UNITS {
        return Err(Obstacle::question("at most a million units can be added", Remedy::AddedUnits));
    }
    let observed = clock.until.zip(if clock.has_dates() { clock.since } else { Some(0.0) });
    let known = table.options.added_units_age.or(observed.map(|(until, since)| clock.elapsed(since, until)));
    let age = known.unwrap_or_else(|| units.iter().map(Unit::end).fold(0.0, f64::max));
    if !(age > 0.0 && age.is_finite()) {
        return Err(Obstacle::question("the age of the added units must be above 0", Remedy::AddedUnitsAge));
    }
    if known.is_none() {
        account.assume(
            format!("the added units are taken to have reached the greatest age in the log, {age}"),
            Remedy::AddedUnitsAge,
        );
    }
    // Numbered past any that an earlier cleaning added.
    let taken =
        units.iter().filter_map(|unit| unit.name().strip_prefix("never failed ")?.parse::<u32>().ok());
    let first = u64::from(taken.max().unwrap_or(0)) + 1;
    for number in (first..).take(count) {
        units.push(Unit::new(format!("never failed {number}"), 0.0, Some(age), Vec::new())?);
    }
    Ok(())
}
