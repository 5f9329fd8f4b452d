//! What a maintenance does to a unit (Dijoux 2008, 1.3, 2.2 and 5.3).

mod ageing;
mod belief;
mod condition;
mod model;

use std::fmt;

pub use ageing::{Ageing, AgeingLayout};
pub use belief::Belief;
pub use condition::{Condition, Gap, gaps, parts_at_risk};
pub use model::AgeingModel;

use super::{Parameter, Scale};
use crate::records::Maintenance;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Effect {
    #[default]
    AsBadAsOld,
    AsGoodAsNew,
    /// Arithmetic reduction of age, of what is kept of this many latest intervals.
    Ara(u8),
    AraInfinity,
    /// Renews with some chance, else does nothing; which of the two is not recorded.
    BrownProschan,
    QuasiRenewal,
    /// Arithmetic reduction of intensity, of its growth since the last maintenance.
    Ari1,
    AriInfinity,
    /// Krit's ARA1, which reaches back to the previous PM.
    Ara1Period,
    /// Krit's geometric reduction: after a PM at time τ, the age at time t is t/τ^q.
    Gra1,
}

const LONGEST_MEMORY: u8 = 50;

/// Each effect but ARA-m, with its name in a model name and in a sentence.
const NAMES: [(Effect, &str, &str); 9] = [
    (Effect::AsBadAsOld, "abao", "as bad as old"),
    (Effect::AsGoodAsNew, "agan", "as good as new"),
    (Effect::AraInfinity, "arainf", "ARA∞"),
    (Effect::BrownProschan, "bp", "Brown-Proschan"),
    (Effect::QuasiRenewal, "qr", "quasi-renewal"),
    (Effect::Ari1, "ari1", "ARI1"),
    (Effect::AriInfinity, "ariinf", "ARI∞"),
    (Effect::Ara1Period, "ara1-period", "ARA1 by period"),
    (Effect::Gra1, "gra1", "GRA1"),
];

impl Effect {
    /// The effects worth offering for a kind of maintenance on a kind of hazard.
    pub fn usual(kind: Maintenance, bathtub: bool) -> Vec<Self> {
        let mut effects: Vec<Self> = NAMES.iter().map(|entry| entry.0).collect();
        effects.splice(2..2, [Self::Ara(1), Self::Ara(2), Self::Ara(3), Self::Ara(5)]);
        effects.retain(|effect| effect.suits(kind) && (!bathtub || effect.acts_on_age_only()));
        effects
    }

    pub fn from_name(name: &str) -> Option<Self> {
        let memory = name.strip_prefix("ara").and_then(|digits| digits.parse().ok());
        let named = NAMES.iter().find(|entry| entry.1 == name).map(|entry| entry.0);
        named.or(memory.filter(|memory| (1..=LONGEST_MEMORY).contains(memory)).map(Self::Ara))
    }

    pub fn title(self) -> String {
        let named = NAMES.iter().find(|entry| entry.0 == self);
        named.map_or_else(|| self.to_string().to_uppercase(), |entry| entry.2.into())
    }

    pub fn suits(self, kind: Maintenance) -> bool {
        kind == Maintenance::Pm || !matches!(self, Self::Ara1Period | Self::Gra1)
    }

    /// Only effects on the age can be confined to the wear period.
    pub fn acts_on_age_only(self) -> bool {
        !matches!(self, Self::QuasiRenewal | Self::Ari1 | Self::AriInfinity | Self::Ara1Period | Self::Gra1)
    }

    /// The efficiency, if the effect has one. `suffix` ends its name, and `subject` says who acts.
    fn parameter(self, suffix: &str, subject: &str) -> Option<Parameter> {
        let starts = [0.5, 0.95, 0.05, 0.999];
        let share = |letter: &str, meaning: String| {
            Parameter::new(&format!("{letter}{suffix}"), &meaning, Scale::Share, &starts)
        };
        Some(match self {
            Self::AsBadAsOld | Self::AsGoodAsNew => return None,
            Self::Ara(_) | Self::AraInfinity | Self::Ara1Period => {
                share("rho", format!("share of age that {subject} removes")).limits(f64::NEG_INFINITY, 1.0)
            }
            Self::Ari1 | Self::AriInfinity => {
                share("rho", format!("share of the failure rate that {subject} removes"))
                    .limits(f64::NEG_INFINITY, 1.0)
            }
            Self::BrownProschan => Parameter {
                starts: vec![0.5, 0.9, 0.1],
                ..share("p", format!("chance that {subject} renews"))
            },
            Self::QuasiRenewal => {
                let meaning = format!("ratio of the life after {subject} to the life before");
                Parameter::new(&format!("rho{suffix}"), &meaning, Scale::Linear { unit: 0.2 }, &[1.0, 0.9])
                    .bounds(0.001, 1.0)
                    .limits(0.0, f64::INFINITY)
            }
            Self::Gra1 => {
                let meaning = format!("power by which {subject} shrinks age");
                Parameter::new(&format!("q{suffix}"), &meaning, Scale::Linear { unit: 0.2 }, &[0.05, 0.5])
                    .bounds(0.0, 1.0)
            }
        })
    }
}

impl fmt::Display for Effect {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Ara(memory) => write!(out, "ara{memory}"),
            _ => out.write_str(NAMES.iter().find(|entry| entry.0 == *self).map_or("", |entry| entry.1)),
        }
    }
}

/// What a maintenance does before a bathtub's burn-in is over.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum EarlyEffect {
    #[default]
    AsBadAsOld,
    /// Arithmetic increase of age: closes a share of the distance to the end of the burn-in.
    Aia,
    /// Ends the burn-in with some chance, unseen.
    BrownProschan,
}

impl EarlyEffect {
    pub const ALL: [Self; 3] = [Self::AsBadAsOld, Self::Aia, Self::BrownProschan];

    pub fn name(self) -> &'static str {
        ["abao", "aia", "btbp"][self as usize]
    }

    fn parameter(self, suffix: &str, subject: &str) -> Option<Parameter> {
        let (letter, meaning) = match self {
            Self::AsBadAsOld => return None,
            Self::Aia => ("rho", format!("share of the burn-in left that {subject} removes")),
            Self::BrownProschan => ("p", format!("chance that {subject} ends the burn-in")),
        };
        Some(Parameter::new(&format!("{letter}_early{suffix}"), &meaning, Scale::Share, &[0.4, 0.02, 0.9]))
    }
}
