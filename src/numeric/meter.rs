//! A count of the work done. Unlike a clock, it gives the same figure on every run, so results may depend on it.

use std::cell::Cell;

/// Work is counted in rough nanoseconds of a native build.
const SECOND: f64 = 1e9;

/// For one step of a simulation or of a history, and for one observation in a likelihood.
const STEP: usize = 60;

thread_local! {
    static DONE: Cell<u64> = const { Cell::new(0) };
    static LIMIT: Cell<u64> = const { Cell::new(u64::MAX) };
}

/// Counts steps that are taken in numbers of this type. Those with more derivatives take longer.
#[inline]
pub fn count_steps<R>(steps: usize) {
    DONE.set(DONE.get() + steps as u64 * (STEP + size_of::<R>()) as u64);
}

/// What `work` gives, unless it takes more than this many seconds. Past them, searches and simulated lives give up
/// with figures that mean nothing, so `work` must keep none of its results elsewhere.
pub fn within<T>(seconds: f64, work: impl FnOnce() -> T) -> Option<T> {
    let outer = LIMIT.get();
    LIMIT.set(outer.min(DONE.get().saturating_add((seconds * SECOND) as u64)));
    let result = Some(work()).filter(|_| !is_overspent());
    LIMIT.set(outer);
    result
}

#[inline]
pub fn is_overspent() -> bool {
    DONE.get() > LIMIT.get()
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_past_its_limit_gives_nothing_and_leaves_no_limit_behind() {
        let endless = || {
            while !is_overspent() {
                count_steps::<f64>(1000);
            }
        };
        assert_eq!(within(0.01, endless), None);
        assert_eq!(within(0.01, || within(1e6, endless)), None);
        assert_eq!(within(1.0, || within(0.01, endless)), Some(None));
        assert!(!is_overspent());
    }
}
