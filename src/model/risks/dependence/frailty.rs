//! Risks that are independent given a gamma frailty of mean 1 and variance v (Dijoux 2008, 1.5.9):
//! S(y, z) = (1 + v(H_Y(y) + H_Z(z)))^(−1/v).

use rand_distr::Gamma;

use super::{About, Declared, JointLaw, Latent, Times, USUAL, pm_hazard};
use crate::model::hazard::Hazard;
use crate::model::risks::RiskModel;
use crate::model::risks::risk::Risk;
use crate::numeric::{Random, Real};
use crate::records::Maintenance;

pub const ABOUT: About = About {
    name: "frailty",
    title: "Gamma frailty",
    assumes: "An unseen factor speeds up both PM and failures. The greater a unit's virtual age, the lower that factor is likely to be.",
    parameters: |setup| {
        let variance = Declared::linear("variance", "variance of the unseen factor", 0.3, 0.5);
        pm_hazard::parameters(setup).into_iter().chain([variance.limits(0.0, 20.0)]).collect()
    },
    ..USUAL
};

pub struct Frailty<R: Real> {
    pm: Box<dyn Hazard<R>>,
    variance: R,
}

pub fn bind<R: Real>(model: &RiskModel, values: &[R]) -> Option<Frailty<R>> {
    Some(Frailty { pm: pm_hazard::bind(model, values)?, variance: *values.last()? })
}

impl<R: Real> Frailty<R> {
    /// ln(1 + vH)/v, in a form that holds at v = 0.
    fn averaged(&self, cumulative: R) -> R {
        cumulative * (self.variance * cumulative).ln_1p_ratio()
    }
}

impl<R: Real> JointLaw<R> for Frailty<R> {
    fn log_joint(&self, risk: &Risk<R>, pm: R, failure: R) -> R {
        -self.averaged(risk.cumulative(failure) + self.pm.up_to(pm))
    }

    fn log_density(&self, risk: &Risk<R>, time: R, kind: Maintenance) -> R {
        let (failure, pm) = (risk.stretch(time), self.pm.stretch(R::from(0.0), time));
        let log_rate = if kind == Maintenance::Cm { failure.log_rate } else { pm.log_rate };
        log_rate - self.averaged(failure.cumulative + pm.cumulative) * (self.variance + 1.0)
    }
}

impl Latent for Frailty<f64> {
    /// Among units that have lasted until `past`, the frailty is gamma still, with a smaller scale.
    fn draw(&self, risk: &Risk<f64>, past: f64, random: &mut Random) -> Times {
        let shape = 1.0 / self.variance.max(1e-12);
        let scale = 1.0 / (shape + risk.cumulative(past) + self.pm.up_to(past));
        let frailty = Gamma::new(shape, scale).map_or(f64::NAN, |law| random.sample(law));
        Times {
            pm: past + self.pm.time_to(past, random.exponential() / frailty),
            failure: risk.time_after(past, random.exponential() / frailty),
        }
    }
}
