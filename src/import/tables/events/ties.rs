//! Rows that repeat one another, and events of one unit at one time.

use super::orders::{Order, Orders};
use crate::import::import_log::{ImportLog, Reason, Remedy, counted};
use crate::import::options::Code;

/// The number of an earlier row that is the same in every cell.
fn twin(orders: &Orders, position: usize) -> Option<u32> {
    /// Twins have the same time and code, so they sort together, but other rows may lie between them.
    const REACH: usize = 16;
    let order = &orders.list[position];
    let earlier = orders.list[..position].iter().rev().take(REACH);
    let tied = earlier.take_while(|other| (other.unit, other.time) == (order.unit, order.time));
    let is_twin = |other: &&Order| {
        other.code == order.code && orders.row(other.place).cells().eq(orders.row(order.place).cells())
    };
    tied.filter(is_twin).last().map(|other| orders.row(other.place).number())
}

/// Of sorted orders, if the user asked for it.
pub fn drop_repeats(orders: &mut Orders, import_log: &mut ImportLog) {
    let kept = (0..orders.list.len())
        .filter(|&position| orders.options.skip_repeats && orders.list[position].code != Code::Skip);
    let repeats: Vec<(usize, u32)> =
        kept.filter_map(|position| Some((position, twin(orders, position)?))).collect();
    for (position, twin) in repeats {
        orders.list[position].leave_out(Reason::SkippedRepeat(twin), import_log);
    }
}

pub fn note(orders: &Orders, import_log: &mut ImportLog) {
    let (mut repeats, mut failures) = (Vec::new(), Vec::new());
    let mut earlier: Option<&Order> = None;
    for (position, order) in orders.list.iter().enumerate().filter(|(_, order)| order.code != Code::Skip) {
        let is_tied = |other: &&Order| {
            other.unit == order.unit
                && (other.time == order.time || orders.timeline.is_same_day(other.time, order.time))
        };
        let Some(previous) = earlier.replace(order).filter(is_tied) else { continue };
        let number = orders.row(previous.place).number();
        let reason = match twin(orders, position) {
            Some(twin) => Reason::Repeat(twin),
            None if !order.is_event() || !previous.is_event() => continue,
            None if orders.timeline.has_dates() => Reason::SameDay(number),
            None => Reason::SameTime(number),
        };
        import_log.note(order.place, reason);
        repeats.extend(matches!(reason, Reason::Repeat(_)).then_some(order.place));
        failures.extend(
            (order.is_to_the_day && (order.code, previous.code) == (Code::Cm, Code::Cm))
                .then_some(order.place),
        );
    }
    if !repeats.is_empty() {
        let text = format!(
            "{} an earlier one in every cell, and kept",
            counted(repeats.len(), "row is the same as", "rows are the same as")
        );
        import_log.assume(text, Remedy::SkipRepeats).cite(repeats);
    }
    if !failures.is_empty() {
        let text = format!(
            "{} the day with another of the same unit, and each is counted",
            counted(failures.len(), "failure shares", "failures share")
        );
        import_log.assume(text, Remedy::Merge).cite(failures);
    }
}
