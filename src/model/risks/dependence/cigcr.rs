//! Conditionally independent exponential risks: after φ failures and ψ PM are remembered, the rates are
//! λ_c α^ψ γ^φ and λ_p β^φ (Dijoux 2008, 4.38 and 4.39).

use super::{About, Declared, JointLaw, Latent, PhiShape, Times, USUAL};
use crate::model::risks::RiskModel;
use crate::model::risks::history::History;
use crate::model::risks::risk::Risk;
use crate::model::risks::rules::Memory;
use crate::numeric::{Random, Real};
use crate::records::Maintenance;

pub const ABOUT: About = About {
    name: "cigcr",
    title: "Rates that react to the past",
    assumes: "Nothing wears, but past PM and failures multiply the rates of the next ones.",
    phi: Some(PhiShape::Constant),
    topics: &["memory"],
    parameters: |setup| {
        vec![
            Declared::positive("lambda_pm", "PM rate of a new unit", setup.pms.rate, 0.003),
            Declared::positive("alpha", "factor on the failure rate for each PM", 1.0, 0.7),
            Declared::positive("beta", "factor on the PM rate for each failure", 1.0, 1.15),
            Declared::positive("gamma", "factor on the failure rate for each failure", 1.0, 0.95),
        ]
    },
    ..USUAL
};

pub struct Cigcr<R> {
    memory: Memory,
    /// Of λ_p, α, β and γ.
    logs: [R; 4],
}

pub fn bind<R: Real>(model: &RiskModel, values: &[R]) -> Option<Cigcr<R>> {
    Some(Cigcr { memory: model.rules.memory, logs: <[R; 4]>::try_from(values).ok()?.map(R::ln) })
}

impl<R: Real> Cigcr<R> {
    /// The logarithms of the factor on the failure rate, and of the PM rate.
    fn logs(&self, history: &History) -> (R, R) {
        let [failures, pms] = [Maintenance::Cm, Maintenance::Pm].map(|kind| history.count(kind, self.memory));
        let [pm_rate, alpha, beta, gamma] = self.logs;
        (alpha * pms + gamma * failures, pm_rate + beta * failures)
    }
}

impl<R: Real> JointLaw<R> for Cigcr<R> {
    fn log_joint(&self, risk: &Risk<R>, pm: R, failure: R) -> R {
        let (log_factor, log_pm_rate) = self.logs(&risk.history);
        -(log_factor.exp() * risk.cumulative(failure) + log_pm_rate.exp() * pm)
    }

    fn log_density(&self, risk: &Risk<R>, time: R, kind: Maintenance) -> R {
        let (log_factor, log_pm_rate) = self.logs(&risk.history);
        let log_rate =
            if kind == Maintenance::Cm { log_factor + risk.stretch(time).log_rate } else { log_pm_rate };
        log_rate + self.log_joint(risk, time, time)
    }
}

impl Latent for Cigcr<f64> {
    fn draw(&self, risk: &Risk<f64>, past: f64, random: &mut Random) -> Times {
        let (log_factor, log_pm_rate) = self.logs(&risk.history);
        Times {
            pm: past + random.exponential() / log_pm_rate.exp(),
            failure: risk.time_after(past, random.exponential() / log_factor.exp()),
        }
    }
}
