//! The counts and the landmarks of a table of lifetimes.

use serde::Serialize;

use super::Row;
use crate::model::hazard::Scales;
use crate::records::Lifetimes;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Censoring {
    /// Every part has failed.
    None,
    /// Every running part has exactly the last failure's time.
    Stopped,
    Scattered,
    /// Some parts were not watched from new. Every failure has its exact age.
    LateEntry,
    /// Some failures are known only to lie between two ages.
    Interval,
}

impl Censoring {
    /// Whether every part was watched from new, and every failure has its exact age.
    pub fn is_plain(self) -> bool {
        matches!(self, Self::None | Self::Stopped | Self::Scattered)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tally {
    pub parts: u64,
    pub failures: u64,
    /// The failures that are known only to lie between two ages.
    pub interval_failures: u64,
    pub late_entries: u64,
    /// How many different times, or intervals, the failures have.
    pub failure_times: u64,
    /// How many different times the running parts have.
    pub running_times: u64,
    pub rows: u64,
    /// The time watched, summed over parts.
    pub exposure: f64,
    /// 0 if there is no failure.
    pub last_failure: f64,
    /// The greatest age at which a part was seen.
    pub oldest: f64,
    /// The least age at which a part was watched.
    pub first_entry: f64,
    pub censoring: Censoring,
}

impl Tally {
    pub fn of(lifetimes: &Lifetimes) -> Self {
        let rows = lifetimes.observations();
        let mut tally = Self {
            parts: 0,
            failures: 0,
            interval_failures: 0,
            late_entries: 0,
            failure_times: 0,
            running_times: 0,
            rows: rows.len() as u64,
            exposure: 0.0,
            last_failure: 0.0,
            oldest: rows.last().map_or(0.0, |row| row.age()),
            first_entry: rows.iter().map(|row| row.entry).fold(f64::INFINITY, f64::min),
            censoring: Censoring::None,
        };
        let (mut last_running, mut last_lower) = (None, 0.0);
        for row in rows {
            let count = u64::from(row.count);
            tally.parts += count;
            tally.exposure += (0.5 * row.lower + 0.5 * row.age() - row.entry) * f64::from(row.count);
            tally.late_entries += if row.entry > 0.0 { count } else { 0 };
            tally.interval_failures += if row.is_interval() { count } else { 0 };
            if row.has_failed() {
                tally.failures += count;
                tally.failure_times += u64::from((row.lower, row.age()) != (last_lower, tally.last_failure));
                (last_lower, tally.last_failure) = (row.lower, row.age());
            } else {
                tally.running_times += u64::from(last_running.replace(row.lower) != Some(row.lower));
            }
        }
        if tally.interval_failures > 0 {
            tally.censoring = Censoring::Interval;
        } else if tally.late_entries > 0 {
            tally.censoring = Censoring::LateEntry;
        } else if rows.iter().any(|row| !row.has_failed() && row.lower != tally.last_failure) {
            tally.censoring = Censoring::Scattered;
        } else if tally.running_times > 0 {
            tally.censoring = Censoring::Stopped;
        }
        tally
    }

    pub fn running(&self) -> u64 {
        self.parts - self.failures
    }

    /// Whether so many failures share an exact time that the times must have been rounded.
    pub fn has_coarse_times(&self) -> bool {
        const ENOUGH_TO_SEE_TIES: u64 = 10;
        let exact = self.failures - self.interval_failures;
        exact >= ENOUGH_TO_SEE_TIES && self.failure_times <= exact / 2
    }

    /// The rows of a table simulated like this one, in which each failure has its own.
    pub fn simulated_rows(&self) -> u64 {
        self.failures
            + match self.censoring {
                Censoring::None | Censoring::Stopped => 0,
                Censoring::Scattered | Censoring::Interval => self.running_times,
                Censoring::LateEntry => self.running().min(self.rows),
            }
    }

    pub(super) fn scales(&self) -> Scales {
        let mean_life = self.first_entry + self.exposure / self.failures.max(1) as f64;
        Scales::new(1, mean_life, self.oldest)
    }
}

/// The ages by which the failures were found, from which a law of several parts takes its starts and limits.
pub struct Landmarks {
    /// Rising, each with the number of failures so far.
    failures: Vec<(f64, f64)>,
    pub parts: f64,
    pub oldest: f64,
}

impl Landmarks {
    /// Of rows in the order of their ages. `None` if none has failed.
    pub(super) fn of(rows: &[Row]) -> Option<Self> {
        let mut so_far = 0.0;
        let failed = rows.iter().filter(|row| row.has_failed()).map(|row| {
            so_far += row.count;
            (row.age(), so_far)
        });
        let failures: Vec<(f64, f64)> = failed.collect();
        let (parts, oldest) = (rows.iter().map(|row| row.count).sum(), rows.last()?.age());
        (!failures.is_empty()).then_some(Self { failures, parts, oldest })
    }

    pub fn failures(&self) -> f64 {
        self.failures.last().map_or(0.0, |last| last.1)
    }

    /// The age by which this share of the failures had been found.
    pub fn age_by(&self, share: f64) -> f64 {
        let reached = self.failures.iter().find(|step| step.1 >= share * self.failures());
        reached.map_or(self.oldest, |step| step.0)
    }
}
