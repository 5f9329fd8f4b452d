//! The steps for a log of events.

pub mod advice;
mod bathtub;
pub(super) mod builder;
pub mod checks;
mod efficiency;
pub(super) mod findings;
pub mod forecast;
pub(super) mod history;
pub mod models;
mod plan;
mod plan_blocks;
#[cfg(test)]
mod tests;
pub mod trend;

use std::rc::Rc;

use super::screen::Screen;
use super::words;
use super::{Step, time_unit};
use crate::error::Result;
use crate::model::Constraints;
use crate::model::events::{EventModel, Specification};
use crate::records::{EventLog, Maintenance, Span, Unit};
use crate::study::Study;
use crate::study::events::{Choices, FitModel, Fitted, Rank};

pub fn screen(study: &Study, step: Step, choices: &Choices) -> Result<Screen> {
    match step {
        Step::Trend => trend::screen(study),
        Step::Models => models::screen(study, choices),
        Step::Checks => Chosen::screen(study, choices, |chosen| checks::screen(study, &chosen.request, None)),
        Step::Forecast => Chosen::screen_ahead(study, choices, |chosen| {
            forecast::screen(study, &chosen.request, &choices.forecast)
        }),
        Step::Plan => Chosen::screen_ahead(study, choices, |chosen| {
            advice::fitted(study, &chosen.request, &choices.plan)
        }),
        Step::PmWhatIf => advice::what_if(study, &choices.what_if),
        _ => Err(step.does_not_apply()),
    }
}

/// The model that the steps speak of: the user's, or else the best of the ranking.
struct Chosen {
    request: FitModel,
    fitted: Rc<Fitted>,
    /// Why the user's own model is not the one shown.
    setback: Option<String>,
}

impl Chosen {
    fn new(study: &Study, choices: &Choices) -> Result<Self> {
        let fit = |request: FitModel| Ok(Self { fitted: study.answer(&request)?, request, setback: None });
        Self::wanted(study, choices).and_then(fit).or_else(|refusal| {
            let setback = format!(
                "Your model could not be fitted: {refusal}. The best of the ranking is shown instead."
            );
            Ok(Self {
                setback: Some(setback),
                ..fit(FitModel::new(study.answer(&Rank)?.first_choice(study.events()?)?.key.clone()))?
            })
        })
    }

    fn wanted(study: &Study, choices: &Choices) -> Result<FitModel> {
        let model = match &choices.model {
            Some(name) => EventModel::parse(name)?,
            None => study.answer(&Rank)?.first_choice(study.events()?)?.key.clone(),
        };
        let constraints: Constraints =
            choices.constraints.among(&Specification::new(&model, study.events()?)?.parameters);
        Ok(FitModel { staged: choices.staged && builder::can_be_staged(&model), model, constraints })
    }

    /// A screen about the chosen model, with a word on any setback.
    fn screen(
        study: &Study,
        choices: &Choices,
        make: impl FnOnce(&Self) -> Result<Screen>,
    ) -> Result<Screen> {
        let chosen = Self::new(study, choices)?;
        let mut screen = make(&chosen)?;
        screen.cautions.splice(0..0, chosen.setback);
        Ok(screen)
    }

    /// The same for a step that looks ahead. There, a model whose failures can run away is used only if the
    /// user asked for it.
    fn screen_ahead(
        study: &Study,
        choices: &Choices,
        make: impl FnOnce(&Self) -> Result<Screen>,
    ) -> Result<Screen> {
        const RISK: &str = "lives shrink so that a unit can fail without end, which makes averages of the future meaningless";
        let model = Self::new(study, choices)?.request.model;
        if !model.ageing.can_run_away() {
            return Self::screen(study, choices, make);
        }
        let ranked = choices.model.is_none().then(|| study.answer(&Rank)).transpose()?;
        let log = study.events()?;
        // By AICc: a forecast suffers more than a description from a model with too many parameters.
        let others = ranked
            .iter()
            .flat_map(|ranked| ranked.credible(log))
            .filter(|entry| !entry.key.ageing.can_run_away());
        let next =
            others.min_by(|a, b| a.aicc.unwrap_or(f64::INFINITY).total_cmp(&b.aicc.unwrap_or(f64::INFINITY)));
        let stand_in = next.map(|next| Choices { model: Some(next.model.clone()), ..choices.clone() });
        let mut screen = Self::screen(study, stand_in.as_ref().unwrap_or(choices), make)?;
        let remedy = if next.is_some() {
            "The next best model is used here."
        } else {
            "Trust only short horizons and periods."
        };
        screen.cautions.insert(0, format!("Under {model}, {RISK}. {remedy}"));
        Ok(screen)
    }
}

/// What the way the log was read means for a step that rests on a model.
pub(super) fn reading_cautions(log: &EventLog, step: Step) -> Vec<String> {
    /// A smaller share of time lost changes nothing that a reader would act on.
    const NOTABLE: f64 = 0.03;
    let mut cautions = Vec::new();
    if !log.knows_ages() {
        cautions.push(
            "Ages are unknown, so time counts from when observation began, and the model takes each unit as new then. \
             It can find wear between maintenances, but a slow rise or fall may as well come from a change in use or in logging."
                .into(),
        );
    }
    if log.count(Maintenance::Pm) > 0 && log.knows_ages() && log.units().iter().any(|unit| unit.start() > 0.0)
    {
        cautions.push(
            "Some units were in service before the records began, and the model takes it that they had no PM until then. \
             If they had, it misjudges wear and what PM does."
                .into(),
        );
    }
    let idle = seemingly_idle(log);
    if let Some(first) = idle.first() {
        cautions.push(format!(
            "The log has no failure and no PM for {}, such as “{}”, where others have many. The model takes such a unit \
             to run without fault and without PM, which makes PM look useless. If it stood idle, leave it out in the Data step.",
            words::count(idle.len(), "unit"),
            first.name()
        ));
    }
    let watched: f64 =
        (0..log.units().len()).flat_map(|unit| log.watched_spans(unit)).map(Span::length).sum();
    let down = 1.0 - log.units().iter().map(Unit::time_at_risk).sum::<f64>() / watched;
    if down > NOTABLE && step != Step::Models {
        cautions.push(format!(
            "Units were down for {} of the time, and this step takes repairs to be instant: it overstates failures by about as much.",
            words::percent(down)
        ));
    }
    let left = log.units().iter().filter(|unit| unit.has_left()).count();
    if left > 0 && step == Step::Forecast {
        cautions.push(format!("The forecast leaves out {} that left service.", words::count(left, "unit")));
    }
    cautions
}

/// The units with no event, in a time in which the fleet's pace of PM would have given them several.
fn seemingly_idle(log: &EventLog) -> Vec<&Unit> {
    const SEVERAL: f64 = 5.0;
    let pace = log.count(Maintenance::Pm) as f64 / log.units().iter().map(Unit::time_at_risk).sum::<f64>();
    log.units()
        .iter()
        .filter(|unit| unit.events().is_empty() && pace * unit.time_at_risk() >= SEVERAL)
        .collect()
}

fn sentences(warnings: &[String]) -> impl Iterator<Item = String> {
    warnings.iter().map(|warning| words::sentence(warning))
}
