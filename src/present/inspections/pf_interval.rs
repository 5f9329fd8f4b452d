//! The what-if on a P-F interval.

use super::plan_forms::cost_form;
use super::shared::{setting, share_cell};
use crate::planning::inspection::{Caught, Cheapest};
use crate::present::prelude::*;
use crate::study::inspections::{PfCurve, PfInterval, PfPlan};

const METHOD: [&str; 2] = [
    "A defect becomes detectable at a random age, with a Weibull law, and fails a P-F interval later (Christer's delay \
     time). With a spread, that interval has a Weibull law too, which is exponential at 100%.",
    "Looks come at a fixed period from each renewal. One that finds a defect has it repaired at once, and a repair or a \
     failure renews the part. The figures are long-run averages, by numerical integration.",
];

/// Counts are told for this many defects.
const DEFECTS: f64 = 100.0;

pub(super) fn screen(study: &Study, typed: &PfInterval) -> Result<Screen> {
    let (unit, plan) = (TimeUnit(Some(typed.time_unit()?)), typed.plan(study)?);
    let mut screen = Screen::new("How often should we look for a defect?");
    screen.answer = format!(
        "Inspecting every {} catches {} of defects before they fail. {}",
        strong(unit.of(plan.period)),
        strong(percent(plan.chosen.share)),
        failures_left(plan.chosen, plan.never, unit)
    );
    screen.details.push(if plan.period == typed.interval / 2.0 {
        "That period is the customary half of the P-F interval.".into()
    } else {
        let half = unit.of(typed.interval / 2.0);
        format!("The customary half of the P-F interval, {half}, catches {}.", percent(plan.customary.share))
    });
    screen.details.push(cheapest(&plan, typed, unit));
    screen.cautions = typed_cautions(typed);
    screen.summary = format!("every {}", unit.of(plan.period));
    screen.method = METHOD.map(String::from).into();
    let path = setting("what_if").join("pf_interval");
    screen.panel = forms(&path, typed, plan.period, unit);
    let curve = study.answer(&PfCurve(plan.model))?;
    let chart = |title: &str, axis: Axis, figure: &dyn Fn(Caught) -> f64| {
        let line = curve.iter().map(|&(period, caught)| (period, figure(caught)));
        Chart::new(title, Axis::new(unit.label("Inspection period")).log(), axis)
            .with(Series::new("each period", Style::Line, Colour::Blue, line))
            .with(Series::new("what if", Style::Dots, Colour::Blue, [(plan.period, figure(plan.chosen))]))
            .vertical(typed.interval / 2.0, "half the P-F interval")
    };
    let caught =
        chart("Defects caught", Axis::new("Caught in time").percent().from(0.0).to(1.0), &|it| it.share);
    screen.add(caught.caption("The rest fail between two looks."));
    let cost = chart("Cost against period", Axis::new(format!("Cost {}", unit.per())).from(0.0), &|it| {
        it.cost(plan.costs)
    });
    let cost = cost.horizontal(plan.never.cost(plan.costs), "never inspecting");
    screen.add(cost.caption("Short periods pay for looks, and long ones for failures."));
    screen.add(table(&plan, typed, unit));
    Ok(screen)
}

fn failures_left(chosen: Caught, never: Caught, unit: TimeUnit) -> String {
    let between = |caught: Caught| unit.of(words::round(caught.failures.recip(), 2));
    if chosen.share > 0.9999 {
        return format!("With no inspection, a part fails every {}.", between(never));
    }
    format!(
        "That leaves one failure every {} for each part, against {} with no inspection.",
        strong(between(chosen)),
        between(never)
    )
}

fn cheapest(plan: &PfPlan, typed: &PfInterval, unit: TimeUnit) -> String {
    let opening = if typed.plan.has_example_costs() { "With the example costs" } else { "At these costs" };
    match plan.cheapest {
        Cheapest::Every { period, cost_rate } => format!(
            "{opening}, the cheapest period is about {}, at {} {}. Half the P-F interval costs {} more.",
            strong(unit.of(words::round(period, 2))),
            number(cost_rate),
            unit.per(),
            percent((plan.customary.cost(plan.costs) / cost_rate - 1.0).max(0.0))
        ),
        Cheapest::Never => format!(
            "{opening}, {}: the looks cost more than the failures that they prevent.",
            strong("inspection does not pay")
        ),
        Cheapest::Continuous => format!("{opening}, the shorter the period, the lower the cost."),
    }
}

fn typed_cautions(typed: &PfInterval) -> Vec<String> {
    let source = if typed.is_example() {
        "These times are a made-up example: type your own."
    } else {
        "Typed times are taken as exact, so these figures have no interval."
    };
    let is_ideal = typed.spread < 0.05 && typed.plan.miss_probability == 0.0;
    let ideal = "With no spread and no miss, any period within the P-F interval catches every defect. Real intervals vary, \
        and a repair takes time to arrange: that is why half is customary.";
    [source].into_iter().chain(is_ideal.then_some(ideal)).map(String::from).collect()
}

fn forms(path: &Path, typed: &PfInterval, period: f64, unit: TimeUnit) -> Vec<Form> {
    let (plan, periods) = (path.join("plan"), Track::log(typed.interval / 16.0, typed.interval * 8.0));
    let time = |label: &str, key: &str, value: f64| {
        Control::number(unit.label(label), path.join(key), Some(value), "")
    };
    let main = [
        Control::slider(unit.label("Inspection period"), plan.join("period"), period, periods),
        time("P-F interval", "interval", typed.interval)
            .hint("From a defect that can be found to the failure, on average"),
        Control::slider("Its spread", path.join("spread"), typed.spread, Track::linear(0.0, 1.5).percent())
            .hint("The standard deviation over the mean; 0 is a fixed interval"),
        time("Mean time to a defect", "time_to_defect", typed.time_to_defect),
        Control::text("Unit of time", path.join("time_unit"), typed.time_unit.as_deref(), "days"),
    ];
    let misses = Track::linear(0.0, 0.8).percent();
    let more = [
        Control::slider(
            "Weibull shape of that time",
            path.join("shape"),
            typed.shape,
            Track::linear(0.5, 10.0),
        )
        .hint("1 is a constant rate of defects; more is wear"),
        Control::slider(
            "Chance of a miss",
            plan.join("miss_probability"),
            typed.plan.miss_probability,
            misses,
        )
        .hint("That a look passes a defect"),
    ];
    vec![Form::new("What if", main), cost_form(&plan, &typed.plan), Form::new("Wear and misses", more)]
}

fn table(plan: &PfPlan, typed: &PfInterval, unit: TimeUnit) -> Table {
    let cost = format!("Cost {}", unit.per());
    let columns =
        ["Plan", &unit.label("Period"), "Caught", "Failures per 100 defects", "Looks per defect", &cost];
    let cheapest = match plan.cheapest {
        Cheapest::Every { period, .. } => Some(("Cheapest", Some(period), plan.model.outcome(Some(period)))),
        Cheapest::Never | Cheapest::Continuous => None,
    };
    let plans = [
        ("What if", Some(plan.period), plan.chosen),
        ("Half the P-F interval", Some(typed.interval / 2.0), plan.customary),
    ];
    let mut table = Table::new("Periods compared", columns);
    for (name, period, caught) in plans.into_iter().chain(cheapest).chain([("Never", None, plan.never)]) {
        let figures = [
            DEFECTS * (1.0 - caught.share),
            caught.looks / (caught.failures + caught.repairs),
            caught.cost(plan.costs),
        ];
        let opening =
            cells![name, period.map(|period| Cell::shown(period, number)), share_cell(caught.share)];
        table.push(opening.into_iter().chain(figures.map(|figure| Cell::shown(figure, number))));
    }
    table.rows[0].highlighted = true;
    table
}
