//! The plan for a fitted model, with the doubts that its records raise, and the plan with no file.

use super::builder::ageing_controls;
use super::findings::model_line;
use super::plan::Plan;
use super::time_unit;
use crate::error::{Result, require};
use crate::model::effect::{AgeingModel, Effect};
use crate::model::events::{Covariate, Design, EventModel};
use crate::model::hazard::Family;
use crate::model::risks::PhiShape;
use crate::planning::pm::{Optimum, Trigger};
use crate::present::checks::seed_form;
use crate::present::control::{Control, Form, Track};
use crate::present::dials;
use crate::present::screen::Screen;
use crate::present::table::{Cell, Table, cells};
use crate::present::words::{self, number, p_clause, percent};
use crate::records::Maintenance;
use crate::study::events::{
    FitModel, Optimise, Origin, PlanChoices, PlanPeriod, Profile, Rank, ReadPractice, Scenario, Setup,
    TestEfficiency, TraceCurve, WhatIf,
};
use crate::study::risks::LookAtGaps;
use crate::study::{AS_GOOD, Edit, ParameterInput, Path, Study};

/// How many of the models that fit about as well are asked for their advice too.
const MOST_RIVALS: usize = 4;

pub fn fitted(study: &Study, request: &FitModel, choices: &PlanChoices) -> Result<Screen> {
    let (log, path, practice) =
        (study.events()?, Path::from(["events", "plan"]), *study.answer(&ReadPractice)?);
    let pm_removes = choices.pm_removes.or(practice.is_none().then_some(1.0));
    let scenario = |request: &FitModel| -> Result<Scenario> {
        let profile = choices.profile.within(&study.answer(request)?.specification.design);
        Ok(Scenario { origin: Origin::Fitted(request.clone()), profile, pm_removes })
    };
    let plan = Plan::new(
        study,
        scenario(request)?,
        choices,
        (practice.map(|practice| practice.period), Some(log.span())),
    )?;
    let mut screen = plan.screen(choices, &path)?;
    screen.details.push(model_line(&request.model, log));
    let design = &study.answer(request)?.specification.design;
    screen.details.extend(profile_line(design, &choices.profile));
    screen.cautions.extend(prompted_pm(study));

    let mut controls = profile_controls(design, &choices.profile, &path.join("profile"));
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

    match (practice, pm_removes) {
        (None, Some(share)) => screen.cautions.push(format!("The log has no PM, so what would a PM do? The plan assumes that it removes {} of the age; set that under “The unit”.", percent(share))),
        (Some(_), None) if plan.best.is_some() => screen.cautions.extend(lack_of_evidence(study, request)),
        (Some(_), None) if plan.is_moot => screen.details.push("To see what a PM that removes age would be worth, tick “Assume what a PM does”.".into()),
        _ => {}
    }
    if let Some(practice) =
        practice.filter(|practice| !practice.is_regular && choices.current_period.is_none() && !plan.is_moot)
    {
        screen.cautions.push(format!(
            "PM in the log follows no one schedule. “Today” is its average, one every {} of service.",
            plan.time.of(practice.period)
        ));
    }
    add_rivals(&mut screen, &plan, request, scenario)?;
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

fn prompted_pm(study: &Study) -> Option<String> {
    let look = study.answer_in_time(&LookAtGaps)?.ok()?;
    (look.schedule.is_none() && look.wilcoxon?.shape() != PhiShape::Constant).then(|| {
        "PM in the log seems to follow signs of wear: see “PM and failures”. This plan treats it as done by the \
         calendar, and so may understate what today's practice is worth."
            .into()
    })
}

fn profile_controls(design: &Design, profile: &Profile, path: &Path) -> Vec<Control> {
    let controls = attributes(design).into_iter().map(|covariate| {
        let (name, levels) = (&covariate.attribute, design.levels(&covariate.attribute));
        let Some(first) = levels.first() else {
            let value = profile.numbers.get(name).copied();
            return Control::number(
                name,
                path.join("numbers").join(name),
                value,
                &format!("{}, the mean", number(covariate.mean)),
            );
        };
        let current = profile.levels.get(name).map_or(*first, String::as_str);
        Control::select(
            name,
            path.join("levels").join(name),
            &current,
            levels.iter().map(|&level| (level, level)),
        )
    });
    controls.collect()
}

fn lack_of_evidence(study: &Study, request: &FitModel) -> Option<String> {
    let test = study.answer_in_time(&TestEfficiency(request.clone(), Maintenance::Pm))?.ok()?.does_nothing?;
    (test.p_value >= 0.05).then(|| {
        format!(
            "The records give no clear evidence that PM helps ({}), so it may not pay at all.",
            p_clause(test.p_value)
        )
    })
}

/// What the other models that fit about as well would advise, on the same basis where they have it.
fn add_rivals(
    screen: &mut Screen,
    plan: &Plan,
    request: &FitModel,
    scenario: impl Fn(&FitModel) -> Result<Scenario>,
) -> Result<()> {
    let (study, ranked) = (plan.study, plan.study.answer(&Rank)?);
    let mut table = Table::new(
        "What the other good models advise",
        ["Model", &plan.time.label("Best period"), "Extra cost of the advice above, if it is right"],
    );
    let mut disagrees = false;
    let credible: Vec<_> = ranked.credible(study.events()?).collect();
    let least = credible.first().map_or(0.0, |best| best.aic);
    for rival in credible
        .into_iter()
        .take_while(|rival| rival.aic <= least + AS_GOOD)
        .filter(|rival| rival.key != request.model && !rival.key.ageing.can_run_away())
        .take(MOST_RIVALS)
    {
        let planning = plan.like(scenario(&FitModel::new(rival.key.clone()))?)?;
        let Some(Ok(best)) = study.answer_in_time(&Optimise(planning.clone(), Trigger::Period, plan.costs))
        else {
            continue;
        };
        let curve = study.answer(&TraceCurve(planning, Trigger::Period))?;
        let cost = |best: Option<Optimum>| {
            plan.costs.rate(curve.rates_at(best.map_or(f64::MAX, |best| best.setting)))
        };
        let regret = (cost(plan.best) / cost(*best) - 1.0).max(0.0);
        disagrees |= regret > 0.05;
        let period =
            best.map_or("PM does not pay".into(), |best| Cell::shown(words::round(best.setting, 2), number));
        table.push(cells![
            &rival.model,
            period,
            if regret > 10.0 {
                "many times over".into()
            } else {
                Cell::shown(regret, |regret| format!("{:.0}%", 100.0 * regret))
            }
        ]);
    }
    if disagrees && study.paused_at().is_none() {
        screen.cautions.push("Models that fit these records about equally well disagree on this advice. See their table below before you act on it.".into());
    }
    if !table.rows.is_empty() {
        table.caption =
            format!("With a failure at {} times the cost of a PM.", number(plan.costs.cm / plan.costs.pm));
        screen.blocks.insert(screen.blocks.len().min(2), table.into());
    }
    Ok(())
}

pub fn what_if(study: &Study, choices: &WhatIf) -> Result<Screen> {
    let path = Path::from(["events", "what_if"]);
    let usual = AgeingModel::new(Family::Weibull, Effect::AsBadAsOld, Effect::AraInfinity);
    let model = choices.model.as_deref().map_or(Ok(usual.into()), EventModel::parse)?;
    require!(model.covariates.is_empty(), "covariates need a file");
    let specification = Setup::specification_of(model.ageing);
    let (dials, values) =
        ParameterInput::set(&specification.parameters, &specification.example_values(), &choices.values)?;
    let scenario = Scenario {
        origin: Origin::Given(model.ageing, values),
        profile: Profile::default(),
        pm_removes: None,
    };
    let mut screen =
        Plan::new(study, scenario, &choices.plan, (None, None))?.screen(&choices.plan, &path.join("plan"))?;
    screen.details.push(
        "The model is the one typed below the chart, in any one unit of time; no records are used.".into(),
    );
    let pick = |changed: AgeingModel| {
        let fresh = (changed.family != model.ageing.family).then(|| Edit::reset(path.join("values")));
        [Edit::set(path.join("model"), changed.to_string())].into_iter().chain(fresh).collect()
    };
    let controls = ageing_controls(&model.ageing, true, pick)
        .into_iter()
        .chain(dials::sliders(&dials, &path.join("values")));
    screen.blocks.insert(1, Form::new("How units wear, and what maintenance does", controls).into());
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
    Ok(Screen {
        cautions: super::sentences(&plan.warnings).collect(),
        blocks: vec![table.into()],
        ..Screen::default()
    })
}
