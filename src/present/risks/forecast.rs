//! When each unit's next maintenance will come, and of which kind.

use super::{of_model, with_limits};
use crate::error::require;
use crate::inference::Interval;
use crate::model::risks::RiskModel;
use crate::present::prelude::*;
use crate::study::Doubt;
use crate::study::risks::{Choices, Forecast, ForecastFleet, Look};

const MOST_BARS: usize = 12;

const METHOD: &str = "Each forecast starts where the unit's record ends, and uses all of its history. The mean \
    wait is the integral of the chance of no maintenance (Dijoux 2008, 2.53). Only the next maintenance is \
    forecast: a unit that has its PM first may still fail later within the horizon. Intervals come from the \
    delta method, and leave out the doubt about which model is right.";

pub(super) fn view(study: &Study, choices: &Choices, look: &Look) -> Result<Screen> {
    let typical = Some(look.gaps.quantile(0.5)).filter(|&gap| gap > 0.0).unwrap_or(1.0);
    let wide = Track::log(typical / 100.0, typical * 100.0);
    let track = Track::log(wide.value(0.25), wide.value(0.75));
    let horizon = choices.horizon.unwrap_or(wide.value(0.5));
    require!(horizon > 0.0, "the horizon must be above 0");
    let mut view = of_model(study, choices, |in_use| screen(study, in_use, horizon));
    let slider = Control::slider(time_unit(study).label("Horizon"), ["risks", "horizon"], horizon, track);
    view.panel.push(Form::new("Forecast", [slider]));
    Ok(view)
}

pub fn screen(study: &Study, in_use: &InUse<RiskModel>, horizon: f64) -> Result<Screen> {
    let (forecast, time) =
        (study.answer(&ForecastFleet { fit: in_use.request().clone(), horizon })?, time_unit(study));
    let mut screen = Screen::new("Which maintenance comes next, and when?");
    if let Some((name, unit)) = forecast.units.iter().next() {
        let chance = unit.failure_first_interval.unwrap_or(Interval::exact(unit.next.failure_first));
        screen.answer = format!(
            "Over the next {}, unit {} is the likeliest to fail before it gets a PM, with a chance of {}.",
            time.of(forecast.horizon),
            strong(name),
            with_limits(chance, percent)
        );
        let wait = match unit.next.mean_time_to_maintenance {
            wait if wait.is_finite() => format!("is due in {} on average", time.of(wait)),
            _ => "may never come".into(),
        };
        screen.details.push(format!(
            "Its next maintenance {wait}, and has a chance of {} of being a PM.",
            percent(unit.next.chance_pm)
        ));
    }
    screen.details.push(super::models::model_line(in_use.model()));
    screen.cautions = cautions(study, in_use.doubts.iter().chain(&Doubt::of_fit(&in_use.fitted.fit)));
    screen.method = vec![METHOD.into()];
    screen.add(chart(&forecast, time));
    screen.add(table(&forecast, time));
    Ok(screen)
}

fn chart(forecast: &Forecast, time: TimeUnit) -> Chart {
    let shown =
        || forecast.units.iter().take(MOST_BARS).enumerate().map(|(place, unit)| (place as f64, unit));
    let ticks = shown().map(|(place, (name, _))| (place, name.into())).collect();
    let failures = shown().map(|(place, (_, unit))| (place, unit.next.failure_first));
    let pms = shown().map(|(place, (_, unit))| (place, unit.next.pm_first));
    let x = Axis::new("Unit").ticks(ticks).from(-0.5).to(shown().count() as f64 - 0.5);
    Chart::new("Units likeliest to fail first", x, Axis::new("Chance").percent().from(0.0))
        .with(Series::new("A failure comes first", Style::Bars, Colour::Orange, failures))
        .with(Series::new("A PM comes first", Style::Dots, Colour::Blue, pms))
        .caption(format!("Within {} of the end of each unit's record.", time.of(forecast.horizon)))
}

fn table(forecast: &Forecast, time: TimeUnit) -> Table {
    let [age, wait, life] =
        ["Virtual age", "Mean wait", "Mean time to failure without PM"].map(|quantity| time.label(quantity));
    let columns =
        ["Unit", "Failure first", "95% interval", "PM first", "Neither", &wait, "Next is a PM", &age, &life];
    let has_life = forecast.units.iter().any(|(_, unit)| unit.mean_time_to_failure.is_some());
    let width = columns.len() - usize::from(!has_life);
    let mut table = Table::new("Next maintenance of each unit", &columns[..width]);
    for (name, unit) in forecast.units.iter() {
        let (next, share) = (unit.next, |chance| Cell::shown(chance, percent));
        let row = cells![
            name,
            share(next.failure_first),
            unit.failure_first_interval.map(|limits| words::between(limits.lower, limits.upper, percent)),
            share(next.pm_first),
            share(next.no_maintenance),
            Cell::shown(next.mean_time_to_maintenance, number),
            share(next.chance_pm),
            Cell::shown(unit.virtual_age, number),
            unit.mean_time_to_failure.map(|life| Cell::shown(life, number)),
        ];
        table.push(row.into_iter().take(width));
    }
    table.caption(format!(
        "Failure first, PM first and neither are chances within {}. The units most at risk have a delta-method interval.",
        time.of(forecast.horizon)
    ))
}
