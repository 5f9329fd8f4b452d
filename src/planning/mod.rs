//! Forecasts and plans from a fitted model.

pub mod forecast;
pub mod grades;
pub mod inspection;
pub mod next_maintenance;
pub mod pm;
pub mod replacement;
