//! Random signs with P(Y ≤ y | Z = z, Y < Z) = G(y)/G(z) and G = H^γ (Dijoux 2008, 1.86 and 4.69). For a
//! Weibull hazard that is every power of time, and γ = 1 is IPRA. With J(H) = eᴴE_γ(H), the densities are
//! (1 − q)f for a failure and qγJf for a PM, and the survival is S·(1 − qHJ) (1.88 to 1.93).

use super::{About, Declared, Dependence, JointLaw, Latent, PhiShape, Times, USUAL};
use crate::model::hazard::Stretch;
use crate::model::risks::RiskModel;
use crate::model::risks::history::{History, Vigilance, vigilance_parameters};
use crate::model::risks::quadrature::log_scaled_exponential_integral;
use crate::model::risks::risk::Risk;
use crate::model::risks::rules::TimingRule;
use crate::numeric::{Random, Real};
use crate::records::Maintenance;

pub const IPRA: About = About {
    name: "ipra",
    title: "Repair alert, IPRA",
    assumes: "The crew catches a share of coming failures, at moments that follow the failure rate.",
    phi: Some(PhiShape::Decreasing),
    topics: &["age", "vigilance", "timing", "drift"],
    parameters: vigilance_parameters,
    ..USUAL
};

pub const ABOUT: About = About {
    name: "repair-alert",
    title: "Repair alert, power function",
    assumes: "The crew catches a share of coming failures, early or at the last moment as a fitted power says.",
    parameters: |setup| {
        let lateness =
            Declared::positive("gamma", "how close to the failure a PM comes (1 in IPRA)", 1.0, 2.0);
        [lateness.bounds(0.02, 200.0)].into_iter().chain(vigilance_parameters(setup)).collect()
    },
    ..IPRA
};

pub struct RepairAlert<R> {
    gamma: Option<R>,
    timing: TimingRule,
    vigilance: Vigilance<R>,
}

pub fn bind<R: Real>(model: &RiskModel, values: &[R]) -> Option<RepairAlert<R>> {
    let (own, rest) = values.split_at(usize::from(model.dependence == Dependence::RepairAlert));
    let vigilance = Vigilance::new(model.rules.vigilance, rest);
    Some(RepairAlert { gamma: own.first().copied(), timing: model.rules.timing, vigilance })
}

impl<R: Real> RepairAlert<R> {
    /// The power of H in G, which failures raise (4.73); `None` for 1.
    fn power(&self, history: &History) -> Option<R> {
        let failures = match self.timing {
            TimingRule::Constant => 0.0,
            TimingRule::Total => history.failures(),
            TimingRule::Run => history.failures_in_a_row(),
        };
        if failures == 0.0 { self.gamma } else { Some(self.gamma.unwrap_or(R::from(1.0)) * (failures + 1.0)) }
    }
}

impl<R: Real> JointLaw<R> for RepairAlert<R> {
    fn log_joint(&self, risk: &Risk<R>, pm: R, failure: R) -> R {
        let (cumulative, power) = (risk.cumulative(failure), self.power(&risk.history));
        if cumulative.value() <= 0.0 {
            return R::from(0.0);
        }
        let mut caught = cumulative * log_scaled_exponential_integral(cumulative, power).exp();
        if pm.value() < failure.value() {
            caught *= (risk.cumulative(pm) / cumulative).pow(power.unwrap_or(R::from(1.0)));
        }
        (-self.vigilance.chance(&risk.history, Maintenance::Pm) * caught).ln_1p() - cumulative
    }

    fn log_density(&self, risk: &Risk<R>, time: R, kind: Maintenance) -> R {
        let (Stretch { cumulative, log_rate }, power) = (risk.stretch(time), self.power(&risk.history));
        let signed = self.vigilance.chance(&risk.history, kind).ln() + log_rate - cumulative;
        match kind {
            Maintenance::Cm => signed,
            Maintenance::Pm if cumulative.value() <= 0.0 => f64::NAN.into(),
            Maintenance::Pm => {
                power.map_or(signed, |power| signed + power.ln())
                    + log_scaled_exponential_integral(cumulative, power)
            }
        }
    }
}

impl Latent for RepairAlert<f64> {
    fn draw(&self, risk: &Risk<f64>, past: f64, random: &mut Random) -> Times {
        let (before, more) = (risk.cumulative(past), random.exponential());
        let share = random.uniform().powf(1.0 / self.power(&risk.history).unwrap_or(1.0));
        let is_missed = random.chance(self.vigilance.missed(&risk.history));
        let pm = if is_missed { f64::INFINITY } else { risk.time_after(0.0, share * (before + more)) };
        Times { pm, failure: risk.time_after(past, more) }
    }
}
