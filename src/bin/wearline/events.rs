//! The commands on a log of events.

use wearline::error::{Refusal, Result};
use wearline::model::events::EventModel;
use wearline::present::events::{checks, models, trend};
use wearline::records::Records;
use wearline::study::Study;
use wearline::study::events::{CheckModel, FitModel, MeanAt, Rank, Simulate, TestTrend, WithIntervals};

use crate::arguments::{Command, Job, Method};
use crate::output::Output;

pub fn run<'a>(command: &'a Command, study: &'a Study) -> Result<Output<'a>> {
    Ok(match command {
        Command::Trend(_) => Output::new(study.answer(&TestTrend)?, || trend::tests(study)),
        Command::Mcf(flags) => Output::new(study.answer(&MeanAt(flags.at))?, || trend::mean(study, flags.at)),
        Command::Rank(_) => Output::new(study.answer(&Rank)?, || models::rank_screen(study)),
        Command::Fit(flags) => {
            let request = request(&flags.job)?;
            let fitted = study.answer(&WithIntervals(request.clone(), flags.interval))?;
            Output::new(fitted, move || models::fit_screen(study, &request, flags.interval))
        }
        Command::Test(flags) => {
            let check = CheckModel { fit: request(&flags.job)?, draws: flags.draws };
            Output::new(study.answer(&check)?, move || checks::screen(study, &check.fit, check.draws))
        }
        Command::Simulate(flags) => {
            let simulate = Simulate {
                fit: request(&flags.job)?,
                units: flags.units,
                horizon: flags.horizon,
                period: flags.period,
            };
            Output::table(&Records::Events((*study.answer(&simulate)?).clone()))?
        }
        _ => return Err(command.does_not_apply("events")),
    })
}

fn request(job: &Job) -> Result<FitModel> {
    let staged = match job.method {
        None | Some(Method::Likelihood) => false,
        Some(Method::Staged) => true,
        Some(_) => return Err(Refusal("this --method does not apply to this model".into())),
    };
    Ok(FitModel { model: EventModel::parse(&job.model)?, constraints: job.constraints(), staged })
}
