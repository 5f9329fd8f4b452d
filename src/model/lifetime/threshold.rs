//! The three-parameter Weibull law: no failure up to a threshold, and a Weibull life from there.

use super::Landmarks;
use super::about::{About, Compound, Delay};
use super::piece::{self, Piece};
use crate::model::hazard::Hazard;
use crate::model::{Parameter, Scale};
use crate::numeric::Real;

pub const ABOUT: About = About {
    name: "weibull-threshold",
    title: "Weibull with a failure-free period",
    noun: "three-parameter Weibull",
    course: "is 0 at first, then a power of age",
    slope: None,
    parameters: |scales| {
        let threshold = Parameter::new("threshold", "age before which no part fails", Scale::Linear { unit: scales.gap }, &[0.0]);
        let threshold = threshold.bounds(0.0, f64::INFINITY).limits(0.0, f64::INFINITY);
        piece::parameters("", "past the threshold", scales.gap, &[2.0]).into_iter().chain([threshold]).collect()
    },
    mean: Some(|values| values[2] + piece::mean(values[0], values[1])),
    scaling: None,
    compound: Some(Compound { times: &[0], delay: Some(Delay { time: 2, shape: 1 }), adapt, objection }),
    example: &[300.0, 3.0, 100.0],
};

/// The threshold lies below the first failure, and its peak is often just below.
fn adapt(parameters: &mut [Parameter], landmarks: &Landmarks) {
    let first = landmarks.age_by(0.0);
    let spread = Some(landmarks.age_by(0.8) - first).filter(|&spread| spread > 0.0).unwrap_or(first);
    let reach = spread.min(first);
    parameters[0].starts = vec![spread.max(0.5 * (landmarks.oldest - first))];
    let threshold = &mut parameters[2];
    threshold.starts = [0.2, 0.9, 0.03, 0.001].map(|gap| first - gap * reach).into();
    (threshold.scale, threshold.bounds) = (Scale::Linear { unit: reach }, (0.0, first));
}

fn objection(values: &[f64], landmarks: &Landmarks) -> Option<String> {
    let (eta, beta, threshold) = (values[0], values[1], values[2]);
    let is_spike = beta <= 1.0 && landmarks.age_by(0.0) - threshold < 1e-6 * eta.min(threshold);
    is_spike.then(|| "the likelihood is unbounded as the threshold nears the first failure".into())
}

pub struct Threshold<R> {
    life: Piece<R>,
    threshold: R,
}

pub fn bind<R: Real>(values: &[R]) -> Option<Threshold<R>> {
    Some(Threshold { life: Piece::new(values[0], values[1])?, threshold: values[2] })
}

impl<R: Real> Hazard<R> for Threshold<R> {
    fn cumulative(&self, age: R) -> R {
        let past = age - self.threshold;
        if past.value() > 0.0 { self.life.cumulative(past) } else { R::from(0.0) }
    }

    fn log_rate(&self, age: R) -> R {
        let past = age - self.threshold;
        if past.value() >= 0.0 { self.life.log_rate(past) } else { R::from(f64::NEG_INFINITY) }
    }

    fn time_to(&self, from: f64, amount: f64) -> f64 {
        self.threshold.value() + self.life.age_at(self.up_to(from.into()).value() + amount) - from
    }
}
