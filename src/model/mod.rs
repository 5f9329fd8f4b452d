//! Models: their names, parameters, likelihoods and simulations.

mod any;
mod blocks;
pub mod covariates;
pub mod effect;
pub mod events;
pub mod hazard;
mod input;
pub mod lifetime;
pub mod markov;
pub mod name;
mod parameter;
pub mod risk_set;
pub mod risks;
mod unit_effect;

pub use any::{AnyModel, ModelKind};
pub use blocks::{Block, Blocks, Declared};
pub use input::ParameterInput;
pub use parameter::{Constraints, Likelihood, Multiplier, Parameter, Scale};
pub use unit_effect::UnitEffect;
