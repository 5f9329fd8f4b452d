//! The chance of each later grade, at given rates.

use std::cell::OnceCell;

use crate::model::markov::convolution::Convolution;
use crate::numeric::{Real, find_root};

/// Grades count from 0 for the best. The last is failure, which nothing leaves.
pub struct Ladder<R = f64> {
    /// Out of each working grade.
    rates: Vec<R>,
    /// By first and last grade: the product of the rates taken, and the stays on the way.
    passages: Vec<OnceCell<(R, Convolution<R>)>>,
}

impl<R: Real> Ladder<R> {
    pub fn new(rates: Vec<R>) -> Self {
        Self { passages: (0..(rates.len() + 1).pow(2)).map(|_| OnceCell::new()).collect(), rates }
    }

    pub fn rates(&self) -> &[R] {
        &self.rates
    }

    /// The grade that is failure.
    pub fn failed(&self) -> usize {
        self.rates.len()
    }

    /// ln P(time)[from, to], which does not underflow however long the time.
    pub(super) fn log_chance(&self, from: usize, to: usize, time: f64, pace: Option<R>) -> R {
        let (weight, stays) = self.passage(from, to);
        let decay = stays.slowest();
        match pace {
            None => (*weight * stays.at(time, decay)).ln() - decay * time,
            Some(pace) => (*weight * stays.at_varying(pace * time, decay)).ln() - decay * time * pace.value(),
        }
    }

    fn passage(&self, from: usize, to: usize) -> &(R, Convolution<R>) {
        self.passages[from * (self.failed() + 1) + to].get_or_init(|| {
            let weight = self.rates[from..to].iter().fold(R::from(1.0), |product, &rate| product * rate);
            let exit = |grade: usize| self.rates.get(grade).copied().unwrap_or(R::from(0.0));
            (weight, Convolution::new((from..=to).map(exit).collect()))
        })
    }
}

impl Ladder {
    /// P(time)[from, to].
    pub fn chance(&self, from: usize, to: usize, time: f64) -> f64 {
        if to < from {
            return 0.0;
        }
        let (weight, stays) = self.passage(from, to);
        (weight * stays.at(time, 0.0)).clamp(0.0, 1.0)
    }

    /// The chance of each grade, the best first.
    pub fn chances(&self, from: usize, time: f64) -> Vec<f64> {
        (0..=self.failed()).map(|to| self.chance(from, to, time)).collect()
    }

    /// The chance of having failed within a time.
    pub fn risk(&self, from: usize, time: f64) -> f64 {
        self.chance(from, self.failed(), time)
    }

    /// The chance of still working, exact where it is small.
    pub fn survival(&self, from: usize, time: f64) -> f64 {
        (from..self.failed()).map(|to| self.chance(from, to, time)).sum::<f64>().min(1.0)
    }

    /// The mean time from a grade to failure.
    pub fn mean_life(&self, from: usize) -> f64 {
        self.rates[from..].iter().map(|rate| rate.recip()).sum()
    }

    /// The time by which a part in a working grade has this chance, below 1, of having failed.
    pub fn time_to_risk(&self, from: usize, risk: f64) -> f64 {
        let life = self.mean_life(from);
        if !life.is_finite() {
            return f64::INFINITY;
        }
        // The slowest stay is at least a tenth of the mean life, and Markov's inequality gives the other end.
        let ends = [0.05 * risk * life, life / (1.0 - risk)];
        let excess = |log_time: f64| (self.risk(from, log_time.exp()) / risk).ln();
        let [low, high] = ends.map(|time| (time.ln(), excess(time.ln())));
        find_root(excess, low, high, 1e-12).exp()
    }
}
