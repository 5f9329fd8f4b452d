//! The commands on PM and failures as competing risks.

use wearline::error::{Refusal, Result};
use wearline::model::risks::RiskModel;
use wearline::present::risks::{check, forecast, gaps, models};
use wearline::records::Records;
use wearline::study::events::SERVICE_LEVEL;
use wearline::study::risks::{FitByMoments, FitModel, ForecastFleet, PhiAt, Rank, Simulate};
use wearline::study::{InUse, Study};

use crate::arguments::{Command, Job, Method, RankFlags, SimulateFlags, refuse_if};
use crate::output::Output;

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
        Command::Fit(flags) if flags.job.method == Some(Method::Moments) => {
            refuse_if(flags.interval.is_some(), "the method of moments gives no intervals")?;
            let moments = FitByMoments(flags.job.request(RiskModel::parse(&flags.job.model)?));
            Output::new(study.answer(&moments)?, move || models::moments_screen(study, &moments))
        }
        Command::Fit(flags) => Output::fit(study, by_likelihood(&flags.job)?, flags, models::fit_screen)?,
        Command::Test(flags) => Output::test(study, by_likelihood(&flags.job)?, flags, check::screen)?,
        Command::Forecast(flags) if flags.period.is_none() => {
            refuse_if(
                flags.service_level != SERVICE_LEVEL,
                "a model of competing risks forecasts the next maintenance alone, and counts no spares",
            )?;
            let ahead = ForecastFleet { fit: by_likelihood(&flags.job)?, horizon: flags.horizon };
            Output::new(study.answer(&ahead)?, move || {
                forecast::screen(study, &InUse::exactly(study, &ahead.fit)?, ahead.horizon)
            })
        }
        Command::Simulate(SimulateFlags { period: None, job, units, horizon }) => {
            let log =
                study.answer(&Simulate { fit: by_likelihood(job)?, units: *units, horizon: *horizon })?;
            Output::table(&Records::Events(log.as_ref().clone()))?
        }
        _ => {
            return Err(Refusal(
                "in a model of competing risks PM is prompted by the unit, so there is no PM period to plan or \
                 to set; use a model with planned PM, or `forecast` for the next maintenance".into(),
            ));
        }
    })
}

fn by_likelihood(job: &Job) -> Result<FitModel> {
    refuse_if(
        !job.is_by_likelihood(),
        "a model of competing risks takes --method likelihood, or with `fit` --method moments",
    )?;
    Ok(job.request(RiskModel::parse(&job.model)?))
}
