//! Forecasts and plans from a fitted model.

pub mod forecast;
pub mod inspection;
pub mod next_maintenance;
pub mod pm;
pub mod replacement;
