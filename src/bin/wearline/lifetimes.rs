//! The commands on a table of lifetimes.

use std::rc::Rc;

use serde::Serialize;
use serde_json::json;
use wearline::diagnostics::lifetime::Estimator;
use wearline::error::Result;
use wearline::model::Constraints;
use wearline::model::lifetime::Law;
use wearline::model::name::Words;
use wearline::present::Step;
use wearline::present::lifetimes::{bound, checks, estimators, forecast, models, plan};
use wearline::records::Records;
use wearline::study::Study;
use wearline::study::lifetimes::*;

use crate::arguments::{Command, FitFlags, Job, Method, PlanFlags, does_not_apply, refuse_if};
use crate::output::Output;

/// Whether a command with no file names a law that only lifetimes have.
pub fn takes_without_file(command: &Command) -> bool {
    let words = command.job().and_then(|job| Words::parse(&job.model).ok());
    words.is_some_and(|words| Law::parse(&words.family).is_ok_and(|law| !law.is_baseline()))
}

pub fn run<'a>(command: &'a Command, study: &'a Study) -> Result<Output<'a>> {
    Ok(match command {
        Command::Fit(flags) => fit(flags, study)?,
        Command::Rank(_) => Output::new(study.answer(&Rank)?, || models::rank_screen(study)),
        Command::Test(flags) => Output::test(study, request(&flags.job)?, flags, checks::screen)?,
        Command::Plan(flags) => plan(flags, study)?,
        Command::Forecast(flags) => {
            refuse_if(
                flags.period.is_some(),
                "--period does not apply to a forecast of lifetimes; use plan",
            )?;
            let answer =
                study.answer(&ForecastParts { fit: request(&flags.job)?, horizon: flags.horizon })?;
            Output::new(answer.clone(), move || Ok(forecast::screen(study, &answer)))
        }
        Command::Simulate(flags) => {
            // A part that is replaced at a set age is watched no further.
            let horizon = flags.period.map_or(flags.horizon, |age| age.min(flags.horizon));
            let table = study.answer(&Simulate { fit: request(&flags.job)?, parts: flags.units, horizon })?;
            Output::table(&Records::Lifetimes((*table).clone()))?
        }
        _ => return Err(does_not_apply("lifetimes")),
    })
}

fn fit<'a>(flags: &'a FitFlags, study: &'a Study) -> Result<Output<'a>> {
    let estimator = match flags.job.method {
        Some(Method::Moments) => Estimator::Moments,
        Some(Method::LeastSquares) => Estimator::LeastSquares,
        _ => return fit_by_likelihood(flags, study),
    };
    refuse_if(
        flags.interval.is_some() || flags.job.constraints() != Constraints::default(),
        "--fix, --range and --interval apply to a fit by likelihood alone",
    )?;
    let estimate = EstimateBy(Law::parse(&flags.job.model)?, estimator);
    Ok(Output::new(study.answer(&estimate)?, move || estimators::screen(study, &estimate)))
}

fn fit_by_likelihood<'a>(flags: &'a FitFlags, study: &'a Study) -> Result<Output<'a>> {
    let request = request(&flags.job)?;
    let level = match request.model {
        Law::EXPONENTIAL => Some("lambda"),
        Law::WEIBULL => Some("alpha"),
        _ => None,
    };
    match level.filter(|&level| !request.constraints.fix.contains_key(level)) {
        Some(level) if study.answer(&Observe)?.tally.failures == 0 => one_sided_bound(&request, level, study),
        _ => Output::fit(study, request, flags, models::fit_screen),
    }
}

/// With no failure, the estimate of the law's level is 0, and only its upper limit says anything.
fn one_sided_bound<'a>(request: &FitLaw, level: &str, study: &'a Study) -> Result<Output<'a>> {
    request.constraints.apply(&request.model.unscaled_parameters())?;
    let shape = request.constraints.fix.get("beta").copied().unwrap_or(1.0);
    let found = study.answer(&BoundLife { shape })?;
    let advice = if request.model == Law::WEIBULL { "; --fix beta sets it" } else { "" };
    let answer = json!({
        "model": request.model.name(),
        "log_likelihood": 0.0,
        "parameters": { level: { "estimate": 0.0, "se": null, "lower": 0.0, "upper": found.level_at_most, "at_bound": true } },
        "bound": found,
        "warnings": [format!("no part has failed, so there is only a one-sided 95% bound, for a shape of {shape}{advice}")],
    });
    Ok(Output::new(answer, move || bound::screen(study, Step::Models, shape)))
}

#[derive(Serialize)]
struct PlanWithSpread {
    #[serde(flatten)]
    plan: Rc<Plan>,
    optimum_spread: Option<Rc<Option<Spread>>>,
}

fn plan<'a>(flags: &'a PlanFlags, study: &'a Study) -> Result<Output<'a>> {
    refuse_if(
        flags.pm_removes.is_some() || !flags.profile.is_empty(),
        "--pm-removes and --profile do not apply to lifetimes: a replaced part is new, and has no covariates",
    )?;
    let (fit, costs) = (request(&flags.job)?, flags.costs.get());
    let request = PlanReplacement { fit, age: flags.period, mission: flags.at, costs };
    let answer = PlanWithSpread {
        plan: study.answer(&request)?,
        optimum_spread: costs
            .map(|costs| study.answer(&SpreadOfBestAge(request.fit.clone(), costs)))
            .transpose()?,
    };
    Ok(Output::new(answer, move || plan::advice(study, &request, None)))
}

fn request(job: &Job) -> Result<FitLaw> {
    refuse_if(
        !job.is_by_likelihood(),
        "lifetimes are fitted by likelihood; only fit takes another --method, moments or least-squares",
    )?;
    Ok(job.request(Law::parse(&job.model)?))
}
