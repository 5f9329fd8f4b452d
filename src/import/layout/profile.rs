//! A first look at each column: its header, and a sample of what it holds.

use std::collections::HashSet;

use crate::import::cell::heading::{self, Heading, Topic};
use crate::import::cell::hint::{self, Hint};
use crate::import::cell::{date, number, period, text, vocabulary};
use crate::import::grid::Grid;
use crate::import::options::Role;

pub const SAMPLE: usize = 1000;

pub struct ColumnProfile<'a> {
    /// As written, and empty if there is none.
    pub header: &'a str,
    pub heading: Option<Heading>,
    /// The first cells that hold a value.
    pub sample: Vec<&'a str>,
    /// How many cells are not empty, in the whole column.
    pub filled: usize,
    pub holds_dates: bool,
}

impl<'a> ColumnProfile<'a> {
    pub fn all(grid: &'a Grid, header: Option<u32>) -> Vec<Self> {
        let blank = |column| {
            let header = header.map_or("", |header| grid.row(header).cell(column));
            Self {
                header,
                heading: heading::recognise(header),
                sample: Vec::new(),
                filled: 0,
                holds_dates: false,
            }
        };
        let mut profiles: Vec<Self> = (0..grid.width()).map(blank).collect();
        for (position, row) in grid.rows_from(header.map_or(0, |header| header as usize + 1)).enumerate() {
            if position < SAMPLE && row.filled().next().is_some_and(vocabulary::is_total) {
                continue;
            }
            for (profile, cell) in profiles.iter_mut().zip(row.cells()).filter(|(_, cell)| !cell.is_empty()) {
                profile.filled += 1;
                if profile.sample.len() < SAMPLE && !vocabulary::is_missing(cell) && cell != profile.header {
                    profile.sample.push(cell);
                }
            }
        }
        profiles.iter_mut().for_each(Self::look_at_cells);
        profiles
    }

    /// Takes a header's hint for its heading, where the cells bear it out.
    fn look_at_cells(&mut self) {
        /// After every header that is known for certain.
        const HINTED: usize = 10_000;
        self.holds_dates = self.mostly(|cell| date::parse(cell).is_some());
        if self.heading.is_some()
            || !self.holds_dates && !self.holds_years()
            || self.hints(Hint::OutOfService)
        {
            return;
        }
        let topic = if self.hints(Hint::InService) && !self.hints(Hint::End) {
            Some((Topic::InService, 0))
        } else {
            let is_start = self.holds_dates && !self.hints(Hint::End) && !self.hints(Hint::OtherDate);
            hint::rank(self.header, Hint::Start).filter(|_| is_start).map(|rank| (Topic::Date, rank))
        };
        self.heading = topic.map(|(topic, rank)| Heading { topic, rank: HINTED + rank });
    }

    pub fn hints(&self, hint: Hint) -> bool {
        hint::rank(self.header, hint).is_some()
    }

    /// A column with no name is most often the row numbers that R and pandas write.
    pub fn is_filled(&self) -> bool {
        !self.header.is_empty() && self.filled > 0
    }

    pub fn topic(&self) -> Option<Topic> {
        self.heading.map(|heading| heading.topic)
    }

    pub fn suggests(&self, role: Role) -> bool {
        self.topic().is_some_and(|topic| topic.role() == role)
    }

    pub fn rank(&self) -> usize {
        self.heading.map_or(usize::MAX, |heading| heading.rank)
    }

    pub fn is_called(&self, names: &str) -> bool {
        text::is_among(self.header, names)
    }

    /// Most rather than all, so that a faulty cell is reported as such and does not change the column's role.
    pub fn mostly(&self, test: impl Fn(&str) -> bool) -> bool {
        let most_misses = self.sample.len().saturating_sub(1) / 2;
        !self.sample.is_empty() && self.sample.iter().filter(|cell| !test(cell)).nth(most_misses).is_none()
    }

    pub fn any(&self, test: impl Fn(&str) -> bool) -> bool {
        self.sample.iter().any(|cell| test(cell))
    }

    pub fn is_date(&self) -> bool {
        self.topic() == Some(Topic::Date) || self.holds_dates
    }

    /// Whether it says when a unit entered service or left it.
    pub fn is_of_service(&self) -> bool {
        self.suggests(Role::InService) || self.hints(Hint::OutOfService)
    }

    pub fn holds_years(&self) -> bool {
        self.mostly(|cell| number::integer(cell).and_then(date::start_of_year).is_some())
    }

    /// Years, quarters or months. Hours that all happen to lie near 2000 are not years.
    pub fn holds_periods(&self) -> bool {
        period::fill_column(self.header, self.sample.iter().copied())
    }

    pub fn holds_counts(&self) -> bool {
        self.mostly(|cell| number::integer(cell).is_some_and(|count| count >= 0))
    }

    pub fn holds_durations(&self) -> bool {
        self.mostly(|cell| {
            number::with_unit(cell).is_some()
                || number::compound_duration(cell).or(date::early_serial(cell)).is_some()
        })
    }

    /// Under a header such as "Failure", a log may say what failed rather than whether anything did.
    pub fn names_what_failed(&self) -> bool {
        self.topic() == Some(Topic::Failed)
            && self.distinct() > 2
            && !self.any(vocabulary::is_fate)
            && !self.holds_numbers()
    }

    /// A few values, each on many rows.
    pub fn could_hold_codes(&self) -> bool {
        const MOST_CODES: usize = 30;
        (2..=MOST_CODES.min(self.sample.len() / 2)).contains(&self.distinct()) && !self.holds_dates
    }

    /// Codes such as SAP's PM01, or codes of which some speak of faults and others of maintenance.
    pub fn holds_order_types(&self) -> bool {
        let is_of_sap = |cell: &str| {
            let figures = ["PM", "ZM", "ZPM"].iter().find_map(|stem| cell.strip_prefix(stem));
            figures.is_some_and(|figures| figures.len() == 2 && figures.parse::<u8>().is_ok())
        };
        let has_both = || {
            let values: HashSet<&str> = self.sample.iter().copied().collect();
            values.iter().any(|value| vocabulary::mentions_failure(value))
                && values.iter().any(|value| {
                    vocabulary::mentions_maintenance(value) && !vocabulary::mentions_failure(value)
                })
        };
        self.mostly(is_of_sap) || self.hints(Hint::Category) && self.could_hold_codes() && has_both()
    }

    /// A column "Unit" that says "hours" is not a column of machines. One of letters such as D and H may be.
    pub fn is_unit_of_measure(&self) -> bool {
        self.is_called("unit, units, unite, uom, time unit")
            && self.sample.iter().all(|cell| vocabulary::time_unit(cell).is_some())
            && self.any(|cell| cell.len() > 1 || cell == "h")
    }

    pub fn holds_numbers(&self) -> bool {
        self.mostly(|cell| number::with_unit(cell).is_some())
    }

    pub fn holds_times_of_day(&self) -> bool {
        self.mostly(|cell| date::time_of_day(cell).is_some())
    }

    pub fn holds_events(&self) -> bool {
        self.mostly(|cell| vocabulary::event(cell).is_some())
    }

    pub fn holds_states(&self) -> bool {
        self.mostly(|cell| number::integer(cell).is_some_and(|state| (0..=3).contains(&state)))
    }

    pub fn holds(&self, value: i32) -> bool {
        self.any(|cell| number::integer(cell) == Some(value))
    }

    pub fn distinct(&self) -> usize {
        self.sample.iter().collect::<HashSet<_>>().len()
    }

    pub fn has_repeats(&self) -> bool {
        self.distinct() < self.sample.len()
    }

    /// Whether nearly every row has a value of its own.
    pub fn is_key(&self) -> bool {
        self.distinct() as f64 >= 0.9 * self.sample.len() as f64
    }
}
