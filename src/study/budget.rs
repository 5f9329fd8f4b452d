//! How many draws a Monte Carlo job can have. Budgets are in the seconds of [`Meter`](crate::numeric::Meter).

/// More draws than are enough are made only within this.
const BRIEF: f64 = 0.3;
/// For one of the several jobs behind a screen.
pub const LONG: f64 = 1.5;
/// For a job that is all that a screen waits for.
pub const WHOLE: f64 = 5.0;

/// The most for one draw that has this many parts, in one of the several jobs behind a screen.
pub fn of_draw(parts: usize) -> f64 {
    LONG.min(BRIEF * parts.max(1) as f64)
}

/// The work of one draw.
#[derive(Clone, Copy)]
pub struct Cost(pub(super) f64);

impl Cost {
    pub fn draws_within(self, budget: f64) -> usize {
        (budget / self.0) as usize
    }

    /// Up to `most`, for a job that has a screen's budget to itself.
    pub fn draws_alone(self, most: usize) -> usize {
        most.min(self.draws_within(WHOLE))
    }

    /// For a job among several: `most` if they are cheap, and fewer than `enough` only if they are dear.
    pub fn draws(self, most: usize, enough: usize) -> usize {
        self.draws_within(BRIEF).max(enough).min(most).min(self.draws_within(LONG))
    }

    /// For a job that is done this many times over.
    pub fn times(self, jobs: usize) -> Self {
        Self(self.0 * jobs as f64)
    }
}
