//! A count of the work done. Unlike a clock, it gives the same figure on every run, so results may depend on it.

use std::cell::Cell;

/// Work is counted in rough nanoseconds of a native build.
const SECOND: f64 = 1e9;

/// For one step of a simulation or of a history, and for one observation in a likelihood.
const STEP: usize = 60;

thread_local! {
    static DONE: Cell<u64> = const { Cell::new(0) };
}

/// Counts steps that are taken in numbers of this type. Those with more derivatives take longer.
#[inline]
pub fn count_steps<R>(steps: usize) {
    DONE.set(DONE.get() + steps as u64 * (STEP + size_of::<R>()) as u64);
}

pub struct Meter(u64);

impl Meter {
    pub fn start() -> Self {
        Self(DONE.get())
    }

    /// Since the start.
    pub fn seconds(&self) -> f64 {
        (DONE.get() - self.0) as f64 / SECOND
    }
}
