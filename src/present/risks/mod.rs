//! The "PM and failures" step.

mod builder;
pub mod check;
mod curves;
pub mod forecast;
pub mod gaps;
pub mod models;
pub(super) mod rates;
mod without_pm;

use super::interval::bracket;
use super::screen::Tab;
use crate::inference::Interval;
use crate::model::risks::RiskModel;
use crate::present::prelude::*;
use crate::records::Maintenance;
use crate::study::Doubt;
use crate::study::events::reading_doubts_ahead;
use crate::study::risks::{Choices, LookAtGaps, View};

const VIEWS: [(&str, View); 5] = [
    ("What the gaps show", View::Gaps),
    ("Fitted models", View::Models),
    ("Check of the model", View::Check),
    ("Next maintenance", View::Forecast),
    ("Failures without PM", View::WithoutPm),
];

pub fn screen(study: &Study, choices: &Choices) -> Result<Screen> {
    let look = study.answer(&LookAtGaps)?;
    let completed = look.gaps.all();
    if completed.pm == 0 || completed.cm == 0 {
        return nothing_competes(study, if completed.pm == 0 { Maintenance::Pm } else { Maintenance::Cm });
    }
    let mut screen = match choices.view {
        View::Gaps => gaps::screen(study, choices, &look)?,
        View::Models => of_model(study, choices, |in_use| models::screen(study, choices, in_use)),
        View::Check => of_model(study, choices, |in_use| check::screen(study, in_use, None)),
        View::Forecast => forecast::view(study, choices, &look)?,
        View::WithoutPm => without_pm::screen(study, choices, &look)?,
    };
    let planned =
        look.schedule.filter(|_| choices.view != View::Gaps).map(|schedule| Doubt::PlannedPm { schedule });
    screen.cautions = [
        cautions(study, &planned),
        screen.cautions,
        cautions(study, &reading_doubts_ahead(study.events()?, Default::default())),
    ]
    .concat();
    screen.summary = gaps::summary(&look).into();
    let tab = |(label, view): (&str, View)| Tab {
        label: label.into(),
        edits: vec![Edit::set(["risks", "view"], view)],
        is_current: view == choices.view,
    };
    screen.views = VIEWS.map(tab).into();
    Ok(screen)
}

fn nothing_competes(study: &Study, missing: Maintenance) -> Result<Screen> {
    let name = if missing == Maintenance::Pm { "PM" } else { "failure" };
    let mut screen = Screen::new(gaps::QUESTION);
    screen.summary = format!("no {name}");
    screen.answer = if study.events()?.count(missing) == 0 {
        format!("The log has {}, so PM and failures do not compete in it.", strong(format!("no {name}")))
    } else {
        format!(
            "{} ends a gap that was watched from its start, so there is nothing to compare.",
            strong(format!("No {name}"))
        )
    };
    screen.method = vec![gaps::RACE.into()];
    let advice = format!("If some rows of the file are a {name}, say which in the Data step.");
    let buttons = vec![("Go to Data".into(), Action::Go(Step::Data, Vec::new()))];
    screen.add(Text { buttons, ..Text::new("What to do", vec![advice]) });
    Ok(screen)
}

/// A view of the model in use. One that cannot be made says why, so that the user can still leave it.
fn of_model(
    study: &Study,
    choices: &Choices,
    make: impl FnOnce(&InUse<RiskModel>) -> Result<Screen>,
) -> Screen {
    let notice =
        |answer: String| Screen { answer, method: vec![gaps::RACE.into()], ..Screen::new(models::QUESTION) };
    match InUse::in_time(study, choices).and_then(|in_use| in_use.as_ref().map(make).transpose()) {
        Ok(Some(screen)) => screen,
        Ok(None) => notice("Fitting the shortlist of models…".into()),
        Err(refusal) => notice(words::sentence(&refusal.0)),
    }
}

fn pick_afresh(name: &str) -> Vec<Edit> {
    super::ranking::pick_afresh("risks", Some(name))
}

/// "**55%** (95% interval 40% to 70%)".
fn with_limits(interval: Interval, show: impl Fn(f64) -> String) -> String {
    strong(show(interval.estimate)) + &bracket(interval, show)
}

#[cfg(test)]
mod tests;
