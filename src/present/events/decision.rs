//! What to do about today's PM, in words.

use crate::present::prelude::*;
use crate::study::Doubt;
use crate::study::events::{CostSource, Counsel, Decision, KindWorth, Obstacle, PmPlan};

pub const METHOD: &str = "A change is advised only if it has a chance of 95% of costing less than today's PM, over the \
    credible models and the uncertainty of their parameters, and no further than a factor of 4 from today's period. \
    Stopping is advised only if PM does not pay even with wear, or its efficiency, at the upper limit of its interval.";

const FIRST_STEP: &str = "The best period may lie further still, but these records say too little of it. Take this step \
    first, and look again with the new records.";

pub struct Wording {
    pub summary: String,
    pub answer: String,
    /// What would settle it, or what would change it.
    pub sequel: Option<String>,
}

pub fn wording(plan: &PmPlan, decision: Decision, kind: Option<&str>) -> Wording {
    let time = time_unit(plan.study);
    let pm = kind.map_or("PM".into(), |kind| format!("PM of kind “{kind}”"));
    let today = plan.todays_period().map_or(String::new(), |period| time.of(words::round(period, 3)));
    let is_irregular = plan.doubts.iter().any(|doubt| matches!(doubt, Doubt::IrregularPm { .. }));
    let usual = if is_irregular { "today's average of one every" } else { "every" };
    let flip = plan.ratio_that_suits_today().map(|ratio| {
        format!(
            "Today's period is the cheapest if a failure costs about {} times a PM. Above that, PM should come sooner; below, later.",
            words::digits(ratio, 2)
        )
    });
    let (summary, answer, sequel) = match decision {
        Decision::Change { period, saving, chance, is_first_step } => (
            format!("change to {}", time.of(period)),
            format!(
                "{} in place of {usual} {today}. That should cost about {} less, and the chance that it costs less at all is {}.",
                strong(format!("Do a {pm} about every {}", time.of(period))),
                strong(percent(saving)),
                if chance > 0.99 { "over 99%".into() } else { percent(chance) }
            ),
            if is_first_step { Some(FIRST_STEP.into()) } else { flip },
        ),
        Decision::Keep => (
            "keep".into(),
            format!(
                "{}: no other period is likely to save more than 5%.",
                strong(format!("Keep today's {pm} every {today}"))
            ),
            flip,
        ),
        Decision::Stop { break_even } => (
            "stop".into(),
            format!(
                "{} as far as these failures go. Even at the best that the records allow, {}.",
                strong(format!("This {pm} can stop")),
                match break_even {
                    ..1000.0 => format!(
                        "it pays only if a failure costs over {} times as much",
                        words::digits(break_even, 2)
                    ),
                    _ => "it prevents next to none".into(),
                }
            ),
            Some(
                "It may still be needed for safety, by law, or against failures that this log does not hold."
                    .into(),
            ),
        ),
        Decision::CannotTell(obstacle) => {
            let (cause, remedy) = cannot_tell(obstacle, plan, &pm);
            let answer = format!("{}: {cause}.", strong("These records cannot tell"));
            return Wording {
                summary: "cannot tell".into(),
                answer,
                sequel: Some(format!("What would settle it: {remedy}.")),
            };
        }
    };
    if plan.cost_source != CostSource::Placeholder {
        return Wording { summary, answer, sequel };
    }
    let answer =
        format!("Give your costs to get advice. As a what-if, with a failure at five times a PM: {answer}");
    Wording { summary: "needs your costs".into(), answer, sequel }
}

fn cannot_tell(obstacle: Obstacle, plan: &PmPlan, pm: &str) -> (String, String) {
    let trial = "give half the units a PM twice as often, or half as often, and compare their failures with the others'";
    match obstacle {
        Obstacle::NoPmInLog => (
            "the log has no PM, so nothing shows what one would do".into(),
            "a trial of PM on some of the units".into(),
        ),
        Obstacle::AssumedEffect => {
            ("what a PM does is assumed here, not measured".into(), "untick “Assume what a PM does”".into())
        }
        Obstacle::NoModelPasses => (
            "no model describes these failures well enough to plan with".into(),
            "plan for one component or one kind of unit at a time, as a mix of them hides what PM does"
                .into(),
        ),
        Obstacle::PromptedPm => (
            format!(
                "{pm} shows no benefit, but it keeps to no schedule, and PM that is done when trouble is noticed hides its own effect"
            ),
            "do PM by the calendar on some of the units".into(),
        ),
        Obstacle::EffectNotShown => (
            format!("they do not show that {pm} pays, nor rule it out"),
            format!("more failures on record, or a trial: {trial}"),
        ),
        Obstacle::GainUncertain { period, chance } => (
            format!(
                "a {pm} every {} looks cheaper than today's, but the chance of that is only {}",
                time_unit(plan.study).of(period),
                percent(chance)
            ),
            "more failures on record, or a trial of that period on half the units".into(),
        ),
    }
}

pub fn kinds_sentence(Counsel { kinds, .. }: &Counsel) -> Option<String> {
    let names = |earns: bool| {
        words::list(
            kinds.iter().filter(|kind| kind.earns_its_cost == earns).map(|kind| format!("“{}”", kind.name)),
        )
    };
    Some(match (names(true), names(false)) {
        _ if kinds.is_empty() => return None,
        (_, idle) if idle.is_empty() => "At the estimates, every kind of PM earns its cost.".into(),
        (paying, _) if paying.is_empty() => "At the estimates, no kind of PM earns its cost.".into(),
        (paying, idle) => format!(
            "At the estimates, PM of kind {} earns its cost, and of kind {idle} does not.",
            strong(paying)
        ),
    })
}

pub fn kinds_table(plan: &PmPlan, kinds: &[KindWorth]) -> Option<Table> {
    let every = time_unit(plan.study).label("Done every");
    let mut table = Table::new(
        "Which kind of PM earns its cost",
        ["Kind", &every, "Failures that one prevents", "Their cost", "Its own cost", "Earns it"],
    );
    for KindWorth { name, period, prevented, cost, earns_its_cost } in kinds {
        let [period, prevented, saved, cost] =
            [*period, *prevented, prevented * plan.costs.cm, *cost].map(|it| Cell::shown(it, number));
        table.push(cells![name, period, prevented, saved, cost, if *earns_its_cost { "yes" } else { "no" }]);
    }
    (!kinds.is_empty())
        .then(|| table.caption("Each against doing none of that kind, with the others going on as today."))
}
