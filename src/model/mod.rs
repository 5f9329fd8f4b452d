//! Models: their names, parameters, likelihoods and simulations.

pub mod effect;
pub mod events;
pub mod hazard;
pub mod lifetime;
pub mod markov;
pub mod name;
mod parameter;
pub mod risks;

pub use parameter::{Constraints, Likelihood, Multiplier, Parameter, Scale};
