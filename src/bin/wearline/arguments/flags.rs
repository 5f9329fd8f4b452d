//! The flags of each command.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use wearline::diagnostics::risks::Tail;
use wearline::inference::IntervalMethod;
use wearline::model::Constraints;
use wearline::planning::pm::Costs;
use wearline::present::Step;
use wearline::study::FitRequest;
use wearline::study::events::SERVICE_LEVEL;

use super::inspections::{MarkovFlags, MarkovPlanFlags};
use super::reading::ReadingFlags;
use super::values::*;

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
    /// For lifetimes: rank regression on X, with Benard's median ranks
    MedianRanks,
    /// The same on Y
    MedianRanksY,
    /// Billon's method for markov models, as a comparison
    TwoStep,
    /// Dijoux's search over failure times for the three-period hazard
    Staged,
}

#[derive(Args)]
pub struct FitFlags {
    /// wald, profile or bootstrap [default: profile, or wald for large records]
    #[arg(long, value_name = "METHOD", value_parser = keyword::<IntervalMethod>)]
    pub interval: Option<IntervalMethod>,
    #[command(flatten)]
    pub job: Job,
}

#[derive(Args)]
pub struct LifeFlags {
    /// Also give the reliability of a new part up to this age
    #[arg(long, value_name = "T", value_parser = positive)]
    pub at: Option<f64>,
    /// Also give the age by which this percentage has failed
    #[arg(long, value_name = "PERCENT", value_parser = positive)]
    pub b_life: Option<f64>,
    /// The part's group or condition of use; may repeat [default: the first level, the mildest stress, or the mean]
    #[arg(long, value_name = "NAME=VALUE", value_parser = pair)]
    pub profile: Vec<(String, String)>,
    #[command(flatten)]
    pub fit: FitFlags,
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
    #[command(flatten)]
    pub costs: CostFlags,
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

#[derive(Args)]
pub struct CostFlags {
    /// Cost of a failure and its repair
    #[arg(long, value_name = "COST", value_parser = not_negative, requires = "cost_pm")]
    cost_cm: Option<f64>,
    /// Cost of a PM, or of replacing a rejected part
    #[arg(long, value_name = "COST", value_parser = not_negative, requires = "cost_cm")]
    cost_pm: Option<f64>,
}

#[derive(Args)]
pub struct FindingsFlags {
    /// How far to look ahead [default: a fifth of a unit's record]
    #[arg(long, value_name = "H", value_parser = positive)]
    pub horizon: Option<f64>,
    #[command(flatten)]
    pub costs: CostFlags,
    #[command(flatten)]
    pub input: Input,
}

#[derive(Args)]
pub struct IndicatorFlags {
    /// A failure this soon after the unit's last is a repeat [default: a week, or a tenth of the MTBF]
    #[arg(long, value_name = "T", value_parser = positive)]
    pub within: Option<f64>,
    #[command(flatten)]
    pub input: Input,
}

#[derive(Args)]
pub struct PhiFlags {
    /// The time since the last maintenance
    #[arg(long, value_name = "T", value_parser = not_negative)]
    pub at: f64,
    /// Phi beyond the longest gap: last (the kind of that gap), share (of PM overall), zero or one
    #[arg(long, value_name = "RULE", default_value = "last", value_parser = keyword::<Tail>)]
    pub tail: Tail,
    #[command(flatten)]
    pub input: Input,
}

#[derive(Args)]
pub struct RunFlags {
    /// Show one step alone: data, summary, indicators, trend, models, checks, pm-and-failures, forecast or plan
    #[arg(long, value_name = "STEP", value_parser = |link: &str| Step::from_link(link).ok_or("there is no such step"))]
    pub step: Option<Step>,
    #[command(flatten)]
    pub input: Input,
}

#[derive(Args)]
pub struct ReportFlags {
    /// Write the report here, and not to standard output
    #[arg(long, short, value_name = "PATH")]
    pub output: Option<PathBuf>,
    /// Only the first two pages, without the evidence
    #[arg(long)]
    pub brief: bool,
    /// Every table as one xlsx workbook, in place of the report
    #[arg(long, requires = "output", conflicts_with = "brief")]
    pub workbook: bool,
    #[command(flatten)]
    pub input: Input,
}

impl CostFlags {
    pub fn get(&self) -> Option<Costs> {
        self.cost_cm.zip(self.cost_pm).map(|(cm, pm)| Costs { cm, pm })
    }
}

impl Job {
    pub fn request<M>(&self, model: M) -> FitRequest<M> {
        FitRequest::under(model, self.constraints())
    }

    pub fn is_by_likelihood(&self) -> bool {
        matches!(self.method, None | Some(Method::Likelihood))
    }

    pub fn constraints(&self) -> Constraints {
        Constraints {
            fix: self.fix.iter().cloned().collect(),
            lower: self.range.iter().map(|(name, low, _)| (name.clone(), *low)).collect(),
            upper: self.range.iter().map(|(name, _, high)| (name.clone(), *high)).collect(),
        }
    }
}
