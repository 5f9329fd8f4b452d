//! Billon's two-step method, shown as a comparison.

use super::shared::{reliability_chart, setting};
use crate::model::markov::Schedule;
use crate::planning::inspection::Policy;
use crate::present::interval::line;
use crate::present::prelude::*;
use crate::present::words::sentence;
use crate::study::inspections::{Curve, FitModel, Intrinsic, Plan, RateSource, ResolvedRates};

const TITLE: &str = "Two-step method, for comparison";

const METHOD: &str = "The two-step method (Billon et al., section 5.2) first fits rates as if nobody inspected. It \
    then seeks the rates whose reliability under today's inspections is nearest that curve, in the Cramér-von \
    Mises distance.";

/// Adds the switch for the comparison, and the comparison if it is on. Its failure does not spoil the plan.
pub(super) fn offer(
    screen: &mut Screen,
    study: &Study,
    is_on: bool,
    direct: &FitModel,
    schedule: Schedule,
    plan: &Plan,
) {
    let flip = vec![Edit::set(setting("compare_two_step"), !is_on)];
    let toggle = Control::toggle("Compare with the two-step method", is_on, flip);
    screen.add(
        Form::new("Another method", [toggle])
            .caption("The published method of Billon et al. Do not plan with it."),
    );
    if is_on {
        screen.method.push(METHOD.into());
        match comparison(study, RateSource::Fitted(direct.in_service()), schedule, plan) {
            Ok(blocks) => screen.blocks.extend(blocks),
            Err(reason) => screen.add(Text::new(TITLE, vec![sentence(&reason.0)])),
        }
    }
}

/// The method's rates on their own.
pub fn two_step(resolved: &ResolvedRates) -> Screen {
    let mut screen = Screen::new("What rates does the two-step method give?");
    screen.answer = METHOD.into();
    screen.cautions = doubts::warnings(&resolved.warnings);
    screen.blocks.extend(resolved.two_step.as_ref().map(|found| rates_table(found, None).into()));
    screen
}

fn comparison(study: &Study, in_service: RateSource, schedule: Schedule, plan: &Plan) -> Result<Vec<Block>> {
    let unit = time_unit(study);
    let intrinsic = RateSource::TwoStep { in_service: Box::new(in_service.clone()), schedule };
    let resolved = study.answer(&intrinsic)?;
    let by_two_step =
        Plan { basis: intrinsic.clone(), pinned: vec![], required_reliability: None, costs: None, ..*plan };
    let mut items = vec![format!(
        "Inspecting every {} gives a reliability of {} by the two-step method, and of {} by the direct fit above.",
        unit.of(plan.period),
        percent(study.answer(&by_two_step)?.chosen.reliability),
        percent(study.answer(plan)?.chosen.reliability)
    )];
    items.extend(doubts::warnings(&resolved.warnings));

    let mut chart = reliability_chart("The three curves of the two-step method", unit).caption(
        "The method bends the maintained curve onto the in-service one, then takes the inspections away.",
    );
    for (name, basis, policy, style, colour) in [
        ("in service", &in_service, Policy::NEVER, Style::Line, Colour::Ink),
        ("maintained", &intrinsic, Policy::every(schedule.period(), 0.0), Style::Dashed, Colour::Blue),
        ("unmaintained", &intrinsic, Policy::NEVER, Style::Line, Colour::Orange),
    ] {
        let curve = study.answer(&Curve { basis, policy, age_of_interest: plan.service_life })?;
        chart = chart.with(line(name, style, colour, &curve));
    }
    let direct = study.answer(&plan.basis)?;
    let table = resolved.two_step.as_ref().map(|found| rates_table(found, Some(&direct.rates.values)).into());
    Ok([Text::new(TITLE, items).into(), chart.into()].into_iter().chain(table).collect())
}

pub(super) fn rates_table(found: &Intrinsic, direct: Option<&[f64]>) -> Table {
    let columns = ["Parameter", "In service", "Two-step"].into_iter().chain(direct.map(|_| "Direct fit"));
    let mut table = Table::new("Rates of the two-step method", columns)
        .caption(format!("The distance left between the two curves is {}.", number(found.distance)));
    for (index, ((name, in_service), (_, intrinsic))) in
        found.in_service.iter().zip(found.intrinsic.iter()).enumerate()
    {
        let direct = direct.map(|values| Cell::from(values[index]));
        table.push(cells![name, *in_service, *intrinsic].into_iter().chain(direct));
    }
    table
}
