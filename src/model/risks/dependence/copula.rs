//! PM and failures with a hazard each: independent (Dijoux 2008, 1.5.2) or joined by a copula (1.5.8).

use super::{About, Declared, Dependence, JointLaw, Latent, Setup, Times, USUAL, WithoutPm, pm_hazard};
use crate::model::hazard::{Hazard, invert};
use crate::model::risks::risk::Risk;
use crate::model::risks::{Copula, CopulaFamily, RiskModel};
use crate::numeric::{Random, Real};
use crate::records::Maintenance;

pub const INDEPENDENT: About = About {
    name: "independent",
    title: "Independent risks",
    assumes: "PM and failures each have their own rate, and a PM says nothing of how near a failure was.",
    parameters: pm_hazard::parameters,
    ..USUAL
};

pub const CLAYTON: About = About {
    name: "clayton",
    title: "Clayton copula",
    assumes: "PM and failure times are linked, most strongly when both are long, as much as you set.",
    without_pm: WithoutPm::GivenDependence,
    parameters,
    ..USUAL
};

pub const GUMBEL: About = About {
    name: "gumbel",
    title: "Gumbel copula",
    assumes: "PM and failure times are linked, most strongly when both are short, as much as you set.",
    ..CLAYTON
};

pub const FRANK: About = About {
    name: "frank",
    title: "Frank copula",
    assumes: "PM and failure times are linked evenly over short and long gaps, as much as you set.",
    ..CLAYTON
};

fn parameters(setup: &Setup) -> Vec<Declared> {
    let meaning = "dependence of PM and failure times (Kendall's tau)";
    let tau = Declared::linear("tau", meaning, Copula::USUAL_TAU, Copula::USUAL_TAU);
    pm_hazard::parameters(setup).into_iter().chain([tau.limits(0.0, Copula::HIGHEST_TAU).held()]).collect()
}

pub struct Joined<R: Real> {
    pm: Box<dyn Hazard<R>>,
    copula: Option<Copula>,
}

pub fn bind<R: Real>(model: &RiskModel, values: &[R]) -> Option<Joined<R>> {
    let pm = pm_hazard::bind(model, values)?;
    let family = match model.dependence {
        Dependence::Clayton => CopulaFamily::Clayton,
        Dependence::Gumbel => CopulaFamily::Gumbel,
        Dependence::Frank => CopulaFamily::Frank,
        _ => return Some(Joined { pm, copula: None }),
    };
    Some(Joined { pm, copula: Some(Copula::new(family, values.last()?.value()).ok()?) })
}

impl<R: Real> JointLaw<R> for Joined<R> {
    fn log_joint(&self, risk: &Risk<R>, pm: R, failure: R) -> R {
        let (a, b) = (risk.cumulative(failure), self.pm.up_to(pm));
        -self.copula.map_or_else(|| a + b, |copula| copula.join(a, b))
    }

    fn log_density(&self, risk: &Risk<R>, time: R, kind: Maintenance) -> R {
        let (failure, pm) = (risk.stretch(time), self.pm.stretch(R::from(0.0), time));
        let own = if kind == Maintenance::Cm { failure } else { pm };
        let Some(copula) = self.copula else { return own.log_rate - failure.cumulative - pm.cumulative };
        let joined = copula.join(failure.cumulative, pm.cumulative);
        own.log_rate - joined + copula.log_slope(own.cumulative) - copula.log_slope(joined)
    }
}

impl Latent for Joined<f64> {
    /// Z from its law given that both are beyond `past`, then Y from its law given Z.
    fn draw(&self, risk: &Risk<f64>, past: f64, random: &mut Random) -> Times {
        let (mut failure, mut pm) = (random.exponential(), random.exponential());
        if let Some(copula) = self.copula {
            let (a, b) = (risk.cumulative(past), self.pm.up_to(past));
            failure = invert(|more| copula.join(a + more, b) - copula.join(a, b), failure, failure);
            let given_failure = |b: f64| {
                let joined = copula.join(a + failure, b);
                joined + copula.log_slope(joined)
            };
            pm = invert(|more| given_failure(b + more) - given_failure(b), pm, pm);
        }
        Times { pm: past + self.pm.time_to(past, pm), failure: risk.time_after(past, failure) }
    }
}
