//! What a unit's history says of its condition, of its own factor, and of the repeats still to come.

use crate::model::effect::Belief;
use crate::numeric::{Real, exp, ln};

#[derive(Clone, Copy)]
pub struct Repeats<R> {
    /// How many failures each one brings on, on average.
    pub share: R,
    /// Their mean delay.
    pub time: R,
}

pub struct Past<R> {
    pub belief: Belief<R>,
    /// The time of the last maintenance, from which the belief counts.
    pub origin: f64,
    /// The failures, each weighed by the chance that it was no repeat, and those that a unit of factor 1 would have had.
    pub own_failures: R,
    pub expected_failures: R,
    /// The repeats still to come, from failures before the time `repeats_at`, and from those at it.
    older_repeats: R,
    latest_repeats: R,
    repeats_at: f64,
}

impl<R: Real> Past<R> {
    pub fn new() -> Self {
        let zero = R::from(0.0);
        Self {
            belief: Belief::new_unit(),
            origin: 0.0,
            own_failures: zero,
            expected_failures: zero,
            older_repeats: zero,
            latest_repeats: zero,
            repeats_at: f64::MIN,
        }
    }

    /// The mean of the unit's own factor, given its failures so far.
    pub fn factor(&self, variance: Option<R>) -> R {
        variance
            .map_or(R::from(1.0), |it| (it * self.own_failures + 1.0) / (it * self.expected_failures + 1.0))
    }

    /// ln of the mean of zⁿ·exp(−zΛ) over the law of the unit's own factor z, where no failure is a repeat.
    pub(super) fn mean_over_own_factor(&self, variance: R) -> R {
        /// A product is kept under this, far from overflow, by moving it into a sum of logarithms.
        const VAST: f64 = 1e100;
        let (mut product, mut logs, mut first, mut second) = (1.0, 0.0, 0.0, 0.0);
        for before in (1..self.own_failures.value() as u32).map(f64::from) {
            let factor = 1.0 + before * variance.value();
            let slope = before / factor;
            (product, first, second) = (product * factor, first + slope, second - slope * slope);
            if product > VAST {
                (product, logs) = (1.0, logs + ln(product));
            }
        }
        let (failures, expected) = (self.own_failures, self.expected_failures);
        variance.chain(logs + ln(product), first, second)
            - (variance * failures + 1.0) * expected * (variance * expected).ln_1p_ratio()
    }

    /// −ln of the chance of no failure over a stretch in which a unit of factor 1 would have `expected` of them.
    pub(super) fn weighed(&self, variance: Option<R>, expected: R) -> R {
        let Some(variance) = variance else { return expected };
        let relative = expected / (variance * self.expected_failures + 1.0);
        (variance * self.own_failures + 1.0) * relative * (variance * relative).ln_1p_ratio()
    }

    /// The mean number of repeats that the failures so far have yet to bring, at a time after them.
    pub fn repeats_left(&self, repeats: Repeats<R>, time: f64) -> R {
        self.repeats_between(repeats, time, f64::INFINITY)
    }

    /// The mean number that they bring between two such times.
    pub(super) fn repeats_between(&self, repeats: Repeats<R>, from: f64, to: f64) -> R {
        if self.repeats_at == f64::MIN {
            return R::from(0.0);
        }
        let [early, late] = [from, to].map(|time| fading(time - self.repeats_at, repeats.time.value()));
        let share = repeats.time.chain(early[0] - late[0], early[1] - late[1], early[2] - late[2]);
        (self.older_repeats + self.latest_repeats) * share
    }

    /// Notes a failure, and returns the rate of repeats that it met: at its time, or over its day.
    pub(super) fn take_in_repeats(&mut self, repeats: Repeats<R>, time: f64, day: Option<(f64, f64)>) -> R {
        let over_day = day.map(|(from, to)| self.repeats_between(repeats, from, to) / (to - from));
        // Failures at one exact instant do not bring each other on, or the likelihood would have no top.
        if time > self.repeats_at {
            self.older_repeats = self.repeats_left(repeats, time);
            (self.latest_repeats, self.repeats_at) = (R::from(0.0), time);
        }
        self.latest_repeats += repeats.share;
        over_day.unwrap_or_else(|| self.older_repeats / repeats.time)
    }
}

/// exp(−elapsed/delay), or 1 before the start, and its first two derivatives in the delay.
fn fading(elapsed: f64, delay: f64) -> [f64; 3] {
    const ALL_GONE: f64 = 700.0;
    match elapsed / delay {
        ..=0.0 => [1.0, 0.0, 0.0],
        ALL_GONE.. => [0.0; 3],
        ratio => {
            let left = exp(-ratio);
            let slope = left * ratio / delay;
            [left, slope, slope * (ratio - 2.0) / delay]
        }
    }
}

impl<R: Real> Default for Past<R> {
    fn default() -> Self {
        Self::new()
    }
}
