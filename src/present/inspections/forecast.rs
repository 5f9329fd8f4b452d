//! The Forecast step: how long a new part lasts if nobody inspects it.

use super::shared::{BAND_METHOD, MODEL_METHOD, reliability_chart, setting, shares_table};
use super::two_step::rates_table;
use crate::planning::inspection::Policy;
use crate::present::interval::{banded, bracket};
use crate::present::prelude::*;
use crate::study::inspections::{Choices, Curve, Forecast, InspectionModel};

pub(super) fn screen(study: &Study, in_use: &InUse<InspectionModel>, choices: &Choices) -> Result<Screen> {
    let ((request, doubt), usual) = (choices.forecast(study, in_use)?, Choices::usual_age(study)?);
    let (mut screen, horizon) = (forecast(study, &request)?, request.horizon);
    screen.cautions.extend(cautions(study, in_use.doubts.iter().chain(&doubt)));
    if in_use.model().schedule.is_some() {
        screen.details.push(
            "These parts are inspected today, and so fail less: the Plan step shows by how much.".into(),
        );
    }
    let label = time_unit(study).label("Horizon");
    let slider = Control::slider(label, setting("horizon"), horizon, Track::log(usual / 50.0, usual * 5.0));
    screen.panel.push(Form::new("Look ahead", [slider]));
    Ok(screen)
}

pub fn forecast(study: &Study, request: &Forecast) -> Result<Screen> {
    let Forecast { ref basis, horizon } = *request;
    let (forecast, unit) = (study.answer(request)?, time_unit(study));
    let reliability = forecast.reliability;
    let mut screen = Screen::new("How long does a new part last?");
    screen.answer = if reliability.estimate == 1.0 && reliability.lower < 1.0 {
        let least = strong(format!("at least {}", percent(reliability.lower)));
        format!(
            "With no inspection, {least} of new parts reach {} without failing (one-sided 95% bound).",
            unit.of(horizon)
        )
    } else {
        format!(
            "With no inspection, {} of new parts reach {} without failing{}.",
            strong(percent(reliability.estimate)),
            unit.of(horizon),
            bracket(reliability, percent)
        )
    };
    screen.details.extend(
        forecast
            .left_alone
            .mean_life
            .map(|life| format!("The mean life is {}{}.", unit.of(life.estimate), bracket(life, number))),
    );
    screen.cautions = doubts::warnings(&forecast.warnings);
    screen.summary = format!("{} at {}", percent(reliability.estimate), number(horizon));
    screen.method = vec![MODEL_METHOD.into(), BAND_METHOD.into()];
    let curve = study.answer(&Curve { basis, policy: Policy::NEVER, age_of_interest: horizon })?;
    screen.add(
        reliability_chart("Share of new parts with no failure", unit)
            .with(banded("never inspected", Style::Line, Colour::Blue, &curve))
            .vertical(horizon, "horizon")
            .caption("The band, if there is one, is the 95% interval at each age, by the delta method."),
    );
    screen.add_all(shares_table(&forecast.left_alone));
    screen.blocks.extend(forecast.two_step.as_ref().map(|found| rates_table(found, None).into()));
    Ok(screen)
}
