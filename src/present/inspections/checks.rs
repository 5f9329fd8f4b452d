//! The Checks step: the states found at each age, against those the model expects.

use super::shared::state_name;
use crate::diagnostics::states::Finding;
use crate::model::markov::Markov;
use crate::present::checks::{Wording, verdict_screen};
use crate::present::prelude::*;
use crate::present::words::{decimals, digits};
use crate::records::State;
use crate::study::CheckFinding;
use crate::study::inspections::{Comparison, InspectionModel};

const METHOD: [&str; 2] = [
    "The records are cut into bands of age. The states of the parts seen working are expected given their ages, \
     and the causes of the failures given their dates. Failures and rejections are expected from the time that \
     every part spent in service within the band.",
    "The statistic adds up (observed − expected)² / expected, dividing by at least 1. Its p-value is the share of \
     tables, simulated from the fit with the same ages and gaps and each fitted again, that do as badly.",
];

pub fn checks(study: &Study, in_use: &InUse<InspectionModel>, draws: Option<usize>) -> Result<Screen> {
    let CheckFinding { verdict, check, doubts } = CheckFinding::new(study, in_use, draws);
    let wording = Wording {
        question: "Does the model describe the records?",
        under_way: "Checking the model against simulated tables…",
        misfit: &format!("The states found at each age {}", strong("do not match the model")),
        no_misfit: &format!("The states found at each age {}", strong("agree with the model")),
        after_misfit: Some("Treat its forecasts with care."),
        after_no_misfit: None,
    };
    let mut screen = verdict_screen(&verdict, &wording);
    screen.cautions = cautions(study, &doubts);
    screen.method = METHOD.map(String::from).into();
    let Some((check, test)) = check.as_ref().and_then(|it| Some((it, it.tests.primary()?.result))) else {
        return Ok(screen);
    };
    let (model, counts, unit, seed) =
        (&in_use.model().markov, &check.evidence.counts, time_unit(study), study.seed());
    let worst = counts.iter().max_by(|a, b| a.count.residual().abs().total_cmp(&b.count.residual().abs()));
    screen.details.extend(worst.map(|Comparison { from, to, finding, count, .. }| {
        format!(
            "The widest gap is for “{}” between {} and {}: {} found, {} expected.",
            finding_name(model, *finding),
            number(*from),
            unit.of(*to),
            words::count(count.observed, "part"),
            decimals(count.expected, 1)
        )
    }));
    screen.details.push(format!(
        "The bootstrap p-value rests on {} (seed {seed}), and has a Monte Carlo standard error of {}.",
        words::count(test.draws, "simulated table"),
        digits(test.p_value_se, 2)
    ));
    screen.add(chart(
        "Parts leaving service",
        model,
        counts,
        unit,
        |finding| !matches!(finding, Finding::In { state, .. } if state != State::Failed),
    ));
    for (index, mechanism) in model.mechanisms().iter().enumerate() {
        screen.add(chart(&format!("Working parts, by state of {}", mechanism.name), model, counts, unit, |finding| {
            matches!(finding, Finding::In { mechanism, state } if mechanism == index && state != State::Failed)
        }));
    }
    screen.add(table(model, counts, test.statistic, unit));
    Ok(screen)
}

fn finding_name(model: &Markov, finding: Finding) -> String {
    let name = |mechanism: usize| &model.mechanisms()[mechanism].name;
    match finding {
        Finding::Failure => "failed".into(),
        Finding::Rejection => "rejected at an inspection".into(),
        Finding::In { mechanism, state: State::Failed } => format!("failed by {}", name(mechanism)),
        Finding::In { mechanism, state } => format!("{}: {}", name(mechanism), state_name(state)),
    }
}

fn chart(
    title: &str,
    model: &Markov,
    counts: &[Comparison],
    unit: TimeUnit,
    is_shown: impl Fn(Finding) -> bool,
) -> Chart {
    let mut chart =
        Chart::new(title, Axis::new(unit.label("Middle of the age band")), Axis::new("Parts").from(0.0))
            .caption("Dots are the counts found, and lines those that the model expects.");
    let first_band = counts.chunk_by(|a, b| a.to == b.to).next().unwrap_or_default();
    for (index, finding) in first_band.iter().map(|cell| cell.finding).filter(|&it| is_shown(it)).enumerate()
    {
        let cells = counts.iter().filter(|cell| cell.finding == finding);
        let middle = |cell: &Comparison| f64::midpoint(cell.from, cell.to);
        let expected = cells.clone().map(|cell| (middle(cell), cell.count.expected));
        let observed = cells.map(|cell| (middle(cell), cell.count.observed as f64));
        let (name, colour) = (finding_name(model, finding), Colour::nth(index));
        chart = chart.with(Series::new(&name, Style::Line, colour, expected)).with(Series::new(
            name,
            Style::Dots,
            colour,
            observed,
        ));
    }
    chart
}

fn table(model: &Markov, counts: &[Comparison], statistic: f64, unit: TimeUnit) -> Table {
    let columns = [&unit.label("Age above"), "Up to", "Finding", "Observed", "Expected", "Gap"];
    let mut table = Table::new("Observed and expected", columns).caption(format!(
        "The gap is (observed − expected) / √expected; one beyond ±2 is worth a look. Their squares add up to {}.",
        number(statistic)
    ));
    for Comparison { from, to, finding, count, .. } in counts {
        let tenths = |value: f64| Cell::shown(value, |value| decimals(value, 1));
        let name = finding_name(model, *finding);
        let row = table.push(cells![
            *from,
            *to,
            name,
            count.observed,
            tenths(count.expected),
            tenths(count.residual())
        ]);
        row.highlighted = count.residual().abs() > 2.0;
    }
    table
}
