//! Y = A + B and Z = A + C (Dijoux 2008, 1.98). The baseline is the hazard of the defect's time A, and B and
//! C are exponential.

use super::{About, Declared, JointLaw, Latent, PhiShape, Times, USUAL};
use crate::model::risks::RiskModel;
use crate::model::risks::risk::{Risk, log_sum};
use crate::numeric::{Random, Real};
use crate::records::Maintenance;

pub const ABOUT: About = About {
    name: "delay-time",
    title: "Delay time",
    assumes: "A defect appears first; then the crew finding it races against it causing a failure.",
    baseline: "defect rate",
    phi: Some(PhiShape::Constant),
    topics: &["drift"],
    parameters: |setup| {
        vec![
            Declared::positive("mu", "rate at which a defect is found", 4.0 * setup.pms.rate, 0.012),
            Declared::positive(
                "nu",
                "rate at which a defect causes a failure",
                4.0 * setup.failures.rate,
                0.008,
            ),
        ]
    },
    ..USUAL
};

pub struct DelayTime<R> {
    finding: R,
    failing: R,
}

pub fn bind<R: Real>(_: &RiskModel, values: &[R]) -> Option<DelayTime<R>> {
    Some(DelayTime { finding: values[0], failing: values[1] })
}

/// ln of the chance that a defect appears between two times, and escapes this rate until the second.
fn log_pending<R: Real>(risk: &Risk<R>, from: R, to: R, rate: R) -> R {
    risk.log_tilted(from, to, rate) - rate * (to - from)
}

impl<R: Real> JointLaw<R> for DelayTime<R> {
    fn log_joint(&self, risk: &Risk<R>, pm: R, failure: R) -> R {
        let early =
            log_pending(risk, R::from(0.0), pm, self.finding + self.failing) - self.failing * (failure - pm);
        log_sum(log_sum(early, log_pending(risk, pm, failure, self.failing)), -risk.cumulative(failure))
    }

    fn log_density(&self, risk: &Risk<R>, time: R, kind: Maintenance) -> R {
        let rate = if kind == Maintenance::Cm { self.failing } else { self.finding };
        rate.ln() + log_pending(risk, R::from(0.0), time, self.finding + self.failing)
    }
}

impl Latent for DelayTime<f64> {
    fn draw(&self, risk: &Risk<f64>, _: f64, random: &mut Random) -> Times {
        let defect = risk.draw_after(0.0, random);
        Times {
            pm: defect + random.exponential() / self.finding,
            failure: defect + random.exponential() / self.failing,
        }
    }
}
