//! A first look at each column: its header, and a sample of what it holds.

use std::collections::HashSet;

use crate::import::cell::heading::{self, Heading, Topic};
use crate::import::cell::{date, number, text, vocabulary};
use crate::import::grid::Grid;
use crate::import::options::Role;

const SAMPLE: usize = 1000;

pub struct Survey<'a> {
    /// As written, and empty if there is none.
    pub header: &'a str,
    pub heading: Option<Heading>,
    /// The first cells that hold a value.
    pub sample: Vec<&'a str>,
    /// How many cells are not empty, in the whole column.
    pub filled: usize,
}

impl<'a> Survey<'a> {
    pub fn all(grid: &'a Grid, header: Option<u32>) -> Vec<Self> {
        let blank = |column| {
            let header = header.map_or("", |header| grid.row(header).cell(column));
            Self { header, heading: heading::recognise(header), sample: Vec::new(), filled: 0 }
        };
        let mut surveys: Vec<Self> = (0..grid.width()).map(blank).collect();
        for (position, row) in grid.rows_from(header.map_or(0, |header| header as usize + 1)).enumerate() {
            if position < SAMPLE && row.filled().next().is_some_and(vocabulary::is_total) {
                continue;
            }
            for (survey, cell) in surveys.iter_mut().zip(row.cells()).filter(|(_, cell)| !cell.is_empty()) {
                survey.filled += 1;
                if survey.sample.len() < SAMPLE && !vocabulary::is_missing(cell) && cell != survey.header {
                    survey.sample.push(cell);
                }
            }
        }
        surveys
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
        2 * self.sample.iter().filter(|cell| test(cell)).count() > self.sample.len()
    }

    pub fn any(&self, test: impl Fn(&str) -> bool) -> bool {
        self.sample.iter().any(|cell| test(cell))
    }

    pub fn holds_dates(&self) -> bool {
        self.mostly(|cell| date::parse(cell).is_some())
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

    pub fn has_repeats(&self) -> bool {
        self.sample.iter().collect::<HashSet<_>>().len() < self.sample.len()
    }
}
