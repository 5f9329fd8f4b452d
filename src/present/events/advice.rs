//! The plan for a fitted model, with the doubts that its records raise, and the plan with no file.

use super::behaviour::{model_line, name_line};
use super::builder::ageing_controls;
use super::{decision, plan};
use crate::error::require;
use crate::model::ParameterInput;
use crate::model::effect::{AgeingModel, Effect};
use crate::model::events::{Covariate, Design, EventModel};
use crate::model::hazard::Family;
use crate::present::checks::seed_form;
use crate::present::inputs;
use crate::present::prelude::*;
use crate::study::events::{
    Decision, Origin, PlanChoices, PlanPeriod, PmPlan, Profile, ReadPractice, Rival, Scenario, Setup,
    Support, WhatIf,
};

pub fn fitted(study: &Study, support: &Support, choices: &PlanChoices) -> Result<Screen> {
    let (path, practice, fitted) =
        (Path::from(["events", "plan"]), *study.answer(&ReadPractice)?, &support.in_use.fitted);
    let ((plan, counsel), design) = (PmPlan::fitted(study, support, choices)?, &fitted.specification.design);
    let Scenario { pm_removes, pm_kind, is_for_fleet, .. } = plan.planning.scenario;
    let kind = fitted.pm_kind_name(pm_kind);
    let conclusion = plan::Conclusion {
        wording: decision::wording(&plan, counsel.decision, kind),
        is_undecided: matches!(counsel.decision, Decision::CannotTell(_)),
        tables: decision::kinds_table(&plan, &counsel.kinds)
            .into_iter()
            .chain(rivals_table(&plan, &counsel.rivals))
            .collect(),
    };
    let mut screen = plan::screen(&plan, choices, &path, None, Some(conclusion))?;
    screen.details.extend(decision::kinds_sentence(&counsel));
    let assumed = pm_removes.map(|share| {
        format!(" A PM is assumed to remove {} of the age; set that under “The unit”.", percent(share))
    });
    screen.details.push(model_line(&fitted.request.model, study.events()?) + &assumed.unwrap_or_default());
    screen.method.push(name_line(&fitted.request.model));
    screen.details.extend(profile_line(design, &choices.profile).filter(|_| !is_for_fleet));
    if plan.is_moot {
        screen
            .details
            .push("To see what a PM that removes age would be worth, tick “Assume what a PM does”.".into());
    }

    let mut controls = profile_controls(design, &choices.profile, &path.join("profile"));
    if !counsel.kinds.is_empty() {
        let kinds = counsel.kinds.iter().map(|it| (it.name.as_str(), Some(it.name.as_str())));
        controls.push(Control::select("Kind of PM to plan", path.join("pm_kind"), &kind, kinds));
    }
    if practice.is_some() {
        let flip = Edit::set(path.join("pm_removes"), pm_removes.is_none().then_some(1.0));
        controls.push(Control::toggle("Assume what a PM does", pm_removes.is_some(), vec![flip]));
    }
    controls.extend(pm_removes.map(|share| {
        Control::slider(
            "Share of age that a PM removes",
            path.join("pm_removes"),
            share,
            Track::linear(0.0, 1.0).percent(),
        )
    }));
    screen.panel.push(Form::new("The unit", controls));
    screen.add(seed_form(study.seed()));
    Ok(screen)
}

fn attributes(design: &Design) -> Vec<&Covariate> {
    let mut firsts: Vec<_> = design.covariates.iter().collect();
    firsts.dedup_by_key(|covariate| &covariate.attribute);
    firsts
}

fn profile_line(design: &Design, profile: &Profile) -> Option<String> {
    let profile = profile.within(design);
    let traits =
        attributes(design).into_iter().map(|Covariate { attribute, levels, mean, .. }| match levels {
            Some((_, reference)) => {
                format!("{attribute} {}", profile.levels.get(attribute).unwrap_or(reference))
            }
            None => format!("{attribute} {}", number(*profile.numbers.get(attribute).unwrap_or(mean))),
        });
    (!design.covariates.is_empty()).then(|| format!("The plan is for a unit with {}.", words::list(traits)))
}

fn profile_controls(design: &Design, profile: &Profile, path: &Path) -> Vec<Control> {
    let controls = attributes(design).into_iter().map(|covariate| {
        let (name, levels) = (&covariate.attribute, design.levels(&covariate.attribute));
        if levels.is_empty() {
            let value = profile.numbers.get(name).copied();
            return Control::number(
                name,
                path.join("numbers").join(name),
                value,
                &format!("{}, the mean", number(covariate.mean)),
            );
        }
        let choices =
            [("The whole fleet", None)].into_iter().chain(levels.iter().map(|&level| (level, Some(level))));
        Control::select(
            name,
            path.join("levels").join(name),
            &profile.levels.get(name).map(String::as_str),
            choices,
        )
    });
    controls.collect()
}

fn rivals_table(plan: &PmPlan, rivals: &[Rival]) -> Option<Table> {
    let columns = [
        "Model",
        "Weight",
        &time_unit(plan.study).label("Best period"),
        "Extra cost of the leading model's period, if it is right",
    ];
    let mut table = Table::new("What the other good models advise", columns).caption(format!(
        "With a failure at {} times the cost of a PM.",
        number(plan.costs.cm / plan.costs.pm)
    ));
    for Rival { model, best, regret, weight, .. } in rivals {
        let period =
            best.map_or("PM does not pay".into(), |best| Cell::shown(words::round(best.setting, 2), number));
        let regret = match *regret {
            10.0.. => "many times over".into(),
            regret => Cell::shown(regret, |regret| format!("{:.0}%", 100.0 * regret)),
        };
        table.push(cells![model, Cell::shown(*weight, percent), period, regret]);
    }
    (!rivals.is_empty()).then_some(table)
}

pub fn what_if(study: &Study, choices: &WhatIf) -> Result<Screen> {
    let path = Path::from(["events", "what_if"]);
    let usual = AgeingModel::new(Family::Weibull, Effect::AsBadAsOld, Effect::AraInfinity);
    let model = choices.model.as_deref().map_or(Ok(usual.into()), EventModel::parse)?;
    require!(model == model.ageing.into(), "covariates, and all but a hazard and its effects, need a file");
    let specification = Setup::specification_of(model.ageing);
    let (inputs, values) =
        ParameterInput::set(&specification.parameters, &specification.example_values(), &choices.values)?;
    let scenario = Scenario::new(Origin::Given(model.ageing, values));
    let pick = |changed: AgeingModel| {
        let fresh = (changed.family != model.ageing.family).then(|| Edit::reset(path.join("values")));
        [Edit::set(path.join("model"), changed.to_string())].into_iter().chain(fresh).collect()
    };
    let controls = ageing_controls(&model.ageing, true, pick)
        .into_iter()
        .chain(inputs::sliders(&inputs, &path.join("values")));
    let form = Form::new("How units wear, and what maintenance does", controls);
    let mut screen = plan::screen(
        &PmPlan::new(study, scenario, &choices.plan)?,
        &choices.plan,
        &path.join("plan"),
        Some(form),
        None,
    )?;
    screen.details.push(
        "The model is the one typed below the chart, in any one unit of time; no records are used.".into(),
    );
    Ok(screen)
}

/// The command's plan, in words.
pub fn printed(study: &Study, request: &PlanPeriod) -> Result<Screen> {
    let (plan, time) = (study.answer(request)?, time_unit(study));
    let mut table = Table::new(
        format!("With a PM every {}", time.of(request.period)),
        ["Figure", "Value", "95% from", "95% to"],
    );
    let figures = [
        (
            format!("Chance of no failure by {}", time.of(request.at)),
            Some(plan.reliability),
            Some(plan.reliability_interval),
        ),
        (format!("Failures {}", time.per()), plan.failure_rate, None),
        (format!("Its Monte Carlo error (seed {})", plan.seed), plan.failure_rate_se, None),
        (format!("Cost {}", time.per()), plan.cost_rate, None),
        ("Best period".into(), plan.optimum.map(|best| best.setting), plan.optimum_interval),
        (format!("Cost {} at the best period", time.per()), plan.optimum.map(|best| best.cost_rate), None),
        ("Within 5% of that cost from".into(), plan.optimum.map(|best| best.near_from), None),
        ("Within 5% of that cost to".into(), plan.optimum.and_then(|best| best.near_to), None),
    ];
    for (name, value, limits) in figures.into_iter().filter(|figure| figure.1.is_some()) {
        let limits = limits.filter(|limits| !limits.is_exact());
        table.push(cells![name, value, limits.map(|limits| limits.lower), limits.map(|limits| limits.upper)]);
    }
    Ok(Screen { cautions: doubts::warnings(&plan.warnings), blocks: vec![table.into()], ..Screen::default() })
}
