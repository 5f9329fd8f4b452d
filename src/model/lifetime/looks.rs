//! When parts were looked at, as far as the intervals of a table tell.

use super::Row;
use crate::numeric::Random;

pub(super) enum Looks {
    /// Every failure is seen as it happens.
    Constant,
    /// Each part is looked at once.
    Single,
    /// All the parts are looked at together. The intervals rise, and do not overlap.
    Shared {
        intervals: Vec<(f64, f64)>,
        /// Outside them, failures are seen as they happen.
        is_watched_between: bool,
    },
    /// Each part at steps of its own. These are the widths of the failures' intervals, 0 for an exact one, each
    /// with the number of failures so far.
    Own(Vec<(f64, f64)>),
}

impl Looks {
    pub fn of(rows: &[Row]) -> Self {
        let failed = || rows.iter().filter(|row| row.has_failed());
        if failed().all(Row::is_exact) {
            return Self::Constant;
        }
        if failed().all(|row| row.lower == row.entry) {
            return Self::Single;
        }
        let mut intervals: Vec<(f64, f64)> = failed().map(|row| (row.lower, row.age())).collect();
        intervals.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
        intervals.dedup();
        if intervals.windows(2).all(|pair| pair[0].1 <= pair[1].0) {
            intervals.retain(|(lower, upper)| lower < upper);
            return Self::Shared { intervals, is_watched_between: failed().any(Row::is_exact) };
        }
        let mut so_far = 0.0;
        let widths = failed().map(|row| {
            so_far += row.count;
            (row.age() - row.lower, so_far)
        });
        Self::Own(widths.collect())
    }

    pub fn is_single(&self) -> bool {
        matches!(self, Self::Single)
    }

    /// The looks before and after a failure at this age, of a part whose real record is `row`.
    pub fn around(&self, life: f64, row: &Row, random: &mut Random) -> (f64, f64) {
        match self {
            Self::Constant => (life, life),
            Self::Single => (row.entry, row.age()),
            Self::Shared { intervals, is_watched_between } => {
                let (earlier, later) =
                    intervals.split_at(intervals.partition_point(|interval| interval.1 < life));
                let (last_lower, last_look) = earlier.last().copied().unwrap_or_default();
                match later.first() {
                    Some(&(lower, upper)) if lower < life => (lower, upper),
                    _ if *is_watched_between => (life, life),
                    Some(&(next_look, _)) => (last_look, next_look),
                    None => in_steps(life, last_look, last_look - last_lower),
                }
            }
            Self::Own(_) if row.has_failed() => in_steps(life, row.lower, row.age() - row.lower),
            Self::Own(widths) => {
                let drawn = random.uniform() * widths.last().map_or(0.0, |last| last.1);
                let borrowed = widths.get(widths.partition_point(|width| width.1 < drawn));
                in_steps(life, row.lower, borrowed.map_or(0.0, |width| width.0))
            }
        }
    }
}

/// With a look at `origin`, and at every step from it.
fn in_steps(life: f64, origin: f64, step: f64) -> (f64, f64) {
    if step <= 0.0 {
        return (life, life);
    }
    let upper = (origin + ((life - origin) / step).ceil() * step).max(life);
    ((upper - step).max(0.0), upper)
}
