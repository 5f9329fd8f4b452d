//! The Checks step: how often parts moved between looks, against what the model expects.

use super::named;
use crate::diagnostics::states::Grouping;
use crate::model::markov::grades::GradeModel;
use crate::present::checks::{Wording, monte_carlo_table, verdict_screen};
use crate::present::prelude::*;
use crate::present::words::decimals;
use crate::study::grades::Comparison;
use crate::study::{CheckFinding, Verdict};

const METHOD: [&str; 2] = [
    "Each pair of looks is sorted by the grade at the first, by the part's age, and by whether the part had already \
     been in that grade at the look before. In each group, the parts that stayed, moved one grade, or moved further \
     are counted against the model's chances.",
    "Each of the three sortings gives a sum of (observed − expected)² / expected. Its p-value is the share of tables, \
     simulated from the fit with the same starting grades and gaps and each fitted again, that do as badly. The least \
     of the three is multiplied by three.",
];

pub fn checks(study: &Study, in_use: &InUse<GradeModel>, draws: Option<usize>) -> Result<Screen> {
    let CheckFinding { verdict, check, doubts } = CheckFinding::new(study, in_use, draws);
    let wording = Wording {
        question: "Does the model describe the records?",
        under_way: "Checking the model against simulated tables…",
        misfit: &format!("The changes between looks {}", strong("do not match the model")),
        no_misfit: &format!("The changes between looks {}", strong("agree with the model")),
        after_misfit: Some("Treat its forecasts with care. Plan advises no change on it."),
        after_no_misfit: None,
    };
    let mut screen = verdict_screen(&verdict, &wording);
    screen.cautions = cautions(study, &doubts);
    screen.method = METHOD.map(String::from).into();
    let Some(check) = check else { return Ok(screen) };
    let (grades, counts) = (&in_use.fitted.summary.grades, &check.evidence.counts);
    if matches!(verdict, Verdict::Misfit { .. }) {
        // A plain misfit takes several tests down to the least p-value that the draws allow. The later ones name its cause.
        let p_value = |test: &str| check.tests.results.get(test).map(|test| test.result.p_value);
        let least = p_value(&check.tests.primary_test);
        let worst = Grouping::TESTS.iter().rposition(|test| p_value(test) == least);
        screen.details.extend(worst.map(|worst| diagnosis(Grouping::ALL[worst], counts).into()));
    }
    let name = |comparison: &Comparison| group_name(comparison, grades, &check.evidence.age_cuts);
    screen.add(chart(counts, name));
    screen.add(table(counts, name));
    screen.add(monte_carlo_table(&check.tests));
    Ok(screen)
}

fn diagnosis(grouping: Grouping, counts: &[Comparison]) -> &'static str {
    let last = counts.iter().rfind(|comparison| comparison.grouping == grouping);
    match (grouping, last.is_some_and(|comparison| comparison.worsened.residual() > 0.0)) {
        (Grouping::ByAge, true) => {
            "Older parts move faster than the model has it, so it understates their risk."
        }
        (Grouping::ByAge, false) => {
            "Older parts move more slowly than the model has it, as when the weak ones go first."
        }
        (Grouping::ByStay, true) => {
            "A part that has been in a grade for long is likelier to leave it, so the model understates the risk of such parts."
        }
        (Grouping::ByStay, false) => {
            "Parts that have just moved tend to move again, as when some degrade much faster than others. The model \
             understates their risk; an attribute that tells them apart would mend that."
        }
        (Grouping::ByGrade, _) => {
            "Parts skip grades more or less often than the model allows, as with sudden damage or inconsistent grading."
        }
    }
}

fn group_name(&Comparison { grouping, group, .. }: &Comparison, grades: &[String], cuts: &[f64]) -> String {
    match (grouping, cuts.get(group)) {
        (Grouping::ByGrade, _) => format!("From {}", named(&grades[group])),
        (Grouping::ByAge, Some(&cut)) => format!("Age up to {}", number(cut)),
        (Grouping::ByAge, None) => format!("Age over {}", number(cuts.last().copied().unwrap_or(0.0))),
        (Grouping::ByStay, _) if group == 0 => "New to its grade".into(),
        (Grouping::ByStay, _) => "Long in its grade".into(),
    }
}

fn chart(counts: &[Comparison], name: impl Fn(&Comparison) -> String) -> Chart {
    let rows = || counts.iter().rev().zip((0..).map(f64::from));
    let groups = Axis::new("").ticks(rows().map(|(it, row)| (row, words::shortened(&name(it)))).collect());
    let groups = groups.from(-0.7).to(counts.len() as f64 - 0.3);
    let shares =
        |count: fn(&Comparison) -> f64| rows().map(move |(it, row)| (count(it) / it.stretches as f64, row));
    Chart::new("Parts found worse at the next look", Axis::new("Share of looks").percent().from(0.0), groups)
        .with(Series::new("found", Style::Rows, Colour::Sky, shares(|it| it.worsened.observed as f64)))
        .with(Series::new("expected", Style::Crosses, Colour::Ink, shares(|it| it.worsened.expected)))
        .caption("With a right model, each cross is near the end of its bar.")
}

fn table(counts: &[Comparison], name: impl Fn(&Comparison) -> String) -> Table {
    let mut table =
        Table::new("Observed and expected", ["Group", "Pairs of looks", "Found worse", "Expected", "Gap"])
            .caption("The gap is (observed − expected) / √expected; one beyond ±2 is worth a look.");
    let tenths = |value: f64| Cell::shown(value, |value| decimals(value, 1));
    for comparison @ Comparison { stretches, worsened, .. } in counts {
        let (expected, gap) = (tenths(worsened.expected), tenths(worsened.residual()));
        let row = table.push(cells![name(comparison), *stretches, worsened.observed, expected, gap]);
        row.highlighted = worsened.residual().abs() > 2.0;
    }
    table
}
