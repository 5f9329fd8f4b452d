//! One unit's intensity and virtual age over time.

use crate::diagnostics::trajectory::Trajectory;
use crate::model::hazard::Family;
use crate::present::prelude::*;
use crate::present::unit_choice;
use crate::records::Maintenance;
use crate::study::events::{FitModel, FollowUnit};

pub fn add(screen: &mut Screen, study: &Study, request: &FitModel, unit: Option<&str>) -> Result<()> {
    let log = study.events()?;
    let position = unit_choice::position(log, unit);
    let name = log.units()[position].name();
    let trajectory = study.answer(&FollowUnit(request.clone(), position))?;
    let ageing = &request.model.ageing;
    let charts = charts(&trajectory, name, time_unit(study), ageing.is_hidden(), log.knows_ages());
    let [rate, age] = match log.window() {
        Some(window) => charts.map(|chart| chart.dated(|time| window.day(position, time))),
        None => charts,
    };
    screen.add(rate);
    // Age has no bearing on a constant rate.
    screen.blocks.extend((ageing.family != Family::Exponential).then(|| age.into()));
    screen.panel.extend(unit_choice::form(log, "events", name));
    Ok(())
}

pub fn charts(
    trajectory: &Trajectory,
    unit: &str,
    time: TimeUnit,
    is_hidden: bool,
    knows_ages: bool,
) -> [Chart; 2] {
    let age = || Axis::new(time.label("Age")).from(0.0);
    let with_maintenances = |mut chart: Chart, height: fn(f64, f64) -> f64| {
        for (kind, name, style, colour) in [
            (Maintenance::Cm, "Failure", Style::Crosses, Colour::Orange),
            (Maintenance::Pm, "PM", Style::Dots, Colour::Green),
        ] {
            let done = trajectory.maintenances.iter().filter(|maintenance| maintenance.0 == kind);
            let series = Series::new(
                name,
                style,
                colour,
                done.map(|&(_, time, age, intensity)| (time, height(age, intensity))),
            );
            chart.series.extend((!series.points.is_empty()).then(|| series.thinned()));
        }
        chart
    };
    let line = |name: &str, style, colour, points: &[(f64, f64)]| {
        Series::new(name, style, colour, points.iter().copied()).thinned()
    };
    let averaged = if is_hidden {
        " The outcome of each maintenance is unseen, so this is an average given the history so far."
    } else {
        ""
    };

    let rates = Axis::new(format!("Failures {}", time.per())).from(0.0).below_spikes(&trajectory.intensity);
    let mut intensity = Chart::new("Failure rate of one unit", age(), rates)
        .with(line("Failure rate", Style::Line, Colour::Blue, &trajectory.intensity))
        .caption(format!("Unit {unit}, as the model sees it from its history so far.{averaged}"));
    if !trajectory.least.is_empty() {
        intensity.series.push(line("With no maintenance", Style::Dashed, Colour::Grey, &trajectory.greatest));
        intensity.series.push(line(
            "Least that maintenance allows",
            Style::Dashed,
            Colour::Purple,
            &trajectory.least,
        ));
    }
    let end = trajectory.virtual_age.last().map_or(0.0, |point| point.0);
    let mut virtual_age =
        Chart::new("Virtual age of one unit", age(), Axis::new(time.label("Virtual age")).from(0.0))
            .with(line("Virtual age", Style::Line, Colour::Blue, &trajectory.virtual_age))
            .caption(format!("Unit {unit} fails as a never-maintained unit of this age would.{averaged}"));
    virtual_age.series.extend(
        knows_ages.then(|| Series::new("True age", Style::Dashed, Colour::Grey, [(0.0, 0.0), (end, end)])),
    );
    [with_maintenances(intensity, |_, intensity| intensity), with_maintenances(virtual_age, |age, _| age)]
}
