//! Readings of a meter that rolls over, restarts at each PM, or runs against the dates.

use super::orders::Order;
use crate::import::cell::date;
use crate::import::cell::heading::{self, Topic};
use crate::import::cell::hint::{self, Hint};
use crate::import::import_log::{ImportLog, Obstacle, Reason, Remedy, counted};
use crate::import::options::{Code, Role};
use crate::import::tables::Table;
use crate::import::tables::calendar::Calendar;
use crate::import::tables::clock::{Clock, midnight};
use crate::numeric::{quantile, sorted};

#[derive(Clone, Copy, PartialEq)]
enum Return {
    /// At this reading.
    RollsOver(f64),
    AtEachPm,
}

#[derive(Clone, Copy)]
struct Reading {
    /// Its position among the orders.
    order: usize,
    unit: u32,
    value: f64,
    day: Option<f64>,
    is_pm: bool,
}

/// Turns the readings of one table into ages, and returns whether any changed. Those that are faulty become NaN.
pub fn unroll(
    table: &Table,
    clock: &Clock,
    has_gaps: bool,
    orders: &mut [Order],
    import_log: &mut ImportLog,
) -> bool {
    let options = table.options;
    let rollover = options.rollover.map(|at| Return::RollsOver(at * clock.factor()));
    let chosen = rollover.or(options.meter_resets.then_some(Return::AtEachPm));
    if clock.has_dates() || has_gaps {
        if chosen.is_some() && table.layout.is_main {
            let text =
                format!("{} is not a meter's readings, so nothing returns to 0", table.title(clock.column));
            import_log.idle(text, Remedy::Column(Role::Time));
        }
        return false;
    }
    if chosen.is_none() && options.gaps == Some(false) {
        return false;
    }
    let mut readings = in_order(table, orders);
    let is_dated = readings.first().is_some_and(|reading| reading.day.is_some());
    if is_dated && chosen != Some(Return::AtEachPm) && !falls_at_each_pm(&readings) {
        drop_typos(table, clock, &mut readings, orders, import_log);
    }
    let Some(rule) = chosen.or_else(|| ask(table, clock, &readings, orders, import_log)) else {
        return false;
    };
    let mut has_changed = false;
    for own in readings.chunk_by(|a, b| a.unit == b.unit) {
        let (mut passed, mut last) = (0.0, 0.0);
        for reading in own {
            let order = &mut orders[reading.order];
            let complaint = match rule {
                Return::RollsOver(at) if reading.value > at => {
                    Some("is past the reading at which the meter rolls over")
                }
                Return::AtEachPm if reading.value < last => {
                    Some("is below the reading before it, with no PM between")
                }
                _ => None,
            };
            if let Some(complaint) = complaint {
                import_log.fault(
                    table.fault(table.row(order.place.index), clock.column, complaint).suggest(Remedy::Meter),
                );
                order.time = f64::NAN;
                continue;
            }
            if let (Return::RollsOver(at), true) = (rule, reading.value < last) {
                passed += at;
            }
            (order.time, last) = (passed + order.time, reading.value);
            has_changed |= passed > 0.0;
            if rule == Return::AtEachPm && reading.is_pm {
                (passed, last) = (order.time, 0.0);
            }
        }
    }
    has_changed
}

/// By unit, and then by date if every row has one, or else as the file lists them.
fn in_order(table: &Table, orders: &[Order]) -> Vec<Reading> {
    let days = days(table, orders);
    let reading = |(position, order): (usize, &Order)| {
        let day = days.as_ref().map(|days| days[position]);
        Reading { order: position, unit: order.unit, value: order.time, day, is_pm: order.code == Code::Pm }
    };
    let mut readings: Vec<Reading> = orders.iter().enumerate().map(reading).collect();
    let is_restarted = table.options.meter_resets;
    readings.sort_by(|a, b| {
        let by_day = a.day.zip(b.day).map(|(one, other)| {
            let within_day = if is_restarted { a.order.cmp(&b.order) } else { a.value.total_cmp(&b.value) };
            one.total_cmp(&other).then(within_day)
        });
        a.unit.cmp(&b.unit).then(by_day.unwrap_or(a.order.cmp(&b.order)))
    });
    readings
}

/// The day of each row, if the table has a column that dates them all beyond doubt.
fn days(table: &Table, orders: &[Order]) -> Option<Vec<f64>> {
    let layout = table.layout;
    let first = table.row(orders.first()?.place.index);
    let is_event_date = |&column: &usize| {
        let name = layout.name(column);
        let is_named = heading::topic(name) == Some(Topic::Date) || hint::rank(name, Hint::Start).is_some();
        let is_other =
            [Hint::OtherDate, Hint::InService].into_iter().any(|other| hint::rank(name, other).is_some());
        is_named && !is_other && date::parse(first.cell(column)).is_some()
    };
    let column = layout.columns_for(Role::Attribute).find(is_event_date)?;
    let mut aside = ImportLog::default();
    let calendar = Calendar::new(table, [column].into_iter(), &mut aside);
    let day = |order: &Order| {
        calendar.moment(table.row(order.place.index), column).ok().map(|moment| midnight(moment) / date::DAY)
    };
    orders.iter().map(day).collect::<Option<_>>().filter(|_| aside.questions.is_empty())
}

fn steps(readings: &[Reading]) -> impl Iterator<Item = [Reading; 2]> + Clone {
    readings.windows(2).filter(|pair| pair[0].unit == pair[1].unit).map(|pair| [pair[0], pair[1]])
}

fn falls(readings: &[Reading]) -> impl Iterator<Item = [Reading; 2]> + Clone {
    steps(readings).filter(|[before, after]| after.value < before.value)
}

/// Whether the readings fall after most PM, and at no other time.
fn falls_at_each_pm(readings: &[Reading]) -> bool {
    let after_pm = steps(readings).filter(|[before, _]| before.is_pm).count();
    falls(readings).all(|[before, _]| before.is_pm) && 2 * falls(readings).count() > after_pm
}

/// Takes out each reading that alone contradicts the dates, while those on either side of it agree.
fn drop_typos(
    table: &Table,
    clock: &Clock,
    readings: &mut Vec<Reading>,
    orders: &mut [Order],
    import_log: &mut ImportLog,
) {
    /// A meter that gains so many times its usual pace has not been read right.
    const IMPOSSIBLE_PACE: f64 = 5.0;
    let days =
        |before: Reading, after: Reading| (after.day.unwrap_or(0.0) - before.day.unwrap_or(0.0)).max(1.0);
    let paces = steps(readings).map(|[before, after]| (after.value - before.value) / days(before, after));
    let fastest = IMPOSSIBLE_PACE * quantile(&sorted(paces.filter(|&pace| pace > 0.0)), 0.5);
    let mut kept: Vec<Reading> = Vec::with_capacity(readings.len());
    for (position, mut reading) in readings.iter().copied().enumerate() {
        let own = |other: Option<&Reading>| other.copied().filter(|other| other.unit == reading.unit);
        let [before, after, later] =
            [kept.last(), readings.get(position + 1), readings.get(position + 2)].map(own);
        let gain_is_possible = |extra: f64| {
            before.is_some_and(|before| {
                let gain = reading.value + extra - before.value;
                gain >= 0.0 && gain <= fastest * days(before, reading)
            })
        };
        let has_rolled_over = table.options.rollover.is_some_and(|at| gain_is_possible(at * clock.factor()));
        let is_leap =
            before.is_some_and(|before| reading.value > 2.0 * before.value) && !gain_is_possible(0.0);
        let order = &mut orders[reading.order];
        match contradicted(reading.value, [before, after, later].map(|other| other.map(|other| other.value)))
        {
            Some(other) if is_slip(reading.value, other) => {
                import_log.note(order.place, Reason::OddReading);
                reading.value = other;
            }
            Some(_) if !has_rolled_over => {
                import_log.fault(table.fault(
                    table.row(order.place.index),
                    clock.column,
                    "runs against the dates of the readings on either side",
                ));
                order.time = f64::NAN;
                continue;
            }
            _ if is_leap => import_log.note(order.place, Reason::OddReading),
            _ => {}
        }
        kept.push(reading);
    }
    *readings = kept;
}

/// A reading that is off by so little changes little, and is only noted.
fn is_slip(one: f64, other: f64) -> bool {
    (one - other).abs() <= 0.1 * one.max(other)
}

/// The neighbour that shows a reading to be wrong. At either end of a history, a great fall may be a rollover.
fn contradicted(value: f64, [before, after, later]: [Option<f64>; 3]) -> Option<f64> {
    match (before, after) {
        (Some(before), Some(after)) if before > after => None,
        (Some(before), Some(_)) if value < before => Some(before),
        // If the one after next is as high again, it is the next that is wrong.
        (Some(_), Some(after)) => (value > after && later.is_none_or(|later| later < value)).then_some(after),
        (Some(before), None) => (value < before && is_slip(value, before)).then_some(before),
        (None, after) => after.filter(|&after| value > after && is_slip(value, after)),
    }
}

/// The rule under which the reading goes on, when readings fall and the user has not said why.
fn ask(
    table: &Table,
    clock: &Clock,
    readings: &[Reading],
    orders: &[Order],
    import_log: &mut ImportLog,
) -> Option<Return> {
    let [first_before, first] = falls(readings).next()?;
    let count = falls(readings).count();
    let row = |reading: Reading| table.row(orders[reading.order].place.index);
    let how = if first.day.is_some() { "as the dates go on" } else { "down the table" };
    let text = format!(
        "{} goes back {} {how}, first from row {} to row {}",
        table.title(clock.column),
        counted(count, "time", "times"),
        row(first_before).number(),
        row(first).number()
    );
    let finding = Obstacle::question(text, Remedy::Meter)
        .citing(falls(readings).flatten().map(|reading| row(reading).place()));
    let resets = "the meter is taken to return to 0 at each PM";
    let is_reset = falls_at_each_pm(readings);
    if first.day.is_none() {
        return (is_reset && count > 1 && import_log.offer(finding, resets)).then_some(Return::AtEachPm);
    }
    let highest = readings.iter().map(|reading| reading.value).fold(0.0, f64::max) / clock.factor();
    let limit = 10_f64.powf(highest.log10().ceil());
    let is_rollover =
        falls(readings).all(|[before, after]| before.value - after.value > limit * clock.factor() / 2.0);
    let (rule, proposal) = match (is_reset, is_rollover) {
        (true, _) => Some((Return::AtEachPm, resets.into())),
        (false, true) => Some((
            Return::RollsOver(limit * clock.factor()),
            format!("the meter is taken to roll over at {limit}"),
        )),
        (false, false) => None,
    }
    .unzip();
    import_log.ask(finding.proposing(proposal));
    rule
}
