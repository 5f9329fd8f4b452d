//! The window of a dated log. It keeps three things apart: when a unit was new, when the records ran, and when
//! the unit was there to be recorded.

use super::orders::{Order, Orders};
use super::silence::{self, UnitSilence};
use super::watch::{Watch, Watches, ends_on_last_event};
use crate::import::cell::date::DAY;
use crate::import::import_log::{ImportLog, Reason, Remedy, counted, first_few, listed, quoted};
use crate::import::options::{Code, FROM_NEW, Role, typed};
use crate::import::tables::clock::midnight;
use crate::numeric::sorted;
use crate::records::Span;
use crate::records::calendar::{date_in_words, iso_date};

/// Ages count as known if this share of the units have an in-service date.
const LEAST_DATED: f64 = 0.75;
const MOST_NAMED: usize = 5;

/// What holds for the whole fleet, in moments.
struct Frame {
    /// When each unit was new, if ages are known.
    births: Option<Vec<f64>>,
    /// The first moment of the records, unless they follow each unit from new.
    opening: Option<f64>,
    /// The end of the last day with a row, unless the user set another.
    closing: f64,
    silences: Vec<Span>,
}

fn date(moment: f64) -> String {
    date_in_words(moment / DAY)
}

/// The different days with rows, of rows in order.
fn days_of(moments: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let mut days: Vec<f64> = moments.into_iter().map(|moment| (moment / DAY).floor()).collect();
    days.dedup();
    days
}

pub fn plan(orders: &Orders, import_log: &mut ImportLog) -> Watches {
    let mut days = days_of(orders.list.iter().map(|order| order.time));
    days.sort_unstable_by(f64::total_cmp);
    days.dedup();
    let closing = orders.until.unwrap_or(days.last().map_or(0.0, |last| (last + 1.0) * DAY));
    days.retain(|day| day * DAY <= closing);
    let births = births(orders, closing, import_log);
    let opening = opening(orders, &days, births.as_deref(), closing, import_log);
    days.retain(|day| opening.is_none_or(|(opening, _)| day * DAY >= midnight(opening)));
    let silences = silences(orders, &days, import_log);
    let frame = Frame { births, opening: opening.map(|found| found.0), closing, silences };

    let mut units: Vec<Watch> =
        orders.by_unit().enumerate().map(|(unit, rows)| frame.watch(orders, unit, rows)).collect();
    if !orders.options.keep_silent_units {
        frame.find_absences(orders, &mut units, import_log);
    }
    state_ends(orders, &units, closing, import_log);
    let added = frame.added_watch(orders, &units);
    units.resize(units.len() + orders.options.added_units, added);
    Watches {
        units,
        opening,
        lacks_ages: frame.births.is_none(),
        silences: frame.silences,
        ..Watches::default()
    }
}

/// A few units with no in-service date take the middle one of the others, rather than cost the fleet its ages.
fn births(orders: &Orders, closing: f64, import_log: &mut ImportLog) -> Option<Vec<f64>> {
    let own = |unit: usize| orders.service[unit].entered.map(|entered| entered.0).or(orders.since);
    let count = orders.service.len();
    let known = sorted((0..count).filter_map(own));
    let undated = || (0..count).filter(|&unit| own(unit).is_none()).map(|unit| orders.names.spellings[unit]);
    let lacking = format!(
        "{} no in-service date ({})",
        counted(count - known.len(), "unit has", "units have"),
        first_few(undated().map(quoted), MOST_NAMED)
    );
    if known.is_empty() || (known.len() as f64) < LEAST_DATED * count as f64 {
        let lacking = if known.is_empty() { "there is no in-service date".into() } else { lacking };
        let text = format!("{lacking}, so ages are unknown, and time counts from when observation began");
        if known.is_empty() {
            import_log.assume(text, Remedy::Since)
        } else {
            import_log.correct(text, Remedy::Since)
        };
        return None;
    }
    let middle = known[known.len() / 2];
    if known.len() < count {
        import_log.correct(
            format!("{lacking}, so the middle one of the others is taken, {}", date(middle)),
            Remedy::Since,
        );
    }
    let birth = |(unit, rows): (usize, &[Order])| {
        let first = rows.first().map(|order| order.time);
        match own(unit) {
            // A row on the day of entry may be earlier in the day.
            Some(own) => first.map_or(own, |first| own.min(first)),
            None => middle.min(midnight(first.unwrap_or(closing))),
        }
    };
    Some(orders.by_unit().enumerate().map(birth).collect())
}

fn opening(
    orders: &Orders,
    days: &[f64],
    births: Option<&[f64]>,
    closing: f64,
    import_log: &mut ImportLog,
) -> Option<(f64, Reason)> {
    if let Some(chosen) = orders.records_from {
        return Some((chosen, Reason::BeforeRecords));
    }
    let first = days.first().map_or(midnight(closing), |day| day * DAY);
    let is_from_new = typed(&orders.options.records_from) == Some(FROM_NEW);
    if is_from_new && births.is_none() {
        import_log.idle("no record can be followed from new without in-service dates", Remedy::Since);
    }
    if births.is_some() && (is_from_new || orders.since.is_some() || orders.has(Code::Start)) {
        return None;
    }
    let strays = strays(orders, days, births);
    let opening = days.get(strays).map_or(first, |day| day * DAY);
    let from = date(opening);
    if let Some(births) = births {
        if !began_late(orders, births, opening, closing) {
            if !orders.has(Code::End) {
                let text = format!(
                    "the records are taken to be complete since each unit was new, and the first row is of {}",
                    date(first)
                );
                import_log.assume(text, Remedy::RecordsFrom(None));
            }
            return None;
        }
        let text = format!(
            "the units were in service long before the first rows, so the records are taken to begin on {from}"
        );
        import_log.correct(text, Remedy::RecordsFrom(Some(FROM_NEW.into())));
    } else if orders.by_unit().any(|rows| Orders::bound(rows, Code::Start).is_none()) {
        import_log.correct(
            format!("the records begin on {from}, and units are watched from then"),
            Remedy::RecordsFrom(None),
        );
    }
    if strays > 0 {
        let rows = || orders.list.iter().filter(|order| order.time < opening).map(|order| order.place);
        let text = format!(
            "{} thinly over the time from {} to {from}, before the log began in earnest, and left out",
            counted(rows().count(), "row is spread", "rows are spread"),
            date(first)
        );
        import_log.correct(text, Remedy::RecordsFrom(Some(iso_date(first / DAY)))).cite(rows());
    }
    Some((opening, Reason::Stray))
}

/// How many of the first days hold stray rows.
fn strays(orders: &Orders, days: &[f64], births: Option<&[f64]>) -> usize {
    let count = if orders.has(Code::Start) || orders.has(Code::End) { 0 } else { silence::stray_days(days) };
    if count == 0 {
        return 0;
    }
    let (first, opening) = (days[0] * DAY, days[count] * DAY);
    let mut units: Vec<u32> =
        orders.list.iter().filter(|order| order.time < opening).map(|order| order.unit).collect();
    units.dedup();
    let is_one_early_unit = count > 2 && units.len() == 1 && orders.service.len() > 1;
    // A few failures of young units, and then a quiet life, are a burn-in.
    let are_young = births.is_some_and(|births| {
        units.iter().all(|&unit| first - births[unit as usize] < (opening - first) / 2.0)
    });
    if is_one_early_unit || are_young { 0 } else { count }
}

fn began_late(orders: &Orders, births: &[f64], opening: f64, closing: f64) -> bool {
    let (mut watches, mut ages) = (Vec::new(), Vec::new());
    for (rows, &birth) in orders.by_unit().zip(births) {
        let age = |moment: f64| ((moment - birth) / DAY).max(0.0);
        let end = Orders::bound(rows, Code::End).unwrap_or(closing).min(closing);
        watches.push(Span { from: age(opening.min(end)), to: age(end) });
        let within =
            rows.iter().filter(|order| order.code != Code::End && (opening..=end).contains(&order.time));
        ages.extend(days_of(within.map(|order| order.time)).into_iter().map(|day| age(day * DAY)));
    }
    silence::began_late(&watches, &ages)
}

fn silences(orders: &Orders, days: &[f64], import_log: &mut ImportLog) -> Vec<Span> {
    let is_sought = !orders.options.keep_silent_time && !orders.has(Code::End);
    let gaps = if is_sought { silence::logging_gaps(days) } else { Vec::new() };
    if !gaps.is_empty() {
        let spans = gaps
            .iter()
            .map(|gap| format!("from {} to {}", date_in_words(gap.from), date_in_words(gap.to - 1.0)));
        let text = format!(
            "nothing was logged {}, which chance cannot explain, so that time does not count as watched",
            first_few(spans, MOST_NAMED)
        );
        import_log.correct(text, Remedy::LoggingGaps);
    }
    gaps.into_iter().map(|gap| Span { from: gap.from * DAY, to: gap.to * DAY }).collect()
}

impl Frame {
    /// As far as the fleet's records and the unit's dates of service tell.
    fn watch(&self, orders: &Orders, unit: usize, rows: &[Order]) -> Watch {
        let service = &orders.service[unit];
        let opening = self.opening.unwrap_or(f64::NEG_INFINITY);
        let origin = match &self.births {
            Some(births) => births[unit],
            None => {
                Orders::bound(rows, Code::Start).filter(|_| orders.records_from.is_none()).unwrap_or(opening)
            }
        };
        let entered = service.entered.map_or(origin, |entered| midnight(entered.0));
        let start = origin.max(opening).max(entered);
        let last = rows.last().map_or(start, |order| midnight(order.time) + DAY);
        let left = service
            .left
            .map(|left| if rows.is_empty() { left } else { left.max(last) })
            .filter(|&left| left < self.closing);
        let is_outside = rows.is_empty() && start >= left.unwrap_or(self.closing);
        let is_open = ends_on_last_event(orders) && !rows.is_empty();
        Watch {
            origin,
            start,
            end: left.or((!is_open).then_some(self.closing)),
            has_left: left.is_some(),
            is_outside,
        }
    }

    /// The days on which something was being logged, between two moments.
    fn logged_days(&self, from: f64, to: f64) -> f64 {
        let lost: f64 =
            self.silences.iter().filter_map(|span| span.within(Span { from, to })).map(Span::length).sum();
        (to - from - lost) / DAY
    }

    /// Shortens the watch of the units whose own silence shows that they joined late or left.
    fn find_absences(&self, orders: &Orders, watches: &mut [Watch], import_log: &mut ImportLog) {
        // Rows outside the window count too: they show that the unit was there.
        let days_with = |rows: &[Order]| days_of(rows.iter().map(|order| order.time));
        let first = watches.iter().map(|watch| watch.start).fold(self.closing, f64::min);
        let is_within = |day: &f64| (first..self.closing).contains(&(day * DAY));
        let rows = orders.by_unit().map(|rows| days_with(rows).into_iter().filter(is_within).count()).sum();
        let test = UnitSilence::new(watches.len(), rows, self.logged_days(first, self.closing));
        let (mut joined, mut left) = (Vec::new(), Vec::new());
        for ((rows, watch), name) in orders.by_unit().zip(watches).zip(&orders.names.spellings) {
            let days = days_with(rows);
            let (Some(first), Some(last)) =
                (days.first().map(|day| day * DAY), days.last().map(|day| (day + 1.0) * DAY))
            else {
                continue;
            };
            let logged = || days.iter().map(|day| self.logged_days(first, day * DAY));
            let may_join = Some(watch.start) == self.opening && Orders::bound(rows, Code::Start).is_none();
            if may_join
                && first > watch.start
                && test.is_absence(self.logged_days(watch.start, first), logged())
            {
                (watch.start, watch.is_outside) = (first, first > self.closing);
                joined.push(format!("{} from {}", quoted(name), date(first)));
            }
            let may_leave = orders.until.is_none()
                && !watch.has_left
                && watch.end.is_some()
                && Orders::bound(rows, Code::End).is_none();
            let repaired = rows
                .iter()
                .map(|order| order.time + order.detail.downtime.unwrap_or(0.0))
                .fold(last, f64::max);
            if may_leave
                && repaired < self.closing
                && test.is_absence(self.logged_days(repaired, self.closing), logged().rev())
            {
                (watch.end, watch.has_left, watch.is_outside) =
                    (Some(repaired), true, repaired <= watch.start);
                left.push(format!("{} until {}", quoted(name), date(last - DAY)));
            }
        }
        for (units, reading) in [(joined, "joined late"), (left, "left, with no forecast")] {
            if !units.is_empty() {
                let text = format!(
                    "{} silent for longer than chance explains, and taken to have {reading}: {}",
                    counted(units.len(), "unit is", "units are"),
                    first_few(units.into_iter(), MOST_NAMED)
                );
                import_log.correct(text, Remedy::SilentUnits);
            }
        }
    }

    /// That of a unit with no row, as old as the user says or as the middle one of the fleet.
    fn added_watch(&self, orders: &Orders, others: &[Watch]) -> Watch {
        let end = Some(self.closing);
        if let Some(length) = orders
            .options
            .added_units_age
            .zip(orders.timeline.seconds_per_unit)
            .map(|(age, seconds)| age * seconds)
        {
            return Watch {
                origin: self.closing - length,
                start: self.closing - length,
                end,
                ..Watch::default()
            };
        }
        let origins = sorted(others.iter().map(|watch| watch.origin));
        let origin = orders.since.or(origins.get(origins.len() / 2).copied()).unwrap_or(self.closing);
        Watch { origin, start: origin.max(self.opening.unwrap_or(origin)), end, ..Watch::default() }
    }
}

fn state_ends(orders: &Orders, watches: &[Watch], closing: f64, import_log: &mut ImportLog) {
    let has_no_end = orders.by_unit().any(|rows| Orders::bound(rows, Code::End).is_none());
    if has_no_end && orders.until.is_none() && !ends_on_last_event(orders) {
        let which = if orders.has(Code::End) { "units with no END" } else { "units" };
        import_log.correct(
            format!("the records end on {}, and {which} are watched until then", date(closing - DAY)),
            Remedy::Until,
        );
    }
    let named = |test: fn(&Watch) -> bool| (0..watches.len()).filter(move |&unit| test(&watches[unit]));
    let outside: Vec<usize> = named(|watch| watch.is_outside).collect();
    if !outside.is_empty() {
        let names = listed(outside.iter().map(|&unit| orders.names.spellings[unit]));
        import_log.assume(
            format!(
                "{} not in service while the records ran, and left out: {names}",
                counted(outside.len(), "unit was", "units were")
            ),
            None,
        );
        outside
            .iter()
            .filter_map(|&unit| orders.service[unit].listing)
            .for_each(|place| import_log.note(place, Reason::NeverWatched));
    }
    let retired = named(|watch| watch.has_left && !watch.is_outside)
        .filter(|&unit| orders.service[unit].left.is_some())
        .count();
    if retired > 0 {
        let text = format!(
            "{} out of service by the register, and in no forecast",
            counted(retired, "unit is", "units are")
        );
        import_log.assume(text, Remedy::Column(Role::OutOfService));
    }
}
