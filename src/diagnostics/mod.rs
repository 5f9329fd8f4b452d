//! What the records show before a model is fitted, and whether a fitted one can be believed.

pub mod lifetime;
pub mod states;
