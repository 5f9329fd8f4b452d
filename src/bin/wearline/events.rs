//! The commands on a log of events.

use std::rc::Rc;

use serde::Serialize;
use wearline::error::{Refusal, Result};
use wearline::inference::Named;
use wearline::model::events::EventModel;
use wearline::planning::pm::Costs;
use wearline::present::events::{advice, checks, forecast, models, trend};
use wearline::records::Records;
use wearline::study::Study;
use wearline::study::events::*;

use crate::arguments::{Command, Job, Method, PlanFlags};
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
        Command::Forecast(flags) => {
            let (fit, horizon) = (request(&flags.job)?, flags.horizon);
            let units = study.answer(&ForecastUnits { fit: fit.clone(), horizon })?;
            let request = ForecastFleet { fit, horizon, pm_period: flags.period };
            let (fleet, service_level) = (study.answer(&request)?, flags.service_level);
            let answer = Forecast { units, spares: fleet.spares(service_level), service_level, fleet };
            Output::new(answer, move || forecast::findings(study, &request, service_level))
        }
        Command::Plan(flags) => {
            let planning = Planning::new(study, scenario(flags, study)?, flags.at, false)?;
            let costs = flags.cost_cm.zip(flags.cost_pm).map(|(cm, pm)| Costs { cm, pm });
            let plan = PlanPeriod { planning, period: flags.period, at: flags.at, costs };
            Output::new(study.answer(&plan)?, move || advice::printed(study, &plan))
        }
        _ => return Err(command.does_not_apply("events")),
    })
}

#[derive(Serialize)]
struct Forecast {
    units: Rc<Named<UnitForecast>>,
    fleet: Rc<FleetForecast>,
    service_level: f64,
    spares: f64,
}

fn scenario(flags: &PlanFlags, study: &Study) -> Result<Scenario> {
    let request = request(&flags.job)?;
    let mut profile = Profile::default();
    let origin = if study.source().is_some() {
        let fitted = study.answer(&request)?;
        for (name, value) in &flags.profile {
            if let Some(number) =
                value.parse().ok().filter(|_| fitted.specification.design.levels(name).is_empty())
            {
                profile.numbers.insert(name.clone(), number);
            } else {
                profile.levels.insert(name.clone(), value.clone());
            }
        }
        Origin::Fitted(request)
    } else if request.model.covariates.is_empty() && flags.profile.is_empty() {
        let parameters = Setup::specification_of(request.model.ageing).parameters;
        Origin::Given(request.model.ageing, request.constraints.held_values(&parameters)?)
    } else {
        return Err(Refusal("a plan with covariates needs a file".into()));
    };
    Ok(Scenario { origin, profile, pm_removes: flags.pm_removes })
}

fn request(job: &Job) -> Result<FitModel> {
    let staged = match job.method {
        None | Some(Method::Likelihood) => false,
        Some(Method::Staged) => true,
        Some(_) => return Err(Refusal("this --method does not apply to this model".into())),
    };
    Ok(FitModel { model: EventModel::parse(&job.model)?, constraints: job.constraints(), staged })
}
