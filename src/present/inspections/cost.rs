//! The cost of inspecting, against the period.

use crate::planning::inspection::Cheapest;
use crate::present::interval::{banded, bracket};
use crate::present::prelude::*;
use crate::study::inspections::{CostCurve, Plan, Planned};

const METHOD: &str = "The cost is the long-run average: what one part costs, in inspections and in its failure or \
    its replacement, over the time it stays in service. The inspection clock starts again with each new part. Its \
    intervals are by the delta method on the logarithm.";

/// Adds nothing to a plan without costs.
pub fn add_to(
    screen: &mut Screen,
    study: &Study,
    request: &Plan,
    planned: &Planned,
    unit: TimeUnit,
) -> Result<()> {
    let Plan { ref basis, period, miss_probability, service_life, .. } = *request;
    let (Some(costs), Some(optimum), Some(chosen), Some(never)) =
        (request.costs, planned.optimum, planned.chosen.cost_rate, planned.never.cost_rate)
    else {
        return Ok(());
    };
    let per = unit.per();
    let best = match optimum {
        Cheapest::Every { period, cost_rate } => {
            format!("the cheapest period is {}, at {} {per}", strong(unit.of(period)), number(cost_rate))
        }
        Cheapest::Never => {
            format!(
                "there is {}: never inspecting is cheapest, at {} {per}",
                strong("no finite optimum"),
                number(never)
            )
        }
        Cheapest::Continuous => {
            format!("there is {}: the shorter the period, the lower the cost", strong("no finite optimum"))
        }
    };
    screen.details.push(format!(
        "If a failure costs {}, a replacement {} and an inspection {}, {best}. Inspecting every {} costs {} {per}{}.",
        number(costs.failure),
        number(costs.replacement),
        number(costs.inspection),
        unit.of(period),
        number(chosen),
        bracket(planned.chosen.cost_rate_interval, number)
    ));
    screen.method.push(METHOD.into());

    let curve = study.answer(&CostCurve { basis, costs, miss_probability, service_life })?;
    let axes = (Axis::new(unit.label("Inspection period")).log(), Axis::new(format!("Cost {per}")).from(0.0));
    let mut chart = Chart::new("Cost against period", axes.0, axes.1)
        .with(banded("cost", Style::Line, Colour::Blue, &curve))
        .with(Series::new("what if", Style::Dots, Colour::Blue, [(period, chosen)]))
        .horizontal(never, "never inspecting")
        .caption("Short periods pay for inspections, and long ones for failures.");
    if let Some(today) = planned.current.and_then(|today| today.period.zip(today.cost_rate)) {
        chart = chart.with(Series::new("today", Style::Crosses, Colour::Ink, [today]));
    }
    if let Cheapest::Every { period, .. } = optimum {
        chart = chart.vertical(period, "cheapest");
    }
    screen.add(chart);
    Ok(())
}
