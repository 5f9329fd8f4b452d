//! Highly correlated censoring: Y = (1 − p)Z with chance q, and otherwise (1 + p)Z (Dijoux 2008, 1.5.3.3
//! and 4.2.3).

use super::{About, Declared, JointLaw, Latent, PhiShape, Times, USUAL};
use crate::model::risks::RiskModel;
use crate::model::risks::history::{Vigilance, vigilance_parameters};
use crate::model::risks::risk::{Risk, later, log_sum};
use crate::numeric::{Random, Real};
use crate::records::Maintenance;

pub const ABOUT: About = About {
    name: "correlated",
    title: "Highly correlated censoring",
    assumes: "The crew catches a share of coming failures, always with the same share of the life still left.",
    phi: Some(PhiShape::Decreasing),
    topics: &["age", "vigilance", "drift"],
    parameters: |setup| {
        let early = Declared::share("p", "share of the life that is left at a PM", &[0.2, 0.7], 0.3);
        [early.limits(0.0, 0.999)].into_iter().chain(vigilance_parameters(setup)).collect()
    },
    ..USUAL
};

pub struct Correlated<R> {
    /// 1/(1 − p).
    stretch: R,
    vigilance: Vigilance<R>,
}

pub fn bind<R: Real>(model: &RiskModel, values: &[R]) -> Option<Correlated<R>> {
    let vigilance = Vigilance::new(model.rules.vigilance, &values[1..]);
    Some(Correlated { stretch: values[0].complement().recip(), vigilance })
}

impl<R: Real> JointLaw<R> for Correlated<R> {
    fn log_joint(&self, risk: &Risk<R>, pm: R, failure: R) -> R {
        let missed = self.vigilance.missed(&risk.history);
        log_sum(
            missed.ln() - risk.cumulative(failure),
            missed.complement().ln() - risk.cumulative(later(failure, pm * self.stretch)),
        )
    }

    fn log_density(&self, risk: &Risk<R>, time: R, kind: Maintenance) -> R {
        self.vigilance.chance(&risk.history, kind).ln()
            + match kind {
                Maintenance::Cm => risk.log_density(time),
                Maintenance::Pm => risk.log_density(time * self.stretch) + self.stretch.ln(),
            }
    }
}

impl Latent for Correlated<f64> {
    fn draw(&self, risk: &Risk<f64>, past: f64, random: &mut Random) -> Times {
        let failure = risk.draw_after(past, random);
        // At p = 0 the PM still comes first, by a hair.
        let caught = (failure / self.stretch).min(failure.next_down());
        let is_missed = random.chance(self.vigilance.missed(&risk.history)) || failure.is_infinite();
        Times { pm: if is_missed { f64::INFINITY } else { caught }, failure }
    }
}
