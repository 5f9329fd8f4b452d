//! The P-F interval: a defect becomes detectable at a random age, and fails some time later (Christer's delay time).
//!
//! Looks come at a fixed period from each renewal. A defect that is found, or a failure, renews the part.

use serde::Serialize;
use statrs::function::gamma::{checked_gamma_lr, gamma};

use super::{Cheapest, Costs};
use crate::numeric::{find_root, log_grid, minimise};

/// The time from a defect to the next look is taken in this many equal cells of the period.
const CELLS: usize = 48;
/// The periods that are added up one by one. Later ones are taken as an integral.
const PERIODS: usize = 32;
const NEGLIGIBLE: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Duration {
    Fixed(f64),
    Weibull { mean: f64, shape: f64, scale: f64 },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DelayTime {
    pub onset: Duration,
    pub delay: Duration,
    /// That a look misses a defect that is there, anew each time.
    pub miss_probability: f64,
}

/// Rates are per unit of time, in the long run.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Caught {
    /// Of defects.
    pub share: f64,
    pub failures: f64,
    pub repairs: f64,
    pub looks: f64,
}

impl Duration {
    pub fn of_shape(mean: f64, shape: f64) -> Self {
        Self::Weibull { mean, shape, scale: mean / gamma(1.0 + shape.recip()) }
    }

    /// `spread` is the standard deviation over the mean, up to 3. At 1, the law is exponential.
    pub fn of_spread(mean: f64, spread: f64) -> Self {
        const LEAST_SPREAD: f64 = 0.005;
        if spread < LEAST_SPREAD {
            return Self::Fixed(mean);
        }
        let excess =
            |inverse: f64| (gamma(1.0 + 2.0 * inverse) / gamma(1.0 + inverse).powi(2) - 1.0).sqrt() - spread;
        let [low, high] = [1e-3, 3.0].map(|inverse| (inverse, excess(inverse)));
        Self::of_shape(mean, find_root(excess, low, high, 1e-12).recip())
    }

    pub fn mean(self) -> f64 {
        match self {
            Self::Fixed(mean) | Self::Weibull { mean, .. } => mean,
        }
    }

    fn survival(self, time: f64) -> f64 {
        match self {
            Self::Fixed(length) => f64::from(time < length),
            Self::Weibull { shape, scale, .. } => (-(time / scale).powf(shape)).exp(),
        }
    }

    /// The mean of the lesser of this duration and `time`, which is the integral of the survival.
    fn mean_up_to(self, time: f64) -> f64 {
        let Self::Weibull { mean, shape, scale } = self else { return time.min(self.mean()) };
        match (time / scale).powf(shape) {
            ..1e-12 => time,
            hazard => mean * checked_gamma_lr(shape.recip(), hazard).unwrap_or(1.0),
        }
    }

    /// The sum of the survival at `first`, and at every `period` after.
    fn survival_summed(self, first: f64, period: f64) -> f64 {
        let at = |periods: f64| first + periods * period;
        let listed: f64 = (0..PERIODS).map(|count| self.survival(at(count as f64))).sum();
        listed + (self.mean() - self.mean_up_to(at(PERIODS as f64 - 0.5))) / period
    }
}

impl Caught {
    pub fn cost(self, costs: Costs) -> f64 {
        costs.failure * self.failures + costs.replacement * self.repairs + costs.inspection * self.looks
    }
}

impl DelayTime {
    /// `None` is never to look.
    pub fn outcome(&self, period: Option<f64>) -> Caught {
        let Some(period) = period else {
            let failures = (self.onset.mean() + self.delay.mean()).recip();
            return Caught { share: 0.0, failures, repairs: 0.0, looks: 0.0 };
        };
        let edges: Vec<f64> = (0..=CELLS).map(|cell| period * cell as f64 / CELLS as f64).collect();
        // Its rise over a cell is the chance that the next look comes that long after the defect.
        let summed: Vec<f64> =
            edges.iter().map(|wait| self.onset.survival_summed(period - wait, period)).collect();
        let total = summed[CELLS] - summed[0];
        let (mut looks_at_defect, mut length) = (0.0, self.onset.mean());
        let (mut earlier, mut all_missed) = (0.0, 1.0);
        while all_missed > NEGLIGIBLE && self.delay.survival(earlier) > NEGLIGIBLE {
            let lasted: Vec<f64> = edges.iter().map(|wait| self.delay.mean_up_to(earlier + wait)).collect();
            for (summed, lasted) in summed.windows(2).zip(lasted.windows(2)) {
                let chance = all_missed * (summed[1] - summed[0]) / total;
                looks_at_defect += chance * (lasted[1] - lasted[0]) * CELLS as f64 / period;
                length += chance * (1.0 - self.miss_probability) * f64::midpoint(lasted[0], lasted[1]);
            }
            (earlier, all_missed) = (earlier + period, all_missed * self.miss_probability);
        }
        length += all_missed * self.delay.mean_up_to(earlier);
        let share = (looks_at_defect * (1.0 - self.miss_probability)).clamp(0.0, 1.0);
        let share = if share > 1.0 - 1e-12 { 1.0 } else { share };
        let looks = (summed[0] + looks_at_defect) / length;
        Caught { share, failures: (1.0 - share) / length, repairs: share / length, looks }
    }

    pub fn cheapest(&self, costs: Costs) -> Cheapest {
        let (delay, never) = (self.delay.mean(), self.outcome(None).cost(costs));
        let periods: Vec<f64> = log_grid(delay / 200.0, 5.0 * (delay + self.onset.mean()), 40).collect();
        match minimise(|period| self.outcome(Some(period)).cost(costs), &periods) {
            Some((period, cost)) if cost < never * (1.0 - 1e-4) && period <= periods[1] => {
                Cheapest::Continuous
            }
            Some((period, cost_rate)) if cost_rate < never * (1.0 - 1e-4) => {
                Cheapest::Every { period, cost_rate }
            }
            _ => Cheapest::Never,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::markov::{Markov, Process};
    use crate::numeric::Random;
    use crate::planning::inspection::Policy;

    const COSTS: Costs = Costs { failure: 200.0, replacement: 10.0, inspection: 1.0 };

    #[test]
    fn exponential_laws_cost_what_the_mechanism_with_no_tolerance_does() {
        let markov = Markov::parse("markov crack=no-tolerance", None).unwrap();
        let process = Process::new(&markov, &[1.0 / 900.0, 1.0 / 60.0]);
        for (period, miss_probability) in [(3.0, 0.0), (30.0, 0.0), (30.0, 0.4), (400.0, 0.2)] {
            let (onset, delay) = (Duration::of_shape(900.0, 1.0), Duration::of_spread(60.0, 1.0));
            let cost = DelayTime { onset, delay, miss_probability }.outcome(Some(period)).cost(COSTS);
            let expected = COSTS.rate(&process, Policy::every(period, miss_probability));
            assert!((cost / expected - 1.0).abs() < 3e-4, "{period}: {cost} for {expected}");
        }
    }

    #[test]
    fn a_fixed_interval_is_always_caught_by_a_shorter_period() {
        let (onset, delay) = (Duration::of_shape(1e6, 1.0), Duration::Fixed(60.0));
        let share = |period| DelayTime { onset, delay, miss_probability: 0.0 }.outcome(Some(period)).share;
        assert_eq!([share(30.0), share(60.0)], [1.0, 1.0]);
        assert!((share(150.0) - 0.4).abs() < 1e-4);
    }

    #[test]
    fn other_laws_match_a_simulation_of_the_policy() {
        let draw = |law: Duration, random: &mut Random| match law {
            Duration::Fixed(length) => length,
            Duration::Weibull { shape, scale, .. } => scale * random.exponential().powf(shape.recip()),
        };
        let cases =
            [(3.0, 0.0, 80.0, 0.3), (8.0, 0.4, 150.0, 0.0), (0.6, 1.5, 25.0, 0.2), (10.0, 0.2, 9.0, 0.7)];
        for (shape, spread, period, miss_probability) in cases {
            let (onset, delay) = (Duration::of_shape(300.0, shape), Duration::of_spread(60.0, spread));
            let (mut random, mut cost, mut time, mut caught) = (Random::stream(1, 0), 0.0, 0.0, 0.0);
            for _ in 0..100_000 {
                let arises = draw(onset, &mut random);
                let (fails, mut look) = (arises + draw(delay, &mut random), (arises / period).ceil());
                while look * period < fails && random.chance(miss_probability) {
                    look += 1.0;
                }
                let is_caught = look * period < fails;
                caught += f64::from(is_caught);
                cost += look + if is_caught { COSTS.replacement } else { COSTS.failure - COSTS.inspection };
                time += fails.min(look * period);
            }
            let exact = DelayTime { onset, delay, miss_probability }.outcome(Some(period));
            assert!((exact.share - caught / 1e5).abs() < 0.005, "{shape}: {exact:?}");
            assert!((exact.cost(COSTS) * time / cost - 1.0).abs() < 0.02, "{shape}: {exact:?}");
        }
    }
}
