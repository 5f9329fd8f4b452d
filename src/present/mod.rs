//! Answers as sentences, tables and charts: worded once, for the page, the report and the terminal.

pub mod chart;
pub mod control;
pub mod data;
pub mod export;
pub mod screen;
mod step;
pub mod table;
pub mod terminal;
pub mod words;

pub use step::Step;
