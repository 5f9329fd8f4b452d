//! The Forecast step: how many of the running parts will fail, and which.

use super::tables::age_cell;
use super::{chance, described, for_parts, named};
use crate::model::lifetime::LifeModel;
use crate::present::checks::seed_form;
use crate::present::interval::bracket;
use crate::present::prelude::*;
use crate::study::lifetimes::{Choices, Forecast, Outlook, Running};

pub(super) const QUESTION: &str = "How many of the running parts will fail?";

const METHOD: [&str; 2] = [
    "Each running part fails within the horizon with the chance that the law gives a part of its age, group and \
     conditions, counted from when it was last seen. The expected number is the sum of those chances.",
    "The band and the spares come from simulated futures. Each draws a law among those that fit about as well, unless \
     you chose one, then its parameters from their uncertainty, and then the failures.",
];

/// The rows that the chart shows.
const MOST_IN_THE_CHART: usize = 1500;

pub fn screen(study: &Study, in_use: &InUse<LifeModel>, choices: &Choices) -> Result<Screen> {
    let (outlook, time) = (Outlook::new(study, in_use, choices)?, time_unit(study));
    let Forecast { horizon, running, expected_failures, .. } = *outlook.forecast;
    let mut screen = Screen { method: METHOD.map(String::from).into(), ..Screen::new(QUESTION) };
    screen.cautions = cautions(study, &outlook.doubts);
    let usual = Outlook::usual_horizon(study)?;
    let mut controls = vec![Control::slider(
        time.label("Horizon"),
        ["lifetimes", "horizon"],
        horizon,
        Track::log(usual / 20.0, usual * 10.0),
    )];
    let new_part = for_parts(&outlook.condition, &of_new_part(&outlook.forecast, time));
    if running == 0 {
        screen.answer = format!(
            "{} in this table, so there is no failure to expect. {new_part}",
            strong("No part is still running")
        );
        screen.summary = "none running".into();
    } else {
        let expected = words::digits(expected_failures.estimate, 2);
        let expected = if expected_failures.estimate < 0.01 { "under 0.01".into() } else { expected };
        let band = match outlook.band {
            (lower, upper) if lower == upper => {
                format!("nine times in ten or more, the count is {}", number(lower))
            }
            (lower, upper) => format!("90% prediction band {}", words::between(lower, upper, number)),
        };
        screen.answer = format!(
            "Of the {} still running, expect {} to fail in the next {} ({band}).",
            words::count(running, "part"),
            strong(&expected),
            time.of(horizon)
        );
        screen.summary = format!("{expected} to fail");
        screen.details = vec![
            format!(
                "A stock of {} covers those failures with a chance of {}.",
                strong(words::count(outlook.spares as u64, "spare")),
                percent(outlook.service_level)
            ),
            "Every part that has not failed is taken to be still in service, and to run for the whole horizon. Failures \
             of the parts that replace them are not counted."
                .into(),
            new_part,
        ];
        let level = Track::linear(0.5, 0.995).percent();
        controls.push(Control::slider(
            "Service level for spares",
            ["lifetimes", "service_level"],
            outlook.service_level,
            level,
        ));
        screen.add(chart(&outlook.parts, horizon, time));
        screen.add(table(study, &outlook, in_use.model()));
        screen.add(seed_form(study.seed()));
    }
    screen.panel.push(Form::new("Look ahead", controls));
    Ok(screen)
}

fn of_new_part(Forecast { horizon, reliability, .. }: &Forecast, time: TimeUnit) -> String {
    format!(
        "a new part lasts {} with a chance of {}{}",
        time.of(*horizon),
        strong(chance(reliability.estimate)),
        bracket(*reliability, chance)
    )
}

/// For a law given in full.
pub fn without_table(study: &Study, forecast: &Forecast) -> Screen {
    Screen { answer: words::sentence(&of_new_part(forecast, time_unit(study))), ..Screen::default() }
}

fn chart(parts: &[Running], horizon: f64, time: TimeUnit) -> Chart {
    let points = parts
        .iter()
        .step_by(parts.len().div_ceil(MOST_IN_THE_CHART).max(1))
        .map(|part| (part.age, part.chance));
    Chart::new(
        "Risk against age",
        Axis::new(time.label("Age now")).from(0.0),
        Axis::new(format!("Chance of failing within {}", time.of(horizon))).percent().from(0.0),
    )
    .with(Series::new("Running parts", Style::Dots, Colour::Blue, points))
    .caption(
        "A dot for each running part, or for several of one age. Where the dots are level, age tells little.",
    )
}

fn table(study: &Study, outlook: &Outlook, model: &LifeModel) -> Table {
    let (time, parts) = (time_unit(study), &outlook.parts);
    let has_names = parts.iter().any(|part| part.name.is_some());
    let has_groups = parts.iter().any(|part| part.condition.is_some());
    let labels = [(has_names, "Part"), (has_groups, "Group")].into_iter().filter(|(is_shown, _)| *is_shown);
    let figures = [
        time.label("Age now"),
        "Parts".into(),
        "Chance of failing".into(),
        time.label("One in ten fails within"),
        time.label("Half fail within"),
    ];
    let mut table = Table::new("Remaining life", labels.map(|(_, label)| label.to_owned()).chain(figures));
    for (part, remaining) in parts.iter().filter_map(|part| Some((part, part.remaining?))) {
        let name = has_names.then(|| Cell::from(part.name.as_ref()));
        let group = has_groups.then(|| Cell::from(part.condition.as_ref().map(described)));
        let chance = Cell::shown(part.chance, chance);
        let figures = cells![
            part.age,
            f64::from(part.count),
            chance,
            age_cell(remaining.b10),
            age_cell(remaining.median)
        ];
        table.push(name.into_iter().chain(group).chain(figures));
    }
    let cut = match table.rows.len() {
        shown if shown < parts.len() => {
            format!(" Only the first {} of {} are listed.", number(shown as f64), number(parts.len() as f64))
        }
        _ => String::new(),
    };
    table.caption(format!(
        "The likeliest to fail within the horizon come first, under {}.{cut} The band is from {} of {}, with seed {}.",
        named(model.law),
        words::count(outlook.draws, "draw"),
        words::count(outlook.laws, "law"),
        study.seed()
    ))
}
