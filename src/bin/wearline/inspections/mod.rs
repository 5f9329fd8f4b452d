//! The commands on a table of inspections.

mod grades;

use wearline::error::{Refusal, Result};
use wearline::import::States;
use wearline::model::markov::{Markov, Schedule};
use wearline::planning::inspection::Costs;
use wearline::present::{inspections, time_unit};
use wearline::records::Records;
use wearline::study::inspections::*;
use wearline::study::{ModelFamily, Study, WithIntervals};

use crate::arguments::*;
use crate::output::Output;

pub fn takes(command: &Command) -> bool {
    command.job().is_some_and(|job| job.model.trim_start().starts_with("markov"))
}

/// A column of 0 to 3 can be read either way, and the model's name says which is meant.
pub fn states_named(command: &Command) -> Option<States> {
    let model = &command.job().filter(|_| takes(command))?.model;
    if model.contains("=grades") {
        Some(States::Grades)
    } else {
        model.contains("tolerance").then_some(States::Mechanisms)
    }
}

pub fn has_flags(command: &Command) -> bool {
    let own = match command {
        Command::Rank(flags) => flags.markov.current_period.is_some(),
        Command::Plan(PlanFlags { markov, .. }) => {
            markov.cost_inspection.or(markov.miss_probability).or(markov.required_reliability).is_some()
                || !markov.compare_period.is_empty()
                || markov.replace_at.is_some()
        }
        _ => false,
    };
    own || command.job().is_some_and(|job| job.markov.current_period.is_some())
}

pub fn run<'a>(command: &'a Command, study: &'a Study) -> Result<Output<'a>> {
    let is_graded = match study.records() {
        Ok(records) => matches!(records, Records::Grades(_)),
        Err(_) => states_named(command) == Some(States::Grades),
    };
    match command {
        _ if is_graded => grades::run(command, study),
        Command::Fit(flags) => fit(flags, study),
        Command::Rank(flags) => rank(&flags.markov, study),
        Command::Test(flags) => {
            refuse_if(
                is_two_step(&flags.job)?,
                "the test applies to a fit by likelihood, not to the two-step method",
            )?;
            Output::test(study, request(&flags.job, study)?, flags, inspections::checks)
        }
        Command::Forecast(flags) => {
            let request = Forecast { basis: basis(&flags.job, study)?, horizon: flags.horizon };
            Ok(Output::new(study.answer(&request)?, move || inspections::forecast(study, &request)))
        }
        Command::Plan(flags) => plan(flags, study),
        Command::Simulate(flags) => simulate(flags, study),
        _ => Err(does_not_apply("inspections")),
    }
}

fn fit<'a>(flags: &FitFlags, study: &'a Study) -> Result<Output<'a>> {
    if is_two_step(&flags.job)? {
        let resolved = study.answer(&basis(&flags.job, study)?)?;
        return Ok(Output::new(resolved.clone(), move || Ok(inspections::two_step(&resolved))));
    }
    let described = study.answer(&Describe(WithIntervals(request(&flags.job, study)?, flags.interval)))?;
    Ok(Output::new(described.clone(), move || inspections::description(study, &described)))
}

/// With no period given, it goes by the schedule that the records point to, as the page does.
fn rank<'a>(flags: &MarkovFlags, study: &'a Study) -> Result<Output<'a>> {
    let proposed = InspectionModel::usual(study, &Choices::default())?;
    let model = InspectionModel { schedule: schedule(flags)?.or(proposed.schedule), ..proposed };
    let ranked = study.answer(&Rank(FitModel::new(model)))?;
    Ok(Output::new(ranked.clone(), move || Ok(inspections::ranking(study, &ranked))))
}

fn plan<'a>(flags: &PlanFlags, study: &'a Study) -> Result<Output<'a>> {
    let PlanFlags { job, markov, .. } = flags;
    refuse_if(markov.replace_at.is_some(), "--replace-at is for grades: a mechanism is rejected in state 2")?;
    let request = Plan {
        basis: basis(job, study)?,
        period: flags.period,
        current_period: job.markov.current_period,
        pinned: markov.compare_period.clone(),
        service_life: flags.at,
        miss_probability: markov.miss_probability.unwrap_or(0.0),
        required_reliability: markov.required_reliability,
        costs: costs(flags),
    };
    Ok(Output::new(study.answer(&request)?, move || inspections::plan(study, &request, time_unit(study))))
}

fn costs(flags: &PlanFlags) -> Option<Costs> {
    let inspection = flags.markov.cost_inspection.unwrap_or(0.0);
    flags.costs.get().map(|costs| Costs { failure: costs.cm, replacement: costs.pm, inspection })
}

fn simulate<'a>(flags: &SimulateFlags, study: &'a Study) -> Result<Output<'a>> {
    let SimulateFlags { units: parts, horizon, period, ref job } = *flags;
    let records = study.answer(&Simulate { basis: basis(job, study)?, parts, horizon, period })?;
    Output::table(&records)
}

fn is_two_step(job: &Job) -> Result<bool> {
    let is_two_step = job.method == Some(Method::TwoStep);
    refuse_if(
        !is_two_step && !job.is_by_likelihood(),
        "for a markov model, --method is likelihood or two-step",
    )?;
    Ok(is_two_step)
}

fn schedule(flags: &MarkovFlags) -> Result<Option<Schedule>> {
    flags
        .current_period
        .map(|period| Schedule::new(period, flags.schedule_tolerance.unwrap_or(0.0)))
        .transpose()
}

fn request(job: &Job, study: &Study) -> Result<FitModel> {
    let markov = Markov::parse(&job.model, Some(study.inspections()?))?;
    Ok(job.request(InspectionModel { markov, schedule: schedule(&job.markov)? }))
}

fn basis(job: &Job, study: &Study) -> Result<RateSource> {
    let is_two_step = is_two_step(job)?;
    let basis = if study.source().is_some() {
        let fit = request(job, study)?;
        RateSource::Fitted(if is_two_step { fit.in_service() } else { fit })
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
