//! The command line. Its commands and flags are kept stable.

mod flags;
mod inspections;
mod reading;
mod values;

use clap::{Parser, Subcommand};
pub use flags::*;
pub use inspections::*;
use wearline::error::Refusal;

#[derive(Parser)]
#[command(version, about)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Print JSON in place of a readable table
    #[arg(long, global = true, help_heading = "Everywhere")]
    pub json: bool,
    /// Seed of every Monte Carlo figure [default: 0, or a saved study's own]
    #[arg(long, global = true, value_name = "N", help_heading = "Everywhere")]
    pub seed: Option<u64>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Show how a file is read
    Read(Input),
    /// MTBF, MTTR, availability, downtime and cost, by unit and by component
    Indicators(IndicatorFlags),
    /// Test whether failures are speeding up or slowing down
    Trend(Input),
    /// Mean number of failures per unit up to an age
    Mcf(AtAge),
    /// Share of parts still working at an age, by Kaplan-Meier or Turnbull
    Survival(AtAge),
    /// Fit a model by maximum likelihood
    Fit(FitFlags),
    /// Life of a part under a fitted law: at a use condition, up to an age, or any B-life
    Life(LifeFlags),
    /// Fit the usual models and rank them by AIC
    Rank(RankFlags),
    /// Test whether a model describes the records
    Test(TestFlags),
    /// The chance that the next maintenance is a PM, against the time since the last
    Phi(PhiFlags),
    /// What to expect over a horizon
    Forecast(ForecastFlags),
    /// Reliability and cost under a PM or inspection period
    Plan(PlanFlags),
    /// Write records simulated from a model, as CSV
    Simulate(SimulateFlags),
    /// What the page concludes: the trend, the model, the forecast and the advice
    Findings(FindingsFlags),
    /// Show every step of a saved study, or of a table, as the page would
    Run(RunFlags),
    /// Write the same as one HTML file
    Report(ReportFlags),
}

impl Command {
    pub fn job(&self) -> Option<&Job> {
        self.parts().1
    }

    pub fn input(&self) -> &Input {
        self.parts().0
    }

    fn parts(&self) -> (&Input, Option<&Job>) {
        match self {
            Self::Read(input)
            | Self::Trend(input)
            | Self::Indicators(IndicatorFlags { input, .. })
            | Self::Rank(RankFlags { input, .. })
            | Self::Phi(PhiFlags { input, .. })
            | Self::Findings(FindingsFlags { input, .. })
            | Self::Run(RunFlags { input, .. })
            | Self::Report(ReportFlags { input, .. })
            | Self::Survival(AtAge { input, .. })
            | Self::Mcf(AtAge { input, .. }) => (input, None),
            Self::Fit(FitFlags { job, .. })
            | Self::Life(LifeFlags { fit: FitFlags { job, .. }, .. })
            | Self::Test(TestFlags { job, .. })
            | Self::Forecast(ForecastFlags { job, .. })
            | Self::Plan(PlanFlags { job, .. })
            | Self::Simulate(SimulateFlags { job, .. }) => (&job.input, Some(job)),
        }
    }
}

pub fn does_not_apply(kind: &str) -> Refusal {
    Refusal(format!("this command does not apply to a table of {kind}"))
}

pub fn refuse_if(is_wrong: bool, reason: &str) -> Result<(), Refusal> {
    if is_wrong { Err(Refusal(reason.into())) } else { Ok(()) }
}
