//! The command line. Its commands and flags are kept stable.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use wearline::error::Refusal;
use wearline::inference::IntervalMethod;
use wearline::model::Constraints;
use wearline::present::events::forecast::SERVICE_LEVEL;

use crate::indicators::IndicatorFlags;
use crate::inspections::{MarkovFlags, MarkovPlanFlags};
use crate::reading::ReadingFlags;
use crate::risks::PhiFlags;
use crate::saved::{ReportFlags, RunFlags};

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
    /// Fit a model by maximum likelihood
    Fit(FitFlags),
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
    /// Show every step of a saved study, or of a table, as the page would
    Run(RunFlags),
    /// Write the same as one HTML file
    Report(ReportFlags),
}

#[derive(Args)]
pub struct Input {
    /// A table of events, inspections or lifetimes, or a saved study
    pub file: Option<PathBuf>,
    #[command(flatten)]
    pub reading: ReadingFlags,
}

#[derive(Args)]
pub struct RankFlags {
    /// Rank the models in which PM and failures compete, in place of those with planned PM
    #[arg(long)]
    pub competing: bool,
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub markov: MarkovFlags,
}

#[derive(Args)]
pub struct AtAge {
    /// The age
    #[arg(long, value_name = "T", value_parser = not_negative)]
    pub at: f64,
    #[command(flatten)]
    pub input: Input,
}

/// A model, and the records to fit it to unless all its parameters are held.
#[derive(Args)]
pub struct Job {
    /// Such as "weibull cm=ara1 pm=arainf" or "markov wear=tolerance"
    #[arg(long, value_name = "NAME")]
    pub model: String,
    /// Hold a parameter; may repeat
    #[arg(long, value_name = "NAME=VALUE", value_parser = held)]
    fix: Vec<(String, f64)>,
    /// Change a parameter's bounds; may repeat
    #[arg(long, value_name = "NAME=LOW:HIGH", value_parser = bounded)]
    range: Vec<(String, f64, f64)>,
    /// How to estimate [default: likelihood]
    #[arg(long)]
    pub method: Option<Method>,
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub markov: MarkovFlags,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Method {
    Likelihood,
    /// For lifetimes and the exponential alert-delay model
    Moments,
    /// For lifetimes
    LeastSquares,
    /// Billon's method for markov models, as a comparison
    TwoStep,
    /// Dijoux's search over failure times for the three-period hazard
    Staged,
}

#[derive(Args)]
pub struct FitFlags {
    /// wald, profile or bootstrap [default: profile, or wald for large records]
    #[arg(long, value_name = "METHOD", value_parser = interval_method)]
    pub interval: Option<IntervalMethod>,
    #[command(flatten)]
    pub job: Job,
}

#[derive(Args)]
pub struct TestFlags {
    /// Number of simulated samples behind each p-value
    #[arg(long, value_name = "N", value_parser = clap::builder::RangedU64ValueParser::<usize>::new().range(19..=1_000_000))]
    pub draws: Option<usize>,
    #[command(flatten)]
    pub job: Job,
}

#[derive(Args)]
pub struct ForecastFlags {
    /// How far to look ahead
    #[arg(long, value_name = "H", value_parser = positive)]
    pub horizon: f64,
    /// For the fleet's failures: go on with a PM this often [default: no further PM]
    #[arg(long, value_name = "P", value_parser = positive)]
    pub period: Option<f64>,
    /// The chance that the spares cover every failure
    #[arg(long, value_name = "SHARE", value_parser = share, default_value_t = SERVICE_LEVEL)]
    pub service_level: f64,
    #[command(flatten)]
    pub job: Job,
}

#[derive(Args)]
pub struct PlanFlags {
    /// Time between two PM, inspections or replacements
    #[arg(long, value_name = "P", value_parser = positive)]
    pub period: f64,
    /// The service life over which reliability is given
    #[arg(long, value_name = "T", value_parser = positive)]
    pub at: f64,
    /// Cost of a failure and its repair
    #[arg(long, value_name = "COST", value_parser = not_negative, requires = "cost_pm")]
    pub cost_cm: Option<f64>,
    /// Cost of a PM, or of replacing a rejected part
    #[arg(long, value_name = "COST", value_parser = not_negative, requires = "cost_cm")]
    pub cost_pm: Option<f64>,
    /// Assume that a PM removes this share of the age, whatever the model says
    #[arg(long, value_name = "SHARE", value_parser = share)]
    pub pm_removes: Option<f64>,
    /// A covariate of the unit planned for; may repeat [default: its first level, or its mean]
    #[arg(long, value_name = "NAME=VALUE", value_parser = pair)]
    pub profile: Vec<(String, String)>,
    #[command(flatten)]
    pub job: Job,
    #[command(flatten)]
    pub markov: MarkovPlanFlags,
}

#[derive(Args)]
pub struct SimulateFlags {
    /// Number of units or parts
    #[arg(long, value_name = "N")]
    pub units: usize,
    /// The age up to which they are watched
    #[arg(long, value_name = "H", value_parser = positive)]
    pub horizon: f64,
    /// Time between two planned PM or inspections
    #[arg(long, value_name = "P", value_parser = positive)]
    pub period: Option<f64>,
    #[command(flatten)]
    pub job: Job,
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
            | Self::Run(RunFlags { input, .. })
            | Self::Report(ReportFlags { input, .. })
            | Self::Mcf(AtAge { input, .. }) => (input, None),
            Self::Fit(FitFlags { job, .. })
            | Self::Test(TestFlags { job, .. })
            | Self::Forecast(ForecastFlags { job, .. })
            | Self::Plan(PlanFlags { job, .. })
            | Self::Simulate(SimulateFlags { job, .. }) => (&job.input, Some(job)),
        }
    }

    pub fn does_not_apply(&self, kind: &str) -> Refusal {
        Refusal(format!("this command does not apply to a table of {kind}"))
    }
}

impl Job {
    pub fn constraints(&self) -> Constraints {
        Constraints {
            fix: self.fix.iter().cloned().collect(),
            lower: self.range.iter().map(|(name, low, _)| (name.clone(), *low)).collect(),
            upper: self.range.iter().map(|(name, _, high)| (name.clone(), *high)).collect(),
        }
    }
}

fn number(text: &str) -> Result<f64, String> {
    text.trim()
        .parse()
        .ok()
        .filter(|value: &f64| !value.is_nan())
        .ok_or_else(|| format!("{text} is not a number"))
}

pub fn not_negative(text: &str) -> Result<f64, String> {
    Some(number(text)?)
        .filter(|value| (0.0..f64::INFINITY).contains(value))
        .ok_or_else(|| "it must be 0 or more".into())
}

pub fn positive(text: &str) -> Result<f64, String> {
    Some(number(text)?)
        .filter(|value| *value > 0.0 && value.is_finite())
        .ok_or_else(|| "it must be above 0".into())
}

fn share(text: &str) -> Result<f64, String> {
    Some(number(text)?)
        .filter(|value| (0.0..=1.0).contains(value))
        .ok_or_else(|| "it must be between 0 and 1".into())
}

fn pair(text: &str) -> Result<(String, String), String> {
    text.split_once('=')
        .map(|(name, value)| (name.into(), value.into()))
        .ok_or_else(|| "write it as NAME=VALUE".into())
}

/// Split at the last `=`, since a name such as `coef:maker=Borel` has one of its own.
fn held(text: &str) -> Result<(String, f64), String> {
    let (name, value) = text.rsplit_once('=').ok_or("write it as NAME=VALUE")?;
    Ok((name.into(), number(value)?))
}

fn bounded(text: &str) -> Result<(String, f64, f64), String> {
    let parts = text.rsplit_once('=').and_then(|(name, range)| Some((name, range.split_once(':')?)));
    let (name, (low, high)) = parts.ok_or("write it as NAME=LOW:HIGH")?;
    Ok((name.into(), number(low)?, number(high)?))
}

fn interval_method(text: &str) -> Result<IntervalMethod, String> {
    serde_json::from_value(text.into()).map_err(|_| "it is one of wald, profile and bootstrap".into())
}
