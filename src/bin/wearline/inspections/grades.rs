//! The commands on a table of graded parts.

use wearline::error::{Refusal, Result};
use wearline::model::markov::grades::{GradeModel, Survey};
use wearline::planning::grades::Rule;
use wearline::present::grades;
use wearline::study::Study;
use wearline::study::grades::*;

use crate::arguments::*;
use crate::output::Output;

pub fn run<'a>(command: &'a Command, study: &'a Study) -> Result<Output<'a>> {
    match command {
        Command::Fit(flags) => Output::fit(study, request(&flags.job, study)?, flags, grades::description),
        Command::Rank(_) => Ok(Output::new(study.answer(&Rank)?, || grades::ranking(study))),
        Command::Test(flags) => Output::test(study, request(&flags.job, study)?, flags, grades::checks),
        Command::Forecast(flags) => {
            let request = Forecast { fit: request(&flags.job, study)?, horizon: flags.horizon };
            Ok(Output::new(study.answer(&request)?, move || grades::new_part(study, &request)))
        }
        Command::Plan(flags) => plan(flags, study),
        Command::Simulate(SimulateFlags { units, horizon, period, job }) => {
            let period = period.ok_or(Refusal("give the time between two looks with --period".into()))?;
            let exact_failures = job.input.reading.options()?.exact_failures;
            let survey = Survey { parts: *units, horizon: *horizon, period, exact_failures };
            Output::table(&*study.answer(&Simulate(request(job, study)?, survey))?)
        }
        _ => Err(does_not_apply("inspections")),
    }
}

fn request(job: &Job, study: &Study) -> Result<FitGrades> {
    refuse_if(!job.is_by_likelihood(), "a model of grades is fitted by likelihood alone")?;
    let records = study.source().map(|_| study.grades()).transpose()?;
    Ok(job.request(GradeModel::parse(&job.model, records.map(|it| it.context().column.as_str()))?))
}

fn plan<'a>(flags: &PlanFlags, study: &'a Study) -> Result<Output<'a>> {
    let (PlanFlags { job, markov, .. }, scale) = (flags, &study.grades()?.context().grades);
    refuse_if(
        markov.miss_probability.or(markov.required_reliability).is_some()
            || !markov.compare_period.is_empty(),
        "--miss-probability, --required-reliability and --compare-period are for mechanisms, not for grades",
    )?;
    let position = |name: &String| {
        let unknown = || Refusal(format!("--replace-at must be one of {}", scale[1..].join(", ")));
        scale
            .iter()
            .position(|grade| grade.eq_ignore_ascii_case(name))
            .filter(|&at| at > 0)
            .ok_or_else(unknown)
    };
    let rejected =
        markov.replace_at.as_ref().map_or(Ok(study.grades()?.context().last_warning()), position)?;
    let request = Plan {
        fit: request(job, study)?,
        chosen: Rule::fixed(flags.period, rejected),
        today: job.markov.current_period.map(|period| Rule::fixed(period, rejected)),
        service_life: flags.at,
        costs: super::costs(flags),
    };
    Ok(Output::new(study.answer(&request)?, move || grades::what_if(study, &request)))
}
