//! Forecasts and plans from a fitted model.

pub mod inspection;
pub mod next_maintenance;
pub mod replacement;
