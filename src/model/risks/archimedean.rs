//! Archimedean copulas, C(u, v) = g⁻¹(g(u) + g(v)), that join two survival functions (Dijoux 2008, 1.103).

use serde::{Deserialize, Serialize};

use crate::error::{Result, require};
use crate::numeric::{Real, find_root, integrate};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum CopulaFamily {
    #[default]
    Clayton,
    Gumbel,
    Frank,
}

#[derive(Clone, Copy, Debug)]
pub struct Copula {
    family: CopulaFamily,
    theta: f64,
}

impl Copula {
    pub const USUAL_TAU: f64 = 0.5;
    pub const HIGHEST_TAU: f64 = 0.9;

    /// With this Kendall's τ.
    pub fn new(family: CopulaFamily, tau: f64) -> Result<Self> {
        require!(
            (0.0..=Self::HIGHEST_TAU).contains(&tau),
            "the dependence (Kendall's tau) must be between 0 and {}",
            Self::HIGHEST_TAU
        );
        Ok(match family {
            // Only Gumbel's formulas hold at independence itself.
            _ if tau < 1e-6 => Self { family: CopulaFamily::Gumbel, theta: 1.0 },
            CopulaFamily::Clayton => Self { family, theta: 2.0 * tau / (1.0 - tau) },
            CopulaFamily::Gumbel => Self { family, theta: 1.0 / (1.0 - tau) },
            CopulaFamily::Frank => {
                let excess = |theta: f64| frank_tau(theta) - tau;
                Self { family, theta: find_root(excess, (0.0, -tau), (40.0, excess(40.0)), 1e-10) }
            }
        })
    }

    /// g(u).
    pub fn generator(&self, u: f64) -> f64 {
        let theta = self.theta;
        match self.family {
            CopulaFamily::Clayton => (-theta * u.ln()).exp_m1(),
            CopulaFamily::Gumbel => (-u.ln()).max(0.0).powf(theta),
            CopulaFamily::Frank => {
                -(((-theta * u).exp() - (-theta).exp()) / (-theta).exp_m1()).max(-1.0).ln_1p()
            }
        }
    }

    pub fn inverse(&self, sum: f64) -> f64 {
        let theta = self.theta;
        match self.family {
            CopulaFamily::Clayton => (-sum.ln_1p() / theta).exp(),
            CopulaFamily::Gumbel => (-sum.powf(1.0 / theta)).exp(),
            CopulaFamily::Frank => -((-sum - theta).exp() - (-sum).exp_m1()).ln() / theta,
        }
    }

    /// −ln C(e⁻ᵃ, e⁻ᵇ): the copula on the scale of cumulative hazards, where nothing underflows.
    pub(super) fn join<R: Real>(&self, a: R, b: R) -> R {
        let (high, low) = if a.value() >= b.value() { (a, b) } else { (b, a) };
        if low.value() <= 0.0 {
            return high;
        }
        let theta = self.theta;
        match self.family {
            CopulaFamily::Clayton => {
                high + (-((low - high) * theta).exp() * (low * -theta).exp_m1()).ln_1p() / theta
            }
            CopulaFamily::Gumbel => high * ((low / high).pow(theta.into()).ln_1p() / theta).exp(),
            CopulaFamily::Frank => {
                let [u, v] = [a, b].map(|cumulative| (-cumulative).exp() * -theta);
                // C = −ln(1 − θK)/θ, and K = C to first order.
                let log_k = (u.exp_ratio() * v.exp_ratio() / (-theta).exp_ratio()).ln() - a - b;
                let small = log_k.exp() * theta;
                match small.value() {
                    ..1e-6 => -log_k - small * 0.5,
                    ..0.5 => -(-(-small).ln_1p() / theta).ln(),
                    _ => {
                        let rest = (u.exp() * v.exp_m1() - v.exp() + (-theta).exp()) / (-theta).exp_m1();
                        -(-rest.ln() / theta).ln()
                    }
                }
            }
        }
    }

    /// ln of the slope of g(e⁻ᵃ) in a, up to a constant.
    pub(super) fn log_slope<R: Real>(&self, a: R) -> R {
        match self.family {
            CopulaFamily::Clayton => a * self.theta,
            CopulaFamily::Gumbel if self.theta == 1.0 => R::from(0.0),
            CopulaFamily::Gumbel => a.ln() * (self.theta - 1.0),
            CopulaFamily::Frank => -((-a).exp() * self.theta).exp_ratio().ln(),
        }
    }
}

/// 1 − (4/θ²) ∫ (1 − t/(eᵗ − 1)) dt from 0 to θ.
fn frank_tau(theta: f64) -> f64 {
    let part = |from: f64, to: f64| integrate(from, to, |t| 1.0 - 1.0 / t.exp_ratio());
    1.0 - 4.0 * (part(0.0, 0.25 * theta) + part(0.25 * theta, theta)) / (theta * theta)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_joined_hazards_agree_with_the_generator() {
        for family in [CopulaFamily::Clayton, CopulaFamily::Gumbel, CopulaFamily::Frank] {
            for (tau, a, b) in [(0.0, 0.3, 1.0), (0.3, 0.2, 0.1), (0.5, 4.0, 2.5), (0.9, 0.05, 0.02)] {
                let copula = Copula::new(family, tau).unwrap();
                let sum = copula.generator(f64::exp(-a)) + copula.generator(f64::exp(-b));
                assert!((copula.join(a, b) + copula.inverse(sum).ln()).abs() < 1e-9, "{copula:?}");
            }
        }
    }

    #[test]
    fn franks_parameter_is_the_tabled_one() {
        assert!((Copula::new(CopulaFamily::Frank, 0.5).unwrap().theta - 5.7363).abs() < 1e-4);
    }
}
