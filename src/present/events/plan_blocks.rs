//! The charts and the table of the Plan step.

use crate::numeric::{grid, log_grid};
use crate::planning::pm::{CostBasis, Curve, Policy, Rates, Trigger};
use crate::present::prelude::*;
use crate::study::events::{Evaluate, Optimise, PmPlan, Survive, TraceCurve, every};

/// The periods worth showing.
pub fn periods(plan: &PmPlan) -> (f64, f64) {
    let (first, last) = (plan.curve.settings[0], plan.curve.settings[plan.curve.settings.len() - 1]);
    let today = plan.todays_period().unwrap_or(plan.life);
    (first.max(plan.life.min(today).min(last) / 30.0), last.min(12.0 * plan.life.max(today)).max(2.0 * first))
}

/// A quantity of the rates against the period, with its band, today's practice and the what-if.
fn against_period(plan: &PmPlan, title: &str, label: String, quantity: impl Fn(Rates) -> f64) -> Chart {
    let (from, to) = periods(plan);
    let at = |curve: &Curve, period: f64| quantity(curve.rates_at(period));
    let points: Vec<(f64, f64)> =
        log_grid(from, to, 90).map(|period| (period, at(&plan.curve, period))).collect();
    let limits =
        |&(period, value): &(f64, f64)| plan.sides.as_ref()?.interval(value, |curve| at(curve, period));
    let band: Vec<(f64, f64)> =
        points.iter().filter_map(limits).map(|interval| (interval.lower, interval.upper)).collect();
    let mut chart = Chart::new(
        title,
        Axis::new(time_unit(plan.study).label("PM period")).log(),
        Axis::new(label).from(0.0),
    )
    .with(Series::new("Fixed period", Style::Line, Colour::Blue, points).band(band));
    for (name, policy, style, colour) in [
        ("Today", plan.today, Style::Crosses, Colour::Ink),
        ("What if", every(plan.period), Style::Dots, Colour::Orange),
    ] {
        if let (Policy::When(_, period), Ok(Some(rates))) = (policy, plan.rates(policy)) {
            chart.series.push(Series::new(name, style, colour, [(period, quantity(rates))]));
        }
    }
    match plan.rates(Policy::Never) {
        Ok(Some(never)) => chart.horizontal(quantity(never), "no PM"),
        _ => chart,
    }
}

/// High enough for the marked points, and for three times the height of the curve's low part.
fn capped(mut chart: Chart, low: f64) -> Chart {
    let heights = |series: &[Series]| {
        series
            .iter()
            .flat_map(|series| &series.points)
            .map(|point| point.1)
            .filter(|y| y.is_finite())
            .fold(0.0, f64::max)
    };
    let ceiling = (3.0 * low).min(1.3 * heights(&chart.series[..1])).max(1.15 * heights(&chart.series[1..]));
    chart.y.to = Some(ceiling).filter(|ceiling| *ceiling > 0.0);
    chart
}

pub fn cost_chart(plan: &PmPlan) -> Result<Chart> {
    let mut chart = against_period(
        plan,
        "Cost against the PM period",
        format!("Cost {}", time_unit(plan.study).per()),
        |rates| plan.costs.rate(rates),
    );
    let least = chart.series[0].points.iter().map(|point| point.1).fold(f64::INFINITY, f64::min);
    if let Some(best) = plan.best {
        let to = best.near_to.unwrap_or(periods(plan).1);
        chart.marks.push(Mark::Shade {
            from: best.near_from,
            to,
            label: "within 5%".into(),
            colour: Colour::Green,
        });
    }
    Ok(capped(chart, least).caption(
        "Too much PM costs on the left, and too many failures on the right. Any green strip is within 5% of the least cost, and any band a 95% interval.",
    ))
}

pub fn failure_chart(plan: &PmPlan) -> Chart {
    let chart = against_period(
        plan,
        "Failures against the PM period",
        format!("Failures {}", time_unit(plan.study).per()),
        |rates| rates.failures,
    );
    capped(chart, plan.curve.rates_at(plan.life).failures)
}

pub fn reliability_chart(plan: &PmPlan) -> Result<Chart> {
    let times: Vec<f64> = grid(0.0, 2.0 * plan.mission, 121).collect();
    let axis = Axis::new("Chance of no failure yet").percent().from(0.0).to(1.0);
    let mut chart =
        Chart::new("Reliability of a new unit", Axis::new(time_unit(plan.study).label("Age")), axis)
            .vertical(plan.mission, time_unit(plan.study).of(plan.mission));
    let today = (plan.today != Policy::Never).then_some(("Today", plan.today, Colour::Ink));
    let lines = if plan.is_moot {
        [Some(("With or without PM", every(plan.period), Colour::Orange)), None, None]
    } else {
        [
            Some(("What if", every(plan.period), Colour::Orange)),
            today,
            Some(("No PM", Policy::Never, Colour::Grey)),
        ]
    };
    for (name, policy, colour) in lines.into_iter().flatten() {
        let chances = plan.study.answer(&Survive(plan.planning.scenario.clone(), policy, times.clone()))?;
        let style = if policy == Policy::Never { Style::Dashed } else { Style::Line };
        let series = Series::new(
            name,
            style,
            colour,
            times.iter().zip(chances.iter()).map(|(&time, chance)| (time, chance.estimate)),
        );
        chart.series.push(series.band(
            chances.iter().filter(|_| colour == Colour::Orange).map(|chance| (chance.lower, chance.upper)),
        ));
    }
    Ok(chart)
}

pub fn policy_table(plan: &PmPlan) -> Result<Table> {
    let (time, cost) = (time_unit(plan.study), format!("Cost {}", time_unit(plan.study).per()));
    let reliability = format!("No failure by {}", time.of(plan.mission));
    let mut table = Table::new(
        "Policies side by side",
        [
            "Policy",
            "PM is done",
            &cost,
            &time.label("One failure every"),
            &time.label("One PM every"),
            &reliability,
        ],
    );
    let mut add = |name: &str, policy: Policy, rates: Option<Rates>| -> Result<()> {
        let rule = match policy {
            Policy::Never => "never".into(),
            Policy::When(Trigger::Period, period) => format!("every {}", time.of(period)),
            Policy::When(Trigger::VirtualAge, age) => format!("at a virtual age of {}", time.of(age)),
            Policy::When(Trigger::Intensity, rate) => format!("at {} failures {}", number(rate), time.per()),
        };
        let rates = rates.filter(|rates| rates.failures.is_finite());
        let mean_gap = |rate: f64| (rate > 0.0).then(|| Cell::shown(1.0 / rate, number));
        let cost =
            rates.map_or("wear never settles".into(), |rates| Cell::shown(plan.costs.rate(rates), number));
        let gaps =
            [rates.and_then(|rates| mean_gap(rates.failures)), rates.and_then(|rates| mean_gap(rates.pm))];
        let [failures, pm] = gaps;
        let is_what_if = table.rows.is_empty();
        table
            .push(cells![name, rule, cost, failures, pm, Cell::shown(plan.reliability(policy)?, percent)])
            .highlighted = is_what_if;
        Ok(())
    };
    add("What if", every(plan.period), plan.rates(every(plan.period))?)?;
    if plan.today != Policy::Never {
        add("Today", plan.today, plan.rates(plan.today)?)?;
    }
    let mut notes = Vec::new();
    for (name, trigger) in [
        ("Best fixed period", Trigger::Period),
        ("Best virtual age", Trigger::VirtualAge),
        ("Best failure rate", Trigger::Intensity),
    ] {
        match plan
            .study
            .answer_in_time(&Optimise(plan.planning.clone(), trigger, plan.costs))
            .map(|best| best.latest().map(|best| *best))
        {
            Ok(Some(Some(best))) => {
                let curve = plan.study.answer(&TraceCurve(plan.planning.clone(), trigger))?;
                add(name, Policy::When(trigger, best.setting), Some(curve.rates_at(best.setting)))?;
            }
            Ok(Some(None)) => notes.push(format!("{name}: none pays.")),
            Err(refusal) => {
                let note = format!("A threshold is left out: {refusal}.");
                notes.extend((!notes.contains(&note)).then_some(note));
            }
            Ok(None) => {}
        }
    }
    add(
        if plan.today == Policy::Never { "No PM (today)" } else { "No PM" },
        Policy::Never,
        plan.rates(Policy::Never)?,
    )?;
    Ok(table.caption([basis_in_words(plan)?].into_iter().chain(notes).collect::<Vec<_>>().join(" ")))
}

fn basis_in_words(plan: &PmPlan) -> Result<String> {
    let basis = if let CostBasis::ServiceLife(end) = plan.planning.basis {
        format!("Over {} from new", time_unit(plan.study).of(end))
    } else {
        "In the long run".into()
    };
    let reference = plan
        .study
        .answer_in_time(&Evaluate(
            plan.planning.clone(),
            every(plan.curve.settings[plan.curve.settings.len() / 2]),
        ))?
        .latest();
    let error = reference
        .and_then(|outcome| outcome.map(|outcome| outcome.failures_se.map(|se| se / outcome.rates.failures)));
    Ok(match error {
        Some(Some(error)) if error.is_finite() => format!(
            "{basis}, by simulation (seed {}; Monte Carlo error of the failure rate about {}%).",
            plan.study.seed(),
            words::digits(100.0 * error.max(0.001), 1)
        ),
        _ => format!("{basis}."),
    })
}
