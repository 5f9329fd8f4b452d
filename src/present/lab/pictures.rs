//! What a simulation looks like.

use crate::diagnostics::risks::UnitRates;
use crate::diagnostics::trajectory::Trajectory;
use crate::numeric::grid;
use crate::present::events::history;
use crate::present::prelude::*;
use crate::present::risks;
use crate::records::{EventLog, Maintenance, Records, State};
use crate::study::lab::{AnyModel, Trial};

const UNITS_DRAWN: usize = 10;

pub fn charts(trial: &Trial, horizon: f64) -> Result<Vec<Chart>> {
    let age = || Axis::new("Age").from(0.0).to(horizon);
    Ok(match (&trial.model, &trial.records) {
        (AnyModel::Events(specification), Records::Events(log)) => {
            let first = &log.units()[0];
            let trajectory = Trajectory::new(specification, &trial.truth, 0, first)?;
            let [intensity, virtual_age] = history::charts(
                &trajectory,
                first.name(),
                TimeUnit(None),
                specification.model.ageing.is_hidden(),
                true,
            );
            vec![intensity, histories(log, age()), virtual_age]
        }
        (AnyModel::Risks(specification), Records::Events(log)) => {
            let first = &log.units()[0];
            let rates = UnitRates::new(specification, &trial.truth, 0, first)?;
            let chart = Chart { x: age(), ..risks::rates::chart(&rates, first.name(), TimeUnit(None)) };
            vec![chart, histories(log, age())]
        }
        (_, Records::Inspections(parts)) => {
            let names = ["Sound", "Within tolerance", "Out of tolerance", "Failed"];
            let states = Axis::new("State")
                .from(-0.5)
                .to(3.5)
                .ticks(names.iter().zip(0..).map(|(&name, row)| (f64::from(row), name.into())).collect());
            let series = parts.mechanisms().iter().enumerate().map(|(index, name)| {
                let place = |state: State| f64::from(state as u8) + 0.12 * index as f64 - 0.12;
                let points =
                    parts.parts().iter().filter_map(|part| Some((part.hours, place(part.states[index]?))));
                Series::new(name, Style::Dots, Colour::nth(index), points).thinned()
            });
            vec![
                Chart { series: series.collect(), ..Chart::new("Simulated looks", age(), states) }
                    .caption("Each part is seen once, with a dot for each mechanism."),
            ]
        }
        (AnyModel::Lifetimes(law), Records::Lifetimes(lives)) => {
            let (law, count) = (law.at(&trial.truth)?, lives.observations().len() as f64);
            let failed = lives
                .observations()
                .iter()
                .zip(1..)
                .filter(|(life, _)| life.has_failed())
                .map(|(life, rank)| (life.age(), f64::from(rank) / count));
            let ages = || grid(horizon / 200.0, horizon, 200);
            let hazard: Vec<(f64, f64)> = ages().map(|age| (age, law.hazard(age))).collect();
            vec![
                Chart::new("Simulated lives", age(), Axis::new("Share failed").percent().from(0.0).to(1.0))
                    .with(Series::new(
                        "The true law",
                        Style::Dashed,
                        Colour::Grey,
                        ages().map(|age| (age, law.share_failed(age))),
                    ))
                    .with(Series::new(
                        "This sample",
                        Style::Steps,
                        Colour::Blue,
                        [(0.0, 0.0)].into_iter().chain(failed),
                    )),
                Chart::new(
                    "Failure rate",
                    age(),
                    Axis::new("Failures per unit of time").from(0.0).below_spikes(&hazard),
                )
                .with(Series::new("The true law", Style::Line, Colour::Blue, hazard)),
            ]
        }
        _ => Vec::new(),
    })
}

fn histories(log: &EventLog, age: Axis) -> Chart {
    let units = &log.units()[..log.units().len().min(UNITS_DRAWN)];
    let rows = || units.iter().zip((1..=units.len()).rev().map(|row| row as f64));
    let names = Axis::new("Unit")
        .from(0.4)
        .to(units.len() as f64 + 0.6)
        .ticks(rows().map(|(unit, row)| (row, unit.name().into())).collect());
    let events = |kind| rows().flat_map(move |(unit, row)| unit.times(kind).map(move |time| (time, row)));
    Chart::new("Simulated histories", age, names)
        .with(Series::new("Failure", Style::Crosses, Colour::Orange, events(Maintenance::Cm)).thinned())
        .with(Series::new("PM", Style::Dots, Colour::Green, events(Maintenance::Pm)).thinned())
}
