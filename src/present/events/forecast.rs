//! The Forecast step: how many failures to expect, and which unit to attend to first.

use std::collections::HashMap;

use crate::inference::Named;
use crate::present::checks::seed_form;
use crate::present::prelude::*;
use crate::present::unit_choice;
use crate::records::EventLog;
use crate::study::events::{
    FleetForecast, ForecastChoices, ForecastUnits, Hindsight, Outlook, ReadPractice, RecentFailures, Support,
    UnitForecast, usual_record,
};

const METHOD: [&str; 3] = [
    "Each unit starts from the end of its own record, in the state that its history implies. Where the outcomes of \
     maintenance are unseen, its possible states are weighed by that history. Units are listed by the failures to expect.",
    "The fleet's band is made of simulated futures. Each draws one of the credible models by its weight, and its \
     parameters from the uncertainty of its fit, so the band holds chance and doubt about both. If no model passes its \
     check, the recent rate goes on, and varies as much as it has. Spares count one for each failure, with no resupply.",
    "A back-test hides the end of every record, fits the same model to the rest, and forecasts the hidden part with \
     the PM that was really done. It is made at three dates, beside the forecast that the recent rate goes on.",
];

pub fn screen(study: &Study, support: &Support, choices: &ForecastChoices) -> Result<Screen> {
    let (log, time, path) = (study.events()?, time_unit(study), Path::from(["events", "forecast"]));
    let (outlook, usual, fit) =
        (Outlook::chosen(study, support, choices)?, usual_record(log), support.in_use.request());
    let (horizon, service_level) = (outlook.request.horizon, outlook.service_level);
    let (mut screen, practice) = (opening(study, &outlook)?, *study.answer(&ReadPractice)?);

    let hidden = choices.back_test_length(log);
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
    let is_on = !outlook.request.schedule.is_empty();
    controls.extend(practice.map(|_| {
        Control::toggle("PM goes on as today", is_on, vec![Edit::set(path.join("with_pm"), !is_on)])
    }));
    screen.panel.push(Form::new("Look ahead", controls));

    let back_tests = Hindsight::in_time(study, fit, hidden);
    if let Ok(all @ [latest, ..]) = back_tests.as_deref() {
        screen.details.push(back_test_sentence(all));
        let observed = study.answer(&RecentFailures(hidden))?;
        screen.add(dated(band_chart("Back-test", &observed, &latest.by_model, (-hidden, 0.0), time), log));
        screen.add(back_test_table(all, log, time));
    }
    screen.add(count_table(&outlook.fleet, time));
    screen.add_all(
        back_tests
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
    let Outlook { ref request, ref fleet, service_level, ref doubts, .. } = *outlook;
    let (log, time, horizon) = (study.events()?, time_unit(study), request.horizon);
    let (units, lead) = (outlook.by_unit(study)?, request.models.first().map(|(fit, _)| fit));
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
    if let Some(units) = units.as_ref().filter(|units| units.0.len() > 1) {
        screen.answer += &match outlook.standing_out(units) {
            Some((name, expected)) => {
                format!(
                    " Attend first to unit {}, with about {} of them.",
                    strong(name),
                    words::digits(*expected, 2)
                )
            }
            None => " No unit stands out as more at risk than the others.".into(),
        };
    }
    let pm = match request.schedule[..] {
        _ if lead.is_none() => "that things go on as they have lately".into(),
        [] => "no further PM".into(),
        [(_, period)] => format!("a PM every {}", time.of(period)),
        _ => "that each kind of PM goes on at its own period".into(),
    };
    screen.details = vec![
        format!(
            "A stock of {} covers those failures with a chance of {}.",
            strong(format!("{} spares", number(fleet.spares(service_level)))),
            percent(service_level)
        ),
        format!("This assumes {pm}."),
    ];
    screen.details.extend(
        lead.map(|fit| {
            super::behaviour::model_line(&fit.model, log) + &weighed_with(request.models.len() - 1)
        }),
    );
    screen.cautions = cautions(study, doubts);
    screen.method = METHOD.map(String::from).into();
    screen.method.extend(lead.map(|fit| super::behaviour::name_line(&fit.model)));
    screen.add(fleet_chart(study, outlook)?);
    let states = lead.and_then(|fit| study.if_ready(&ForecastUnits { fit: fit.clone(), horizon }));
    screen.add_all(units.map(|units| priority_table(&units, states.as_deref(), outlook, log, time)));
    Ok(screen)
}

pub(super) fn fleet_chart(study: &Study, outlook: &Outlook) -> Result<Chart> {
    let log = study.events()?;
    let past = study.answer(&RecentFailures((3.0 * outlook.request.horizon).min(log.span())))?;
    let so_far = past.last().map_or(0.0, |point| point.1);
    let chart =
        band_chart("Failures of the whole fleet", &past, &outlook.fleet, (0.0, so_far), time_unit(study));
    let mut chart = dated(chart.vertical(0.0, "end of the records"), log);
    if let (Some((end, days)), Some(window), Some(first)) = (calendar_end(log), log.window(), past.first()) {
        chart.marks.extend(Mark::silences(window, end + first.0 * days));
    }
    Ok(chart)
}

/// "by 4 Mar 2025", or "in the next 200 days".
pub(super) fn time_ahead(study: &Study, outlook: &Outlook) -> Result<String> {
    let horizon = outlook.request.horizon;
    Ok(match calendar_end(study.events()?) {
        Some((end, days)) => format!("by {}", words::date(end + horizon * days)),
        None => format!("in the next {}", time_unit(study).of(horizon)),
    })
}

pub(super) fn weighed_with(others: usize) -> String {
    if others == 0 {
        String::new()
    } else {
        format!(" It is weighed with {} that the records also allow.", words::count(others, "other"))
    }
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

fn back_test_sentence(all: &[Hindsight]) -> String {
    let count = |holds: fn(&Hindsight) -> bool| all.iter().filter(|test| holds(test)).count();
    format!(
        "Tried on the past, the model's band held what happened at {}, and the model came closer than the recent rate at {}.",
        strong(format!("{} of {}", count(Hindsight::is_in_band), words::count(all.len(), "date"))),
        count(Hindsight::model_is_closer)
    )
}

fn back_test_table(all: &[Hindsight], log: &EventLog, time: TimeUnit) -> Table {
    let columns =
        ["Forecast made", "Failures that came", "By the model", "Its 90% band", "By the recent rate"];
    let mut table = Table::new("Back-tests", columns);
    for Hindsight { request, by_model, by_recent_rate, happened } in all {
        let (before, total) = (request.before_end + request.length, by_model.total);
        let when = calendar_end(log).map_or(format!("{} before the end", time.of(before)), |(end, days)| {
            words::date(end - before * days)
        });
        let [happened, expected, recent] =
            [*happened, total.expected, *by_recent_rate].map(|it| Cell::shown(it, number));
        table.push(cells![
            when,
            happened,
            expected,
            words::between(total.lower.round(), total.upper.round(), number),
            recent
        ]);
    }
    let length = all.first().map_or(0.0, |test| test.request.length);
    table.caption(format!(
        "Each looks {} ahead. A failure that closes a unit's record is not counted.",
        time.of(length)
    ))
}

/// `states` are those under the leading model, where there is one.
fn priority_table(
    units: &Named<f64>,
    states: Option<&Named<UnitForecast>>,
    outlook: &Outlook,
    log: &EventLog,
    time: TimeUnit,
) -> Table {
    let columns = [
        "Unit",
        "Failures to expect",
        if log.knows_ages() { "Age" } else { "Time since the start" },
        "Virtual age",
        "Its interval",
        "Chance of no failure",
        "Interval of the chance",
        "Mean time to failure",
        "Interval of the mean",
    ];
    let title = if outlook.tells_units_apart { "Which unit first" } else { "Each unit" };
    let mut table = Table::new(title, &columns[..if states.is_some() { columns.len() } else { 2 }]);
    let by_name: HashMap<&str, &UnitForecast> = states.iter().flat_map(|states| states.iter()).collect();
    for (name, &expected) in units.iter() {
        let state = by_name.get(name).map(|unit| {
            let limits = |key: &str, show: fn(f64) -> String| {
                unit.intervals
                    .get(key)
                    .filter(|it| !it.is_exact())
                    .map(|it| words::between(it.lower, it.upper, show))
            };
            cells![
                Cell::shown(unit.age, number),
                Cell::shown(unit.virtual_age, number),
                limits("virtual_age", number),
                Cell::shown(unit.reliability, percent),
                limits("reliability", percent),
                Cell::shown(unit.mean_time_to_failure, number),
                limits("mean_time_to_failure", number),
            ]
        });
        table
            .push(
                cells![name, Cell::shown(expected, |it| words::digits(it, 2))]
                    .into_iter()
                    .chain(state.into_iter().flatten()),
            )
            .action = unit_choice::link(name);
    }
    let order =
        if outlook.tells_units_apart { "" } else { " The differences between units are within chance." };
    let rest = if states.is_some() {
        " The later columns assume no further PM, and have 95% intervals."
    } else {
        ""
    };
    table.caption(format!("Over the next {}.{order}{rest}", time.of(outlook.request.horizon)))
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
