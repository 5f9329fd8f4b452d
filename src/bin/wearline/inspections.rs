//! The commands on a table of inspections.

use clap::Args;
use wearline::error::{Refusal, Result};
use wearline::model::markov::{Markov, Schedule};
use wearline::planning::inspection::Costs;
use wearline::present::{inspections, time_unit};
use wearline::study::Study;
use wearline::study::inspections::{
    Check, Choices, Describe, Forecast, Plan, Rank, RateSource, Simulate, Specification,
};

use crate::arguments::{Command, FitFlags, Job, Method, PlanFlags, SimulateFlags, not_negative, positive};
use crate::output::Output;

#[derive(Args)]
#[command(next_help_heading = "For markov models")]
pub struct MarkovFlags {
    /// The recorded parts were inspected at this period
    #[arg(long, value_name = "P", value_parser = positive)]
    current_period: Option<f64>,
    /// How far from its due date one of those inspections can be [default: 0]
    #[arg(long, value_name = "H", value_parser = not_negative, requires = "current_period")]
    schedule_tolerance: Option<f64>,
}

#[derive(Args)]
#[command(next_help_heading = "For markov models")]
pub struct MarkovPlanFlags {
    /// Cost of one inspection [default: 0]
    #[arg(long, value_name = "COST", value_parser = not_negative, requires = "cost_cm")]
    cost_inspection: Option<f64>,
    /// Probability that an inspection passes an out-of-tolerance part [default: 0]
    #[arg(long, value_name = "P", value_parser = not_negative)]
    miss_probability: Option<f64>,
    /// Also find the longest period that keeps this reliability, such as 0.9
    #[arg(long, value_name = "R", value_parser = positive)]
    required_reliability: Option<f64>,
    /// Another period to compare; may repeat
    #[arg(long, value_name = "P", value_parser = positive)]
    compare_period: Vec<f64>,
}

pub fn has_flags(command: &Command) -> bool {
    let own = match command {
        Command::Rank(flags) => flags.markov.current_period.is_some(),
        Command::Plan(PlanFlags { markov, .. }) => {
            markov.cost_inspection.or(markov.miss_probability).or(markov.required_reliability).is_some()
                || !markov.compare_period.is_empty()
        }
        _ => false,
    };
    own || command.job().is_some_and(|job| job.markov.current_period.is_some())
}

pub fn run<'a>(command: &'a Command, study: &'a Study) -> Result<Output<'a>> {
    match command {
        Command::Fit(flags) => fit(flags, study),
        Command::Rank(flags) => rank(&flags.markov, study),
        Command::Test(flags) => {
            if is_two_step(&flags.job)? {
                return Err(Refusal(
                    "the test applies to a fit by likelihood, not to the two-step method".into(),
                ));
            }
            let checked = study
                .answer(&Check { specification: specification(&flags.job, study)?, draws: flags.draws })?;
            Ok(Output::new(checked.clone(), move || Ok(inspections::checks(study, &checked))))
        }
        Command::Forecast(flags) => {
            let request = Forecast { basis: basis(&flags.job, study)?, horizon: flags.horizon };
            Ok(Output::new(study.answer(&request)?, move || inspections::forecast(study, &request)))
        }
        Command::Plan(flags) => plan(flags, study),
        Command::Simulate(flags) => simulate(flags, study),
        _ => Err(command.does_not_apply("inspections")),
    }
}

fn fit<'a>(flags: &FitFlags, study: &'a Study) -> Result<Output<'a>> {
    if is_two_step(&flags.job)? {
        let resolved = study.answer(&basis(&flags.job, study)?)?;
        return Ok(Output::new(resolved.clone(), move || Ok(inspections::two_step(&resolved))));
    }
    let request = Describe { specification: specification(&flags.job, study)?, interval: flags.interval };
    let described = study.answer(&request)?;
    Ok(Output::new(described.clone(), move || Ok(inspections::description(study, &described))))
}

/// With no period given, it goes by the schedule that the records point to, as the page does.
fn rank<'a>(flags: &MarkovFlags, study: &'a Study) -> Result<Output<'a>> {
    let proposed = Choices::default().specification(study)?;
    let ranked = study
        .answer(&Rank(Specification { schedule: schedule(flags)?.or(proposed.schedule), ..proposed }))?;
    Ok(Output::new(ranked.clone(), move || Ok(inspections::ranking(study, &ranked))))
}

fn plan<'a>(flags: &PlanFlags, study: &'a Study) -> Result<Output<'a>> {
    let PlanFlags { job, markov, .. } = flags;
    let inspection = markov.cost_inspection.unwrap_or(0.0);
    let request = Plan {
        basis: basis(job, study)?,
        period: flags.period,
        current_period: job.markov.current_period,
        pinned: markov.compare_period.clone(),
        service_life: flags.at,
        miss_probability: markov.miss_probability.unwrap_or(0.0),
        required_reliability: markov.required_reliability,
        costs: flags.cost_cm.zip(flags.cost_pm).map(|(failure, replacement)| Costs {
            failure,
            replacement,
            inspection,
        }),
    };
    Ok(Output::new(study.answer(&request)?, move || inspections::plan(study, &request, time_unit(study))))
}

fn simulate<'a>(flags: &SimulateFlags, study: &'a Study) -> Result<Output<'a>> {
    let SimulateFlags { units: parts, horizon, period, ref job } = *flags;
    let records = study.answer(&Simulate { basis: basis(job, study)?, parts, horizon, period })?;
    Output::table(&records)
}

fn is_two_step(job: &Job) -> Result<bool> {
    match job.method {
        None | Some(Method::Likelihood) => Ok(false),
        Some(Method::TwoStep) => Ok(true),
        Some(_) => Err(Refusal("for a markov model, --method is likelihood or two-step".into())),
    }
}

fn schedule(flags: &MarkovFlags) -> Result<Option<Schedule>> {
    flags
        .current_period
        .map(|period| Schedule::new(period, flags.schedule_tolerance.unwrap_or(0.0)))
        .transpose()
}

fn specification(job: &Job, study: &Study) -> Result<Specification> {
    let model = Markov::parse(&job.model, Some(study.inspections()?))?;
    Ok(Specification { model, schedule: schedule(&job.markov)?, constraints: job.constraints() })
}

fn basis(job: &Job, study: &Study) -> Result<RateSource> {
    let is_two_step = is_two_step(job)?;
    let basis = if study.source().is_some() {
        let specification = specification(job, study)?;
        RateSource::Fitted(if is_two_step { specification.in_service() } else { specification })
    } else {
        let model = Markov::parse(&job.model, None)?;
        RateSource::Given { values: job.constraints().held_values(&model.parameters())?, model }
    };
    if !is_two_step {
        return Ok(basis);
    }
    let schedule =
        schedule(&job.markov)?.ok_or_else(|| Refusal("--method two-step needs --current-period".into()))?;
    Ok(RateSource::TwoStep { in_service: Box::new(basis), schedule })
}
