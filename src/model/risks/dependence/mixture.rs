//! PM at a constant rate, independent of a failure time that mixes two hazards (Dijoux 2008, 1.79 and 1.80):
//! S_Z = (1 − p)e^(−H) + p e^(−rH).

use super::{About, Declared, JointLaw, Latent, PhiShape, Times, USUAL};
use crate::model::risks::RiskModel;
use crate::model::risks::risk::{Risk, log_sum};
use crate::numeric::{Random, Real};
use crate::records::Maintenance;

pub const ABOUT: About = About {
    name: "mixture",
    title: "Mixture of weak and sound",
    assumes: "PM comes at random, and some maintenances leave a weak unit that fails much sooner.",
    phi: Some(PhiShape::Increasing),
    parameters: |setup| {
        vec![
            Declared::positive("lambda_pm", "PM rate", setup.pms.rate, 0.004),
            Declared::share("p_weak", "chance that the unit is weak", &[0.3, 0.05], 0.3),
            Declared::positive("ratio", "failure rate of a weak unit over that of a sound one", 10.0, 12.0)
                .bounds(1.0, 1e4),
        ]
    },
    ..USUAL
};

pub struct Mixture<R> {
    pm_rate: R,
    weak: R,
    ratio: R,
}

pub fn bind<R: Real>(_: &RiskModel, values: &[R]) -> Option<Mixture<R>> {
    Some(Mixture { pm_rate: values[0], weak: values[1], ratio: values[2] })
}

impl<R: Real> Mixture<R> {
    /// The logarithms of the chances of being sound and of being weak, and of lasting through this hazard.
    fn parts(&self, cumulative: R) -> (R, R) {
        (self.weak.complement().ln() - cumulative, self.weak.ln() - self.ratio * cumulative)
    }
}

impl<R: Real> JointLaw<R> for Mixture<R> {
    fn log_joint(&self, risk: &Risk<R>, pm: R, failure: R) -> R {
        let (sound, weak) = self.parts(risk.cumulative(failure));
        log_sum(sound, weak) - self.pm_rate * pm
    }

    fn log_density(&self, risk: &Risk<R>, time: R, kind: Maintenance) -> R {
        if kind == Maintenance::Pm {
            return self.pm_rate.ln() + self.log_joint(risk, time, time);
        }
        let stretch = risk.stretch(time);
        let (sound, weak) = self.parts(stretch.cumulative);
        stretch.log_rate + log_sum(sound, weak + self.ratio.ln()) - self.pm_rate * time
    }
}

impl Latent for Mixture<f64> {
    fn draw(&self, risk: &Risk<f64>, past: f64, random: &mut Random) -> Times {
        let (sound, weak) = self.parts(risk.cumulative(past));
        let ratio = if random.chance(1.0 / (1.0 + (sound - weak).exp())) { self.ratio } else { 1.0 };
        Times {
            pm: past + random.exponential() / self.pm_rate,
            failure: risk.time_after(past, random.exponential() / ratio),
        }
    }
}
