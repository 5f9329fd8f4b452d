//! The Plan step: at what age to replace a part that has not failed.

use super::decision::{self, Grounds};
use super::{chance, forms, named};
use crate::model::lifetime::LifeModel;
use crate::planning::pm::{Costs, Optimum};
use crate::present::checks::seed_form;
use crate::present::interval::{banded, bracket};
use crate::present::prelude::*;
use crate::present::words::round;
use crate::study::lifetimes::{
    Choices, Decision, Plan, PlanReplacement, Replacement, Spread, SpreadOfBestAge, TraceCost,
};

pub(super) const QUESTION: &str = "At what age should a part be replaced?";

const METHOD: [&str; 3] = [
    "A part is replaced by a new one when it fails or reaches the set age, whichever comes first. The cost per unit \
     of time is the mean cost of one replacement over the mean time between two. Only the \
     ratio of the two costs moves the best age, and a saving under 0.3% counts as none.",
    "An age is advised only at your own costs, under a law that has not failed its check, within the wear that the records \
     have seen, and if it saves 2% or more and is cheaper than running to failure in 95% of the laws that they allow.",
    "Intervals on costs and chances are by the delta method. That of the best age holds the middle 95% of the best \
     ages of laws drawn from the uncertainty of the fit.",
];

pub(super) fn screen(study: &Study, in_use: &InUse<LifeModel>, choices: &Choices) -> Result<Screen> {
    let replacement = Replacement::new(study, in_use, choices)?;
    let Replacement { ref request, costs, ages, .. } = replacement;
    let (time, ages) = (time_unit(study), Track::log(ages.0, ages.1));
    let mut screen =
        advice(study, request, Some(&replacement), Some(cost_chart(study, request, costs, &ages)?))?;
    screen.method = METHOD.map(String::from).into();
    screen.add(seed_form(study.seed()));

    let slider =
        |label: &str, key, value, track| Control::slider(label, ["lifetimes", "plan", key], value, track);
    let missions = Track::log(ages.low, 10.0 * ages.high);
    let controls = [
        slider(&time.label("Replacement age"), "replacement_age", request.age, ages).trial(),
        slider("Cost of a failure", "cost_failure", costs.cm, Track::log(100.0, 1e6))
            .hint("With the new part, the work and the stoppage."),
        slider("Cost of a planned replacement", "cost_replacement", costs.pm, Track::log(10.0, 1e5)),
        slider(&time.label("Mission time"), "mission", request.mission, missions)
            .trial()
            .hint("From new; the chance of no failure is given over this time."),
    ];
    screen.panel.push(Form::new("What if", controls));
    screen.panel.extend(forms::condition(&in_use.fitted, choices));
    Ok(screen)
}

/// The plan in words and one table, which follows any chart. There is no finding without costs or a table.
pub fn advice(
    study: &Study,
    request: &PlanReplacement,
    finding: Option<&Replacement>,
    chart: Option<Chart>,
) -> Result<Screen> {
    let (plan, time) = (study.answer(request)?, time_unit(study));
    let mut screen = Screen::new(QUESTION);
    screen.cautions =
        finding.map_or_else(|| doubts::warnings(&plan.warnings), |finding| cautions(study, &finding.doubts));
    screen.add_all(chart);
    let Some((costs, never)) = request.costs.zip(plan.run_to_failure_cost_rate) else {
        screen.answer = what_if(&plan, time);
        return Ok(screen);
    };
    let spread = study.answer_in_time(&SpreadOfBestAge(request.part.clone(), costs))?.done();
    let spread = spread.as_deref().and_then(Option::as_ref);
    let grounds = Grounds { law: request.part.fit.model.law, costs, best: plan.optimum, never, spread, time };
    let decision = finding.map_or(Decision::of_optimum(plan.optimum), |finding| finding.decision);
    (screen.summary, screen.answer) =
        finding.map_or_else(|| grounds.advice(decision), |finding| grounds.answer(finding));
    if let Decision::Replace { .. } = decision {
        screen.details.extend(plan.optimum.map(|best| leeway(best, time)));
    }
    screen.details.extend(finding.into_iter().flat_map(decision::details));
    screen.details.push(what_if(&plan, time));
    screen.add(policies(study, request, &plan, spread)?);
    Ok(screen)
}

fn leeway(best: Optimum, time: TimeUnit) -> String {
    let from = round(best.near_from, 3);
    match best.near_to {
        _ if best.at_shortest => {
            "That is the shortest age searched: replacing is so cheap that sooner is better still.".into()
        }
        Some(to) => {
            format!("Any age from {} to {} costs within 5% of the best.", number(from), time.of(round(to, 3)))
        }
        None => format!("Any age from {} on costs within 5% of the best.", time.of(from)),
    }
}

fn what_if(plan: &Plan, time: TimeUnit) -> String {
    let cost = plan.cost_rate_interval.map_or(String::new(), |cost| {
        format!(", at a cost of {} {}{}", number(cost.estimate), time.per(), bracket(cost, number))
    });
    format!(
        "With replacement at {}, {} of the parts fail first{cost}. The chance of no failure over {} is {}{}.",
        time.of(plan.period),
        percent(plan.share_failing),
        time.of(plan.at),
        strong(chance(plan.reliability)),
        bracket(plan.reliability_interval, chance)
    )
}

fn policies(study: &Study, request: &PlanReplacement, plan: &Plan, spread: Option<&Spread>) -> Result<Table> {
    let time = time_unit(study);
    let (age, cost) = (time.label("Replacement age"), format!("Cost {}", time.per()));
    let mut table = Table::new(
        "Policies side by side",
        ["Policy", &age, "Parts that fail first", &cost, "95% from", "95% to"],
    );
    let best = plan.optimum.map(|best| {
        study.answer(&PlanReplacement { age: best.setting, part: request.part.clone(), ..*request })
    });
    let best = best.transpose()?;
    for (name, plan) in best.as_deref().map(|best| ("Best", best)).into_iter().chain([("What if", plan)]) {
        let limits = plan.cost_rate_interval.filter(|cost| !cost.is_exact());
        let (lower, upper) = limits.map(|cost| (cost.lower, cost.upper)).unzip();
        table.push(cells![
            name,
            plan.period,
            Cell::shown(plan.share_failing, percent),
            plan.cost_rate,
            lower,
            upper
        ]);
    }
    let never = plan.run_to_failure_cost_rate;
    table.push(cells!["Run to failure", "never", Cell::shown(1.0, percent), never, "", ""]);
    let draws = spread.map_or(String::new(), |spread| {
        let errors: Vec<String> = [spread.lower_se, spread.upper_se]
            .into_iter()
            .flatten()
            .map(|error| words::digits(error, 2))
            .collect();
        let errors = match errors.as_slice() {
            [] => String::new(),
            errors => format!("; the Monte Carlo error of its limits is {}", words::list(errors)),
        };
        format!(
            " The spread of the best age is from {} draws, with seed {}{errors}.",
            spread.draws, spread.seed
        )
    });
    Ok(table.caption(format!(
        "Under {}, with any intervals by the delta method.{draws}",
        named(request.part.fit.model.law)
    )))
}

fn cost_chart(study: &Study, request: &PlanReplacement, costs: Costs, ages: &Track) -> Result<Chart> {
    let (plan, time) = (study.answer(request)?, time_unit(study));
    let best = plan.optimum.map_or(plan.period, |best| best.setting);
    let ages = (ages.low.min(0.5 * best).min(plan.period), ages.high.max(best).max(plan.period));
    let curve = study.answer(&TraceCost { part: request.part.clone(), costs, ages })?;
    let (never, own) = (plan.run_to_failure_cost_rate.unwrap_or(0.0), plan.cost_rate.unwrap_or(0.0));
    let mut heights = Axis::new(format!("Cost {}", time.per())).from(0.0);
    heights.to = Some((2.0 * never).max(1.15 * own)).filter(|&top| top > 0.0 && top.is_finite());
    let mut chart = Chart::new(
        "Cost against the replacement age",
        Axis::new(time.label("Replacement age")).log(),
        heights,
    )
    .with(banded("Replace at this age", Style::Line, Colour::Blue, &curve))
    .with(Series::new("What if", Style::Dots, Colour::Orange, [(plan.period, own)]))
    .horizontal(never, "run to failure");
    chart.marks.extend(plan.optimum.map(|best| Mark::Shade {
        from: best.near_from.max(ages.0),
        to: best.near_to.unwrap_or(ages.1).min(ages.1),
        label: "within 5%".into(),
        colour: Colour::Green,
    }));
    Ok(chart.caption(
        "On the left good parts are thrown away, and on the right too many fail. Any band is a pointwise 95% \
         interval, by the delta method.",
    ))
}
