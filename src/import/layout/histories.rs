//! A sample of the parts that have several rows, to see how a column moves from one look to the next.

use std::collections::HashMap;

use super::table::Layout;
use crate::import::cell::{date, grade, number, period};
use crate::import::grid::Row;
use crate::import::options::{DateStyle, DecimalMark};

const MOST_PARTS: usize = 300;
const MOST_LOOKS: usize = 50;

/// The rows of each part, by rising time.
#[derive(Default)]
pub struct Histories<'a>(Vec<Vec<Row<'a>>>);

/// What a column does between the successive rows of a part.
#[derive(Clone, Copy, Default)]
pub struct Drift {
    pub stays: usize,
    pub changes: usize,
    /// The changes that go the commoner way.
    pub forward: usize,
}

impl<'a> Histories<'a> {
    /// Rows keep their order where there is no time to go by.
    pub fn sample(layout: &'a Layout, part: Option<usize>, time: Option<usize>) -> Self {
        let Some(part) = part else { return Self::default() };
        let mut parts: HashMap<&str, Vec<Row>> = HashMap::new();
        for row in layout.grid.rows_from(layout.first_row()).filter(|row| !row.cell(part).is_empty()) {
            if parts.len() < MOST_PARTS {
                parts.entry(row.cell(part)).or_default();
            }
            if let Some(rows) = parts.get_mut(row.cell(part)).filter(|rows| rows.len() < MOST_LOOKS) {
                rows.push(row);
            }
        }
        let mut parts: Vec<Vec<Row>> = parts.into_values().filter(|rows| rows.len() > 1).collect();
        if let Some(time) = time {
            let moment = |row: &Row| rough_moment(row.cell(time)).unwrap_or(0.0);
            parts.iter_mut().for_each(|rows| rows.sort_by(|a, b| moment(a).total_cmp(&moment(b))));
        }
        Self(parts)
    }

    pub fn drift(&self, column: usize) -> Drift {
        Drift::of(self.0.iter().map(|rows| rows.iter().map(move |row| row.cell(column))))
    }
}

/// Good enough to put a part's rows in order, before the format of the column is settled.
pub fn rough_moment(cell: &str) -> Option<f64> {
    let dated = || {
        let stamp = date::parse(cell)?;
        stamp.midnight(DateStyle::Dmy).or(stamp.midnight(DateStyle::Mdy))
    };
    let number = number::with_unit(cell).map(|found| found.0.under(DecimalMark::Point));
    number.or_else(dated).or_else(|| period::start(cell))
}

/// Whether some part is listed at two different times.
pub fn has_later_looks(layout: &Layout, part: usize, time: usize) -> bool {
    let mut times = HashMap::new();
    let mut rows = layout.grid.rows_from(layout.first_row()).filter(|row| !row.cell(part).is_empty());
    rows.any(|row| times.insert(row.cell(part), row.cell(time)).is_some_and(|other| other != row.cell(time)))
}

impl Drift {
    pub fn of<'a>(parts: impl Iterator<Item = impl Iterator<Item = &'a str>>) -> Self {
        let value = |cell| grade::measure(cell).map(|number| number.under(DecimalMark::Point));
        let (mut stays, mut moves) = (0, HashMap::<(&str, &str), usize>::new());
        for cells in parts {
            let cells: Vec<&str> = cells.filter(|cell| !grade::is_absent(cell)).collect();
            for pair in cells.windows(2) {
                // Every rise of a number counts as one and the same move, and every fall as its opposite.
                match value(pair[0]).zip(value(pair[1])) {
                    Some((from, to)) if from < to => *moves.entry(("low", "high")).or_default() += 1,
                    Some((from, to)) if from > to => *moves.entry(("high", "low")).or_default() += 1,
                    None if pair[0] != pair[1] => *moves.entry((pair[0], pair[1])).or_default() += 1,
                    _ => stays += 1,
                }
            }
        }
        let is_commoner = |&(&(from, to), &count): &(&(&str, &str), &usize)| {
            (count, from) > (moves.get(&(to, from)).copied().unwrap_or(0), to)
        };
        let forward = moves.iter().filter(is_commoner).map(|entry| entry.1).sum();
        Self { stays, changes: moves.values().sum(), forward }
    }

    /// Enough looks were repeated to tell that the column describes the part.
    pub fn is_constant(self) -> bool {
        const FEWEST: usize = 10;
        self.changes == 0 && self.stays >= FEWEST
    }

    /// It changes, and mostly one way, as wear does between repairs.
    pub fn leans(self) -> bool {
        self.changes > 0 && 3 * self.forward >= 2 * self.changes
    }

    /// Too clearly one way for chance. A running count of rows is one way too, but never stays.
    pub fn is_wear(self) -> bool {
        const FEWEST: usize = 10;
        self.changes >= FEWEST && 10 * self.forward >= 9 * self.changes && 4 * self.stays >= self.changes
    }

    /// It goes back about as often as forward, as the number of a shift or an inspector does.
    pub fn wanders(self) -> bool {
        const FEWEST: usize = 20;
        self.changes >= FEWEST && !self.leans()
    }
}
