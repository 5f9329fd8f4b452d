//! The controls that choose a model of life, and the part that it is asked about.

use super::comparison::relation_title;
use crate::model::lifetime::{Column, Degrees, Law, LifeModel, Relation, Structure, Term, Values};
use crate::present::fit;
use crate::present::prelude::*;
use crate::present::ranking::pick_afresh;
use crate::study::Fitted;
use crate::study::lifetimes::{Candidate, Candidates, Choices, mode_structure};

fn pick(model: &LifeModel) -> Vec<Edit> {
    pick_afresh("lifetimes", Some(&model.to_string()))
}

/// `shown` is the model in use. The controls follow the user's own even if it could not be fitted.
pub(super) fn model(study: &Study, shown: &LifeModel, choices: &Choices) -> Result<Form> {
    let own = choices.model.as_deref().and_then(|name| LifeModel::parse(name).ok());
    let model = own.as_ref().unwrap_or(shown);
    let laws = Law::all().map(|law| {
        let picked = if law.is_scalable() { model.with_law(law) } else { law.into() };
        (law.title(), pick(&picked), own.is_some() && model.law == law)
    });
    let automatic = ("Automatic", pick_afresh("lifetimes", None), own.is_none());
    let mut controls = vec![Control::choose("Law", [automatic].into_iter().chain(laws))];
    let candidates = &study.answer(&Candidates)?.tried;
    controls.extend(split(study, model, candidates));
    controls.extend(candidates.iter().map(|candidate| effect(model, candidate)));
    controls.extend(degrees(model));
    if model.law == Law::WEIBULL && matches!(model.structure, Structure::Pooled | Structure::Covariates(_)) {
        let held = choices.constraints.fix.get("beta").copied();
        let shape =
            Control::number("Known shape", ["lifetimes", "constraints", "fix", "beta"], held, "estimated");
        controls.push(shape.hint("Hold it at a value known from like parts, when failures are few."));
    }
    controls.push(fit::interval_control(["lifetimes", "interval"], choices.interval));
    Ok(Form::new("Model", controls))
}

fn with_structure(model: &LifeModel, structure: Structure) -> Vec<Edit> {
    let law =
        if model.law.is_scalable() || structure == Structure::Pooled { model.law } else { Law::WEIBULL };
    pick(&LifeModel { law, structure })
}

fn split(study: &Study, model: &LifeModel, candidates: &[Candidate]) -> Option<Control> {
    let grouped = candidates
        .iter()
        .filter(|candidate| candidate.groups.is_some())
        .map(|candidate| &candidate.term.column);
    let groups = grouped.map(|column| (format!("Each {column}"), Structure::Groups(column.clone())));
    let modes = mode_structure(study).map(|modes| ("Each failure mode".to_owned(), modes));
    let splits: Vec<(String, Structure)> = modes.into_iter().chain(groups).collect();
    let whole = ("All the parts".to_owned(), Structure::of_terms(model.structure.terms().into()));
    let options = [whole].into_iter().chain(splits.iter().cloned()).map(|(label, structure)| {
        (label, with_structure(model, structure.clone()), structure == model.structure)
    });
    (!splits.is_empty()).then(|| Control::choose("One shape for", options))
}

fn effect(model: &LifeModel, Candidate { term, is_numeric, groups }: &Candidate) -> Control {
    let (own, others): (Vec<Term>, Vec<Term>) =
        model.structure.terms().iter().cloned().partition(|known| known.column == term.column);
    let applies = |relation: &Relation| match relation {
        Relation::Plain => true,
        Relation::Levels => *is_numeric && groups.is_some(),
        Relation::Arrhenius(_) | Relation::InversePower => *is_numeric,
    };
    let relations = Relation::ALL.into_iter().filter(applies).map(|relation| {
        let terms = [others.clone(), vec![Term { column: term.column.clone(), relation }]].concat();
        let is_current = own.iter().any(|own| own.relation.word() == relation.word());
        (relation_title(relation, *is_numeric), with_structure(model, Structure::of_terms(terms)), is_current)
    });
    let is_split = model.structure == Structure::Groups(term.column.clone());
    let split = is_split.then(|| ("A law for each value", pick(model), true));
    let left_out = ("None", with_structure(model, Structure::of_terms(others.clone())), own.is_empty());
    Control::choose(
        format!("Effect of {}", term.column),
        [left_out].into_iter().chain(relations).chain(split),
    )
}

fn degrees(model: &LifeModel) -> Option<Control> {
    let current = model.structure.terms().iter().find_map(|term| match term.relation {
        Relation::Arrhenius(degrees) => Some(degrees),
        _ => None,
    })?;
    let options = [None].into_iter().chain(Degrees::ALL.map(Some)).map(|degrees| {
        let terms = model
            .structure
            .terms()
            .iter()
            .map(|term| Term { relation: term.relation.in_degrees(degrees), ..term.clone() });
        (
            degrees.map_or("Automatic", Degrees::title),
            with_structure(model, Structure::of_terms(terms.collect())),
            degrees == current,
        )
    });
    Some(Control::choose("Temperature scale", options))
}

/// The group and the conditions of use.
pub(super) fn condition(fitted: &Fitted<LifeModel>, choices: &Choices) -> Option<Form> {
    let (path, chosen, usual) =
        (Path::from(["lifetimes", "condition"]), choices.condition_for(fitted), &fitted.summary.condition);
    let controls = fitted.specification.columns.iter().map(|Column { name, values }| match values {
        Values::Levels(levels) => {
            let known = levels
                .iter()
                .filter(|level| level.failures > 0)
                .map(|level| (&level.name, Some(&level.name)));
            let current = chosen.levels.get(name).or(usual.levels.get(name));
            Control::select(format!("{name} in use"), path.join("levels").join(name), &current, known)
        }
        &Values::Numbers { least, most, .. } => {
            let placeholder = usual.numbers.get(name).map_or(String::new(), |&value| words::digits(value, 4));
            Control::number(
                format!("{name} in use"),
                path.join("numbers").join(name),
                chosen.numbers.get(name).copied(),
                &placeholder,
            )
            .hint(format!("The table has {}.", words::between(least, most, |value| words::digits(value, 4))))
        }
    });
    Some(Form::new("Conditions of use", controls)).filter(|form| !form.controls.is_empty())
}

pub(super) fn figures(study: &Study, choices: &Choices) -> Form {
    let age = time_unit(study).label("Reliability at age");
    let controls = [
        Control::number(age, ["lifetimes", "reliability_at"], choices.reliability_at, "any age"),
        Control::number("B-life: percent failed", ["lifetimes", "b_life"], choices.b_life, "such as 1")
            .hint("1 gives the B1 life, by which 1% have failed."),
    ];
    Form::new("Your own figures", controls)
}
