//! Rows that are about one and the same stoppage.

use super::orders::{Order, Orders};
use crate::import::cell::date::DAY;
use crate::import::cell::{number, vocabulary};
use crate::import::grid::Place;
use crate::import::import_log::{ImportLog, Obstacle, ReadResult, Reason, Remedy, counted, quoted};
use crate::import::options::{Code, DecimalMark, NO_MERGING, typed};
use crate::import::tables::Table;
use crate::numeric::chi_square_tail;
use crate::records::sum_of_known;

/// The spans that may be proposed for merging, the likelier first, in seconds and in words.
const BURSTS: [(f64, &str); 2] = [(3600.0, "an hour"), (600.0, "ten minutes")];

/// Of sorted orders.
pub fn merge(orders: &mut Orders, import_log: &mut ImportLog) -> ReadResult<()> {
    let chosen = typed(&orders.options.merge);
    if chosen.is_some_and(|chosen| chosen.eq_ignore_ascii_case(NO_MERGING)) {
        keep_apart(orders);
        return Ok(());
    }
    let within = chosen.map_or(Ok(0.0), |chosen| span(chosen, orders, import_log))?;
    // Only failures are merged for sharing a date, and only when the user asks.
    let is_soon = |order: &Order, end: f64| {
        within > 0.0 && order.time - end <= within && (order.code == Code::Cm || !order.is_to_the_day)
    };
    let merged = merge_where(orders, &is_soon, import_log);
    if !merged.is_empty() {
        let finding = match chosen.filter(|_| within > 0.0) {
            Some(span) => format!(
                "{} within {span} of the end of",
                counted(merged.len(), "stoppage starts", "stoppages start")
            ),
            None => counted(merged.len(), "stoppage overlaps", "stoppages overlap"),
        };
        let text = format!("{finding} another of the same unit, and each run of them counts as one");
        import_log.correct(text, Remedy::Merge).cite(merged);
    }
    if let Some(within) = chosen.is_none().then(|| offer_bursts(orders, import_log)).flatten() {
        merge_where(orders, &|order, end| !order.is_to_the_day && order.time - end <= within, import_log);
    }
    Ok(())
}

/// In moments.
fn span(text: &str, orders: &Orders, import_log: &ImportLog) -> ReadResult<f64> {
    let refused = |cause: &str| Obstacle::question(format!("{} {cause}", quoted(text)), Remedy::Merge);
    let (number, unit) =
        number::with_unit(text).ok_or_else(|| refused("is not a span of time such as 1h"))?;
    let own = import_log.time_unit.as_deref().unwrap_or_default();
    let factor = vocabulary::conversion(unit.unwrap_or(own), own);
    let factor =
        factor.ok_or_else(|| refused("cannot be turned into the log's unit of time: give a bare number"))?;
    let length = number.under(DecimalMark::Point) * factor;
    match orders.timeline.seconds_per_unit {
        _ if length < 0.0 => Err(refused("is negative")),
        Some(seconds) => Ok((length * seconds).round()),
        None => Ok(length),
    }
}

/// A row with a date alone overlaps a stoppage only if that lasts through its whole day.
fn overlaps(order: &Order, end: f64) -> bool {
    if order.is_to_the_day { order.time + DAY <= end } else { order.time < end }
}

/// The downtime of a row that an earlier stoppage, which lasted until `end`, does not already hold.
fn further_downtime(order: &Order, end: f64) -> Option<f64> {
    let shared = if overlaps(order, end) { end - order.time } else { 0.0 };
    order.detail.downtime.map(|downtime| (downtime - shared).max(0.0))
}

/// Merges the failures that overlap an incident or come soon enough after its end, and likewise the rows of one
/// visit for PM. Downtime is the union of the rows', and cost their sum. Returns the rows that joined another.
fn merge_where(
    orders: &mut Orders,
    is_soon: &dyn Fn(&Order, f64) -> bool,
    import_log: &mut ImportLog,
) -> Vec<Place> {
    let (clock, tables, mut merged) = (orders.downtime_clock, orders.tables, Vec::new());
    let is_same_work = |one: &Order, other: &Order| {
        one.code == Code::Cm
            || (one.detail.pm_kind, one.detail.component) == (other.detail.pm_kind, other.detail.component)
    };
    for rows in orders.list.chunk_by_mut(|a, b| a.unit == b.unit) {
        for code in [Code::Cm, Code::Pm] {
            let mut events = rows.iter_mut().filter(|order| order.code == code);
            let Some(mut incident) = events.next() else { continue };
            for order in events {
                let end = incident.end(clock);
                if !(overlaps(order, end) || is_soon(order, end)) || !is_same_work(incident, order) {
                    incident = order;
                    continue;
                }
                let detail = &mut incident.detail;
                detail.downtime = sum_of_known(detail.downtime, further_downtime(order, end));
                detail.cost = sum_of_known(detail.cost, order.detail.cost);
                detail.component = detail.component.or(order.detail.component);
                incident.count = incident.count.max(order.count);
                incident.last_end = end.max(order.end(clock));
                let first = Table::holding(tables, incident.place).row(incident.place.index);
                order.leave_out(Reason::SameIncident(first.number()), import_log);
                merged.push(order.place);
            }
        }
    }
    merged
}

/// Each row stays a failure, but no time is counted as down twice.
fn keep_apart(orders: &mut Orders) {
    let clock = orders.downtime_clock;
    for rows in orders.list.chunk_by_mut(|a, b| a.unit == b.unit) {
        let mut end = f64::NEG_INFINITY;
        for order in rows.iter_mut().filter(|order| order.code == Code::Cm) {
            (order.detail.downtime, end) = (further_downtime(order, end), end.max(order.end(clock)));
        }
    }
}

/// The span within which failures are merged, if they follow one another that soon far more often than chance allows.
fn offer_bursts(orders: &Orders, import_log: &mut ImportLog) -> Option<f64> {
    const FEWEST: usize = 5;
    const LEAST_EXCESS: f64 = 3.0;
    const LEVEL: f64 = 1e-4;
    orders.timeline.seconds_per_unit?;
    for (span, words) in BURSTS {
        let (mut close, mut expected) = (Vec::new(), 0.0);
        for rows in orders.by_unit() {
            let failures: Vec<&Order> =
                rows.iter().filter(|order| order.code == Code::Cm && !order.is_to_the_day).collect();
            let waits = || {
                failures
                    .windows(2)
                    .map(|pair| (pair[1].place, pair[1].time - pair[0].end(orders.downtime_clock)))
            };
            close.extend(waits().filter(|wait| wait.1 <= span).map(|wait| wait.0));
            // A unit with one burst and nothing else has no rate of its own, so its waits count as a day at least.
            let (count, total) =
                (waits().count() as f64, waits().map(|wait| wait.1.max(0.0)).sum::<f64>().max(DAY));
            expected += count * -(-span * count / total).exp_m1();
        }
        let chance = 1.0 - chi_square_tail(2.0 * expected, 2.0 * close.len() as f64);
        if close.len() >= FEWEST && close.len() as f64 >= LEAST_EXCESS * expected && chance < LEVEL {
            let by_chance = if expected < 1.0 { "under 1".into() } else { format!("about {expected:.0}") };
            let text = format!(
                "{} failures come within {words} of the unit's last, where chance would give {by_chance}",
                close.len()
            );
            let finding = Obstacle::question(text, Remedy::Merge).citing(close);
            return import_log.offer(finding, "each such burst is one incident").then_some(span);
        }
    }
    None
}
