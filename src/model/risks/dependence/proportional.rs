//! Proportional hazards: the time and the kind of the next maintenance are independent, given the past
//! (Dijoux 2008, 1.5.4 and 4.85). The baseline is the hazard of W, and the law of Z is left open.

use super::{About, JointLaw, Latent, PhiShape, Times, WithoutPm};
use crate::model::risks::RiskModel;
use crate::model::risks::history::{Vigilance, vigilance_parameters};
use crate::model::risks::risk::Risk;
use crate::numeric::{Random, Real};
use crate::records::Maintenance;

pub const ABOUT: About = About {
    name: "proportional",
    title: "Proportional hazards",
    assumes: "One rate drives all maintenance, and whether it is a PM does not depend on when it comes.",
    baseline: "maintenance rate",
    phi: Some(PhiShape::Constant),
    without_pm: WithoutPm::Unknown,
    topics: &["vigilance", "drift"],
    parameters: vigilance_parameters,
};

pub struct Proportional<R>(Vigilance<R>);

pub fn bind<R: Real>(model: &RiskModel, values: &[R]) -> Option<Proportional<R>> {
    Some(Proportional(Vigilance::new(model.rules.vigilance, values)))
}

impl<R: Real> JointLaw<R> for Proportional<R> {
    /// Known only where the two times are equal; elsewhere this is Peterson's lower bound (1.66).
    fn log_joint(&self, risk: &Risk<R>, _: R, failure: R) -> R {
        -risk.cumulative(failure)
    }

    fn log_density(&self, risk: &Risk<R>, time: R, kind: Maintenance) -> R {
        self.0.chance(&risk.history, kind).ln() + risk.log_density(time)
    }
}

impl Latent for Proportional<f64> {
    fn draw(&self, risk: &Risk<f64>, past: f64, random: &mut Random) -> Times {
        let (time, never) = (risk.draw_after(past, random), f64::INFINITY);
        let (pm, failure) =
            if random.chance(self.0.missed(&risk.history)) { (never, time) } else { (time, never) };
        Times { pm, failure }
    }
}
