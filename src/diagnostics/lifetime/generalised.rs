//! Wald, score and likelihood-ratio tests of the Weibull law within families that have a third parameter θ
//! (Krit 2012). The standardised sample y is held as it is, so none of them is chi-square.

use statrs::function::gamma::{digamma, ln_gamma};

use super::estimators::Estimator;
use super::peak::climb;
use super::test::{Group, Tail, Test};
use crate::model::lifetime::special::trigamma;

/// What the families share of one value y: w = eʸ, s = e^(−w) and L = ln(1 + w).
struct Point {
    y: f64,
    w: f64,
    s: f64,
    l: f64,
}

pub struct Standardised {
    points: Vec<Point>,
    size: f64,
    sum: f64,
    /// Σ ln(1 − s).
    log_shares: f64,
}

impl Standardised {
    pub fn new(sample: &[f64]) -> Self {
        let mut log_shares = 0.0;
        let point = |&y: &f64| {
            let w = y.exp();
            let share = -(-w).exp_m1();
            log_shares += if share > 0.0 { share.ln() } else { y };
            Point { y, w, s: 1.0 - share, l: w.ln_1p() }
        };
        let points = sample.iter().map(point).collect();
        Self { points, size: sample.len() as f64, sum: sample.iter().sum(), log_shares }
    }

    fn total(&self, term: impl Fn(&Point) -> f64) -> f64 {
        self.points.iter().map(term).sum()
    }

    fn totals(&self, terms: impl Fn(&Point) -> (f64, f64)) -> (f64, f64) {
        self.points.iter().map(terms).fold((0.0, 0.0), |sums, terms| (sums.0 + terms.0, sums.1 + terms.1))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Generalised {
    /// ln g = ln θ + (θ − 1) ln(1 − s) + y − w.
    Exponentiated,
    /// ln g = θy − w − ln Γ(θ).
    Gamma,
    /// ln g = (θ − ½) ln θ − ln Γ(θ) + y√θ − θ exp(y/√θ).
    RescaledGamma,
    /// ln g = y − ln θ + (1/θ − 1)L + 1 − exp(L/θ).
    Power,
    /// ln g = ln θ + y − w − 2 ln(1 + (θ − 1)s).
    MarshallOlkin,
    /// ln g = y + θw + ln(1 + θw) − w exp(θw), for θ ≥ 0.
    Modified,
}

impl Generalised {
    pub fn with(estimator: Estimator) -> impl Iterator<Item = Self> {
        use Generalised::*;
        [Exponentiated, Gamma, RescaledGamma, Power, MarshallOlkin, Modified]
            .into_iter()
            .filter(move |&family| family != Gamma || estimator == Estimator::Likelihood)
    }

    pub fn tests(self, estimator: Estimator) -> [Test; 3] {
        let (family, title) = match self {
            Self::Exponentiated => ("ew", "Exponentiated Weibull"),
            Self::Gamma => ("gg1", "Generalised gamma"),
            Self::RescaledGamma => ("gg2", "Rescaled generalised gamma"),
            Self::Power => ("pgw", "Power generalised Weibull"),
            Self::MarshallOlkin => ("mo", "Marshall-Olkin"),
            Self::Modified => ("mw", "Modified Weibull"),
        };
        [("wald", "Wald"), ("score", "score"), ("lr", "likelihood ratio")].map(|(key, procedure)| {
            Group::Likelihood.test(
                format!("{family}-{key}-{}", estimator.suffix()),
                format!("{title}: {procedure}, after {}", estimator.title()),
                Tail::Upper,
            )
        })
    }

    /// I(θ̂ − θ₀)², U²/I and 2[ℓ(θ̂) − ℓ(θ₀)], with U = ℓ′(θ₀) and I = −ℓ″(θ₀).
    pub fn statistics(self, sample: &Standardised) -> [f64; 3] {
        let null = if self == Self::Modified { 0.0 } else { 1.0 };
        let (score, information) = self.slope(sample, null);
        let best = match self {
            Self::Exponentiated => -sample.size / sample.log_shares,
            Self::Modified if score <= 0.0 => return [0.0, score * score / information, 0.0],
            _ => climb(|theta| self.slope(sample, theta), null, (score, information)),
        };
        [information * (best - null).powi(2), score * score / information, 2.0 * self.gain(sample, best)]
    }

    /// ℓ(θ) − ℓ(θ₀).
    pub(super) fn gain(self, sample: &Standardised, theta: f64) -> f64 {
        let (n, log) = (sample.size, theta.ln());
        match self {
            Self::Exponentiated => n * log + (theta - 1.0) * sample.log_shares,
            Self::Gamma => (theta - 1.0) * sample.sum - n * ln_gamma(theta),
            Self::RescaledGamma => {
                let root = theta.sqrt();
                n * ((theta - 0.5) * log - ln_gamma(theta))
                    + (root - 1.0) * sample.sum
                    + sample.total(|point| point.w - theta * (point.y / root).exp())
            }
            Self::Power => {
                sample.total(|&Point { w, l, .. }| l / theta - l + 1.0 + w - (l / theta).exp()) - n * log
            }
            Self::MarshallOlkin => n * log - 2.0 * sample.total(|point| ((theta - 1.0) * point.s).ln_1p()),
            Self::Modified => {
                sample.total(|&Point { w, .. }| theta * w + (theta * w).ln_1p() - w * (theta * w).exp_m1())
            }
        }
    }

    /// ℓ′(θ) and −ℓ″(θ).
    pub(super) fn slope(self, sample: &Standardised, theta: f64) -> (f64, f64) {
        let (n, inverse) = (sample.size, 1.0 / theta);
        match self {
            Self::Exponentiated => (n * inverse + sample.log_shares, n * inverse * inverse),
            Self::Gamma => (sample.sum - n * digamma(theta), n * trigamma(theta)),
            Self::RescaledGamma => {
                let shrink = inverse.sqrt();
                let (first, second) = sample.totals(|point| {
                    let z = point.y * shrink;
                    let exp = if theta == 1.0 { point.w } else { z.exp() };
                    (0.5 * z - exp * (1.0 - 0.5 * z), z + exp * z * (z - 1.0))
                });
                (
                    n * (theta.ln() + 1.0 - 0.5 * inverse - digamma(theta)) + first,
                    n * (trigamma(theta) - inverse - 0.5 * inverse * inverse) + 0.25 * inverse * second,
                )
            }
            Self::Power => {
                let (first, second) = sample.totals(|point| {
                    let z = point.l * inverse;
                    let exp = if theta == 1.0 { 1.0 + point.w } else { z.exp() };
                    (z * (exp - 1.0), z * z * exp)
                });
                ((first - n) * inverse, (2.0 * first + second - n) * inverse * inverse)
            }
            Self::MarshallOlkin => {
                let (first, second) = sample.totals(|point| {
                    let ratio = point.s / (1.0 + (theta - 1.0) * point.s);
                    (ratio, ratio * ratio)
                });
                (n * inverse - 2.0 * first, n * inverse * inverse - 2.0 * second)
            }
            Self::Modified => sample.totals(|&Point { w, .. }| {
                let (ratio, growth) = (w / (1.0 + theta * w), w * w * (theta * w).exp());
                (w + ratio - growth, ratio * ratio + w * growth)
            }),
        }
    }
}
