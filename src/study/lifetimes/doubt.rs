//! What a reader must know before trusting a finding about lifetimes.

use serde::Serialize;

use crate::study::Doubt;

#[derive(Clone, Debug, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum LifetimeDoubt {
    FewLifetimes { failures: u64 },
    MostStillWork { oldest: f64, share: f64 },
    CoarseTimes { failures: u64, times: u64 },
    BestAgeUnseen { oldest: f64 },
    ExampleCosts,
    AssumedShape { oldest: f64 },
}

impl From<LifetimeDoubt> for Doubt {
    fn from(doubt: LifetimeDoubt) -> Self {
        Self::OfLifetimes(doubt)
    }
}
