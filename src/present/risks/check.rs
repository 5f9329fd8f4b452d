//! Can the model of competing risks be believed?

use crate::model::risks::RiskModel;
use crate::present::checks::{Wording, monte_carlo_table, seed_form, uniformity_chart, verdict_screen};
use crate::present::prelude::*;
use crate::study::risks::KIND_TEST;
use crate::study::{Check, CheckFinding};

const METHOD: [&str; 2] = [
    "The dates are checked by turning each gap into the model's chance of a maintenance at least that soon, given \
     the unit's history. The kinds are checked by adding up, in the order of those chances, how many more PM \
     there were than the model expected at those moments.",
    "Each statistic is compared with those of fleets simulated from the fit and fitted again. The verdict rests on \
     Cramér-von Mises for the dates and on the test of kinds, and doubles the smaller p-value to allow for \
     making two tests.",
];

pub fn screen(study: &Study, in_use: &InUse<RiskModel>, draws: Option<usize>) -> Result<Screen> {
    let CheckFinding { verdict, check, doubts } = CheckFinding::new(study, in_use, draws);
    let is_of_kinds = check.as_ref().is_some_and(|check| check.tests.primary_test == KIND_TEST);
    let fault = if is_of_kinds { "which maintenances are PM" } else { "when maintenances come" };
    let wording = Wording {
        question: "Does the model describe the maintenances?",
        under_way: "Simulating fleets from the model to compare with yours…",
        misfit: &format!("{}: the model is wrong about {fault}, beyond chance", strong("Not fully")),
        no_misfit: &format!(
            "{}: dates and kinds are as the model would give them",
            strong("No misfit found")
        ),
        after_misfit: Some("Take its figures as rough, and try another model."),
        after_no_misfit: Some("No check can confirm what the model says of the failures that PM prevented."),
    };
    let mut screen = verdict_screen(&verdict, &wording);
    screen.details.push(super::models::model_line(in_use.model()));
    screen.cautions = cautions(study, &doubts);
    screen.method = METHOD.map(String::from).into();
    let Some(check) = check else { return Ok(screen) };
    let dates = uniformity_chart(&check.evidence.residuals.distribution, check.tests.envelope(0));
    if in_use.model().has_lattice() {
        screen.add(
            dates.caption("PM on inspections makes steps, so compare with the band and not the diagonal."),
        );
    } else {
        screen.add_all([dates, kind_chart(&check)]);
    }
    screen.add(monte_carlo_table(&check.tests));
    screen.add(seed_form(study.seed()));
    Ok(screen)
}

fn kind_chart(check: &Check<RiskModel>) -> Chart {
    let (places, band): (Vec<f64>, Vec<(f64, f64)>) = check.tests.envelope(1).iter().copied().unzip();
    let ideal =
        Series::new("A right model", Style::Dashed, Colour::Grey, places.iter().map(|&place| (place, 0.0)));
    let x = Axis::new("Chance of so short a gap, by the model").percent().from(0.0).to(1.0);
    Chart::new("Observed kinds against the model", x, Axis::new("PM beyond those expected"))
        .with(ideal.band(band))
        .with(Series::new("These records", Style::Steps, Colour::Blue, check.evidence.residuals.excess_pms.clone()).thinned())
        .caption(
            "Where the curve climbs, gaps end in a PM more often than the model expects. The band holds 95% of the \
             simulated fleets at each point.",
        )
}
