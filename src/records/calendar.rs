//! Where a dated log lies on the calendar.

use jiff::SignedDuration;
use jiff::civil::Date;

use super::Span;

const EPOCH: Date = Date::constant(1970, 1, 1);

/// Dates are in days since the start of 1970.
#[derive(Clone, Debug, PartialEq)]
pub struct Window {
    /// The first and the last day watched.
    pub first_day: f64,
    pub last_day: f64,
    /// The length of the log's unit of time.
    pub days_per_unit: f64,
    /// For each unit, the date from which its times count.
    pub origins: Vec<f64>,
    /// When nothing was being logged.
    pub silences: Vec<Span>,
}

impl Window {
    /// The date of a time in the history of the unit at this position.
    pub fn day(&self, unit: usize, time: f64) -> f64 {
        self.origins[unit] + time * self.days_per_unit
    }

    /// The time in that unit's history of a date.
    pub fn time(&self, unit: usize, day: f64) -> f64 {
        (day - self.origins[unit]) / self.days_per_unit
    }

    /// The date from which every unit's times count, if they share one.
    pub fn shared_origin(&self) -> Option<f64> {
        let first = *self.origins.first()?;
        self.origins.iter().all(|&origin| origin == first).then_some(first)
    }
}

/// The date in which a moment falls, within the years that a calendar has.
pub fn date_of(day: f64) -> Date {
    const MOST_DAYS: f64 = 4e6;
    EPOCH.saturating_add(SignedDuration::from_hours(24 * day.floor().clamp(-MOST_DAYS, MOST_DAYS) as i64))
}

pub fn day_of(date: Date) -> f64 {
    (date.duration_since(EPOCH).as_hours() / 24) as f64
}

/// Months since the start of year 0.
pub fn month_of(day: f64) -> i32 {
    let date = date_of(day);
    12 * i32::from(date.year()) + i32::from(date.month()) - 1
}

pub fn first_day_of(month: i32) -> f64 {
    let year = month.div_euclid(12).clamp(-9999, 9999);
    Date::new(year as i16, month.rem_euclid(12) as i8 + 1, 1).map_or(f64::NAN, day_of)
}

/// Such as 2021-09-27.
pub fn iso_date(day: f64) -> String {
    let date = date_of(day);
    format!("{:04}-{:02}-{:02}", date.year(), date.month(), date.day())
}

/// "4 Mar 2022", of a day since 1970.
pub fn date_in_words(day: f64) -> String {
    format!("{} {}", date_of(day).day(), month_in_words(day))
}

/// "Mar 2022".
pub fn month_in_words(day: f64) -> String {
    const NAMES: [&str; 12] =
        ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
    let date = date_of(day);
    format!("{} {}", NAMES[date.month() as usize - 1], date.year())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn days_dates_and_months_agree_on_both_sides_of_1970() {
        assert_eq!([iso_date(-0.5), iso_date(19_782.9)], ["1969-12-31", "2024-02-29"]);
        assert_eq!([first_day_of(month_of(-0.5)), first_day_of(month_of(19_782.0) + 1)], [-31.0, 19_783.0]);
    }
}
