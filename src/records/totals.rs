//! How long each unit ran and how often it failed, with no word on when.

use super::DowntimeClock;

#[derive(Clone, Debug, PartialEq)]
pub struct UnitTotal {
    pub name: String,
    pub running_time: f64,
    pub failures: u32,
    pub downtime: Option<f64>,
    pub cost: Option<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Totals {
    pub units: Vec<UnitTotal>,
    pub downtime_clock: DowntimeClock,
}
