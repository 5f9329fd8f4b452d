//! A log of events: the rows of its tables gathered by unit, and made into histories.

mod component;
mod dated;
mod history;
mod incidents;
mod meter;
mod orders;
mod register;
mod repairs;
mod service;
mod silence;
mod ties;
mod unclosed;
mod watch;

use orders::Orders;

use super::{Table, attributes};
use crate::error::require;
use crate::import::cell::vocabulary;
use crate::import::import_log::{Entry, ImportLog, ReadResult, Remedy, listed, quoted};
use crate::import::options::Code;
use crate::records::{Context, EventLog};

/// `None` if a question makes it pointless to put the rows together.
pub fn read(tables: &[Table], import_log: &mut ImportLog) -> ReadResult<Option<EventLog>> {
    let options = tables[0].options;
    let Some(mut orders) = Orders::gather(tables, import_log) else { return Ok(None) };
    let mut listings = register::read(tables, &mut orders, import_log);
    import_log.turn_to(None);
    if import_log.is_unsettled() {
        return Ok(None);
    }
    require!(!orders.list.is_empty(), "the table is empty: every row below its header is left out");
    orders.state_names(import_log);
    listings.extend(orders.describing_units());
    let mut attributes = attributes::read(tables, &listings, &orders.names.spellings, import_log)?;
    import_log.turn_to(None);

    orders.sort();
    service::settle_doubts(&mut orders, import_log);
    let unclosed_failures = unclosed::offer(&mut orders, import_log);
    let watches = watch::plan(&orders, import_log)?;
    ties::drop_repeats(&mut orders, import_log);
    repairs::absorb(&mut orders, import_log);
    incidents::merge(&mut orders, import_log)?;
    let narrowed_to = component::narrow(&mut orders, import_log)?;
    ties::note(&orders, import_log);
    let (units, entries) = history::units(&orders, &watches, import_log)?;
    import_log.entries = entries;
    import_log.entries.sort_unstable_by_key(|entry| entry.place);

    attributes::extend(&mut attributes, units.len());
    let context = Context {
        window: watches.window(&orders, &units),
        lacks_ages: watches.lacks_ages,
        lacks_quiet_units: watches.lacks_quiet_units,
        components: orders.components.spellings.iter().map(|&name| name.into()).collect(),
        narrowed_to,
        unclosed_failures,
        pm_kinds: orders.pm_kinds.clone(),
        downtime_clock: orders.downtime_clock,
    };
    let log = EventLog::new(units, attributes)?.in_context(context)?;
    let kept: Vec<usize> = match &options.unit {
        Some(name) => vec![log.position(name)?],
        None => (0..log.units().len()).filter(|&unit| !watches.units[unit].is_outside).collect(),
    };
    if kept.len() == log.units().len() {
        return Ok(Some(log));
    }
    let renumber = |entry: &mut Entry| {
        kept.binary_search(&(entry.unit as usize)).map(|unit| entry.unit = unit as u32).is_ok()
    };
    import_log.entries.retain_mut(renumber);
    Ok(Some(log.select(&kept)?))
}

impl Orders<'_> {
    /// The rows that attributes are read from: those that are kept, and any other of a unit that has no such row.
    fn describing_units(&self) -> impl Iterator<Item = Entry> {
        let mut has_kept = vec![false; self.service.len()];
        self.kept().for_each(|order| has_kept[order.unit as usize] = true);
        let rows =
            self.list.iter().filter(move |order| order.code != Code::Skip || !has_kept[order.unit as usize]);
        rows.map(|order| order.entry())
    }

    fn state_names(&self, import_log: &mut ImportLog) {
        if let Some(&(variant, position)) = self.names.variants.first() {
            let count = self.names.variants.len();
            let more = if count > 1 { format!(" ({count} such spellings)") } else { String::new() };
            let pair = listed([self.names.spellings[position as usize], variant]);
            import_log.assume(format!("{pair} are taken to be one unit{more}"), Remedy::ExactNames);
        }
        let is_numbered_from_zero = self.names.find("1").is_some() || self.names.spellings.len() < 3;
        let is_stand_in = |name: &str| {
            vocabulary::is_unknown(name)
                || name != "NA" && vocabulary::is_missing(name)
                || name == "0" && !is_numbered_from_zero
        };
        for (unit, _) in (0..).zip(&self.names.spellings).filter(|(_, name)| is_stand_in(name)) {
            let rows = self.list.iter().filter(|order| order.unit == unit && order.code != Code::Skip);
            let text = format!(
                "{} is read as one unit, though it may stand for any that was not known",
                quoted(self.names.spellings[unit as usize])
            );
            import_log
                .assume(text, Remedy::SkipUnit(self.names.spellings[unit as usize].into()))
                .cite(rows.map(|order| order.place));
        }
    }
}
