//! The controls that compose a model of competing risks from its parts.

use super::pick_afresh;
use crate::model::Parameter;
use crate::model::events::EventModel;
use crate::model::risks::{Copula, Dependence, RiskModel};
use crate::present::control::Input;
use crate::present::events::builder::{ageing_controls, covariate_controls};
use crate::present::fit;
use crate::present::prelude::*;
use crate::study::ModelFamily;
use crate::study::risks::Choices;

/// The builder, and the boxes that hold or bound parameters. They show the user's model even if it could not
/// be fitted, so that it can be mended; failing that, the one `shown`.
pub fn forms(study: &Study, choices: &Choices, shown: &RiskModel) -> Result<(Form, Form)> {
    let wanted = choices.model.as_ref().and_then(|_| RiskModel::wanted(study, choices).ok());
    let model = wanted.as_ref().map_or(shown, |request| &request.model);
    let specification = model.lay_out(study.events()?, &choices.constraints)?;
    let (set, estimated): (Vec<Parameter>, Vec<Parameter>) =
        specification.parameters.into_iter().partition(|parameter| parameter.held.is_some());

    let mut controls = vec![dependence_control(model)];
    controls.extend(set.iter().map(|parameter| setting(parameter, choices)));
    if model.dependence() != Dependence::Cigcr {
        let rebased = |ageing| pick(model.with_base(EventModel { ageing, ..model.base().clone() }));
        let mut ageing = ageing_controls(&model.base().ageing, true, rebased);
        if let Some(hazard) = ageing.first_mut() {
            hazard.label = words::capitalised(model.dependence().about().baseline);
        }
        controls.extend(ageing);
    }
    controls.extend(rule_controls(model));
    controls.extend(covariate_controls(model.base(), study.events()?, |base| pick(model.with_base(base))));
    controls.iter_mut().for_each(drop_dead_ends);
    controls.extend(fit::naming_controls(
        "risks",
        model,
        choices.interval,
        choices.model.is_some(),
        "the best of the shortlist",
    ));
    let constraints = fit::constraints_form(["risks", "constraints"], &estimated, &choices.constraints);
    Ok((Form::new("Try another model", controls), constraints))
}

/// No edit at all if the parts do not go together.
fn pick(model: Result<RiskModel>) -> Vec<Edit> {
    model.iter().map(|model| Edit::set(["risks", "model"], model.to_string())).collect()
}

fn drop_dead_ends(control: &mut Control) {
    if let Input::Select { choices, chosen } = &mut control.input {
        *chosen = choices.iter().take(*chosen).filter(|choice| !choice.edits.is_empty()).count();
        choices.retain(|choice| !choice.edits.is_empty());
    }
}

fn dependence_control(model: &RiskModel) -> Control {
    let options = Dependence::ALL.iter().map(|&dependence| {
        let name = model.with_dependence(dependence).to_string();
        (dependence.about().title, pick_afresh(&name), dependence == model.dependence())
    });
    Control::choose("How PM arises", options).hint(model.dependence().about().assumes)
}

fn rule_controls(model: &RiskModel) -> impl Iterator<Item = Control> {
    model.topics().map(|(topic, current)| {
        let options = topic.options.iter().enumerate().map(|(option, (name, _))| {
            (
                words::capitalised(&name.replace('-', " ")),
                pick(model.with_option(topic, option)),
                option == current,
            )
        });
        Control::choose(topic.label, options).hint(topic.options[current].1)
    })
}

/// For a parameter that the records cannot give.
fn setting(parameter: &Parameter, choices: &Choices) -> Control {
    let path = ["risks", "constraints", "fix", &parameter.name];
    let (given, usual) =
        (choices.constraints.fix.get(&parameter.name).copied(), parameter.held.unwrap_or_default());
    let label = words::capitalised(&parameter.meaning);
    let control = if parameter.name == "tau" {
        Control::slider(label, path, given.unwrap_or(usual), Track::linear(0.0, Copula::HIGHEST_TAU))
    } else {
        Control::number(label, path, given, &words::digits(usual, 4))
    };
    control.hint("This is not estimated: you set it.")
}
