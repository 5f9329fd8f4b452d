//! The Checks step: can the model be believed?

use super::behaviour::model_line;
use crate::model::events::EventModel;
use crate::present::checks::{Wording, monte_carlo_table, seed_form, uniformity_chart, verdict_screen};
use crate::present::prelude::*;
use crate::study::events::CheckMethod;
use crate::study::{CheckFinding, Verdict};

const TRANSFORM: &str = "Each time between two failures is turned into the chance, under the fitted model and given \
    the unit's history, of failing at least that soon. If the model is right, these chances are spread evenly \
    between 0 and 1 (Logé et al.). The unfinished gap at the end of each record enters by the Kaplan-Meier method.";

const BOOTSTRAP: &str = "The parameters were fitted to the same records, so tabled p-values would be too kind. \
    Instead, fleets with the same windows and PM dates are simulated from the fit and fitted again, and the p-value \
    is the share of them that stray at least as far. The verdict rests on Cramér-von Mises, chosen beforehand.";

const CONDITIONAL: &str = "For this model the test is exact (Krit 2012). A Gibbs sampler moves each unit's failures \
    about while keeping the sums that the fit depends on, so the p-values hold whatever the parameters. The verdict \
    rests on Cramér-von Mises, chosen beforehand.";

const CONDITIONAL_LIMITS: &str = "This test sees the shape of the failure rate between two PM. Unless PM are evenly \
    spaced it cannot tell that their effect is wrong. Nor does it notice repairs that renew, and a unit with a single \
    failure adds nothing.";

pub fn screen(study: &Study, in_use: &InUse<EventModel>, draws: Option<usize>) -> Result<Screen> {
    let CheckFinding { verdict, check, doubts } = CheckFinding::new(study, in_use, draws);
    let wording = Wording {
        question: "Can the model be believed?",
        under_way: "Checking the model against simulated fleets…",
        misfit: &format!(
            "{}: the failures depart from the model by more than chance explains",
            strong("Not fully")
        ),
        no_misfit: &format!(
            "{}: the failures are as the model would produce them",
            strong("No misfit found")
        ),
        after_misfit: Some(
            "Take its figures as rough. Try another hazard or a covariate in Models, or look in Data for \
            unlike units and repeated rows.",
        ),
        after_no_misfit: Some(
            "That does not prove the model right: with few failures, a wrong one passes too.",
        ),
    };
    let mut screen = verdict_screen(&verdict, &wording);
    screen.details.push(model_line(in_use.model(), study.events()?));
    screen.cautions = cautions(study, &doubts);
    let is_conditional =
        check.as_ref().is_some_and(|check| check.evidence.method == CheckMethod::Conditional);
    screen.cautions.extend(is_conditional.then(|| CONDITIONAL_LIMITS.into()));
    screen.method = vec![TRANSFORM.into(), if is_conditional { CONDITIONAL } else { BOOTSTRAP }.into()];
    if let Some(check) = check {
        screen.add(uniformity_chart(&check.evidence.distribution, check.tests.envelope(0)));
        screen.add(monte_carlo_table(&check.tests));
        screen.add(seed_form(study.seed()));
    }
    Ok(screen)
}

/// A sentence to follow the model's standing in the ranking.
pub fn in_brief(verdict: Verdict) -> Option<String> {
    match verdict {
        Verdict::UnderWay | Verdict::Untested { .. } => None,
        Verdict::Misfit { .. } => {
            Some(format!(" This model {}, so take its answers as rough.", strong("fails its check")))
        }
        Verdict::NoMisfit { .. } => Some(" The check of this model finds no misfit.".into()),
    }
}
