//! A forward filter on the number of effective maintenances so far.
//!
//! While few numbers are likely it follows each one, exactly. The spread of a long history can grow without end, but
//! its logarithm is then nearly a parabola, which the filter follows at seven nodes. So each step has a bounded cost.

use std::array::from_fn;

use crate::numeric::Real;

/// A number this much less likely than certain is dropped.
const NEGLIGIBLE: f64 = 1e-14;

/// Past this many numbers the filter moves to the nodes.
const MOST_NUMBERS: usize = 80;

/// The Gauss-Hermite rule: places in standard deviations, and weights for the normal density.
const NODES: [f64; 7] = [
    -3.750439717725742,
    -2.366759410734541,
    -1.154405394739968,
    0.0,
    1.154405394739968,
    2.366759410734541,
    3.750439717725742,
];
const WEIGHTS: [f64; 7] = [
    5.48268855972217e-4,
    3.07571239675865e-2,
    0.2401231786050127,
    16.0 / 35.0,
    0.2401231786050127,
    3.07571239675865e-2,
    5.48268855972217e-4,
];

pub struct Successes<R> {
    /// They add up to 1.
    chances: Vec<R>,
    /// The fewest successes or, with nodes, their mean. The nodes follow its derivatives too: these grow with the
    /// history, and would otherwise magnify the rule's errors.
    origin: R,
    places: Places,
}

#[derive(Clone, Copy)]
enum Places {
    EveryNumber,
    Nodes { spread: f64 },
}

impl Places {
    /// From the origin.
    fn offset(self, index: usize) -> f64 {
        match self {
            Self::EveryNumber => index as f64,
            Self::Nodes { spread } => spread * NODES[index],
        }
    }

    /// How wide a stretch of numbers this place stands for, up to a common factor.
    fn width(self, index: usize) -> f64 {
        match self {
            Self::EveryNumber => 1.0,
            Self::Nodes { .. } => WEIGHTS[index] * (0.5 * NODES[index] * NODES[index]).exp(),
        }
    }
}

impl<R: Real> Successes<R> {
    pub fn none() -> Self {
        Self::exactly(0.0)
    }

    fn exactly(count: f64) -> Self {
        Self { chances: vec![R::from(1.0)], origin: count.into(), places: Places::EveryNumber }
    }

    /// Each probability, given the history, with its number.
    pub fn counts(&self) -> impl Iterator<Item = (R, R)> + '_ {
        self.offsets().map(|(chance, offset)| (chance, self.origin + offset))
    }

    /// Takes in an observation, given its log-likelihood for each number, and returns its log-likelihood.
    pub fn observe(&mut self, log_likelihood: impl Fn(R) -> R) -> R {
        let terms: Vec<R> = self.counts().map(|(_, count)| log_likelihood(count)).collect();
        let highest = terms.iter().map(|term| term.value()).fold(f64::NEG_INFINITY, f64::max);
        for (chance, term) in self.chances.iter_mut().zip(terms) {
            let is_possible = term.value() > highest - 700.0;
            *chance = if is_possible { *chance * (term - highest).exp() } else { R::from(0.0) };
        }
        let total = self.total();
        if let Places::EveryNumber = self.places {
            let matters = |chance: &R| chance.value() > NEGLIGIBLE * total.value();
            let first = self.chances.iter().position(matters).unwrap_or(0);
            self.chances.truncate(self.chances.iter().rposition(matters).unwrap_or(0) + 1);
            self.chances.drain(..first);
            self.origin = self.origin + first as f64;
        }
        self.normalise();
        total.ln() + highest
    }

    pub fn maintain(&mut self, success: R) {
        let size = self.chances.len();
        if matches!(self.places, Places::EveryNumber) && size <= MOST_NUMBERS {
            return self.add_one(success);
        }
        let mean = self.offsets().fold(R::from(0.0), |sum, (chance, offset)| sum + chance * offset);
        let variance: f64 =
            self.offsets().map(|(chance, offset)| chance.value() * (offset - mean.value()).powi(2)).sum();
        let p = success.value();
        let nodes = Places::Nodes { spread: (variance + p * (1.0 - p)).sqrt() };
        let room = (mean.value() - 1.0).min(size as f64 - 2.0 - mean.value());
        match self.places {
            Places::EveryNumber if room < nodes.offset(NODES.len() - 1) => self.add_one(success),
            // A gap far beyond what the model allows has piled the weight on an outer node.
            Places::Nodes { spread } if variance < (0.25 * spread * spread).max(4.0) => {
                *self = Self::exactly((self.origin + mean).value().round().max(0.0));
                self.add_one(success);
            }
            _ => self.move_to(nodes, mean + success, success),
        }
    }

    fn add_one(&mut self, success: R) {
        let mut carried = R::from(0.0);
        for chance in &mut self.chances {
            let moved = *chance * success;
            (*chance, carried) = (*chance - moved + carried, moved);
        }
        self.chances.push(carried);
    }

    /// Does a maintenance, and lays the result on nodes whose origin is `shift` further on.
    fn move_to(&mut self, nodes: Places, shift: R, success: R) {
        let mut curve = self.log_chance_near(0.0);
        let chance_at = |index: usize| {
            let offset = shift + nodes.offset(index);
            if let Places::EveryNumber = self.places {
                curve = self.log_chance_near(offset.value());
            }
            let [same, one_fewer] = [offset, offset - 1.0].map(|offset| curve.at(offset).exp());
            (same + (one_fewer - same) * success) * nodes.width(index)
        };
        self.chances = (0..NODES.len()).map(chance_at).collect();
        (self.origin, self.places) = (self.origin + shift, nodes);
        self.normalise();
    }

    /// Through the seven places nearest this offset.
    fn log_chance_near(&self, offset: f64) -> Polynomial<R> {
        let first = ((offset - 3.0) as usize).min(self.chances.len() - NODES.len());
        let log = |index: usize| (self.chances[first + index] / self.places.width(first + index)).ln();
        Polynomial::through(from_fn(|index| self.places.offset(first + index)), from_fn(log))
    }

    fn offsets(&self) -> impl Iterator<Item = (R, f64)> + '_ {
        self.chances.iter().enumerate().map(|(index, &chance)| (chance, self.places.offset(index)))
    }

    fn total(&self) -> R {
        self.chances.iter().fold(R::from(0.0), |sum, &chance| sum + chance)
    }

    fn normalise(&mut self) {
        let scale = self.total().recip();
        self.chances.iter_mut().for_each(|chance| *chance *= scale);
    }
}

/// In Newton's form.
struct Polynomial<R> {
    places: [f64; 7],
    differences: [R; 7],
}

impl<R: Real> Polynomial<R> {
    fn through(places: [f64; 7], mut differences: [R; 7]) -> Self {
        for order in 1..places.len() {
            for i in (order..places.len()).rev() {
                differences[i] = (differences[i] - differences[i - 1]) / (places[i] - places[i - order]);
            }
        }
        Self { places, differences }
    }

    fn at(&self, x: R) -> R {
        (0..6).rev().fold(self.differences[6], |sum, i| sum * (x - self.places[i]) + self.differences[i])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::{Function, Random, derivatives};

    /// Exponential gaps whose log rate moves by `gain` × (1 − p) after an effective maintenance, else by −`gain` × p.
    struct Gaps {
        waits: Vec<f64>,
        /// Follow every number, as the definition does.
        is_exact: bool,
    }

    impl Gaps {
        fn simulated(count: usize, [gain, p]: [f64; 2]) -> Self {
            let (mut random, mut log_rate) = (Random::stream(3, 0), 0.0_f64);
            let wait = |_| {
                let wait = random.exponential() / log_rate.exp();
                log_rate += gain * (f64::from(random.chance(p)) - p);
                wait
            };
            Self { waits: (0..count).map(wait).collect(), is_exact: false }
        }

        fn follow<R: Real>(&self, gain: R, p: R) -> (R, Successes<R>) {
            let (mut sum, mut filter) = (R::from(0.0), Successes::<R>::none());
            for (done, &wait) in self.waits.iter().enumerate() {
                sum += filter.observe(|count| {
                    let log_rate = gain * (p * -(done as f64) + count);
                    log_rate - log_rate.exp() * wait
                });
                if self.is_exact { filter.add_one(p) } else { filter.maintain(p) }
            }
            (sum, filter)
        }
    }

    impl Function for Gaps {
        fn at<R: Real>(&self, point: &[R]) -> R {
            self.follow(point[0], point[1]).0
        }
    }

    #[test]
    fn the_nodes_agree_with_following_every_number() {
        for truth in [[-0.01, 0.5], [-0.003, 0.1], [-1e-4, 0.98], [-1e-6, 0.5]] {
            let mut gaps = Gaps::simulated(2000, truth);
            let (found, size) = (derivatives(&gaps, &truth), gaps.follow(truth[0], truth[1]).1.chances.len());
            gaps.is_exact = true;
            let exact = derivatives(&gaps, &truth);
            assert_eq!(size, NODES.len());
            assert!((found.value - exact.value).abs() < 1e-5, "{truth:?}");
            for i in 0..2 {
                // A standard error above 0.2 says nothing of a chance, whatever its exact value.
                let curvature = exact.hessian[(i, i)].abs().max(25.0);
                assert!((found.gradient[i] - exact.gradient[i]).abs() < 1e-3 * curvature.sqrt(), "{truth:?}");
                assert!(
                    (found.hessian[(i, i)] - exact.hessian[(i, i)]).abs() < 0.01 * curvature,
                    "{truth:?}"
                );
            }
        }
    }

    #[test]
    fn a_vast_gap_leaves_the_likelihood_finite() {
        let mut gaps = Gaps::simulated(2000, [-0.003, 0.5]);
        gaps.waits[1000] *= 1e5;
        assert!(derivatives(&gaps, &[-0.003, 0.5]).is_finite());
    }

    #[test]
    fn dropping_unlikely_numbers_does_not_tilt_the_likelihood_at_a_bound() {
        // With no gain the chance has no effect.
        let at = derivatives(&Gaps::simulated(2000, [0.0, 0.5]), &[0.0, 1e-9]);
        assert!(at.gradient[1].abs() < 1e-6 && at.hessian[(1, 1)].abs() < 1e-3, "{at:?}");
    }
}
