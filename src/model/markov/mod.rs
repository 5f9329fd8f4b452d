//! Multi-state Markov degradation, seen at looks (Billon et al.; Billon, 2012).
//!
//! Mechanisms that no link joins are independent, so every probability is a product over *groups*: a
//! mechanism alone, or the linked pair.

mod convolution;
mod generator;
pub mod grades;
mod group;
mod likelihood;
mod process;
mod resample;
mod schedule;
mod simulate;
mod structure;

pub use generator::is_accepted;
pub use likelihood::MarkovLikelihood;
pub use process::{Process, Snapshot};
pub use resample::Resampler;
pub use schedule::Schedule;
#[cfg(test)]
pub(crate) use simulate::Life;
pub use simulate::simulate;
pub use structure::{LINK_FACTOR, Link, Markov, Mechanism, MechanismKind, Transition};

#[cfg(test)]
pub(crate) mod tests;
