//! Requests about a log of events.

mod check;
mod choices;
mod efficiency;
mod fit;
mod forecast;
mod plan;
mod rank;
mod scenario;
mod simulate;
mod staged;
mod trajectory;
mod trend;

pub use check::{Check, CheckModel};
pub use choices::{Choices, ForecastChoices, PlanChoices, WhatIf};
pub use efficiency::{EfficiencyProfile, TestEfficiency};
pub use fit::{CovariateEffect, FitModel, Fitted, WithIntervals};
pub use forecast::{
    BackTest, FleetForecast, ForecastFleet, ForecastUnits, ReadPractice, RecentFailures, UnitForecast,
};
pub use plan::{Evaluate, Optimise, PlanPeriod, Planning, Sides, Survive, TraceCurve, TraceSides};
pub use rank::{EventRanking, FAILURES_PER_PARAMETER, Rank};
pub use scenario::{Origin, Profile, Scenario, Setup};
pub use simulate::Simulate;
pub use trajectory::{Bathtub, DescribeBathtub, FollowUnit, Trajectory, least_share_kept};
pub use trend::{MeanAt, MeanFunction, TestTrend, Trend};
