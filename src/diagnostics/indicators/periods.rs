//! The fleet's failures and its time watched along one axis: the calendar for a dated log, and otherwise age.

use serde::Serialize;

use crate::numeric::{round, sorted};
use crate::records::calendar::{first_day_of, iso_date, month_of};
use crate::records::{EventLog, Maintenance};

/// Positions are days since 1970 in a dated log, and otherwise ages.
pub struct Course {
    /// In rising order.
    pub failures: Vec<f64>,
    knots: Vec<Knot>,
}

/// A position at which the number of units watched changes.
struct Knot {
    position: f64,
    /// The fleet's time watched up to here, and its rise from here on.
    watched: f64,
    slope: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Step {
    Day,
    Month,
    Year,
    /// Of a log with no dates.
    AgeBand,
}

#[derive(Serialize)]
pub struct Periods {
    pub step: Step,
    pub periods: Vec<Period>,
}

#[derive(Serialize)]
pub struct Period {
    /// Its first day, in a dated log.
    pub date: Option<String>,
    /// Its first age, in any other.
    pub age: Option<f64>,
    #[serde(skip)]
    pub from: f64,
    #[serde(skip)]
    pub to: f64,
    pub failures: usize,
    pub watched: f64,
}

impl Course {
    pub fn new(log: &EventLog) -> Self {
        let place = |unit: usize, time: f64| log.window().map_or(time, |window| window.day(unit, time));
        let per_position = log.window().map_or(1.0, |window| window.days_per_unit.recip());
        let (mut failures, mut changes) = (Vec::new(), Vec::new());
        for (position, unit) in log.units().iter().enumerate() {
            failures.extend(unit.times(Maintenance::Cm).map(|time| place(position, time)));
            for span in log.watched_spans(position) {
                changes.extend([(place(position, span.from), 1.0), (place(position, span.to), -1.0)]);
            }
        }
        changes.sort_unstable_by(|a: &(f64, f64), b| a.0.total_cmp(&b.0));
        let (mut knots, mut units) = (Vec::<Knot>::with_capacity(changes.len()), 0.0);
        for (position, change) in changes {
            units += change;
            let watched = knots.last().map_or(0.0, |last| last.at(position));
            knots.push(Knot { position, watched, slope: units * per_position });
        }
        Self { failures: sorted(failures), knots }
    }

    /// The fleet's time watched up to a position.
    pub fn watched(&self, position: f64) -> f64 {
        let before = &self.knots[..self.knots.partition_point(|knot| knot.position <= position)];
        before.last().map_or(0.0, |knot| knot.at(position))
    }

    pub fn total_watched(&self) -> f64 {
        self.knots.last().map_or(0.0, |last| last.watched)
    }
}

impl Knot {
    fn at(&self, position: f64) -> f64 {
        self.watched + self.slope * (position - self.position)
    }
}

impl Periods {
    pub fn new(log: &EventLog) -> Self {
        const MOST_DAYS: f64 = 92.0;
        const MOST_MONTHS: i32 = 360;
        const BANDS: f64 = 20.0;
        let course = Course::new(log);
        let (step, edges): (Step, Vec<f64>) = match log.window() {
            Some(window) => {
                let (first, last) = (month_of(window.first_day), month_of(window.last_day));
                let days = window.last_day - window.first_day + 1.0;
                if days <= MOST_DAYS {
                    (Step::Day, (0..=days as i32).map(|day| window.first_day + f64::from(day)).collect())
                } else if last - first < MOST_MONTHS {
                    (Step::Month, (first..=last + 1).map(first_day_of).collect())
                } else {
                    (Step::Year, (first / 12..=last / 12 + 1).map(|year| first_day_of(12 * year)).collect())
                }
            }
            None => {
                let width = round(log.span() / BANDS, 1);
                let count = (log.span() / width).ceil().min(2.0 * BANDS) as i32;
                (Step::AgeBand, (0..=count).map(|band| f64::from(band) * width).collect())
            }
        };
        // A date opens its period, and an age closes its band. Ages turned back into dates may fall a little short.
        let shift = if step == Step::AgeBand { 0.0 } else { -1e-6 };
        let passed = |edge: f64| course.failures.partition_point(|&position| position <= edge + shift);
        let period = |pair: &[f64]| Period {
            date: log.window().map(|_| iso_date(pair[0])),
            age: log.window().is_none().then_some(pair[0]),
            from: pair[0],
            to: pair[1],
            failures: passed(pair[1]) - passed(pair[0]),
            watched: course.watched(pair[1]) - course.watched(pair[0]),
        };
        Self { step, periods: edges.windows(2).map(period).collect() }
    }
}
