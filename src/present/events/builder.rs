//! The controls that compose a model from its parts.

use super::behaviour::{early_in_brief, effect_in_brief};
use crate::inference::staged;
use crate::model::effect::{AgeingModel, EarlyEffect, Effect};
use crate::model::events::{Design, EventModel};
use crate::model::hazard::Family;
use crate::present::fit;
use crate::present::prelude::*;
use crate::records::{EventLog, Maintenance};
use crate::study::events::Choices;

pub fn form(study: &Study, choices: &Choices, model: &EventModel) -> Result<Form> {
    let log = study.events()?;
    let pick = |model: EventModel| vec![Edit::set(["events", "model"], model.to_string())];
    let has_pm = log.count(Maintenance::Pm) > 0;
    let mut controls = ageing_controls(&model.ageing, has_pm, |ageing| pick(with_ageing(model, ageing)));
    controls.extend(super::extras::controls(model, Some(log), pick));
    controls.extend(covariate_controls(model, log, pick));
    if staged::applies_to(model) {
        let staged = Control::toggle(
            "Staged search",
            choices.staged,
            vec![Edit::set(["events", "staged"], !choices.staged)],
        );
        controls.push(
            staged.hint(
                "Puts the change points on failure times. To set them yourself, hold t_j and t_v below.",
            ),
        );
    }
    controls.extend(fit::naming_controls(
        "events",
        model,
        choices.interval,
        choices.model.is_some(),
        "the best of the ranking",
    ));
    Ok(Form::new("Try another model", controls))
}

/// A toggle for each attribute that can be a covariate.
pub fn covariate_controls(
    model: &EventModel,
    log: &EventLog,
    pick: impl Fn(EventModel) -> Vec<Edit>,
) -> Vec<Control> {
    let names = log.attributes().iter().map(|attribute| &attribute.name);
    let is_usable = |name: &&String| {
        Design::new(log, std::slice::from_ref(name)).is_ok_and(|it| !it.covariates.is_empty())
    };
    let toggle = |name: &String| {
        let (is_in, mut covariates) = (model.covariates.contains(name), model.covariates.clone());
        covariates.retain(|other| other != name);
        covariates.extend((!is_in).then(|| name.clone()));
        Control::toggle(format!("Depends on {name}"), is_in, pick(EventModel { covariates, ..model.clone() }))
    };
    names.filter(is_usable).map(toggle).collect()
}

/// `pick` gives the edits that choose a model.
pub fn ageing_controls(
    model: &AgeingModel,
    has_pm: bool,
    pick: impl Fn(AgeingModel) -> Vec<Edit>,
) -> Vec<Control> {
    let is_bathtub = model.family.about().is_bathtub;
    let option = |label: String, changed: AgeingModel| (label, pick(coherent(changed)), changed == *model);
    let families = Family::ALL
        .iter()
        .map(|&family| option(family.about().title.into(), AgeingModel { family, ..*model }));
    let mut controls = vec![Control::choose("Failure rate", families)];
    for (kind, label) in
        [(Maintenance::Cm, "A repair"), (Maintenance::Pm, "A PM")].into_iter().take(1 + usize::from(has_pm))
    {
        let mut effects = Effect::usual(kind, is_bathtub);
        if !effects.contains(&model.effect(kind)) {
            effects.push(model.effect(kind));
        }
        let label_of =
            |effect: Effect| format!("{} ({})", words::capitalised(&effect_in_brief(effect)), effect.title());
        controls.push(Control::choose(
            label,
            effects.into_iter().map(|effect| option(label_of(effect), model.with_effect(kind, effect))),
        ));
    }
    if has_pm && model.can_share() {
        controls.push(Control::toggle(
            "One efficiency for both",
            model.shared,
            pick(AgeingModel { shared: !model.shared, ..*model }),
        ));
    }
    if is_bathtub {
        let effects = EarlyEffect::ALL
            .map(|early| option(words::capitalised(early_in_brief(early)), AgeingModel { early, ..*model }));
        controls.push(Control::choose("Maintenance during burn-in", effects));
    }
    if has_pm && model.early != EarlyEffect::AsBadAsOld {
        let flipped = AgeingModel { early_separate: !model.early_separate, ..*model };
        controls.push(Control::toggle(
            "Repairs and PM differ during burn-in",
            model.early_separate,
            pick(flipped),
        ));
    }
    controls
}

/// Without the extras that cannot go with it.
pub fn with_ageing(model: &EventModel, ageing: AgeingModel) -> EventModel {
    let mut model = EventModel { ageing, ..model.clone() };
    model.extras.unlike_units &= !ageing.is_hidden();
    model.extras.repeats &= !ageing.is_hidden();
    model
}

/// Drops the parts that no longer go with the one just changed.
fn coherent(mut model: AgeingModel) -> AgeingModel {
    if model.family.about().is_bathtub {
        [model.cm, model.pm] = [model.cm, model.pm]
            .map(|effect| if effect.acts_on_age_only() { effect } else { Effect::Ara(1) });
    } else {
        model.early = EarlyEffect::AsBadAsOld;
    }
    model.early_separate &= model.early != EarlyEffect::AsBadAsOld;
    model.shared &= model.can_share();
    model
}
