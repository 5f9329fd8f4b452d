//! A share of defective parts with a Weibull life, among parts that do not fail (Meeker 1987).

use super::Landmarks;
use super::about::{About, Compound};
use super::piece::{self, MOST_SHAPE, Piece};
use crate::model::Parameter;
use crate::model::hazard::Hazard;
use crate::numeric::Real;

pub const ABOUT: About = About {
    name: "weibull-defective",
    title: "Weibull for a defective few",
    noun: "defective-share Weibull",
    course: "dies away once the defective parts have failed",
    slope: None,
    parameters: |scales| {
        let life = piece::parameters("", "of the defective parts", scales.gap, &[1.5]);
        life.into_iter().chain([piece::share("share", "share of defective parts", &[0.5])]).collect()
    },
    mean: Some(|values| if values[2] < 1.0 { f64::INFINITY } else { piece::mean(values[0], values[1]) }),
    scaling: None,
    compound: Some(Compound { times: &[0], delay: None, adapt, objection }),
    example: &[100.0, 2.0, 0.7],
};

fn adapt(parameters: &mut [Parameter], landmarks: &Landmarks) {
    let failed = landmarks.failures() / landmarks.parts;
    parameters[0].starts = vec![landmarks.age_by(0.63)];
    parameters[2].starts = vec![failed.min(0.95), (3.0 * failed).min(0.99)];
}

fn objection(values: &[f64], _: &Landmarks) -> Option<String> {
    (values[1] > 0.999 * MOST_SHAPE).then(|| "the likelihood is unbounded, as the failures are all at one age".into())
}

pub struct Defective<R> {
    life: Piece<R>,
    share: R,
}

pub fn bind<R: Real>(values: &[R]) -> Option<Defective<R>> {
    let (life, share) = (Piece::new(values[0], values[1])?, values[2]);
    (share.value() > 0.0 && share.value() <= 1.0).then_some(Defective { life, share })
}

impl<R: Real> Hazard<R> for Defective<R> {
    fn cumulative(&self, age: R) -> R {
        if self.share.value() == 1.0 {
            return self.life.cumulative(age);
        }
        -(-self.share * self.life.share_failed(age)).ln_1p()
    }

    fn log_rate(&self, age: R) -> R {
        self.share.ln() + self.life.log_density(age) + self.up_to(age)
    }

    fn time_to(&self, from: f64, amount: f64) -> f64 {
        let of_defective = -(-self.up_to(from.into()).value() - amount).exp_m1() / self.share.value();
        if of_defective < 1.0 { self.life.age_at(-(-of_defective).ln_1p()) - from } else { f64::INFINITY }
    }
}
