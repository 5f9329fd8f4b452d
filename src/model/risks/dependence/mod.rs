//! How the time of the next PM, Y, is tied to that of the failure, Z (Dijoux 2008, 1.5 and chapter 3).
//!
//! A dependence is an [`About`], a `bind` function that makes its [`JointLaw`], and one line in the list below.

pub(super) mod alert_delay;
mod cigcr;
mod copula;
mod correlated;
mod delay_time;
mod ebrahimi_molefe;
mod frailty;
pub(super) mod inspection;
mod mixture;
mod pm_hazard;
mod proportional;
mod repair_alert;

use super::RiskModel;
use super::risk::Risk;
use crate::error::{Result, refusal};
pub(super) use crate::model::Declared;
use crate::model::hazard::Scales;
use crate::numeric::{Random, Real};
use crate::records::Maintenance;

/// The joint law of Y and Z, given the baseline as it stands.
pub(super) trait JointLaw<R: Real> {
    /// ln P(Y > pm, Z > failure), for pm ≤ failure.
    fn log_joint(&self, risk: &Risk<R>, pm: R, failure: R) -> R;

    /// ln of the density of a maintenance of this kind at this time, with none before it.
    fn log_density(&self, risk: &Risk<R>, time: R, kind: Maintenance) -> R;
}

/// The same law from its definition. Kept apart from [`JointLaw`], it is compiled for plain numbers alone.
pub(super) trait Latent {
    /// May be conditioned on anything that Y > past and Z > past imply; the caller rejects the rest.
    fn draw(&self, risk: &Risk<f64>, past: f64, random: &mut Random) -> Times;
}

pub(super) struct Times {
    pub pm: f64,
    pub failure: f64,
}

macro_rules! dependences {
    ($($variant:ident => $module:ident::$about:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Dependence {
            $($variant,)*
        }

        impl Dependence {
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            pub fn about(self) -> &'static About {
                match self {
                    $(Self::$variant => &$module::$about,)*
                }
            }

            /// `None` if the working values do not go together.
            pub(super) fn bind<R: Real>(self, model: &RiskModel, values: &[R]) -> Option<Box<dyn JointLaw<R>>> {
                match self {
                    $(Self::$variant => Some(Box::new($module::bind(model, values)?)),)*
                }
            }

            pub(super) fn latent(self, model: &RiskModel, values: &[f64]) -> Option<Box<dyn Latent>> {
                match self {
                    $(Self::$variant => Some(Box::new($module::bind(model, values)?)),)*
                }
            }
        }
    };
}

dependences! {
    Independent => copula::INDEPENDENT,
    DoublyIndependent => ebrahimi_molefe::DOUBLY_INDEPENDENT,
    Mixture => mixture::ABOUT,
    EbrahimiMolefe => ebrahimi_molefe::ABOUT,
    Ipra => repair_alert::IPRA,
    RepairAlert => repair_alert::ABOUT,
    Correlated => correlated::ABOUT,
    Proportional => proportional::ABOUT,
    DelayTime => delay_time::ABOUT,
    AlertDelay => alert_delay::ABOUT,
    Pwci => inspection::PWCI,
    Rwci => inspection::RWCI,
    Cwci => inspection::CWCI,
    Pwri => alert_delay::PWRI,
    Clayton => copula::CLAYTON,
    Gumbel => copula::GUMBEL,
    Frank => copula::FRANK,
    Frailty => frailty::ABOUT,
    Cigcr => cigcr::ABOUT,
}

impl Dependence {
    /// From the value of `risks=`, which `cigcr` is not: it is a family of its own.
    pub(super) fn from_name(name: &str) -> Result<Self> {
        let mut all = Self::ALL.iter().copied().filter(|&dependence| dependence != Self::Cigcr);
        let names: Vec<&str> = all.clone().map(|dependence| dependence.about().name).collect();
        all.find(|dependence| dependence.about().name.eq_ignore_ascii_case(name)).ok_or_else(|| {
            refusal!("risks={name} is not a model of competing risks; it can be {}", names.join(", "))
        })
    }
}

pub struct About {
    /// In a model name.
    pub name: &'static str,
    pub title: &'static str,
    pub assumes: &'static str,
    /// What the baseline hazard is the rate of.
    pub baseline: &'static str,
    /// With a constant baseline and perfect maintenance, if the dependence settles it.
    pub phi: Option<PhiShape>,
    pub without_pm: WithoutPm,
    /// The keys of the rules that apply.
    pub(super) topics: &'static [&'static str],
    pub(super) parameters: fn(&Setup) -> Vec<Declared>,
}

/// What most dependences share.
const USUAL: About = About {
    name: "",
    title: "",
    assumes: "",
    baseline: "failure rate",
    phi: None,
    without_pm: WithoutPm::Identified,
    topics: &["age", "drift"],
    parameters: |_| Vec::new(),
};

/// The course of φ(w), the chance that a gap longer than w ends in a PM.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum PhiShape {
    Decreasing,
    Constant,
    Increasing,
}

/// Whether the model says when failures would come if no PM were done.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WithoutPm {
    Identified,
    /// Once the user has set the dependence.
    GivenDependence,
    Unknown,
}

pub(super) struct Setup<'a> {
    pub model: &'a RiskModel,
    pub failures: Scales,
    pub pms: Scales,
}

impl Setup<'_> {
    /// The mean time between maintenances.
    fn wait(&self) -> f64 {
        1.0 / (self.failures.rate + self.pms.rate)
    }
}
