//! The commands on a log of events.

use std::rc::Rc;

use serde::Serialize;
use wearline::error::{Refusal, Result};
use wearline::inference::Named;
use wearline::model::events::EventModel;
use wearline::present::events::{advice, checks, forecast, models, trend};
use wearline::records::Records;
use wearline::study::Study;
use wearline::study::events::*;

use crate::arguments::{Command, Job, Method, PlanFlags, does_not_apply, refuse_if};
use crate::output::Output;

pub fn run<'a>(command: &'a Command, study: &'a Study) -> Result<Output<'a>> {
    Ok(match command {
        Command::Trend(_) => Output::new(study.answer(&TestTrend)?, || trend::tests(study)),
        Command::Mcf(flags) => Output::new(study.answer(&MeanAt(flags.at))?, || trend::mean(study, flags.at)),
        Command::Rank(_) => Output::new(study.answer(&Rank)?, || models::rank_screen(study)),
        Command::Fit(flags) => Output::fit(study, request(&flags.job)?, flags, models::fit_screen)?,
        Command::Test(flags) => Output::test(study, request(&flags.job)?, flags, checks::screen)?,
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
            let outlook = Outlook::of_model(study, &fit, horizon, flags.period, flags.service_level)?;
            let (fleet, service_level) = (outlook.fleet.clone(), flags.service_level);
            let warnings = wearline::present::doubts::clauses(&outlook.doubts, study);
            let answer =
                Forecast { warnings, units, spares: fleet.spares(service_level), service_level, fleet };
            Output::new(answer, move || forecast::printed(study, &outlook))
        }
        Command::Plan(flags) => {
            let planning = Planning::new(study, scenario(flags, study)?, flags.at, false)?;
            let plan = PlanPeriod { planning, period: flags.period, at: flags.at, costs: flags.costs.get() };
            Output::new(study.answer(&plan)?, move || advice::printed(study, &plan))
        }
        _ => return Err(does_not_apply("events")),
    })
}

#[derive(Serialize)]
struct Forecast {
    units: Rc<Named<UnitForecast>>,
    fleet: Rc<FleetForecast>,
    service_level: f64,
    spares: f64,
    warnings: Vec<String>,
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
    } else if request.model == request.model.ageing.into() && flags.profile.is_empty() {
        let parameters = Setup::specification_of(request.model.ageing).parameters;
        Origin::Given(request.model.ageing, request.constraints.held_values(&parameters)?)
    } else {
        return Err(Refusal(
            "a plan with covariates, or with more than a hazard and its effects, needs a file".into(),
        ));
    };
    Ok(Scenario { profile, pm_removes: flags.pm_removes, ..Scenario::new(origin) })
}

fn request(job: &Job) -> Result<FitModel> {
    let staged = job.method == Some(Method::Staged);
    refuse_if(!staged && !job.is_by_likelihood(), "this --method does not apply to this model")?;
    Ok(FitModel { staged, ..job.request(EventModel::parse(&job.model)?) })
}
