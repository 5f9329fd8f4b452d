//! Seeded random numbers that are the same in the page and in the command.

use rand::{RngExt, SeedableRng};
use rand_distr::{Distribution, Exp1, Open01, StandardNormal};
use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus};

use super::count_steps;

#[derive(Clone)]
pub struct Random(Xoshiro256PlusPlus);

impl Random {
    /// One of many unrelated streams of a seed.
    pub fn stream(seed: u64, index: u64) -> Self {
        let scrambled: u64 = SplitMix64::seed_from_u64(seed).random();
        Self(Xoshiro256PlusPlus::seed_from_u64(scrambled ^ index))
    }

    /// A stream of its own, so that the draws one part of a simulation uses do not shift the next part's.
    pub fn fork(&mut self) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(self.0.random()))
    }

    pub fn sample<T>(&mut self, law: impl Distribution<T>) -> T {
        count_steps::<f64>(1);
        self.0.sample(law)
    }

    /// Strictly between 0 and 1.
    pub fn uniform(&mut self) -> f64 {
        self.sample(Open01)
    }

    pub fn exponential(&mut self) -> f64 {
        self.sample(Exp1)
    }

    pub fn normal(&mut self) -> f64 {
        self.sample(StandardNormal)
    }

    pub fn chance(&mut self, probability: f64) -> bool {
        self.uniform() < probability
    }

    /// An index below `count`.
    pub fn below(&mut self, count: usize) -> usize {
        (self.uniform() * count as f64) as usize
    }
}
