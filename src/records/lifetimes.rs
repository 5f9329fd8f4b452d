//! Lives of parts that are not repaired.

use crate::error::{Result, require};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lifetime {
    pub time: f64,
    /// False for a part still running at `time`.
    pub failed: bool,
    /// How many parts the row stands for.
    pub count: u32,
}

/// Sorted by time, failures before running parts of the same age.
#[derive(Clone, Debug, PartialEq)]
pub struct Lifetimes {
    rows: Vec<Lifetime>,
}

impl Lifetimes {
    pub fn new(mut rows: Vec<Lifetime>) -> Result<Self> {
        require!(!rows.is_empty(), "the table has no lifetime");
        for &Lifetime { time, count, .. } in &rows {
            require!(time > 0.0 && time.is_finite(), "a lifetime must be above 0, not {time}");
            require!(count > 0, "the lifetime {time} has a count of 0");
        }
        rows.sort_by(|a, b| a.time.total_cmp(&b.time).then(b.failed.cmp(&a.failed)));
        Ok(Self { rows })
    }

    pub fn rows(&self) -> &[Lifetime] {
        &self.rows
    }
}
