//! The Plan step: what another inspection period would change.

use super::forms::schedule_form;
use super::plan_forms::PlanForms;
use super::shared::{BAND_METHOD, MODEL_METHOD, reliability_chart, setting, share_cell};
use super::{cost, two_step};
use crate::planning::inspection::{Longest, LongestPeriod};
use crate::present::interval::{banded, bracket, line};
use crate::present::prelude::*;
use crate::present::words::{decimals, digits};
use crate::study::inspections::{Choices, Curve, InspectionModel, PeriodResult, Plan, Planned};

const METHOD: &str = "A position starts with a new part and is inspected at a fixed period. A part found out of \
    tolerance on any mechanism is replaced by one that is new on all of them, and each inspection misses such a \
    part with the chance given. Reliability is the probability that the position has had no failure, computed \
    exactly from the rates.";

pub(super) fn screen(study: &Study, in_use: &InUse<InspectionModel>, choices: &Choices) -> Result<Screen> {
    let (request, usual_life) = (choices.plan(study, in_use)?, Choices::usual_age(study)?);
    let (unit, schedule) = (time_unit(study), in_use.model().schedule);
    let mut screen = plan(study, &request, unit)?;
    PlanForms { path: setting("plan"), choices: &choices.plan, request: &request, usual_life, unit }
        .add_to(&mut screen);
    screen.panel.push(schedule_form(study, schedule)?);
    screen.cautions.extend(cautions(study, &choices.doubts(study, in_use)?));
    if let Some(schedule) = schedule {
        two_step::offer(&mut screen, study, choices.compare_two_step, in_use.request(), schedule, &request);
    }
    Ok(screen)
}

pub fn plan(study: &Study, request: &Plan, unit: TimeUnit) -> Result<Screen> {
    let planned = study.answer(request)?;
    let mut screen = Screen::new("How often should we inspect?");
    screen.answer = answer(&planned, unit);
    screen
        .details
        .extend(planned.longest_period.map(|longest| requirement(longest, planned.service_life, unit)));
    screen.plain_details = screen.details.len();
    screen.cautions = doubts::warnings(&planned.warnings);
    screen.summary = format!("every {}", unit.of(request.period));
    screen.method = vec![MODEL_METHOD.into(), METHOD.into()];
    screen.method.extend(planned.interval.map(|_| BAND_METHOD.into()));
    let alternatives = alternatives(&planned, unit);
    screen.add(chart(study, request, unit)?);
    screen.add(table(&planned, &alternatives, unit));
    cost::add_to(&mut screen, study, request, &planned, unit)?;
    screen.blocks.extend(planned.two_step.as_ref().map(|found| two_step::rates_table(found, None).into()));
    Ok(screen)
}

/// One of the periods that the chart and the table compare.
struct Alternative {
    name: String,
    outcome: PeriodResult,
    role: Role,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Chosen,
    Pinned(usize),
    Today,
    Never,
}

fn alternatives(planned: &Planned, unit: TimeUnit) -> Vec<Alternative> {
    let pinned =
        planned.pinned.iter().enumerate().map(|(index, outcome)| (*outcome, Role::Pinned(index), "pinned"));
    let all = [(planned.chosen, Role::Chosen, "what if")].into_iter().chain(pinned);
    let all = all.chain(planned.current.map(|today| (today, Role::Today, "today"))).chain([(
        planned.never,
        Role::Never,
        "",
    )]);
    let alternative = |(outcome, role, tag): (PeriodResult, Role, &str)| {
        let name =
            outcome.period.map_or_else(|| "never".into(), |period| format!("{} ({tag})", unit.of(period)));
        Alternative { name, outcome, role }
    };
    all.map(alternative).collect()
}

fn answer(planned: &Planned, unit: TimeUnit) -> String {
    let Planned { chosen, service_life, .. } = planned;
    let period =
        |outcome: &PeriodResult| outcome.period.map_or_else(|| "never".into(), |period| unit.of(period));
    let baseline = planned.current.filter(|today| today.period != chosen.period).unwrap_or(planned.never);
    let (before, after) = (percent(baseline.reliability), percent(chosen.reliability));
    let share = format!("the chance of reaching {} with no failure", unit.of(*service_life));
    let change = if before == after {
        format!("leaves {share} at {}", strong(after))
    } else {
        let verb = if chosen.reliability > baseline.reliability { "raises" } else { "lowers" };
        format!("{verb} {share} from {before} to {}", strong(after))
    };
    let limits = bracket(chosen.reliability_interval, percent);
    format!("Inspecting every {} instead of {} {change}{limits}.", strong(period(chosen)), period(&baseline))
}

fn requirement(longest: LongestPeriod, service_life: f64, unit: TimeUnit) -> String {
    let goal = format!("{}% over {}", digits(100.0 * longest.required_reliability, 6), unit.of(service_life));
    let by_estimate = match longest.by_estimate {
        Longest::NotNeeded => format!("A reliability of {goal} {}.", strong("needs no inspection")),
        Longest::Found { period } => {
            format!("The longest period that keeps a reliability of {goal} is {}.", strong(unit.of(period)))
        }
        Longest::OutOfReach { shortest_tried } => {
            let verdict = strong("out of reach");
            return format!(
                "A reliability of {goal} is {verdict}, even by inspecting every {}.",
                unit.of(shortest_tried)
            );
        }
    };
    let Some(by_lower_bound) = longest.by_lower_bound else { return by_estimate };
    let cautious = match by_lower_bound {
        Longest::NotNeeded => "none is needed either".into(),
        Longest::Found { period } => format!("inspect every {}", strong(unit.of(period))),
        Longest::OutOfReach { shortest_tried } => {
            format!("even every {} is not enough", unit.of(shortest_tried))
        }
    };
    format!("{by_estimate} Going by the lower end of the 95% interval, {cautious}.")
}

pub fn chart(study: &Study, request: &Plan, unit: TimeUnit) -> Result<Chart> {
    let mut chart =
        reliability_chart("Chance of no failure", unit).vertical(request.service_life, "service life");
    if let Some(required) = request.required_reliability {
        chart = chart.horizontal(required, "required");
    }
    for Alternative { name, outcome, role } in &alternatives(&*study.answer(request)?, unit) {
        let policy = request.policy(outcome.period);
        let curve =
            study.answer(&Curve { basis: &request.basis, policy, age_of_interest: request.service_life })?;
        chart = chart.with(match role {
            Role::Chosen => banded(name, Style::Line, Colour::Blue, &curve),
            Role::Today => banded(name, Style::Line, Colour::Ink, &curve),
            Role::Never => banded(name, Style::Line, Colour::Orange, &curve),
            Role::Pinned(index) => line(name, Style::Dashed, Colour::nth(index + 2), &curve),
        });
    }
    let has_bands = chart.series.iter().any(|series| !series.band.is_empty());
    let bands = if has_bands { " Bands are 95% intervals, by the delta method." } else { "" };
    Ok(chart.caption(format!("One curve for each inspection period.{bands}")))
}

fn table(planned: &Planned, alternatives: &[Alternative], unit: TimeUnit) -> Table {
    let mut columns = vec!["Period".to_owned(), format!("No failure by {}", unit.of(planned.service_life))];
    columns.extend(planned.interval.iter().flat_map(|_| ["95% from".into(), "95% to".into()]));
    columns.extend(["Positions with a failure, per 1,000".into(), "Inspections per position".into()]);
    columns.extend(planned.optimum.map(|_| format!("Cost {}", unit.per())));
    let caption = planned.interval.map(|method| format!("Intervals by the {method}."));
    let mut table = Table::new("Periods compared", columns).caption(caption.unwrap_or_default());
    for Alternative { name, outcome, role } in alternatives {
        let limits = outcome.reliability_interval.iter().flat_map(|it| [it.lower, it.upper].map(share_cell));
        let failing = Cell::shown(1000.0 * (1.0 - outcome.reliability), |count| {
            decimals(count, usize::from(count < 10.0))
        });
        let row = cells![name, share_cell(outcome.reliability)].into_iter().chain(limits);
        let row = row.chain(cells![failing, outcome.inspections]).chain(outcome.cost_rate.map(Cell::from));
        table.push(row).highlighted = *role == Role::Chosen;
    }
    table
}
