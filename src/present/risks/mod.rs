//! The "PM and failures" step.

mod builder;
pub mod check;
mod curves;
pub mod forecast;
pub mod gaps;
pub mod models;
mod without_pm;

use std::rc::Rc;

use super::control::Action;
use super::interval::bracket;
use super::screen::{Screen, Tab, Text};
use super::words::{self, TimeUnit, percent, strong};
use super::{Step, time_unit};
use crate::diagnostics::risks::Schedule;
use crate::error::Result;
use crate::inference::Interval;
use crate::model::risks::{RiskModel, Specification};
use crate::records::Maintenance;
use crate::study::risks::{Choices, FitModel, Fitted, LookAtGaps, Rank, View};
use crate::study::{Edit, Study};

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
        View::Models => Chosen::screen(study, choices, |chosen| models::screen(study, choices, chosen)),
        View::Check => Chosen::screen(study, choices, |chosen| check::screen(study, &chosen.request, None)),
        View::Forecast => forecast::view(study, choices, &look)?,
        View::WithoutPm => without_pm::screen(study, choices, &look)?,
    };
    if let Some(schedule) = look.schedule.filter(|_| choices.view != View::Gaps) {
        let planned = looks_planned(&schedule, time_unit(study));
        screen.cautions.insert(0, format!("{planned} If so, trust the Models step over this one."));
    }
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

/// The model that the views speak of: the user's, or else the best of the ranking.
struct Chosen {
    request: FitModel,
    fitted: Rc<Fitted>,
    /// Why the user's own model is not the one shown.
    setback: Option<String>,
}

impl Chosen {
    /// `None` while the ranking that it needs is still under way.
    fn in_time(study: &Study, choices: &Choices) -> Option<Result<Self>> {
        let fit = |request: FitModel| Ok(Self { fitted: study.answer(&request)?, request, setback: None });
        let best = || Some(Rank::in_time(study)?.and_then(|ranking| Ok(ranking.best()?.key.clone())));
        let wanted = choices.model.as_deref().map(RiskModel::parse).or_else(best)?;
        let refusal = match wanted.and_then(|model| fit(constrained(study, choices, model)?.0)) {
            Ok(chosen) => return Some(Ok(chosen)),
            Err(refusal) => refusal,
        };
        let setback =
            format!("Your model cannot be fitted: {refusal}. The best of the shortlist stands in for it.");
        Some(
            best()?
                .and_then(|model| fit(model.into()))
                .map(|chosen| Self { setback: Some(setback), ..chosen }),
        )
    }

    /// A view of the chosen model. A view that cannot be made says why, so that the user can still leave it.
    fn screen(study: &Study, choices: &Choices, make: impl FnOnce(&Self) -> Result<Screen>) -> Screen {
        let notice = |answer: String| Screen {
            answer,
            method: vec![gaps::RACE.into()],
            ..Screen::new(models::QUESTION)
        };
        let Some(chosen) = Self::in_time(study, choices) else {
            return notice("Fitting the shortlist of models…".into());
        };
        let setback = chosen.as_ref().ok().and_then(|chosen| chosen.setback.clone());
        let mut screen = chosen
            .and_then(|chosen| make(&chosen))
            .unwrap_or_else(|refusal| notice(words::sentence(&refusal.0)));
        screen.cautions.splice(0..0, setback);
        screen
    }
}

/// The model with those of the user's constraints that are about its parameters.
fn constrained(study: &Study, choices: &Choices, model: RiskModel) -> Result<(FitModel, Specification)> {
    let specification = Specification::new(&model, study.events()?, &choices.constraints)?;
    Ok((FitModel { model, constraints: choices.constraints.among(&specification.parameters) }, specification))
}

/// The same letter means different things in different models, so constraints do not carry over.
fn pick_afresh(name: &str) -> Vec<Edit> {
    vec![Edit::set(["risks", "model"], name), Edit::reset(["risks", "constraints"])]
}

fn looks_planned(schedule: &Schedule, time: TimeUnit) -> String {
    format!(
        "PM dates {}: {} of them come at a steady interval after the last {}, typically {}.",
        strong("look planned"),
        percent(schedule.regular_share),
        if schedule.restarts_at_repairs { "maintenance" } else { "PM" },
        time.of(schedule.period)
    )
}

/// "**55%** (95% interval 40% to 70%)".
fn with_limits(interval: Interval, show: impl Fn(f64) -> String) -> String {
    strong(show(interval.estimate)) + &bracket(interval, show)
}

#[cfg(test)]
mod tests;
