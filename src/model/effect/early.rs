//! What a maintenance does before a bathtub's burn-in is over.

use crate::model::Declared;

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

    pub(super) fn efficiency(self, suffix: &str, subject: &str) -> Option<Declared> {
        let (letter, meaning) = match self {
            Self::AsBadAsOld => return None,
            Self::Aia => ("rho", format!("share of the burn-in left that {subject} removes")),
            Self::BrownProschan => ("p", format!("chance that {subject} ends the burn-in")),
        };
        Some(Declared::share(&format!("{letter}_early{suffix}"), &meaning, &[0.4, 0.02, 0.9], 0.5))
    }
}
