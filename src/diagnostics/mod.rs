//! What the records show before a model is fitted, and whether a fitted one can be believed.

pub mod conditional;
pub mod indicators;
pub mod lifetime;
pub mod mean_function;
pub mod residuals;
pub mod risks;
pub mod slices;
pub mod states;
pub mod trajectory;
pub mod trend;
pub mod uniform;
