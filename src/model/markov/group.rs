//! The entries of P(t) = exp(Qt) for a lone mechanism or a linked pair.

use std::cell::OnceCell;
use std::ops::{Add, Mul};

use super::convolution::Convolution;
use super::generator::{Condition, Generator, is_accepted};
use super::structure::Markov;
use crate::numeric::Real;

/// factor × e^exponent: a probability that does not underflow, however old the part.
#[derive(Clone, Copy)]
pub struct Scaled<R> {
    pub factor: R,
    pub exponent: f64,
}

impl<R: Real> Scaled<R> {
    pub fn sum(terms: impl Iterator<Item = Self>) -> Self {
        terms.reduce(Add::add).unwrap_or_else(|| Self { factor: R::from(0.0), exponent: 0.0 })
    }

    pub fn ln(self) -> R {
        self.factor.ln() + self.exponent
    }
}

impl<R: Real> Add for Scaled<R> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (high, low) = if self.exponent >= other.exponent { (self, other) } else { (other, self) };
        if high.factor.value() == 0.0 {
            return low;
        }
        Self { factor: high.factor + low.factor * (low.exponent - high.exponent).exp(), ..high }
    }
}

impl<R: Real> Mul for Scaled<R> {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self { factor: self.factor * other.factor, exponent: self.exponent + other.exponent }
    }
}

/// One entry of P(t). Q has no cycle, so it is a sum over the few routes between two conditions, of the
/// product of the rates taken times the convolution of the stays on the way. No term is negative.
struct Passage<R> {
    routes: Vec<(R, Convolution<R>)>,
    /// The slowest exit rate on any route.
    decay: f64,
}

impl<R: Real> Passage<R> {
    fn new(generator: &Generator<R>, from: usize, to: usize) -> Self {
        let mut routes = Vec::new();
        let mut open = vec![(from, R::from(1.0), vec![generator.exits[from]])];
        while let Some((at, weight, stays)) = open.pop() {
            for step in generator.moves_from(at).iter().filter(|step| step.to <= to) {
                open.push((step.to, weight * step.rate, [&stays[..], &[generator.exits[step.to]]].concat()));
            }
            if at == to {
                routes.push((weight, Convolution::new(stays)));
            }
        }
        let decay = routes.iter().map(|(_, stays)| stays.slowest()).fold(f64::INFINITY, f64::min);
        Self { routes, decay }
    }

    fn at(&self, time: f64) -> Option<Scaled<R>> {
        let terms = self.routes.iter().map(|(weight, stays)| *weight * stays.at(time, self.decay));
        Some(Scaled { factor: terms.reduce(Add::add)?, exponent: -self.decay * time })
    }
}

/// The conditions in which a part can have passed its last inspection, with their probabilities: e·P(kM)K.
/// Nothing heals, so passing the last inspection implies passing the others, and this equals e·(P(M)K)ᵏ.
pub enum Passed<R> {
    NoneYet,
    In(Vec<(usize, Scaled<R>)>),
}

pub struct Group<R> {
    pub members: Vec<usize>,
    generator: Generator<R>,
    passages: Vec<OnceCell<Passage<R>>>,
}

impl<R: Real> Group<R> {
    pub fn all(model: &Markov, values: &[R]) -> Vec<Self> {
        let group = |members: Vec<usize>| {
            let generator = Generator::new(model, &members, values);
            let passages = (0..generator.conditions.len().pow(2)).map(|_| OnceCell::new()).collect();
            Self { members, generator, passages }
        };
        model.groups().into_iter().map(group).collect()
    }

    pub fn conditions(&self) -> &[Condition] {
        &self.generator.conditions
    }

    /// `None` where no route leads from the one to the other.
    pub fn entry(&self, from: usize, to: usize, time: f64) -> Option<Scaled<R>> {
        let passage = &self.passages[from * self.conditions().len() + to];
        (from <= to).then(|| passage.get_or_init(|| Passage::new(&self.generator, from, to)).at(time))?
    }

    /// `age` is that of the last inspection, or 0 if there was none.
    pub fn passed(&self, age: f64) -> Passed<R> {
        if age == 0.0 {
            return Passed::NoneYet;
        }
        let conditions = self.conditions().iter().enumerate();
        let accepted = conditions.filter(|(_, condition)| condition.iter().copied().all(is_accepted));
        Passed::In(accepted.filter_map(|(to, _)| Some((to, self.entry(0, to, age)?))).collect())
    }

    /// The probability of having passed, and of being in a condition a time `since` later.
    pub fn reach(&self, passed: &Passed<R>, to: usize, since: f64) -> Option<Scaled<R>> {
        match passed {
            Passed::NoneYet => self.entry(0, to, since),
            Passed::In(starts) => starts
                .iter()
                .filter_map(|(from, start)| self.entry(*from, to, since).map(|entry| *start * entry))
                .reduce(Add::add),
        }
    }
}
