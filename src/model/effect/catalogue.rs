//! The effects, and the facts about each.
//!
//! An effect is one line in the list below. The compiler then asks for its facts here, and for its rule in `ageing`.

use std::fmt;

use crate::model::{Declared, Parameter, Scale};
use crate::records::Maintenance;

macro_rules! effects {
    ($($(#[$doc:meta])* $variant:ident,)*) => {
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        pub enum Effect {
            #[default]
            AsBadAsOld,
            AsGoodAsNew,
            /// Arithmetic reduction of age, of what is kept of this many latest intervals.
            Ara(u8),
            $($(#[$doc])* $variant,)*
        }

        /// Every effect, and ARA at its usual memories.
        const OFFERED: &[Effect] = {
            use Effect::*;
            &[AsBadAsOld, AsGoodAsNew, Ara(1), Ara(2), Ara(3), Ara(5), $($variant,)*]
        };
    };
}

effects! {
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
const ALL_INTERVALS: usize = usize::MAX;

struct About {
    /// In a model name, and in a sentence. ARA's memory follows both.
    name: &'static str,
    title: &'static str,
    acts_on: Target,
    /// From the end of its name, and who acts.
    efficiency: Option<fn(&str, &str) -> Parameter>,
    /// A value of the efficiency for examples, if 0.4 for CM and 0.7 for PM do not suit.
    example: Option<f64>,
    suits_cm: bool,
    /// How many of the latest intervals lose a share of their age.
    reach: usize,
    /// For an effect that renews unseen, with its efficiency as the chance: the effect that it has on average.
    average: Option<Effect>,
    /// Ever shorter lives can add up to endless failures in a finite time.
    can_run_away: bool,
    depends_on_time_unit: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Target {
    /// The virtual age, and nothing else.
    Age,
    /// The virtual age, down to a mark that the last PM left.
    AgeSincePm,
    /// The speed at which the unit ages.
    Pace,
    Intensity,
}

impl About {
    fn new(name: &'static str, title: &'static str, acts_on: Target) -> Self {
        Self {
            name,
            title,
            acts_on,
            efficiency: None,
            example: None,
            suits_cm: true,
            reach: 0,
            average: None,
            can_run_away: false,
            depends_on_time_unit: false,
        }
    }
}

impl Effect {
    fn about(self) -> About {
        match self {
            Self::AsBadAsOld => About::new("abao", "as bad as old", Target::Age),
            Self::AsGoodAsNew => About::new("agan", "as good as new", Target::Age),
            Self::Ara(memory) => About {
                efficiency: Some(share_of_age),
                reach: memory.into(),
                ..About::new("ara", "ARA", Target::Age)
            },
            Self::AraInfinity => About {
                efficiency: Some(share_of_age),
                reach: ALL_INTERVALS,
                ..About::new("arainf", "ARA∞", Target::Age)
            },
            Self::BrownProschan => About {
                efficiency: Some(chance_of_renewal),
                average: Some(Self::AraInfinity),
                ..About::new("bp", "Brown-Proschan", Target::Age)
            },
            Self::QuasiRenewal => About {
                efficiency: Some(ratio_of_lives),
                example: Some(0.93),
                can_run_away: true,
                ..About::new("qr", "quasi-renewal", Target::Pace)
            },
            Self::Ari1 => {
                About { efficiency: Some(share_of_rate), ..About::new("ari1", "ARI1", Target::Intensity) }
            }
            Self::AriInfinity => {
                About { efficiency: Some(share_of_rate), ..About::new("ariinf", "ARI∞", Target::Intensity) }
            }
            Self::Ara1Period => About {
                efficiency: Some(share_of_age),
                suits_cm: false,
                reach: ALL_INTERVALS,
                ..About::new("ara1-period", "ARA1 by period", Target::AgeSincePm)
            },
            Self::Gra1 => About {
                efficiency: Some(power_of_age),
                example: Some(0.1),
                suits_cm: false,
                depends_on_time_unit: true,
                ..About::new("gra1", "GRA1", Target::Pace)
            },
        }
    }

    /// The effects worth offering for a kind of maintenance on a kind of hazard.
    pub fn usual(kind: Maintenance, bathtub: bool) -> Vec<Self> {
        let suits = |effect: &Self| effect.suits(kind) && (!bathtub || effect.acts_on_age_only());
        OFFERED.iter().copied().filter(suits).collect()
    }

    pub fn from_name(name: &str) -> Option<Self> {
        let memory = name.strip_prefix("ara").and_then(|digits| digits.parse().ok());
        let named = OFFERED.iter().copied().find(|effect| effect.to_string() == name);
        named.or(memory.filter(|memory| (1..=LONGEST_MEMORY).contains(memory)).map(Self::Ara))
    }

    pub fn title(self) -> String {
        self.with_memory(self.about().title)
    }

    fn with_memory(self, stem: &str) -> String {
        if let Self::Ara(memory) = self { format!("{stem}{memory}") } else { stem.into() }
    }

    pub fn suits(self, kind: Maintenance) -> bool {
        kind == Maintenance::Pm || self.about().suits_cm
    }

    /// Only effects on the age can be confined to the wear period.
    pub fn acts_on_age_only(self) -> bool {
        self.about().acts_on == Target::Age
    }

    /// Models in which PM and failures compete see nothing of a maintenance but the virtual age that it leaves.
    pub fn suits_competing_risks(self) -> bool {
        match self.about().acts_on {
            Target::Age | Target::AgeSincePm => true,
            Target::Pace | Target::Intensity => false,
        }
    }

    pub fn depends_on_time_unit(self) -> bool {
        self.about().depends_on_time_unit
    }

    pub(super) fn relieves(self) -> bool {
        self.about().acts_on == Target::Intensity
    }

    pub(super) fn can_run_away(self) -> bool {
        self.about().can_run_away
    }

    pub(super) fn is_hidden(self) -> bool {
        self.about().average.is_some()
    }

    pub(super) fn averaged(self) -> Self {
        self.about().average.unwrap_or(self)
    }

    pub(super) fn reach(self) -> usize {
        self.about().reach
    }

    /// How many earlier intervals must be remembered one by one.
    pub(super) fn memory(self) -> usize {
        if self.reach() == ALL_INTERVALS { 0 } else { self.reach().saturating_sub(1) }
    }

    /// The efficiency, if the effect has one. `suffix` ends its name, and `subject` says who acts.
    pub(super) fn efficiency(self, kind: Maintenance, suffix: &str, subject: &str) -> Option<Declared> {
        let About { efficiency, example, .. } = self.about();
        let usual = if kind == Maintenance::Cm { 0.4 } else { 0.7 };
        Some(Declared { parameter: efficiency?(suffix, subject), example: example.unwrap_or(usual) })
    }
}

impl fmt::Display for Effect {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.with_memory(self.about().name))
    }
}

fn share_removed(of: &str, suffix: &str, subject: &str) -> Parameter {
    let meaning = format!("share of {of} that {subject} removes");
    Parameter::new(&format!("rho{suffix}"), &meaning, Scale::Share, &[0.5, 0.95, 0.05, 0.999])
        .limits(f64::NEG_INFINITY, 1.0)
}

fn share_of_age(suffix: &str, subject: &str) -> Parameter {
    share_removed("age", suffix, subject)
}

fn share_of_rate(suffix: &str, subject: &str) -> Parameter {
    share_removed("the failure rate", suffix, subject)
}

fn chance_of_renewal(suffix: &str, subject: &str) -> Parameter {
    let meaning = format!("chance that {subject} renews");
    Parameter::new(&format!("p{suffix}"), &meaning, Scale::Share, &[0.5, 0.9, 0.1])
}

fn ratio_of_lives(suffix: &str, subject: &str) -> Parameter {
    let meaning = format!("ratio of the life after {subject} to the life before");
    Parameter::new(&format!("rho{suffix}"), &meaning, Scale::Linear { unit: 0.2 }, &[1.0, 0.9])
        .bounds(0.001, 1.0)
        .limits(0.0, f64::INFINITY)
}

fn power_of_age(suffix: &str, subject: &str) -> Parameter {
    let meaning = format!("power by which {subject} shrinks age");
    Parameter::new(&format!("q{suffix}"), &meaning, Scale::Linear { unit: 0.2 }, &[0.05, 0.5])
        .bounds(0.0, 1.0)
}
