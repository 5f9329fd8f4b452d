//! P(Y > y | Z > z) = exp(−g(y)u(z)) (Dijoux 2008, 1.81), with g = θH and u = 1 + κH. That is a joint law
//! for κ in [0, 1], and at κ = 0 it is the doubly independent model (1.97).

use super::{About, Declared, JointLaw, Latent, PhiShape, Setup, Times, USUAL};
use crate::model::hazard::Stretch;
use crate::model::risks::RiskModel;
use crate::model::risks::risk::Risk;
use crate::numeric::{Random, Real};
use crate::records::Maintenance;

pub const DOUBLY_INDEPENDENT: About = About {
    name: "doubly-independent",
    title: "Doubly independent",
    assumes: "The PM rate is a fixed multiple of the failure rate, and a PM says nothing of how near a failure was.",
    phi: Some(PhiShape::Constant),
    parameters: |setup| vec![theta(setup, 1.5)],
    ..USUAL
};

pub const ABOUT: About = About {
    name: "ebrahimi-molefe",
    title: "Ebrahimi-Molefe",
    assumes: "The PM rate follows the failure rate, and a unit that would last longer is given its PM sooner.",
    parameters: |setup| {
        vec![theta(setup, 3.0), Declared::share("kappa", "strength of the link", &[0.3], 0.6)]
    },
    ..USUAL
};

fn theta(setup: &Setup, example: f64) -> Declared {
    Declared::positive("theta", "PM rate over failure rate", setup.pms.rate / setup.failures.rate, example)
}

pub struct Linked<R> {
    theta: R,
    log_theta: R,
    kappa: Option<R>,
}

pub fn bind<R: Real>(_: &RiskModel, values: &[R]) -> Option<Linked<R>> {
    Some(Linked { theta: values[0], log_theta: values[0].ln(), kappa: values.get(1).copied() })
}

impl<R: Real> Linked<R> {
    fn joined(&self, failure: R, pm: R) -> R {
        failure + self.kappa.map_or(pm, |kappa| pm * (kappa * failure + 1.0))
    }
}

impl<R: Real> JointLaw<R> for Linked<R> {
    fn log_joint(&self, risk: &Risk<R>, pm: R, failure: R) -> R {
        let own = risk.cumulative(failure);
        -self.joined(own, self.theta * if pm.value() < failure.value() { risk.cumulative(pm) } else { own })
    }

    /// The sub-hazards are h(1 + κθH) and θh(1 + κH) (1.82 and 1.83).
    fn log_density(&self, risk: &Risk<R>, time: R, kind: Maintenance) -> R {
        let Stretch { cumulative, log_rate } = risk.stretch(time);
        let pm = self.theta * cumulative;
        let (log_rate, other) =
            if kind == Maintenance::Cm { (log_rate, pm) } else { (log_rate + self.log_theta, cumulative) };
        self.kappa.map_or(log_rate, |kappa| log_rate + (kappa * other).ln_1p()) - self.joined(cumulative, pm)
    }
}

impl Latent for Linked<f64> {
    /// Beyond `past` the two cumulative hazards, rescaled, follow Gumbel's bivariate exponential law: given
    /// the first, the second is a sum of one or two exponential times.
    fn draw(&self, risk: &Risk<f64>, past: f64, random: &mut Random) -> Times {
        let kappa = self.kappa.unwrap_or(0.0);
        let [failure_pace, pm_pace] =
            [self.theta, 1.0].map(|weight| 1.0 + kappa * weight * risk.cumulative(past));
        let (link, failure) = (kappa / (failure_pace * pm_pace), random.exponential());
        let rate = 1.0 + link * failure;
        let pm = random.exponential() + if random.chance(link / rate) { random.exponential() } else { 0.0 };
        Times {
            pm: risk.time_after(past, pm / (rate * pm_pace * self.theta)),
            failure: risk.time_after(past, failure / failure_pace),
        }
    }
}
