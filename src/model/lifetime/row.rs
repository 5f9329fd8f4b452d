//! Observations as the statistics take them: equal ones merged, with their labels as numbers.

use std::cmp::Ordering;

use crate::model::risk_set::{RiskSet, Spell};
use crate::records::{Lifetimes, Observation};

/// The ages are those of an [`Observation`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Row {
    pub entry: f64,
    pub lower: f64,
    pub upper: Option<f64>,
    pub count: f64,
    /// Parts of one class have the same group and covariates.
    pub class: u32,
    /// Of a failure whose mode is known, in a model of modes.
    pub mode: Option<u8>,
}

impl From<&Observation> for Row {
    fn from(&Observation { entry, lower, upper, count }: &Observation) -> Self {
        Self { entry, lower, upper, count: count.into(), class: 0, mode: None }
    }
}

impl Row {
    /// With no regard to their labels.
    pub fn all(lifetimes: &Lifetimes) -> Vec<Self> {
        Self::merged(lifetimes.observations().iter().map(Self::from).collect())
    }

    /// By class, mode and age, with one row for all that are alike.
    pub fn merged(mut rows: Vec<Self>) -> Vec<Self> {
        rows.sort_by(Self::order);
        rows.dedup_by(|next, kept| {
            let is_same = next.order(kept).is_eq();
            if is_same {
                kept.count += next.count;
            }
            is_same
        });
        rows
    }

    fn order(&self, other: &Self) -> Ordering {
        (self.class, self.mode)
            .cmp(&(other.class, other.mode))
            .then_with(|| self.age().total_cmp(&other.age()))
            .then_with(|| other.has_failed().cmp(&self.has_failed()))
            .then_with(|| self.lower.total_cmp(&other.lower))
            .then_with(|| self.entry.total_cmp(&other.entry))
    }

    /// About `most` failed rows and as many running ones. Each stands for its neighbours, and takes their counts.
    pub fn thinned(rows: &[Self], most: usize) -> Vec<Self> {
        let mut kept = Vec::new();
        for has_failed in [true, false] {
            let alike: Vec<&Self> = rows.iter().filter(|row| row.has_failed() == has_failed).collect();
            for neighbours in alike.chunks(alike.len().div_ceil(most).max(1)) {
                let count: f64 = neighbours.iter().map(|row| row.count).sum();
                let mut passed = 0.0;
                let middle = neighbours.iter().find(|row| {
                    passed += row.count;
                    passed >= count / 2.0
                });
                kept.extend(middle.map(|&&row| Self { count, ..row }));
            }
        }
        Self::merged(kept)
    }

    pub fn has_failed(&self) -> bool {
        self.upper.is_some()
    }

    pub fn is_exact(&self) -> bool {
        self.upper == Some(self.lower)
    }

    pub fn is_interval(&self) -> bool {
        self.has_failed() && !self.is_exact()
    }

    /// The last age at which the part was seen.
    pub fn age(&self) -> f64 {
        self.upper.unwrap_or(self.lower)
    }

    /// The same record on another clock.
    pub fn map_ages(self, clock: impl Fn(f64) -> f64) -> Self {
        Self { entry: clock(self.entry), lower: clock(self.lower), upper: self.upper.map(clock), ..self }
    }
}

/// A failure in an interval counts at the age when it was found.
pub fn risk_set(rows: &[Row]) -> RiskSet<()> {
    RiskSet::new(rows.iter().map(|row| Spell {
        entry: (row.entry > 0.0).then_some(row.entry),
        count: row.count,
        ..Spell::new((), row.age(), row.has_failed())
    }))
}
