//! The Checks step: can the model be believed?

use super::findings::model_line;
use super::sentences;
use crate::error::Result;
use crate::present::checks::{monte_carlo_table, seed_form, uniformity_chart};
use crate::present::screen::Screen;
use crate::present::words::{p_clause, strong};
use crate::study::Study;
use crate::study::events::{Check, CheckModel, FitModel};

const TRANSFORM: &str = "Each time between two failures is turned into the chance, under the fitted model and given \
    the unit's history, of failing at least that soon. If the model is right, these chances are spread evenly \
    between 0 and 1 (Logé et al.). The unfinished gap at the end of each record enters by the Kaplan-Meier method.";

const BOOTSTRAP: &str = "The parameters were fitted to the same records, so tabled p-values would be too kind. \
    Instead, fleets with the same windows and PM dates are simulated from the fit and fitted again, and the p-value \
    is the share of them that stray at least as far. The verdict rests on Cramér-von Mises, chosen beforehand.";

const CONDITIONAL: &str = "For this model the test is exact (Krit 2012). A Gibbs sampler moves each unit's failures \
    about while keeping the sums that the fit depends on, so the p-values hold whatever the parameters. The verdict \
    rests on Cramér-von Mises, chosen beforehand.";

pub fn screen(study: &Study, request: &FitModel, draws: Option<usize>) -> Result<Screen> {
    let check = study.answer(&CheckModel { fit: request.clone(), draws })?;
    let mut screen = Screen::new("Can the model be believed?");
    let p_value = check.verdict().map_or(1.0, |test| test.p_value);
    let (summary, answer) = match p_value {
        _ if study.paused_at().is_some() => {
            ("checking", "Checking the model against simulated fleets…".into())
        }
        ..0.05 => (
            "misfit",
            format!(
                "{}: the failures depart from the model by more than chance explains ({}).",
                strong("Not fully"),
                p_clause(p_value)
            ),
        ),
        _ => (
            "no misfit found",
            format!(
                "{}: the failures are as the model would produce them ({}).",
                strong("No misfit found"),
                p_clause(p_value)
            ),
        ),
    };
    (screen.summary, screen.answer) = (summary.into(), answer);
    screen.details.push(if p_value < 0.05 {
        "Take its figures as rough. Try another hazard or a covariate in Models, or look in Data for unlike units and repeated rows.".into()
    } else {
        "That does not prove the model right: with few failures, a wrong one passes too.".into()
    });
    screen.details.push(model_line(&request.model, study.events()?));
    screen.cautions.extend(sentences(&check.warnings));
    if check.is_conditional() {
        screen.cautions.push(
            "This test sees the shape of the failure rate between two PM. Unless PM are evenly spaced it cannot tell \
             that their effect is wrong. Nor does it notice repairs that renew, and a unit with a single failure adds nothing."
                .into(),
        );
    }
    screen.method =
        [TRANSFORM, if check.is_conditional() { CONDITIONAL } else { BOOTSTRAP }].map(String::from).into();
    screen.add(uniformity_chart(&check.distribution, &check.envelope));
    screen.add(monte_carlo_table(&check.tests, check.lead, check.seed));
    screen.add(seed_form(check.seed));
    Ok(screen)
}

/// A sentence to follow the model's standing in the ranking.
pub fn in_brief(check: &Check, is_partial: bool) -> String {
    match check.verdict().map(|test| test.p_value).filter(|_| !is_partial) {
        None => String::new(),
        Some(p_value @ ..0.05) => format!(
            " This model {} ({}), so take its answers as rough.",
            strong("fails its check"),
            p_clause(p_value)
        ),
        Some(p_value) => format!(" The check of this model finds no misfit ({}).", p_clause(p_value)),
    }
}
