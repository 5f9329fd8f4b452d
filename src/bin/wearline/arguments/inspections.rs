//! The flags that only models of inspections take.

use clap::Args;

use super::values::*;

#[derive(Args)]
#[command(next_help_heading = "For markov models")]
pub struct MarkovFlags {
    /// The recorded parts were inspected at this period
    #[arg(long, value_name = "P", value_parser = positive)]
    pub current_period: Option<f64>,
    /// How far from its due date one of those inspections can be [default: 0]
    #[arg(long, value_name = "H", value_parser = not_negative, requires = "current_period")]
    pub schedule_tolerance: Option<f64>,
}

#[derive(Args)]
#[command(next_help_heading = "For markov models")]
pub struct MarkovPlanFlags {
    /// Cost of one inspection [default: 0]
    #[arg(long, value_name = "COST", value_parser = not_negative, requires = "cost_cm")]
    pub cost_inspection: Option<f64>,
    /// Probability that an inspection passes an out-of-tolerance part [default: 0]
    #[arg(long, value_name = "P", value_parser = not_negative)]
    pub miss_probability: Option<f64>,
    /// Also find the longest period that keeps this reliability, such as 0.9
    #[arg(long, value_name = "R", value_parser = positive)]
    pub required_reliability: Option<f64>,
    /// For grades: the best one in which a part is replaced [default: the last before failure]
    #[arg(long, value_name = "GRADE")]
    pub replace_at: Option<String>,
    /// Another period to compare; may repeat
    #[arg(long, value_name = "P", value_parser = positive)]
    pub compare_period: Vec<f64>,
}
