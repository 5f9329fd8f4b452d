//! How many draws a Monte Carlo job can have. Budgets are in the seconds of [`Meter`](crate::numeric::Meter).

/// For a job that is all that a screen waits for.
pub const WHOLE: f64 = 4.0;
/// The smaller budgets for the jobs of a screen that has several. They are fixed, so that a result does not depend on what
/// was asked before it.
pub const LONG: f64 = WHOLE / 4.0;
/// More draws than are enough are made only within this.
pub const BRIEF: f64 = 0.3;
pub const SLIGHT: f64 = 0.1;

/// The most for one draw that has this many parts, in one of the several jobs behind a screen.
pub fn of_draw(parts: usize) -> f64 {
    LONG.min(BRIEF * parts.max(1) as f64)
}

/// What one of the several jobs behind a screen asks for.
#[derive(Clone, Copy)]
pub struct Quota {
    /// It has this many draws if they are cheap,
    pub most: usize,
    /// and fewer than this only if they would pass its budget.
    pub enough: usize,
    pub budget: f64,
}

/// Where a job is stopped whose draws turn out dearer than its first ones.
#[derive(Clone, Copy)]
pub struct Limit {
    seconds: f64,
    fewest: usize,
}

impl Limit {
    pub const NONE: Self = Self { seconds: f64::INFINITY, fewest: 0 };

    /// So many draws are made whatever they cost.
    pub fn new(budget: f64, fewest: usize) -> Self {
        /// A job that was planned to fill its budget is not stopped for a small error.
        const LEEWAY: f64 = 1.25;
        Self { seconds: LEEWAY * budget, fewest }
    }

    pub fn is_passed(self, draws: usize, seconds: f64) -> bool {
        draws >= self.fewest && seconds > self.seconds
    }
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

    pub fn draws(self, Quota { most, enough, budget }: Quota) -> usize {
        self.draws_within(BRIEF).max(enough).min(most).min(self.draws_within(budget))
    }

    /// For a job that is done this many times over.
    pub fn times(self, jobs: usize) -> Self {
        Self(self.0 * jobs as f64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_job_has_fewer_draws_as_they_get_dearer_and_never_passes_its_share() {
        let draws = |cost: f64| Cost(cost).draws(Quota { most: 1000, enough: 100, budget: 1.0 });
        assert_eq!([1e-5, 1.0 / 1024.0, 1.0 / 128.0, 1.0 / 16.0, 2.0].map(draws), [1000, 307, 100, 16, 0]);
    }
}
