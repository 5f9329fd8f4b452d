//! Rows that are about one and the same stoppage.

use super::orders::{Order, Orders};
use crate::import::account::{Account, Obstacle, Outcome, Reason, Remedy, counted, listed, quoted};
use crate::import::cell::date::DAY;
use crate::import::cell::{number, vocabulary};
use crate::import::options::{Code, DecimalMark, NO_MERGING, Role, typed};
use crate::import::tables::Table;
use crate::import::tables::clock::midnight;
use crate::records::{DowntimeClock, sum_of_known};

/// The spans that may be proposed for merging, the likelier first, in seconds and in words.
const BURSTS: [(f64, &str); 2] = [(3600.0, "an hour"), (600.0, "ten minutes")];

/// Of sorted orders.
pub fn merge(orders: &mut Orders, account: &mut Account) -> Outcome<()> {
    find_repairs(orders, account);
    let chosen = typed(&orders.options.merge);
    if chosen.is_some_and(|chosen| chosen.eq_ignore_ascii_case(NO_MERGING)) {
        keep_apart(orders);
        return Ok(());
    }
    let within = chosen.map(|chosen| span(chosen, orders, account)).transpose()?;
    let notes = account.notes.len();
    let span = within.unwrap_or(0.0);
    merge_where(orders, &|order, end| span > 0.0 && order.time - end <= span, account);
    let merged: Vec<_> = account.notes[notes..].iter().map(|note| note.place).collect();
    let text = match (chosen.filter(|_| within > Some(0.0)), merged.len()) {
        (_, 0) => None,
        (Some(span), count) => Some(format!(
            "{} within {span} of the end of another of the same unit",
            counted(count, "failure starts", "failures start")
        )),
        (None, count) => Some(format!(
            "{} another of the same unit",
            counted(count, "stoppage overlaps", "stoppages overlap")
        )),
    };
    if let Some(text) = text {
        account
            .correct(format!("{text}, and each run of them counts as one incident"), Remedy::Merge)
            .cite(merged);
    }
    if let Some(span) = within.is_none().then(|| offer_bursts(orders, account)).flatten() {
        merge_where(orders, &|order, end| !order.is_to_the_day && order.time - end <= span, account);
    }
    Ok(())
}

/// In moments.
fn span(text: &str, orders: &Orders, account: &Account) -> Outcome<f64> {
    let refused = |cause: &str| Obstacle::question(format!("{} {cause}", quoted(text)), Remedy::Merge);
    let (number, unit) =
        number::with_unit(text).ok_or_else(|| refused("is not a span of time such as 1h"))?;
    let own = account.time_unit.as_deref().unwrap_or_default();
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

/// When the unit was running again, as far as this row tells.
fn end_of(order: &Order, clock: DowntimeClock) -> f64 {
    order
        .last_end
        .max(order.time + order.detail.downtime.filter(|_| clock == DowntimeClock::Runs).unwrap_or(0.0))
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

fn failures_by_unit(list: &mut [Order]) -> impl Iterator<Item = impl Iterator<Item = &mut Order>> {
    list.chunk_by_mut(|a, b| a.unit == b.unit)
        .map(|rows| rows.iter_mut().filter(|order| order.code == Code::Cm))
}

/// Merges the failures that overlap an incident, or that come soon enough after its end. An incident's downtime is
/// the union of its rows', and its cost their sum.
fn merge_where(orders: &mut Orders, is_soon: &dyn Fn(&Order, f64) -> bool, account: &mut Account) {
    let (clock, tables) = (orders.downtime_clock, orders.tables);
    for mut failures in failures_by_unit(&mut orders.list) {
        let Some(mut incident) = failures.next() else { continue };
        for order in failures {
            let end = end_of(incident, clock);
            if !(overlaps(order, end) || is_soon(order, end)) {
                incident = order;
                continue;
            }
            let detail = &mut incident.detail;
            detail.downtime = sum_of_known(detail.downtime, further_downtime(order, end));
            detail.cost = sum_of_known(detail.cost, order.detail.cost);
            detail.component = detail.component.or(order.detail.component);
            incident.count = incident.count.max(order.count);
            incident.last_end = end.max(end_of(order, clock));
            order.leave_out(
                Reason::SameIncident(
                    Table::holding(tables, incident.place).row(incident.place.index).number(),
                ),
                account,
            );
        }
    }
}

/// Each row stays a failure, but no time is counted as down twice.
fn keep_apart(orders: &mut Orders) {
    let clock = orders.downtime_clock;
    for failures in failures_by_unit(&mut orders.list) {
        let mut end = f64::NEG_INFINITY;
        for order in failures {
            (order.detail.downtime, end) = (further_downtime(order, end), end.max(end_of(order, clock)));
        }
    }
}

/// The span within which failures are merged, if they follow one another that soon far more often than chance allows.
fn offer_bursts(orders: &Orders, account: &mut Account) -> Option<f64> {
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
                    .map(|pair| (pair[1].place, pair[1].time - end_of(pair[0], orders.downtime_clock)))
            };
            close.extend(waits().filter(|wait| wait.1 <= span).map(|wait| wait.0));
            // A unit with one burst and nothing else has no rate of its own, so it gets at least a day between failures.
            let (count, total) =
                (waits().count() as f64, waits().map(|wait| wait.1.max(0.0)).sum::<f64>().max(DAY));
            expected += count * -(-span * count / total).exp_m1();
        }
        let chance = 1.0 - crate::numeric::chi_square_tail(2.0 * expected, 2.0 * close.len() as f64);
        if close.len() >= FEWEST && close.len() as f64 >= LEAST_EXCESS * expected && chance < LEVEL {
            let text = format!(
                "{} failures come within {words} of the unit's last, where chance would give about {expected:.0}",
                close.len()
            );
            let finding = Obstacle::question(text, Remedy::Merge).citing(close);
            return account.offer(finding, "each such burst is one incident").then_some(span);
        }
    }
    None
}

/// A row of a table of maintenance at the time of a failure is its repair. Where the two tables do not give
/// their repairs the very same times, a row counts that falls while the unit is down, or on the same day if either
/// has a date alone.
fn find_repairs(orders: &mut Orders, account: &mut Account) {
    let clock = orders.downtime_clock;
    let is_at_once = |failure: &Order, work: &Order| failure.time == work.time;
    let is_meanwhile = |failure: &Order, work: &Order| {
        let is_same_day =
            (failure.is_to_the_day || work.is_to_the_day) && midnight(failure.time) == midnight(work.time);
        is_same_day || (failure.time..=end_of(failure, clock)).contains(&work.time)
    };
    let [exact, loose] = [&is_at_once as &dyn Fn(&Order, &Order) -> bool, &is_meanwhile]
        .map(|test| repairs(&orders.list, test));
    let pairs = if 2 * exact.len() > loose.len() { exact } else { loose };
    for &(failure, work) in &pairs {
        let repair = orders.list[work].detail;
        let detail = &mut orders.list[failure].detail;
        (detail.cost, detail.downtime) = (detail.cost.or(repair.cost), detail.downtime.or(repair.downtime));
        detail.component = detail.component.or(repair.component);
        orders.list[work].leave_out(Reason::RepairOfFailure, account);
    }
    if !pairs.is_empty() {
        let rows = counted(pairs.len(), "row of maintenance is", "rows of maintenance are");
        account
            .assume(
                format!("{rows} at the time of a failure, and read as its repair, not as a PM"),
                Remedy::Tables,
            )
            .cite(pairs.iter().map(|pair| orders.list[pair.1].place));
    }
}

/// The positions of each failure and row of maintenance that pass the test, among the nearest on either side.
fn repairs(list: &[Order], is_repair: &dyn Fn(&Order, &Order) -> bool) -> Vec<(usize, usize)> {
    let failures: Vec<usize> = (0..list.len()).filter(|&position| list[position].code == Code::Cm).collect();
    let repaired = |work: usize| {
        let next = failures.partition_point(|&failure| failure < work);
        let nearest =
            [next.checked_sub(1), Some(next)].into_iter().filter_map(|place| failures.get(place?).copied());
        let mut own = nearest.filter(|&failure| list[failure].unit == list[work].unit);
        Some((own.find(|&failure| is_repair(&list[failure], &list[work]))?, work))
    };
    (0..list.len())
        .filter(|&work| list[work].is_listed_pm && list[work].code == Code::Pm)
        .filter_map(repaired)
        .collect()
}

/// Leaves out the events of other components, and returns the name of the one that the user chose. A PM that
/// names no component is on the whole unit, and stays.
pub fn narrow(orders: &mut Orders, account: &mut Account) -> Outcome<Option<String>> {
    let Some(name) = typed(&orders.options.component) else { return Ok(None) };
    let Some(chosen) = orders.components.find(name) else {
        return Err(match &orders.components.spellings[..] {
            [] => Obstacle::question(
                format!("no column of components could hold {}", quoted(name)),
                Remedy::Column(Role::Component),
            ),
            known => Obstacle::question(
                format!("there is no component {} among {}", quoted(name), listed(known)),
                Remedy::Component,
            ),
        });
    };
    for order in orders.list.iter_mut().filter(|order| order.is_event()) {
        if order.detail.component.map_or(order.code == Code::Cm, |own| own != chosen) {
            order.leave_out(Reason::NotSelected, account);
        }
    }
    Ok(Some(orders.components.spellings[chosen as usize].into()))
}
