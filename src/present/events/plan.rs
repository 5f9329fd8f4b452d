//! The Plan step: how often to do PM.

use super::decision::{self, Wording};
use super::plan_blocks::{cost_chart, failure_chart, periods, policy_table, reliability_chart};
use crate::inference::Interval;
use crate::planning::pm::{CostBasis, Policy, Rates};
use crate::present::interval::bracket;
use crate::present::prelude::*;
use crate::study::events::{NO_SAVING, NoGain, PlanChoices, PmPlan, every};

const METHOD: [&str; 3] = [
    "The plan follows one unit from new. Its cost per unit of time is the cost of a failure times the failure rate, \
     plus the cost of a PM times the rate of PM. Only the ratio of the two costs moves the best period.",
    "Where repairs change nothing and PM removes a share of all age, the rates have a closed form. Otherwise lives \
     are simulated, with the same random numbers for every period so that the curves are smooth. Over a service \
     life, a last short period is charged in proportion.",
    "Intervals carry the uncertainty of the fitted parameters by the delta method. A policy on virtual age or on \
     the failure rate needs the model to be run beside each unit; it never calls for two PM closer than a fiftieth \
     of a typical life.",
];

const ONLY_A_WHAT_IF: &str = "As a what-if only, under the model below.";

/// What a plan for a real fleet has besides the figures.
pub struct Conclusion {
    pub wording: Wording,
    /// Whether the figures are only a what-if.
    pub is_undecided: bool,
    pub tables: Vec<Table>,
}

/// `path` leads to the [`PlanChoices`]. `model` follows the first chart, and any tables that of the policies.
pub fn screen(
    plan: &PmPlan,
    choices: &PlanChoices,
    path: &Path,
    model: Option<Form>,
    conclusion: Option<Conclusion>,
) -> Result<Screen> {
    let mut screen = Screen::new("How often should we do PM?");
    screen.method = METHOD.map(String::from).into();
    let (mut tables, mut is_bare_what_if) = (Vec::new(), false);
    if let Some(conclusion) = conclusion {
        let Wording { summary, answer, sequel } = conclusion.wording;
        (screen.summary, screen.answer, tables) = (summary, answer, conclusion.tables);
        screen.details.extend(sequel);
        screen.method.push(decision::METHOD.into());
        is_bare_what_if = conclusion.is_undecided && plan.best.is_none();
        if plan.best.is_some() {
            let status = if conclusion.is_undecided { ONLY_A_WHAT_IF } else { "By the leading model alone:" };
            screen.details.push(format!("{status} {}", advice(plan)?));
        }
    } else {
        let every = |period: f64| format!("every {}", time_unit(plan.study).of(words::round(period, 2)));
        (screen.answer, screen.summary) =
            (advice(plan)?, plan.best.map_or("PM does not pay".into(), |best| every(best.setting)));
    }
    screen.details.extend(cautions(plan.study, &plan.doubts_of_what_if));
    screen.cautions = cautions(plan.study, &plan.doubts);
    screen.panel.push(form(plan, choices, path));
    screen.add(if plan.is_moot { reliability_chart(plan)? } else { cost_chart(plan)? });
    screen.add_all(model);
    if plan.is_moot {
        screen.add_all(tables);
        return Ok(screen);
    }
    screen.details.extend(leeway(plan));
    let outcome = what_if(plan)?;
    screen.details.push(if is_bare_what_if { format!("{ONLY_A_WHAT_IF} {outcome}") } else { outcome });
    screen.add(policy_table(plan)?);
    screen.add_all(tables);
    screen.add(reliability_chart(plan)?);
    screen.add(failure_chart(plan));
    Ok(screen)
}

fn advice(plan: &PmPlan) -> Result<String> {
    let Some(best) = plan.best else {
        let reason = match plan.no_gain()? {
            NoGain::PmDoesNothing => "under this model a PM changes nothing",
            NoGain::NoWear => "there is no wear for it to remove, so it prevents no failures",
            NoGain::PmTooDear => "at these costs, the failures that it prevents cost less than the PM itself",
        };
        return Ok(format!("{}: {reason}. There is no finite best period.", strong("PM does not pay")));
    };
    let round = |period: f64| number(words::round(period, 2));
    let limits = plan.best_interval().map_or(String::new(), |interval| match interval.upper {
        f64::INFINITY => format!(" (95% interval {} or more)", round(interval.lower)),
        // Narrower than the rounding of the period, so it is rounded outwards and still holds that period.
        upper if round(upper) == round(interval.lower) => {
            let step = 10_f64.powf(upper.log10().floor() - 1.0);
            let (lower, upper) = ((interval.lower / step).floor() * step, (upper / step).ceil() * step);
            bracket(Interval { lower, upper, ..interval }, round)
        }
        _ => bracket(interval, round),
    });
    let often = if best.at_shortest { ", or more often still" } else { "" };
    let saving = plan.saving()?.map_or(String::new(), |saving| match saving {
        ..NO_SAVING => format!(" That is no cheaper than {}.", today_in_words(plan)),
        _ => format!(
            " That costs {} than {}.",
            strong(format!("{} less", percent(saving))),
            today_in_words(plan)
        ),
    });
    let period = strong(time_unit(plan.study).of(words::round(best.setting, 2)));
    Ok(format!("The cheapest plan is a PM about every {period}{often}{limits}.{saving}"))
}

fn today_in_words(plan: &PmPlan) -> String {
    match plan.today {
        Policy::When(_, period) => format!("today's PM every {}", time_unit(plan.study).of(period)),
        Policy::Never => "doing no PM".into(),
    }
}

fn leeway(plan: &PmPlan) -> Option<String> {
    let (near_from, near_to) =
        (words::round(plan.best?.near_from, 2), plan.best?.near_to.map(|to| words::round(to, 2)));
    let range = near_to.map_or(format!("of {} or more", time_unit(plan.study).of(near_from)), |to| {
        format!("from {} to {}", number(near_from), time_unit(plan.study).of(to))
    });
    Some(format!("Any period {range} costs within 5% of the best."))
}

fn what_if(plan: &PmPlan) -> Result<String> {
    let (policy, period) = (every(plan.period), strong(time_unit(plan.study).of(plan.period)));
    let chance = percent(plan.reliability(policy)?);
    let survival = format!(
        "a new unit has a chance of {chance} of reaching {} with no failure",
        time_unit(plan.study).of(plan.mission)
    );
    let change = |after: f64, before: f64| match after / before - 1.0 {
        change if change.abs() < 0.005 || change.is_nan() => "stay the same".into(),
        f64::INFINITY => "grow without limit".into(),
        change => format!("{} by {}", if change < 0.0 { "fall" } else { "rise" }, percent(change.abs())),
    };
    let is_today = matches!(plan.today, Policy::When(_, today) if (plan.period / today - 1.0).abs() < 0.005);
    let finite = |rates: Option<Rates>| rates.filter(|rates| rates.failures.is_finite());
    Ok(match (finite(plan.rates(policy)?), finite(plan.rates(plan.today)?)) {
        (Some(after), Some(before)) if !is_today => {
            let today = percent(plan.reliability(plan.today)?);
            format!(
                "With a PM every {period} in place of {}, failures {} and costs {}. {}, {}.",
                today_in_words(plan),
                change(after.failures, before.failures),
                change(plan.costs.rate(after), plan.costs.rate(before)),
                words::capitalised(&survival),
                if today == chance { "as it has today".into() } else { format!("against {today} today") }
            )
        }
        (after, _) => {
            let cost = after.map_or(String::new(), |after| {
                format!("costs are {} {}, and ", number(plan.costs.rate(after)), time_unit(plan.study).per())
            });
            format!("With a PM every {period}, {cost}{survival}.")
        }
    })
}

fn form(plan: &PmPlan, choices: &PlanChoices, path: &Path) -> Form {
    let time = time_unit(plan.study);
    let slider =
        |label: String, key: &str, value: f64, track| Control::slider(label, path.join(key), value, track);
    let (from, to) = periods(plan);
    let mut controls = vec![
        slider(time.label("PM period"), "period", plan.period, Track::log(from, to)).trial(),
        slider("Cost of a failure".into(), "cost_cm", plan.costs.cm, Track::log(100.0, 1e6)),
        slider("Cost of a PM".into(), "cost_pm", plan.costs.pm, Track::log(10.0, 1e5)),
        slider(
            time.label("Reliability over"),
            "mission",
            plan.mission,
            Track::log(plan.life / 20.0, 10.0 * plan.life),
        )
        .trial(),
    ];
    if plan.is_moot {
        return Form::new("What if", controls.split_off(1));
    }
    let today = plan.todays_period().map_or("no PM".into(), number);
    controls.push(Control::number(
        time.label("Today's PM period"),
        path.join("current_period"),
        choices.current_period,
        &today,
    ));
    if choices.over_service_life || plan.planning.basis == CostBasis::LongRun {
        let flip = vec![Edit::set(path.join("over_service_life"), !choices.over_service_life)];
        controls.push(Control::toggle("Count costs over a service life", choices.over_service_life, flip));
    }
    if plan.planning.basis != CostBasis::LongRun {
        controls.push(slider(
            time.label("Service life"),
            "service_life",
            plan.service_life,
            Track::log(plan.life / 2.0, 100.0 * plan.life),
        ));
    }
    Form::new("What if", controls)
}
