//! Parts of two kinds, each with its own Weibull law. The first kind has the shorter characteristic life.

use super::Landmarks;
use super::about::{About, Compound};
use super::distribution::solve_in_logs;
use super::piece::{self, MOST_SHAPE, Piece};
use crate::model::Parameter;
use crate::model::hazard::Hazard;
use crate::numeric::Real;

/// A kind that accounts for fewer failures than this only fits their chance nearness.
const FEWEST_FAILURES: f64 = 2.5;

pub const ABOUT: About = About {
    name: "weibull-mixture",
    title: "Mixture of two Weibulls",
    noun: "mixed Weibull",
    course: "is that of weak parts among sound ones",
    slope: None,
    parameters: |scales| {
        let weak = piece::parameters("_1", "of the weaker parts", 0.2 * scales.gap, &[1.5, 4.0]);
        let sound = piece::parameters("_2", "of the other parts", scales.gap, &[3.0]);
        let share = piece::share("share_1", "share of weaker parts", &[0.3]);
        weak.into_iter().chain(sound).chain([share]).collect()
    },
    mean: Some(|values| {
        values[4] * piece::mean(values[0], values[1]) + (1.0 - values[4]) * piece::mean(values[2], values[3])
    }),
    scaling: None,
    compound: Some(Compound { times: &[0, 2], delay: None, adapt, objection }),
    example: &[40.0, 2.0, 400.0, 4.0, 0.3],
};

fn adapt(parameters: &mut [Parameter], landmarks: &Landmarks) {
    let failed = landmarks.failures() / landmarks.parts;
    parameters[0].starts = [0.2, 0.05, 0.5].map(|share| landmarks.age_by(share)).into();
    parameters[2].starts = vec![landmarks.age_by(0.85) / failed.cbrt()];
    parameters[4].starts = vec![0.2 * failed, 0.6 * failed];
}

fn objection(values: &[f64], landmarks: &Landmarks) -> Option<String> {
    let kinds = [(values[0], values[1], values[4]), (values[2], values[3], 1.0 - values[4])];
    let is_spike = |&(eta, beta, share): &(f64, f64, f64)| {
        let failed = Piece::new(eta, beta).map_or(0.0, |kind| kind.share_failed(landmarks.oldest));
        let is_seen = failed > 0.5;
        is_seen && (beta > 0.999 * MOST_SHAPE || share * landmarks.parts < FEWEST_FAILURES)
    };
    kinds.iter().any(is_spike).then(|| "the likelihood is unbounded where one kind shrinks onto a few failures".into())
}

/// The same law with its kinds in order, if they are not.
pub fn reordered(values: &[f64]) -> Option<Vec<f64>> {
    (values[0] > values[2]).then(|| vec![values[2], values[3], values[0], values[1], 1.0 - values[4]])
}

pub struct Mixture<R> {
    kinds: [Piece<R>; 2],
    shares: [R; 2],
    log_shares: [R; 2],
}

pub fn bind<R: Real>(values: &[R]) -> Option<Mixture<R>> {
    let kinds = [Piece::new(values[0], values[1])?, Piece::new(values[2], values[3])?];
    let shares = [values[4], values[4].complement()];
    (0.0..=1.0).contains(&values[4].value()).then(|| Mixture { kinds, shares, log_shares: shares.map(Real::ln) })
}

impl<R: Real> Mixture<R> {
    /// ln Σ share × e^term.
    fn log_mean(&self, terms: [R; 2]) -> R {
        (self.log_shares[0] + terms[0]).ln_add_exp(self.log_shares[1] + terms[1])
    }
}

impl<R: Real> Hazard<R> for Mixture<R> {
    fn cumulative(&self, age: R) -> R {
        let log_survivals = self.kinds.map(|kind| -kind.cumulative(age));
        let failed = -(self.shares[0] * log_survivals[0].exp_m1() + self.shares[1] * log_survivals[1].exp_m1());
        if failed.value() < 0.5 { -(-failed).ln_1p() } else { -self.log_mean(log_survivals) }
    }

    fn log_rate(&self, age: R) -> R {
        self.log_mean(self.kinds.map(|kind| kind.log_density(age))) + self.up_to(age)
    }

    fn time_to(&self, from: f64, amount: f64) -> f64 {
        solve_in_logs(self, from, amount, self.kinds[0].age_at(1.0).ln(), 0.5)
    }
}
