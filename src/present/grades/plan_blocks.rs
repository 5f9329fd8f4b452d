//! The chart and the table of a plan for graded parts.

use super::plan::Wording;
use super::{about, shares};
use crate::present::prelude::*;
use crate::study::grades::{CostCurves, Plan, Planned, RuleResult};

pub(super) fn cost_chart(
    study: &Study,
    request: &Plan,
    planned: &Planned,
    wording: &Wording,
) -> Result<Chart> {
    let cost = |result: &RuleResult| result.cost_rate.map(|rate| rate * wording.span);
    let never = cost(&planned.never).unwrap_or(0.0);
    let highest = [planned.current.as_ref(), Some(&planned.chosen)].into_iter().flatten().filter_map(cost);
    let top = 1.15 * highest.fold(never, f64::max);
    let costs = Axis::new(format!("Cost of a part {}", wording.per)).from(0.0);
    let periods = Axis::new(wording.unit.label("Inspection period")).log();
    let mut chart = Chart::new("Cost against period", periods, if top > 0.0 { costs.to(top) } else { costs })
        .horizontal(never, "never inspecting")
        .caption("One curve for each grade at which parts could be replaced. Short periods pay for looks, and long ones for failures.");
    for (rejected, curve) in request
        .costs
        .map(|costs| study.answer(&CostCurves(&request.fit, costs)))
        .transpose()?
        .iter()
        .flat_map(|it| it.iter())
    {
        let points = curve.iter().map(|&(period, rate)| (period, rate * wording.span));
        chart = chart.with(shares::series(
            &format!("replace at {}", wording.grades[*rejected]),
            *rejected,
            points,
        ));
    }
    let point = |result: &RuleResult| result.period.zip(cost(result));
    chart = chart.with(Series::new("what if", Style::Dots, Colour::Ink, point(&planned.chosen)));
    if let Some(today) = planned.current.as_ref().and_then(point) {
        chart = chart.with(Series::new("today", Style::Crosses, Colour::Ink, [today]));
    }
    let cheapest = planned.optimum.as_ref().and_then(|optimum| optimum.fixed.as_ref()?.period);
    Ok(cheapest.into_iter().fold(chart, |chart, period| chart.vertical(period, "cheapest")))
}

pub(super) fn table(planned: &Planned, wording: &Wording) -> Table {
    let (optimum, unit) = (planned.optimum.as_ref(), wording.unit);
    let plans = [
        ("What if", Some(&planned.chosen)),
        ("Today", planned.current.as_ref()),
        ("Cheapest fixed period", optimum.and_then(|it| it.fixed.as_ref())),
        ("Sooner at worse grades", optimum.and_then(|it| it.own_waits.as_ref())),
        ("Never inspecting", Some(&planned.never)),
    ];
    let no_failure = format!("No failure by {}", unit.of(planned.service_life));
    let columns =
        ["Plan", &unit.label("Wait"), "Replace at", "Failures", "Rejected", "Looks", &no_failure, "Cost"];
    let mut table = Table::new("Plans compared", &columns[..columns.len() - usize::from(optimum.is_none())]);
    let count = |rate: f64| Cell::shown(wording.for_many(rate), about);
    for (name, result) in plans.into_iter().filter_map(|(name, result)| Some((name, result?))) {
        let waits = result.waits.iter().take(if result.period.is_some() { 1 } else { usize::MAX });
        let row = cells![
            name,
            waits.map(|&wait| number(wait)).collect::<Vec<_>>().join(" / "),
            result.replace_at.as_ref(),
            count(result.failure_rate.estimate),
            count(result.replacement_rate),
            count(result.look_rate),
            result.reliability.map(|share| Cell::shown(share, percent))
        ];
        let cost = result.cost_rate.map(|rate| Cell::shown(words::round(wording.for_many(rate), 3), number));
        table.push(row.into_iter().chain(cost)).highlighted = std::ptr::eq(result, &planned.chosen);
    }
    table.caption(format!(
        "Counts and costs are for 100 parts, {}, in the long run. Several waits are by grade, the best first.",
        wording.per
    ))
}
