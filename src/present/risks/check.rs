//! Can the model of competing risks be believed?

use crate::error::Result;
use crate::present::chart::{Axis, Chart, Colour, Series, Style};
use crate::present::checks::{monte_carlo_table, seed_form, uniformity_chart};
use crate::present::screen::Screen;
use crate::present::words::{self, p_clause, strong};
use crate::study::Study;
use crate::study::risks::{Check, CheckModel, FitModel};

const METHOD: [&str; 2] = [
    "The dates are checked by turning each gap into the model's chance of a maintenance at least that soon, given \
     the unit's history. The kinds are checked by adding up, in the order of those chances, how many more PM \
     there were than the model expected at those moments.",
    "Each statistic is compared with those of fleets simulated from the fit and fitted again. The verdict rests on \
     Cramér-von Mises for the dates and on the test of kinds, and doubles the smaller p-value to allow for \
     making two tests.",
];

pub fn screen(study: &Study, request: &FitModel, draws: Option<usize>) -> Result<Screen> {
    let check = study.answer(&CheckModel { fit: request.clone(), draws })?;
    let mut screen = Screen::new("Does the model describe the maintenances?");
    let p = p_clause(check.p_value);
    let p_of = |name: &str| check.tests.get(name).map_or(1.0, |test| test.p_value);
    let worst = if p_of("kind") < p_of("cvm") { "kind" } else { "cvm" };
    if study.paused_at().is_some() {
        screen.answer = "Simulating fleets from the model to compare with yours…".into();
    } else if check.p_value < 0.05 {
        let fault = if worst == "kind" { "which maintenances are PM" } else { "when maintenances come" };
        screen.answer =
            format!("{}: the model is wrong about {fault}, beyond chance ({p}).", strong("Not fully"));
        screen.details.push("Take its figures as rough, and try another model.".into());
    } else {
        screen.answer =
            format!("{}: dates and kinds are as the model would give them ({p}).", strong("No misfit found"));
        screen
            .details
            .push("No check can confirm what the model says of the failures that PM prevented.".into());
    }
    screen.details.push(super::models::model_line(&request.model));
    screen.cautions.extend(check.warnings.iter().map(|warning| words::sentence(warning)));
    screen.method = METHOD.map(String::from).into();
    let dates = uniformity_chart(&check.residuals.distribution, &check.distribution_envelope);
    if request.model.has_lattice() {
        screen.add(
            dates.caption("PM on inspections makes steps, so compare with the band and not the diagonal."),
        );
    } else {
        screen.add(dates);
        screen.add(kind_chart(&check));
    }
    let mut table = monte_carlo_table(&check.tests, worst, check.seed);
    for cell in
        table.rows.iter_mut().filter_map(|row| row.cells.first_mut()).filter(|cell| cell.text == "kind")
    {
        cell.text = "Kinds of maintenance".into();
    }
    screen.add(table);
    screen.add(seed_form(check.seed));
    Ok(screen)
}

fn kind_chart(check: &Check) -> Chart {
    let (places, band): (Vec<f64>, Vec<(f64, f64)>) = check.excess_envelope.iter().copied().unzip();
    let ideal =
        Series::new("A right model", Style::Dashed, Colour::Grey, places.iter().map(|&place| (place, 0.0)));
    let x = Axis::new("Chance of so short a gap, by the model").percent().from(0.0).to(1.0);
    Chart::new("Observed kinds against the model", x, Axis::new("PM beyond those expected"))
        .with(ideal.band(band))
        .with(Series::new("These records", Style::Steps, Colour::Blue, check.residuals.excess_pms.clone()).thinned())
        .caption(
            "Where the curve climbs, gaps end in a PM more often than the model expects. The band holds 95% of the \
             simulated fleets at each point.",
        )
}
