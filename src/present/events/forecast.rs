//! The Forecast step: how many failures to expect, and which unit to attend to first.

use std::cmp::Ordering;

use crate::inference::Named;
use crate::model::events::EventModel;
use crate::present::checks::seed_form;
use crate::present::prelude::*;
use crate::records::EventLog;
use crate::study::events::{
    BackTest, FleetForecast, ForecastChoices, ForecastFleet, ForecastUnits, Hindsight, Outlook, ReadPractice,
    RecentFailures, UnitForecast, usual_record,
};

const METHOD: [&str; 3] = [
    "Each unit starts from the end of its own record, in the state that its history implies. Where the outcomes of \
     maintenance are unseen, its possible states are weighed by that history. The list of units assumes no further \
     PM, and its intervals come from the delta method.",
    "The fleet's band is made of simulated futures, each with its own parameters drawn from the uncertainty of the \
     fit, so it holds both chance and doubt about the parameters, but not doubt about the model. Spares count one \
     for each failure, with no resupply.",
    "The back-test hides the end of every record, fits the same model to the rest, and forecasts the hidden part \
     with the PM that was really done.",
];

pub fn screen(study: &Study, in_use: &InUse<EventModel>, choices: &ForecastChoices) -> Result<Screen> {
    let (log, time, path) = (study.events()?, time_unit(study), Path::from(["events", "forecast"]));
    let (outlook, usual) = (Outlook::chosen(study, in_use, choices)?, usual_record(log));
    let Outlook { request: ForecastFleet { horizon, pm_period, .. }, service_level, .. } = outlook;
    let (mut screen, practice) = (opening(study, &outlook)?, *study.answer(&ReadPractice)?);

    let hidden = choices.back_test.unwrap_or(words::round(usual / 4.0, 1));
    let mut controls = vec![
        Control::slider(
            time.label("Horizon"),
            path.join("horizon"),
            horizon,
            Track::log(usual / 100.0, 2.0 * usual),
        ),
        Control::slider(
            "Service level for spares",
            path.join("service_level"),
            service_level,
            Track::linear(0.5, 0.995).percent(),
        ),
        Control::slider(
            time.label("Back-test over the last"),
            path.join("back_test"),
            hidden,
            Track::log(usual / 50.0, 0.8 * usual),
        ),
    ];
    let is_on = pm_period.is_some();
    controls.extend(practice.map(|_| {
        Control::toggle("PM goes on as today", is_on, vec![Edit::set(path.join("with_pm"), !is_on)])
    }));
    screen.panel.push(Form::new("Look ahead", controls));

    let back_test = Hindsight::in_time(study, &BackTest { fit: in_use.request().clone(), length: hidden });
    if let Ok(Some(hindsight)) = &back_test {
        screen.details.push(back_test_sentence(hindsight, hidden, time));
        screen.add(dated(
            band_chart("Back-test", &hindsight.observed, &hindsight.forecast, (-hidden, 0.0), time),
            log,
        ));
    }
    screen.add(count_table(&outlook.fleet, time));
    screen.add_all(
        back_test
            .err()
            .map(|reason| Text::new("Back-test", vec![words::sentence(&format!("there is none: {reason}"))])),
    );
    screen.add(seed_form(study.seed()));
    Ok(screen)
}

/// Without controls or back-test, for the command.
pub fn printed(study: &Study, outlook: &Outlook) -> Result<Screen> {
    let mut screen = opening(study, outlook)?;
    screen.add(count_table(&outlook.fleet, time_unit(study)));
    Ok(screen)
}

fn opening(study: &Study, outlook: &Outlook) -> Result<Screen> {
    let Outlook { ref request, ref fleet, service_level, ref doubts } = *outlook;
    let (log, time, horizon) = (study.events()?, time_unit(study), request.horizon);
    let units = study.answer_in_time(&ForecastUnits { fit: request.fit.clone(), horizon })?.latest();
    let mut screen = Screen::new(if log.units().len() > 1 {
        "How many failures should we expect, and where first?"
    } else {
        "How many failures should we expect?"
    });
    screen.answer = format!(
        "Expect about {} over the next {}{} (90% prediction band {}).",
        strong(format!("{} failures", words::digits(fleet.total.expected, 2))),
        time.of(horizon),
        calendar_end(log)
            .map_or(String::new(), |(end, days)| format!(", to {}", words::date(end + horizon * days))),
        words::between(fleet.total.lower.round(), fleet.total.upper.round(), number)
    );
    screen.summary = format!("about {} failures", words::digits(fleet.total.expected, 2));
    if let Some((name, first)) = units.as_ref().and_then(|units| units.0.first()) {
        // A chance that only rounding makes certain is still shown as short of it.
        let chance = percent((1.0 - first.reliability).min(1.0_f64.next_down()));
        screen.answer += &if log.units().len() > 1 {
            format!(
                " Attend first to unit {}: with no PM, its chance of failing in that time is {chance}.",
                strong(name)
            )
        } else {
            format!(" With no PM, the chance of at least one is {chance}.")
        };
    }
    let pm =
        request.pm_period.map_or("no further PM".into(), |period| format!("a PM every {}", time.of(period)));
    screen.details = vec![
        format!(
            "A stock of {} covers those failures with a chance of {}.",
            strong(format!("{} spares", number(fleet.spares(service_level)))),
            percent(service_level)
        ),
        format!("This assumes {pm}."),
        super::behaviour::model_line(&request.fit.model, log),
    ];
    screen.cautions = cautions(study, doubts);
    screen.method = METHOD.map(String::from).into();
    let past = study.answer(&RecentFailures((3.0 * horizon).min(log.span())))?;
    let so_far = past.last().map_or(0.0, |point| point.1);
    let chart = band_chart("Failures of the whole fleet", &past, fleet, (0.0, so_far), time);
    screen.add(dated(chart.vertical(0.0, "end of the records"), log));
    screen.add_all(units.map(|units| priority_table(&units, time, horizon, log.knows_ages())));
    Ok(screen)
}

/// The day on which the records of all the units in service end, if they share one, and the days in a unit of time.
fn calendar_end(log: &EventLog) -> Option<(f64, f64)> {
    let window = log.window()?;
    let mut in_service = log.units().iter().enumerate().filter(|(_, unit)| !unit.has_left());
    let is_shared = in_service
        .all(|(position, unit)| (window.day(position, unit.end()) - window.last_day - 0.5).abs() < 0.51);
    is_shared.then_some((window.last_day, window.days_per_unit))
}

/// Of a chart whose times are from the end of the records.
fn dated(chart: Chart, log: &EventLog) -> Chart {
    match calendar_end(log) {
        Some((end, days)) => chart.dated(|time| end + time * days),
        None => chart,
    }
}

/// The forecast continues the observed curve from the point `from`.
fn band_chart(
    title: &str,
    observed: &[(f64, f64)],
    forecast: &FleetForecast,
    from: (f64, f64),
    time: TimeUnit,
) -> Chart {
    let points = forecast.curve.iter().map(|at| (from.0 + at.time, from.1 + at.expected));
    let band = forecast.curve.iter().map(|at| (from.1 + at.lower, from.1 + at.upper));
    let error = if forecast.expected_se.is_finite() {
        format!("; Monte Carlo error of the total {}", words::digits(forecast.expected_se, 1))
    } else {
        String::new()
    };
    Chart::new(
        title,
        Axis::new(time.label("Time from the end of the records")),
        Axis::new("Failures, added up").from(0.0),
    )
    .with(Series::new("Observed", Style::Steps, Colour::Ink, observed.iter().copied()).thinned())
    .with(
        Series::new("Forecast", Style::Line, Colour::Blue, [from].into_iter().chain(points))
            .band([(from.1, from.1)].into_iter().chain(band)),
    )
    .caption(format!(
        "The band holds about 90% of {} (seed {}{error}).",
        words::count(forecast.draws, "simulated future"),
        forecast.seed
    ))
}

fn back_test_sentence(hindsight: &Hindsight, length: f64, time: TimeUnit) -> String {
    let (happened, total) = (hindsight.happened, hindsight.forecast.total);
    let place = match hindsight.place {
        Ordering::Greater => "above",
        Ordering::Less => "below",
        Ordering::Equal => "within",
    };
    let mut sentence = format!(
        "Back-test: without the last {}, the model would have forecast {} failures. There were {}, {} that band.",
        time.of(length),
        words::between(total.lower.round(), total.upper.round(), number),
        number(happened),
        strong(place)
    );
    if hindsight.is_rough {
        sentence += " The failure that closes a record is not counted, and many records here close on one, so take this as rough.";
    }
    sentence
}

fn priority_table(units: &Named<UnitForecast>, time: TimeUnit, horizon: f64, knows_ages: bool) -> Table {
    let columns = [
        "Unit",
        if knows_ages { "Age" } else { "Time since the start" },
        "Virtual age",
        "Its interval",
        "Chance of no failure",
        "Interval of the chance",
        "Mean time to failure",
        "Interval of the mean",
    ];
    let mut table = Table::new("Which unit first", columns);
    for (name, unit) in units.iter() {
        let limits = |key: &str, show: fn(f64) -> String| {
            unit.intervals
                .get(key)
                .filter(|interval| !interval.is_exact())
                .map(|interval| words::between(interval.lower, interval.upper, show))
        };
        table.push(cells![
            name,
            Cell::shown(unit.age, number),
            Cell::shown(unit.virtual_age, number),
            limits("virtual_age", number),
            Cell::shown(unit.reliability, percent),
            limits("reliability", percent),
            Cell::shown(unit.mean_time_to_failure, number),
            limits("mean_time_to_failure", number),
        ]);
    }
    table.caption(format!(
        "The unit most at risk over the next {} comes first. No further PM is assumed; 95% intervals.",
        time.of(horizon)
    ))
}

fn count_table(fleet: &FleetForecast, time: TimeUnit) -> Table {
    let mut table = Table::new(
        "Failures to expect",
        [time.label("Within").as_str(), "Expected", "90% band from", "90% band to"],
    );
    for at in fleet.curve.iter().skip(9).step_by(10) {
        table.push(
            [at.time, at.expected, at.lower.round(), at.upper.round()]
                .map(|figure| Cell::shown(figure, number)),
        );
    }
    table
}
