//! The rows of a table of maintenance that are the repairs of failures in another.

use super::orders::{Order, Orders};
use crate::import::import_log::{ImportLog, Reason, Remedy, counted};
use crate::import::options::Code;
use crate::import::tables::clock::midnight;

/// A row of a table of maintenance at the time of a failure is its repair. Where the two tables do not give
/// their repairs the very same times, a row counts that falls while the unit is down, or on the same day if either
/// has a date alone.
pub fn absorb(orders: &mut Orders, import_log: &mut ImportLog) {
    let clock = orders.downtime_clock;
    let is_at_once = |failure: &Order, work: &Order| failure.time == work.time;
    let is_meanwhile = |failure: &Order, work: &Order| {
        let is_same_day =
            (failure.is_to_the_day || work.is_to_the_day) && midnight(failure.time) == midnight(work.time);
        is_same_day || (failure.time..=failure.end(clock)).contains(&work.time)
    };
    let [exact, loose] = [&is_at_once as &dyn Fn(&Order, &Order) -> bool, &is_meanwhile]
        .map(|test| repairs(&orders.list, test));
    let pairs = if 2 * exact.len() > loose.len() { exact } else { loose };
    for &(failure, work) in &pairs {
        let repair = orders.list[work].detail;
        let detail = &mut orders.list[failure].detail;
        (detail.cost, detail.downtime) = (detail.cost.or(repair.cost), detail.downtime.or(repair.downtime));
        detail.component = detail.component.or(repair.component);
        orders.list[work].leave_out(Reason::RepairOfFailure, import_log);
    }
    if !pairs.is_empty() {
        let rows = counted(pairs.len(), "row of maintenance is", "rows of maintenance are");
        import_log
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
