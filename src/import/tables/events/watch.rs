//! For each unit: from when its times count, and when it was watched, where no START or END row says so.

use super::orders::{Order, Orders};
use super::{dated, silence};
use crate::import::cell::date::DAY;
use crate::import::import_log::{ImportLog, Obstacle, ReadResult, Reason, Remedy, listed};
use crate::import::options::{Code, LAST_EVENT, typed};
use crate::import::tables::Fate;
use crate::records::{Span, Unit, Window};

const MOST_ADDED_UNITS: usize = 1_000_000;

/// In moments.
#[derive(Clone, Copy, Default)]
pub struct Watch {
    pub origin: f64,
    pub start: f64,
    /// `None` for up to its last event.
    pub end: Option<f64>,
    pub has_left: bool,
    /// It was not in service at any time that the records cover.
    pub is_outside: bool,
}

#[derive(Default)]
pub struct Watches {
    /// One for each unit of the log, and then for each that the user added.
    pub units: Vec<Watch>,
    /// The moment before which rows are left out, and why.
    pub opening: Option<(f64, Reason)>,
    /// When nothing was being logged.
    pub silences: Vec<Span>,
    pub lacks_ages: bool,
    pub lacks_quiet_units: bool,
}

/// Of sorted orders.
pub fn plan(orders: &Orders, import_log: &mut ImportLog) -> ReadResult<Watches> {
    let options = orders.options;
    if options.added_units > MOST_ADDED_UNITS {
        return Err(Obstacle::question("at most a million units can be added", Remedy::AddedUnits));
    }
    if options.added_units > 0 && options.added_units_age.is_some_and(|age| !(age > 0.0 && age.is_finite())) {
        return Err(Obstacle::question("the age of the added units must be above 0", Remedy::AddedUnitsAge));
    }
    let mut watches = if orders.timeline.has_dates() {
        dated::plan(orders, import_log)
    } else {
        of_ages(orders, import_log)
    };
    // A table with END rows was made for this analysis. A list of work orders was not.
    let is_whole = orders.has(Code::End)
        || options.added_units > 0
        || orders.tables.iter().any(|table| table.is_register());
    watches.lacks_quiet_units = !is_whole && orders.service.len() > 1 && options.unit.is_none();
    if watches.lacks_quiet_units {
        import_log.assume(
            "units that had no event are missing from a log, which makes a fleet look worse",
            Remedy::AddedUnits,
        );
    }
    Ok(watches)
}

/// Whether the user asked for each unit to be watched up to its last event and no further.
pub fn ends_on_last_event(orders: &Orders) -> bool {
    typed(&orders.options.until) == Some(LAST_EVENT)
}

fn of_ages(orders: &Orders, import_log: &mut ImportLog) -> Watches {
    let options = orders.options;
    let greatest = orders.list.iter().map(|order| order.time).fold(0.0, f64::max);
    let reached = orders.until.unwrap_or(greatest);
    let is_shared = offer_shared_end(orders, greatest, import_log);
    let is_narrowed = options.component.is_some()
        || orders.tables.iter().flat_map(|table| &table.lines).any(|line| line.fate == Fate::NotSelected);
    let watch = |rows: &[Order]| {
        let end = match rows.last() {
            None => Some(reached),
            Some(_) if is_shared => Some(greatest),
            Some(last) => (is_narrowed || last.code == Code::Skip).then_some(last.time),
        };
        Watch { end, ..Watch::default() }
    };
    let mut units: Vec<Watch> = orders.by_unit().map(watch).collect();
    let has_rowless = orders.by_unit().any(<[Order]>::is_empty)
        || options.added_units > 0 && options.added_units_age.is_none();
    if has_rowless && orders.until.is_none() {
        let text =
            format!("units with no row are taken to have reached the greatest age in the log, {greatest}");
        import_log.assume(text, if options.added_units > 0 { Remedy::AddedUnitsAge } else { Remedy::Until });
    }
    let is_open = |rows: &&[Order]| !rows.is_empty() && Orders::bound(rows, Code::End).is_none();
    let open: Vec<&str> =
        orders.by_unit().filter(is_open).map(|rows| orders.names.spellings[rows[0].unit as usize]).collect();
    if !open.is_empty() && orders.until.is_none() && !is_shared {
        let which = if open.len() == units.len() { String::new() } else { format!(" for {}", listed(&open)) };
        import_log.assume(
            format!("there is no END{which}, so a unit is observed up to its last event"),
            Remedy::Until,
        );
    }
    // An END that no event passes is good evidence of ages.
    if orders.is_jumbled && !orders.has(Code::End) && orders.until.is_none() {
        import_log
            .assume("times go up and down within a unit; they are read as ages, and sorted", Remedy::Gaps);
    }
    let added = Watch { end: Some(options.added_units_age.unwrap_or(reached)), ..Watch::default() };
    units.resize(units.len() + options.added_units, added);
    Watches { units, ..Watches::default() }
}

/// Whether every unit is watched to the greatest age.
fn offer_shared_end(orders: &Orders, greatest: f64, import_log: &mut ImportLog) -> bool {
    const FEWEST_UNITS: usize = 3;
    let is_open =
        !orders.has(Code::End) && !orders.has(Code::Start) && typed(&orders.options.until).is_none();
    let units: Vec<(usize, f64)> =
        orders.by_unit().filter_map(|rows| Some((rows.len(), rows.last()?.time))).collect();
    // A table of gaps ends each unit on a failure by its nature.
    let fits = is_open
        && !import_log.has_gaps
        && !orders.is_jumbled
        && units.len() >= FEWEST_UNITS
        && silence::could_share_an_end(&units);
    let finding =
        Obstacle::question("there is no END, and the units' last events are close to one age", Remedy::Until);
    fits && import_log.offer(finding, &format!("every unit is watched to the greatest, {greatest}"))
}

impl Watches {
    /// Of a dated log, whose units are these.
    pub fn window(&self, orders: &Orders, units: &[Unit]) -> Option<Window> {
        let days_per_unit = orders.timeline.seconds_per_unit? / DAY;
        let origins: Vec<f64> = self.units.iter().map(|watch| watch.origin / DAY).collect();
        // To the second, since a time in weeks or years does not turn back into a whole day exactly.
        let day =
            |unit: usize, time: f64| (((origins[unit] + time * days_per_unit) * DAY).round() / DAY).floor();
        let watched = || units.iter().enumerate().filter(|(unit, _)| !self.units[*unit].is_outside);
        let first_day = watched().map(|(position, unit)| day(position, unit.start())).reduce(f64::min)?;
        let last_end = watched().map(|(position, unit)| day(position, unit.end())).reduce(f64::max)?;
        let last = orders.until.or(orders.list.iter().map(|order| order.time).reduce(f64::max))?;
        let silences =
            self.silences.iter().map(|span| Span { from: span.from / DAY, to: span.to / DAY }).collect();
        Some(Window {
            first_day,
            last_day: (last / DAY).floor().min(last_end),
            days_per_unit,
            origins,
            silences,
        })
    }
}
