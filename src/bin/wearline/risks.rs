//! The commands on PM and failures as competing risks.

use clap::Args;
use wearline::diagnostics::risks::Tail;
use wearline::error::{Refusal, Result};
use wearline::model::risks::RiskModel;
use wearline::present::events::forecast::SERVICE_LEVEL;
use wearline::present::risks::{check, forecast, gaps, models};
use wearline::records::Records;
use wearline::study::Study;
use wearline::study::risks::{
    CheckModel, FitByMoments, FitModel, ForecastFleet, PhiAt, Rank, Simulate, WithIntervals,
};

use crate::arguments::{Command, FitFlags, Input, Job, Method, RankFlags, SimulateFlags};
use crate::output::Output;

#[derive(Args)]
pub struct PhiFlags {
    /// The time since the last maintenance
    #[arg(long, value_name = "T", value_parser = crate::arguments::not_negative)]
    pub at: f64,
    /// Phi beyond the longest gap: last (the kind of that gap), share (of PM overall), zero or one
    #[arg(long, value_name = "RULE", default_value = "last", value_parser = tail)]
    pub tail: Tail,
    #[command(flatten)]
    pub input: Input,
}

fn tail(text: &str) -> Result<Tail, String> {
    serde_json::from_value(text.into()).map_err(|_| "it is one of last, share, zero and one".into())
}

/// Whether the command is one for this file to run.
pub fn takes(command: &Command) -> bool {
    matches!(command, Command::Phi(_) | Command::Rank(RankFlags { competing: true, .. }))
        || command.job().is_some_and(|job| RiskModel::is_named_by(&job.model))
}

pub fn run<'a>(command: &'a Command, study: &'a Study) -> Result<Output<'a>> {
    Ok(match command {
        Command::Phi(flags) => {
            let phi = PhiAt { time: flags.at, tail: flags.tail };
            Output::new(study.answer(&phi)?, move || gaps::phi_screen(study, &phi))
        }
        Command::Rank(_) => Output::new(study.answer(&Rank)?, || models::rank_screen(study)),
        Command::Fit(flags) => fit(flags, study)?,
        Command::Test(flags) => {
            let test = CheckModel { fit: by_likelihood(&flags.job)?, draws: flags.draws };
            Output::new(study.answer(&test)?, move || check::screen(study, &test.fit, test.draws))
        }
        Command::Forecast(flags) if flags.service_level != SERVICE_LEVEL => {
            return refuse(
                "a model of competing risks forecasts the next maintenance alone, and counts no spares",
            );
        }
        Command::Forecast(flags) if flags.period.is_none() => {
            let ahead = ForecastFleet { fit: by_likelihood(&flags.job)?, horizon: flags.horizon };
            Output::new(study.answer(&ahead)?, move || forecast::screen(study, &ahead))
        }
        Command::Simulate(SimulateFlags { period: None, job, units, horizon }) => {
            let log =
                study.answer(&Simulate { fit: by_likelihood(job)?, units: *units, horizon: *horizon })?;
            Output::table(&Records::Events(log.as_ref().clone()))?
        }
        _ => {
            return refuse(
                "in a model of competing risks PM is prompted by the unit, so there is no PM period to plan or \
                 to set; use a model with planned PM, or `forecast` for the next maintenance",
            );
        }
    })
}

fn fit<'a>(flags: &'a FitFlags, study: &'a Study) -> Result<Output<'a>> {
    match (flags.job.method, flags.interval) {
        (Some(Method::Moments), Some(_)) => refuse("the method of moments gives no intervals"),
        (Some(Method::Moments), None) => {
            let moments = FitByMoments(request(&flags.job)?);
            Ok(Output::new(study.answer(&moments)?, move || models::moments_screen(study, &moments)))
        }
        (_, interval) => {
            let fit = WithIntervals(by_likelihood(&flags.job)?, interval);
            Ok(Output::new(study.answer(&fit)?, move || models::fit_screen(study, &fit.0, interval)))
        }
    }
}

fn request(job: &Job) -> Result<FitModel> {
    Ok(FitModel { model: RiskModel::parse(&job.model)?, constraints: job.constraints() })
}

fn by_likelihood(job: &Job) -> Result<FitModel> {
    match job.method {
        None | Some(Method::Likelihood) => request(job),
        Some(_) => {
            refuse("a model of competing risks takes --method likelihood, or with `fit` --method moments")
        }
    }
}

fn refuse<T>(reason: &str) -> Result<T> {
    Err(Refusal(reason.into()))
}
