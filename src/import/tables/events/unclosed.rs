//! Stoppages that were left open: an order closed weeks after the repair, or an alarm that nobody cleared.

use super::orders::{Order, Orders};
use crate::import::cell::date::DAY;
use crate::import::import_log::{ImportLog, Obstacle, Remedy, counted};
use crate::import::options::Code;
use crate::import::tables::clock::midnight;
use crate::numeric::{quantile, sorted};
use crate::records::DowntimeClock::Runs;

/// Only a stoppage so many times longer than the usual one is in doubt.
const MANY_TIMES_LONGER: f64 = 10.0;
/// A unit that fails and is repaired on so many later days was running in between.
const LATER_DAYS: usize = 2;
/// An export is made soon after its last row, so an end much later than that was not seen.
const LONG_AFTER: f64 = 7.0 * DAY;
/// The rows looked at after each, so that the work stays linear.
const REACH: usize = 2000;

/// Of sorted orders. Proposes to do without the downtime of such rows, which would swallow every failure within.
/// Returns how many failures are among them, whether or not that is taken.
pub fn offer(orders: &mut Orders, import_log: &mut ImportLog) -> usize {
    if orders.options.keep_long_stoppages || !orders.timeline.has_dates() {
        return 0;
    }
    let lengths = orders.kept().filter_map(|order| order.detail.downtime).filter(|&length| length > 0.0);
    let least = (MANY_TIMES_LONGER * quantile(&sorted(lengths), 0.5)).max(DAY);
    let last = orders.list.iter().map(|order| order.time).fold(f64::NEG_INFINITY, f64::max);
    let is_unclosed = |&position: &usize| {
        let order = &orders.list[position];
        let is_long = order.is_event() && order.detail.downtime > Some(least);
        is_long
            && (order.end(Runs) > last + LONG_AFTER || runs_meanwhile(order, &orders.list[position + 1..]))
    };
    let unclosed: Vec<usize> = (0..orders.list.len()).filter(is_unclosed).collect();
    if unclosed.is_empty() {
        return 0;
    }
    let failures = unclosed.iter().filter(|&&position| orders.list[position].code == Code::Cm).count();
    let text = format!(
        "{} never to have been closed: the unit fails and restarts on later days within it, or it ends long after the log does",
        counted(unclosed.len(), "long stoppage seems", "long stoppages seem")
    );
    let finding = Obstacle::question(text, Remedy::LongStoppages)
        .citing(unclosed.iter().map(|&position| orders.list[position].place));
    if import_log.offer(finding, "the downtime of such a row is unknown") {
        unclosed.into_iter().for_each(|position| orders.list[position].detail.downtime = None);
    }
    failures
}

fn runs_meanwhile(stoppage: &Order, later: &[Order]) -> bool {
    let end = stoppage.end(Runs);
    let within = later.iter().take(REACH).take_while(|order| order.unit == stoppage.unit && order.time < end);
    let repaired = within
        .filter(|order| order.code == Code::Cm && order.detail.downtime.is_some() && order.end(Runs) < end);
    let mut days: Vec<f64> =
        repaired.map(|order| midnight(order.time)).filter(|&day| day > stoppage.time).collect();
    days.dedup();
    days.len() >= LATER_DAYS
}
