//! One unit's own view: its history, how it compares, and what to expect of it.

use super::{forecast, history};
use crate::present::prelude::*;
use crate::present::unit_choice;
use crate::records::calendar::iso_date;
use crate::records::{EventLog, Maintenance, Unit};
use crate::study::events::{Choices, MeanFunction, Outlook, Support};
use crate::study::indicators::Summarise;

const METHOD: &str = "The count of failures is set against the fleet's mean at the same ages, which assumes no model. \
    The failure rate and the failures to expect are those of the Models and Forecast steps, given this unit's own history.";

pub fn screen(study: &Study, choices: &Choices) -> Result<Screen> {
    let (log, time) = (study.events()?, time_unit(study));
    let position = unit_choice::position(log, choices.unit.as_deref());
    let (unit, indicators) = (&log.units()[position], study.answer(&Summarise)?);
    let (name, failures) = (unit.name(), unit.times(Maintenance::Cm).count());
    let mut screen = Screen::new(format!("How is unit {name} doing?"));
    let (counted, mean) = (strong(words::count(failures, "failure")), fleet_mean(study, unit)?);
    screen.answer = format!("Unit {} had {counted} in {}", strong(name), time.of(unit.end() - unit.start()));
    screen.answer += &match mean.last().filter(|_| log.units().len() > 1) {
        Some((_, usual)) => {
            format!(", where an average unit has {} over the same stretch.", words::digits(*usual, 2))
        }
        None => ".".into(),
    };
    let downtime = indicators.units.get(name).and_then(|figures| figures.availability);
    screen.details.extend(downtime.map(|share| format!("It was available {} of the time.", percent(share))));
    (screen.summary, screen.method) = (name.into(), vec![METHOD.into()]);
    screen.add(count_chart(log, position, mean, time));
    if log.count(Maintenance::Cm) > 0 && !study.shows_first() {
        add_outlook(&mut screen, study, choices, name)?;
    }
    screen.panel = unit_choice::form(log, "events", name).into_iter().collect();
    screen.add(event_table(log, position, time));
    Ok(screen)
}

fn add_outlook(screen: &mut Screen, study: &Study, choices: &Choices, name: &str) -> Result<()> {
    let support = Support::new(study, choices)?;
    let fitted = &support.in_use.fitted;
    if let Some(factor) = fitted.summary.multiplier_intervals.get(name).filter(|it| !it.is_exact()) {
        let two_digits = |value: f64| words::digits(value, 2);
        screen.details.push(format!(
            "Allowing for chance, it fails about {} as often as an average unit like it{}.",
            strong(format!("{} times", two_digits(factor.estimate))),
            crate::present::interval::bracket(*factor, two_digits)
        ));
    }
    history::add(screen, study, &fitted.request, Some(name))?;
    let outlook = Outlook::chosen(study, &support, &choices.forecast)?;
    screen.cautions = cautions(study, &outlook.doubts);
    let Some(units) = outlook.by_unit(study)? else { return Ok(()) };
    let Some(place) = units.iter().position(|(other, _)| other == name) else {
        screen.answer += " It has left service.";
        return Ok(());
    };
    let (expected, ahead) = (words::digits(units.0[place].1, 2), forecast::time_ahead(study, &outlook)?);
    screen.answer += &format!(" Expect about {} more {ahead}.", strong(expected));
    screen.details.extend((units.0.len() > 1).then(|| match outlook.tells_units_apart {
        true => format!("That puts it in place {} of {} on the priority list.", place + 1, units.0.len()),
        false => "No unit is shown to be more at risk than another.".into(),
    }));
    Ok(())
}

/// The fleet's mean count of failures, from the start of this unit's watch to its end.
fn fleet_mean(study: &Study, unit: &Unit) -> Result<Vec<(f64, f64)>> {
    let points = study.answer(&MeanFunction)?;
    let before = points.iter().rfind(|point| point.time <= unit.start()).map_or(0.0, |point| point.mean);
    let within = points.iter().filter(|point| unit.start() < point.time && point.time <= unit.end());
    let mut curve: Vec<_> =
        [(unit.start(), 0.0)].into_iter().chain(within.map(|it| (it.time, it.mean - before))).collect();
    curve.push((unit.end(), curve[curve.len() - 1].1));
    Ok(curve)
}

fn count_chart(log: &EventLog, position: usize, mean: Vec<(f64, f64)>, time: TimeUnit) -> Chart {
    let unit = &log.units()[position];
    let mut own: Vec<_> =
        [unit.start()].into_iter().chain(unit.times(Maintenance::Cm)).zip((0..).map(f64::from)).collect();
    own.push((unit.end(), own[own.len() - 1].1));
    let mut chart = Chart::new(
        "Failures against the fleet",
        Axis::new(time.label("Age")),
        Axis::new("Failures, added up").from(0.0),
    )
    .with(Series::new("This unit", Style::Steps, Colour::Blue, own).thinned())
    .caption("A line that climbs faster than the average belongs to a unit that fails more often.");
    chart.series.extend(
        (log.units().len() > 1)
            .then(|| Series::new("Average unit", Style::Steps, Colour::Grey, mean).thinned()),
    );
    log.window().into_iter().fold(chart, |chart, window| chart.dated(|time| window.day(position, time)))
}

fn event_table(log: &EventLog, position: usize, time: TimeUnit) -> Table {
    let (context, when) = (log.context(), log.window().map_or(time.label("Age"), |_| "Date".into()));
    let mut table =
        Table::new("Its history", [&when, "Event", "Component", "Cost"]).caption("The latest first.");
    for (event, detail) in log.units()[position].detailed_events() {
        let when = log
            .window()
            .map_or(Cell::from(event.time), |window| iso_date(window.day(position, event.time)).into());
        let kind = if event.kind == Maintenance::Cm { "Failure" } else { "PM" };
        table.push(cells![
            when,
            kind,
            detail.component.and_then(|it| context.components.get(it as usize)),
            detail.cost
        ]);
    }
    table.rows.reverse();
    table
}
