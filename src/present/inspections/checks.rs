//! The Checks step: the states found at each age, against those the model expects.

use super::shared::{sentences, state_name};
use crate::diagnostics::states::Finding;
use crate::error::Result;
use crate::model::markov::Markov;
use crate::present::chart::{Axis, Chart, Colour, Series, Style};
use crate::present::screen::Screen;
use crate::present::table::{Cell, Table, cells};
use crate::present::time_unit;
use crate::present::words::{self, TimeUnit, decimals, digits, number, p_clause, strong};
use crate::records::State;
use crate::study::Study;
use crate::study::inspections::{Check, Checked, Choices, Comparison};

/// With fewer simulated tables than this, a p-value cannot be as low as 0.05.
const LEAST_DRAWS: usize = 19;

const METHOD: [&str; 2] = [
    "The records are cut into bands of age. The states of the parts seen working are expected given their ages, \
     and the causes of the failures given their dates. Failures and rejections are expected from the time that \
     every part spent in service within the band.",
    "The statistic adds up (observed − expected)² / expected, dividing by at least 1. Its p-value is the share of \
     tables, simulated from the fit with the same ages and gaps and each fitted again, that do as badly.",
];

pub(super) fn screen(study: &Study, choices: &Choices) -> Result<Screen> {
    Ok(checks(study, &*study.answer(&Check { specification: choices.specification(study)?, draws: None })?))
}

pub fn checks(study: &Study, checked: &Checked) -> Screen {
    let Checked { model, test, counts, seed, warnings } = checked;
    let unit = time_unit(study);
    let mut screen = Screen::new("Does the model describe the records?");
    let p = p_clause(test.p_value);
    let (answer, summary) = match test.p_value {
        _ if test.draws < LEAST_DRAWS => {
            ("Too few tables have been simulated yet to judge the fit.".into(), "no verdict")
        }
        ..=0.05 => (
            format!(
                "The states found at each age {} ({p}), so treat its forecasts with care.",
                strong("do not match the model")
            ),
            "misfit found",
        ),
        _ => (
            format!("The states found at each age {} ({p}).", strong("agree with the model")),
            "no misfit found",
        ),
    };
    (screen.answer, screen.summary) = (answer, summary.into());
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
    screen.cautions = sentences(model, warnings);
    screen.method = METHOD.map(String::from).into();
    screen.add(chart(
        "Parts leaving service",
        checked,
        unit,
        |finding| !matches!(finding, Finding::In { state, .. } if state != State::Failed),
    ));
    for (index, mechanism) in model.mechanisms().iter().enumerate() {
        screen.add(chart(&format!("Working parts, by state of {}", mechanism.name), checked, unit, |finding| {
            matches!(finding, Finding::In { mechanism, state } if mechanism == index && state != State::Failed)
        }));
    }
    screen.add(table(checked, unit));
    screen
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

fn chart(title: &str, checked: &Checked, unit: TimeUnit, is_shown: impl Fn(Finding) -> bool) -> Chart {
    let mut chart =
        Chart::new(title, Axis::new(unit.label("Middle of the age band")), Axis::new("Parts").from(0.0))
            .caption("Dots are the counts found, and lines those that the model expects.");
    let first_band = checked.counts.chunk_by(|a, b| a.to == b.to).next().unwrap_or_default();
    for (index, finding) in first_band.iter().map(|cell| cell.finding).filter(|&it| is_shown(it)).enumerate()
    {
        let cells = checked.counts.iter().filter(|cell| cell.finding == finding);
        let middle = |cell: &Comparison| f64::midpoint(cell.from, cell.to);
        let expected = cells.clone().map(|cell| (middle(cell), cell.count.expected));
        let observed = cells.map(|cell| (middle(cell), cell.count.observed as f64));
        let (name, colour) = (finding_name(&checked.model, finding), Colour::nth(index));
        chart = chart.with(Series::new(&name, Style::Line, colour, expected)).with(Series::new(
            name,
            Style::Dots,
            colour,
            observed,
        ));
    }
    chart
}

fn table(checked: &Checked, unit: TimeUnit) -> Table {
    let columns = [&unit.label("Age above"), "Up to", "Finding", "Observed", "Expected", "Gap"];
    let mut table = Table::new("Observed and expected", columns).caption(format!(
        "The gap is (observed − expected) / √expected; one beyond ±2 is worth a look. Their squares add up to {}.",
        number(checked.test.statistic)
    ));
    for Comparison { from, to, finding, count, .. } in &checked.counts {
        let tenths = |value: f64| Cell::shown(value, |value| decimals(value, 1));
        let name = finding_name(&checked.model, *finding);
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
