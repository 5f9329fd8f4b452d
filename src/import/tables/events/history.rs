//! Each unit's rows made into its history.

use super::orders::{Order, Orders};
use super::watch::{Watch, Watches};
use crate::import::cell::date::DAY;
use crate::import::import_log::{Entry, ImportLog, Obstacle, ReadResult, Reason, Remedy, quoted};
use crate::import::options::{Code, Role};
use crate::records::{Detail, DowntimeClock, Event, Maintenance, Span, Unit};

/// A column of counts lets a small file stand for far more events than it has rows.
const MOST_EVENTS: u64 = 5_000_000;

/// With a number, the name of a unit that the user adds. A cleaned table stores these names, so it must not change.
const ADDED_UNIT: &str = "never failed ";

struct Historian<'a> {
    orders: &'a Orders<'a>,
    watches: &'a Watches,
    entries: Vec<Entry>,
}

/// The units, and an entry for each row that is part of them.
pub fn units(
    orders: &Orders,
    watches: &Watches,
    import_log: &mut ImportLog,
) -> ReadResult<(Vec<Unit>, Vec<Entry>)> {
    if orders.kept().map(|order| u64::from(order.count)).sum::<u64>() > MOST_EVENTS {
        let text = "the counts add up to more than 5 million events, the most that is read";
        return Err(Obstacle::question(text, Remedy::Column(Role::Count)));
    }
    let mut historian = Historian { orders, watches, entries: Vec::with_capacity(orders.list.len()) };
    let mut units = Vec::with_capacity(watches.units.len());
    for ((rows, name), watch) in orders.by_unit().zip(&orders.names.spellings).zip(&watches.units) {
        units.push(historian.unit(name, watch, rows, import_log)?);
    }
    // Numbered past any that an earlier cleaning added.
    let taken = units.iter().filter_map(|unit| unit.name().strip_prefix(ADDED_UNIT)?.parse::<u32>().ok());
    let first = u64::from(taken.max().unwrap_or(0)) + 1;
    for (number, watch) in (first..).zip(&watches.units[units.len()..]) {
        units.push(historian.unit(&format!("{ADDED_UNIT}{number}"), watch, &[], import_log)?);
    }
    Ok((units, historian.entries))
}

impl Historian<'_> {
    fn unit(
        &mut self,
        name: &str,
        watch: &Watch,
        rows: &[Order],
        import_log: &mut ImportLog,
    ) -> ReadResult<Unit> {
        let Self { orders, watches, .. } = *self;
        let timeline = orders.timeline;
        let [first, last] = [Code::Start, Code::End].map(|code| self.only(code, name, rows, import_log));
        let start = first.map_or(watch.start, |first| first.time.max(watch.start));
        let limit = match (last.map(|last| last.time), orders.until) {
            (Some(end), Some(until)) if !timeline.is_after(end, until) => Some(end),
            (None, _) if watch.has_left || rows.is_empty() => watch.end,
            (end, until) => until.or(end).or(watch.end),
        };
        let mut end = limit.map(|limit| limit.max(start));
        let age = |moment: f64| timeline.elapsed(watch.origin, moment);
        let mut events = Vec::with_capacity(rows.len());
        for order in rows.iter().filter(|order| order.code != Code::Skip) {
            if let Some(last) =
                last.filter(|last| order.code != Code::End && timeline.is_after(order.time, last.time))
            {
                self.report_late(name, order, last, import_log);
                continue;
            }
            let reason = match watches.opening {
                _ if limit.is_some_and(|limit| timeline.is_after(order.time, limit)) => {
                    orders.until.map(|_| Reason::AfterUntil)
                }
                _ if !order.is_event() => None,
                Some((opening, reason)) if order.time < opening => Some(reason),
                _ if order.time < start => Some(Reason::BeforeStart),
                _ => (order.code == Code::Cm && order.time == start && !timeline.has_dates())
                    .then_some(Reason::FailureAtStart),
            };
            if let Some(reason) = reason {
                import_log.note(order.place, reason);
                continue;
            }
            let moment = if order.code == Code::Cm && order.time == start {
                first_moment(order, rows, import_log)
            } else {
                order.time
            };
            self.entries.push(Entry { time: age(moment), ..order.entry() });
            if order.is_event() {
                end = end.map(|end| end.max(moment));
                let kind = if order.code == Code::Cm { Maintenance::Cm } else { Maintenance::Pm };
                let event = (Event { time: age(moment), kind }, self.share_of(order));
                events.extend(std::iter::repeat_n(event, order.count as usize));
            }
        }
        let unit = Unit::detailed(name.into(), age(start), end.map(age), events)?;
        let silences = watches.silences.iter().map(|span| Span { from: age(span.from), to: age(span.to) });
        let pauses = silences.chain(self.stoppages(&unit)).collect();
        Ok(unit.paused(pauses).leaving(watch.has_left))
    }

    /// What each of the events that a row stands for has of its details.
    fn share_of(&self, order: &Order) -> Detail {
        let (count, Detail { downtime, cost, .. }) = (f64::from(order.count), order.detail);
        let downtime = downtime.map(|length| self.orders.timeline.elapsed(0.0, length) / count);
        Detail { downtime, cost: cost.map(|cost| cost / count), ..order.detail }
    }

    /// When the unit was down. Failures known only to the same day take their turns.
    fn stoppages(&self, unit: &Unit) -> Vec<Span> {
        let failures = unit.detailed_events().filter(|(event, _)| {
            event.kind == Maintenance::Cm && self.orders.downtime_clock == DowntimeClock::Runs
        });
        let mut running_from = f64::NEG_INFINITY;
        let stoppage = |(event, detail): (Event, Detail)| {
            let from = event.time.max(running_from);
            running_from = from + detail.downtime?;
            Some(Span { from, to: running_from })
        };
        failures.filter_map(stoppage).collect()
    }

    /// The unit's START or END row. It may be repeated, but not contradicted.
    fn only<'r>(
        &self,
        code: Code,
        name: &str,
        rows: &'r [Order],
        import_log: &mut ImportLog,
    ) -> Option<&'r Order> {
        let mut bounds = rows.iter().filter(|order| order.code == code);
        let first = bounds.next()?;
        for other in bounds.filter(|other| other.time != first.time) {
            let earlier = self.orders.table(first.place).layout.cite_row(first.place);
            let text = format!("unit {} has another {} in {earlier}", quoted(name), code.name());
            import_log.fault(
                Obstacle::fault(self.orders.row(other.place), text)
                    .within(self.orders.table(other.place).layout.whereabouts()),
            );
        }
        Some(first)
    }

    fn report_late(&self, name: &str, late: &Order, end: &Order, import_log: &mut ImportLog) {
        let table = self.orders.table(end.place);
        let end_cell = quoted(self.orders.row(end.place).cell(table.column(Role::Time).unwrap_or(0)));
        let complaint = format!(
            "is after the END of unit {}, {end_cell} in {}",
            quoted(name),
            table.layout.cite_row(end.place)
        );
        let fault = self.orders.fault(late.place, Role::Time, complaint);
        match self.orders.may_be_gaps {
            // In a table of gaps, END is the unit's last row.
            true if late.place < end.place => {
                if import_log.questions.iter().all(|question| question.remark.remedy != Some(Remedy::Gaps)) {
                    import_log.ask(fault.ask(Remedy::Gaps));
                }
            }
            true => import_log.fault(fault.suggest(Remedy::Gaps)),
            false => import_log.fault(fault),
        }
    }
}

/// No model can count a failure at the very start of observation. A date alone stands for its whole day, so such
/// a failure is placed at noon, or halfway to a row that comes sooner. One with a time of day moves by a second.
fn first_moment(order: &Order, rows: &[Order], import_log: &mut ImportLog) -> f64 {
    let next = rows.get(rows.partition_point(|other| other.time <= order.time));
    let room =
        next.map_or(DAY, |next| next.time - order.time).min(if order.is_to_the_day { DAY } else { 2.0 });
    import_log.note(order.place, Reason::FirstMoment);
    order.time + room / 2.0
}
