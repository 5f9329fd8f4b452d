//! The controls that set up an experiment.

use super::setting;
use crate::model::lifetime::Law;
use crate::model::risks::catalogue;
use crate::present::events::builder::{ageing_controls, with_ageing};
use crate::present::events::extras;
use crate::present::inputs;
use crate::present::prelude::*;
use crate::present::screen::Tab;
use crate::study::lab::{AnyModel, Choices, Experiment, ModelKind, View};

const MARKOV: [&str; 5] = [
    "markov wear=tolerance",
    "markov crack=no-tolerance",
    "markov wear=tolerance crack=no-tolerance",
    "markov wear=tolerance crack=no-tolerance link=wear:crack",
    "markov wear=tolerance crack=no-tolerance rust=tolerance link=wear:crack",
];

pub fn views(choices: &Choices) -> Vec<Tab> {
    let views = [
        ("Simulate and fit", View::Simulate),
        ("Estimators", View::Estimators),
        ("Size and power", View::Tests),
        ("Exercises", View::Exercises),
    ];
    views
        .map(|(label, view)| Tab {
            label: label.into(),
            edits: vec![Edit::set(setting("view"), view)],
            is_current: view == choices.view,
        })
        .into()
}

fn resets(keys: &[&str]) -> Vec<Edit> {
    keys.iter().map(|key| Edit::reset(setting(key))).collect()
}

/// Another hazard or law has other parameters, so the values typed for the last are dropped with it.
fn pick(name: &str, keeps_values: bool) -> Vec<Edit> {
    let stale = if keeps_values {
        resets(&["against", "watched"])
    } else {
        resets(&["against", "watched", "values"])
    };
    [vec![Edit::set(setting("model"), name)], stale].concat()
}

pub fn experiment(study: &Study, experiment: &Experiment) -> Result<[Form; 2]> {
    let trial = study.answer(experiment)?;
    let kinds = [
        ("Repairs and planned PM", ModelKind::Events),
        ("PM prompted by wear", ModelKind::Risks),
        ("Inspected parts", ModelKind::Inspections),
        ("Lifetimes", ModelKind::Lifetimes),
    ];
    let fresh = |kind: ModelKind| {
        [
            vec![Edit::set(setting("kind"), kind)],
            resets(&["model", "values", "units", "period", "against", "watched"]),
        ]
        .concat()
    };
    let mut model = vec![Control::choose(
        "Kind of records",
        kinds.map(|(label, kind)| (label, fresh(kind), kind == experiment.kind)),
    )];
    let listed = |mut names: Vec<String>| {
        if !names.contains(&experiment.model) {
            names.push(experiment.model.clone());
        }
        Control::choose(
            "Model",
            names.iter().map(|name| (name, pick(name, false), *name == experiment.model)),
        )
    };
    match &trial.model {
        AnyModel::Events(specification) => {
            let current = specification.model.ageing;
            model.extend(ageing_controls(&current, true, |changed| {
                pick(
                    &with_ageing(&specification.model, changed).to_string(),
                    changed.family == current.family,
                )
            }));
            model.extend(extras::controls(&specification.model, None, |changed| {
                pick(&changed.to_string(), true)
            }));
        }
        AnyModel::Risks(specification) => {
            let names = catalogue().into_iter().map(|(name, _)| name.into()).collect();
            model.push(listed(names).hint(specification.model.assumptions().join(" ")));
        }
        AnyModel::Inspections(_) => model.push(listed(MARKOV.map(String::from).into())),
        AnyModel::Lifetimes(_) => model.push(listed(Law::all().map(|law| law.name().into()).collect())),
    }
    model.push(Control::text("Any model, by name", setting("model"), Some(&experiment.model), ""));

    let mut values = inputs::sliders(&trial.inputs, &setting("values"));
    let most = (experiment.kind.most_units() / 4) as f64;
    values.push(Control::slider(
        "Number of units",
        setting("units"),
        experiment.units as f64,
        Track::log((most / 200.0).max(1.0), most).whole(),
    ));
    values.push(Control::slider(
        "Watched up to age",
        setting("horizon"),
        experiment.horizon,
        Track::log(100.0, 3000.0),
    ));
    if experiment.kind.has_period() {
        let label = if experiment.kind == ModelKind::Events {
            "PM period (0 for none)"
        } else {
            "Inspection period (0 for none)"
        };
        values.push(Control::slider(
            label,
            setting("period"),
            experiment.period.unwrap_or(0.0),
            Track::linear(0.0, 1000.0).whole(),
        ));
    }
    values.push(Control::button(
        "Draw again",
        Action::Edit(vec![Edit::set(["seed"], study.seed().wrapping_add(1))]),
    ));
    Ok([Form::new("Values", values), Form::new("Model", model)])
}
