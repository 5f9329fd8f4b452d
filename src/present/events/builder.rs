//! The controls that compose a model from its parts.

use super::behaviour::{early_in_brief, effect_in_brief};
use crate::error::Result;
use crate::model::effect::{AgeingModel, EarlyEffect, Effect};
use crate::model::events::{Design, EventModel};
use crate::model::hazard::Family;
use crate::present::control::{Action, Control, Form};
use crate::present::{fit, words};
use crate::records::Maintenance;
use crate::study::events::{Choices, staged};
use crate::study::{Edit, Study};

pub fn form(study: &Study, choices: &Choices, model: &EventModel) -> Result<Form> {
    let log = study.events()?;
    let pick = |model: EventModel| vec![Edit::set(["events", "model"], model.to_string())];
    let has_pm = log.count(Maintenance::Pm) > 0;
    let mut controls =
        ageing_controls(&model.ageing, has_pm, |ageing| pick(EventModel { ageing, ..model.clone() }));
    for name in log.attributes().iter().map(|attribute| &attribute.name) {
        if Design::new(log, std::slice::from_ref(name)).is_ok_and(|design| !design.covariates.is_empty()) {
            let is_in = model.covariates.contains(name);
            let mut covariates = model.covariates.clone();
            covariates.retain(|other| other != name);
            covariates.extend((!is_in).then(|| name.clone()));
            controls.push(Control::toggle(
                format!("Depends on {name}"),
                is_in,
                pick(EventModel { covariates, ..model.clone() }),
            ));
        }
    }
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
    controls.push(fit::interval_control(["events", "interval"], choices.interval));
    controls.push(Control::text(
        "Model name",
        ["events", "model"],
        Some(&model.to_string()),
        "the best of the ranking",
    ));
    if choices.model.is_some() {
        let back = ["model", "constraints", "staged"].map(|key| Edit::reset(["events", key]));
        controls.push(Control::button("Back to the best model", Action::Edit(back.into())));
    }
    Ok(Form::new("Try another model", controls))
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
