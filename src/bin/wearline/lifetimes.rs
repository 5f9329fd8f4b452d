//! The commands on a table of lifetimes.

use std::rc::Rc;

use serde::Serialize;
use serde_json::json;
use wearline::error::Result;
use wearline::model::Constraints;
use wearline::model::lifetime::{Law, LifeModel, Structure};
use wearline::model::name::Words;
use wearline::present::lifetimes::{bound, checks, estimators, forecast, models, plan, survival};
use wearline::present::{Step, doubts};
use wearline::records::Records;
use wearline::study::lifetimes::*;
use wearline::study::{Doubt, InUse, Study, WithIntervals};

use crate::arguments::{
    Command, FitFlags, ForecastFlags, Job, LifeFlags, Method, PlanFlags, does_not_apply, refuse_if,
};
use crate::output::Output;

/// Whether a command with no file names a law that only lifetimes have.
pub fn takes_without_file(command: &Command) -> bool {
    let words = command.job().and_then(|job| Words::parse(&job.model).ok());
    words.is_some_and(|words| Law::parse(&words.family).is_ok_and(|law| !law.is_baseline()))
}

pub fn run<'a>(command: &'a Command, study: &'a Study) -> Result<Output<'a>> {
    let output = match command {
        Command::Survival(flags) => reliability(flags.at, study)?,
        Command::Fit(flags) => fit(flags, study)?,
        Command::Life(flags) => life(flags, study)?,
        Command::Rank(_) => {
            let request = Rank(study.answer(&CompareColumns)?.structure.clone());
            return Ok(Output::new(study.answer(&request)?, move || models::rank_screen(study, &request)));
        }
        Command::Test(flags) => Output::test(study, request(&flags.job)?, flags, checks::screen)?,
        Command::Plan(flags) => plan(flags, study)?,
        Command::Forecast(flags) => forecast(flags, study)?,
        Command::Simulate(flags) => {
            // A part that is replaced at a set age is watched no further.
            let horizon = flags.period.map_or(flags.horizon, |age| age.min(flags.horizon));
            let fit = request(&flags.job)?;
            refuse_if(
                !fit.model.is_pooled(),
                "simulate takes a law alone, with no covariates, groups or modes",
            )?;
            let table = study.answer(&Simulate { part: fit.into(), parts: flags.units, horizon })?;
            return Output::table(&Records::Lifetimes((*table).clone()));
        }
        _ => return Err(does_not_apply("lifetimes")),
    };
    let model = command.job().map(|job| LifeModel::parse(&job.model)).transpose()?;
    Ok(output.warning_of(move || of_columns(study, &model.map(|model| model.structure).unwrap_or_default())))
}

/// Groups that clearly differ are never pooled without a word.
fn of_columns(study: &Study, structure: &Structure) -> Result<Vec<String>> {
    let found = study.source().map(|_| column_doubts(study, structure)).transpose()?;
    Ok(doubts::clauses(&found.into_iter().flatten().map(Doubt::from).collect::<Vec<_>>(), study))
}

fn reliability(at: f64, study: &Study) -> Result<Output<'_>> {
    let found = study.answer(&SurvivalAt(at))?;
    Ok(Output::new(found.clone(), move || {
        let mut screen = survival::screen(study, &found);
        screen.cautions.extend(of_columns(study, &Structure::Pooled)?);
        Ok(screen)
    }))
}

fn fit<'a>(flags: &'a FitFlags, study: &'a Study) -> Result<Output<'a>> {
    let method = match flags.job.method {
        Some(Method::Moments) => FitMethod::Moments,
        Some(Method::LeastSquares) => FitMethod::LeastSquares,
        Some(Method::MedianRanks) => FitMethod::MedianRanks,
        Some(Method::MedianRanksY) => FitMethod::MedianRanksY,
        _ => return fit_by_likelihood(flags, study),
    };
    let mut constraints = flags.job.constraints();
    let shape = constraints.fix.remove("beta");
    refuse_if(
        flags.interval.is_some() || constraints != Constraints::default(),
        "--range, --interval and any --fix but beta apply to a fit by likelihood alone",
    )?;
    let estimate = EstimateBy { law: Law::parse(&flags.job.model)?, method, shape };
    Ok(Output::new(study.answer(&estimate)?, move || {
        let mut screen = estimators::screen(study, &estimate)?;
        screen.cautions.extend(of_columns(study, &Structure::Pooled)?);
        Ok(screen)
    }))
}

fn life<'a>(flags: &'a LifeFlags, study: &'a Study) -> Result<Output<'a>> {
    let PartLaw { fit, condition } = PartLaw::of_profile(study, request(&flags.fit.job)?, &flags.profile)?;
    let fitted = study.answer(&WithIntervals(fit, flags.fit.interval))?;
    let (age, percent) = (flags.at, flags.b_life);
    let answer = AskLife { condition: &condition, age, percent }.of(study, &fitted)?;
    let found = [Doubt::of_fit(&fitted.fit), fitted.doubts_of_asking(study, &answer)?].concat();
    let screen =
        move || models::life_screen(study, &fitted, &AskLife { condition: &condition, age, percent });
    Ok(Output::new(answer, screen).warning_of(move || Ok(doubts::clauses(&found, study))))
}

fn forecast<'a>(flags: &'a ForecastFlags, study: &'a Study) -> Result<Output<'a>> {
    refuse_if(flags.period.is_some(), "--period does not apply to a forecast of lifetimes; use plan")?;
    let (fit, horizon, service_level) = (request(&flags.job)?, flags.horizon, flags.service_level);
    let found = study.answer(&ForecastParts { part: fit.clone().into(), horizon })?;
    if study.source().is_none() {
        return Ok(Output::new(found.clone(), move || Ok(forecast::without_table(study, &found))));
    }
    let counts =
        study.answer(&CountFailures { fit: fit.clone(), credible: Credible::only(fit.clone()), horizon })?;
    let mut answer = json!(found);
    answer["band"] = json!({ "lower": counts.band().0, "upper": counts.band().1 });
    (answer["spares"], answer["service_level"]) = (counts.spares(service_level).into(), service_level.into());
    answer["parts"] = json!(study.answer(&ListRunning { fit: fit.clone(), horizon })?);
    let choices =
        Choices { horizon: Some(horizon), service_level: Some(service_level), ..choosing(&flags.job) };
    Ok(Output::new(answer, move || forecast::screen(study, &InUse::exactly(study, &fit)?, &choices)))
}

fn choosing(job: &Job) -> Choices {
    Choices { model: Some(job.model.clone()), constraints: job.constraints(), ..Choices::default() }
}

fn fit_by_likelihood<'a>(flags: &'a FitFlags, study: &'a Study) -> Result<Output<'a>> {
    let request = request(&flags.job)?;
    let level = match request.model.law {
        _ if !request.model.is_pooled() => None,
        Law::EXPONENTIAL => Some("lambda"),
        Law::WEIBULL => Some("alpha"),
        _ => None,
    };
    match level.filter(|&level| !request.constraints.fix.contains_key(level)) {
        Some(level) if study.answer(&Observe)?.failures == 0 => one_sided_bound(&request, level, study),
        _ => Output::fit(study, request, flags, models::fit_screen),
    }
}

/// With no failure, the estimate of the law's level is 0, and only its upper limit says anything.
fn one_sided_bound<'a>(request: &FitLaw, level: &str, study: &'a Study) -> Result<Output<'a>> {
    request.constraints.apply(&request.model.law.unscaled_parameters())?;
    let shape = request.constraints.fix.get("beta").copied().unwrap_or(1.0);
    let found = study.answer(&BoundLife { shape })?;
    let advice = if request.model.law == Law::WEIBULL { "; --fix beta sets it" } else { "" };
    let answer = json!({
        "model": request.model.law.name(),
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
        flags.pm_removes.is_some(),
        "--pm-removes does not apply to lifetimes: a replaced part is new",
    )?;
    let (part, costs) =
        (PartLaw::of_profile(study, request(&flags.job)?, &flags.profile)?, flags.costs.get());
    let request = PlanReplacement { part, age: flags.period, mission: flags.at, costs };
    let answer = PlanWithSpread {
        plan: study.answer(&request)?,
        optimum_spread: costs
            .map(|costs| study.answer(&SpreadOfBestAge(request.part.clone(), costs)))
            .transpose()?,
    };
    Ok(Output::new(answer, move || {
        let finding = costs.filter(|_| study.source().is_some()).map(|costs| {
            let plan = PlanChoices {
                cost_failure: Some(costs.cm),
                cost_replacement: Some(costs.pm),
                ..PlanChoices::default()
            };
            let choices = Choices { condition: request.part.condition.clone(), plan, ..choosing(&flags.job) };
            Replacement::new(study, &InUse::exactly(study, &request.part.fit)?, &choices)
        });
        plan::advice(study, &request, finding.transpose()?.as_ref(), None)
    }))
}

fn request(job: &Job) -> Result<FitLaw> {
    refuse_if(
        !job.is_by_likelihood(),
        "lifetimes are fitted by likelihood; only fit takes another --method, such as median-ranks",
    )?;
    Ok(job.request(LifeModel::parse(&job.model)?))
}
