//! The ranked shortlist, and one fit in words and tables.

use super::curves::Curves;
use super::{Chosen, builder, gaps, pick_afresh, time_unit, with_limits};
use crate::error::Result;
use crate::inference::IntervalMethod;
use crate::model::effect::Effect;
use crate::model::hazard::Family;
use crate::model::risks::{Dependence, PhiShape, RiskModel};
use crate::present::control::Action;
use crate::present::events::findings;
use crate::present::fit;
use crate::present::interval::bracket;
use crate::present::ranking::{left_out, ranking_table, standing};
use crate::present::screen::{Screen, Text};
use crate::present::table::{Table, cells};
use crate::present::words::{self, percent, strong};
use crate::records::Maintenance;
use crate::study::risks::{
    Choices, DescribeNewUnit, FitByMoments, FitModel, Fitted, LookAtGaps, Rank, WithIntervals,
};
use crate::study::{Ranking, Study};

pub(super) const QUESTION: &str = "How are PM and failures linked?";

const METHOD: &str = "These models score the date and the kind of every maintenance, where those of the Models \
    step score failures alone, so AIC cannot be compared between the two steps. Models that the records cannot \
    tell apart may still disagree on what would happen without PM. Intervals on the figures for a new unit come \
    from the delta method, with any covariates at their means.";

pub(super) fn screen(study: &Study, choices: &Choices, chosen: &Chosen) -> Result<Screen> {
    let Chosen { request, fitted, .. } = chosen;
    let mut screen = fit_screen(study, request, choices.interval)?;
    let (look, tables) = (study.answer(&LookAtGaps)?, std::mem::take(&mut screen.blocks));
    let ranking = Rank::in_time(study).and_then(Result::ok);
    let curves = Curves::new(study, &look.gaps, vec![request.clone()]);
    screen.add(curves.phi(choices.tail));
    if let Some(ranking) = &ranking {
        screen.details.push(if request.model.has_lattice() {
            "This model gives each PM a chance where the shortlist gives it a density, so their AIC cannot be compared."
                .into()
        } else {
            standing(ranking, &format!("this model ({})", fitted.base.model), fitted.fit().aic)
        });
    }
    // The ranking is too wide to stand beside the panel, so the parameters come first.
    let mut tables = tables.into_iter();
    screen.blocks.extend(tables.next());
    screen.blocks.extend(ranking.as_ref().map(|ranking| table(ranking, Some(&fitted.base.model)).into()));
    screen.blocks.extend(tables);
    let (form, constraints) = builder::forms(study, choices, &request.model)?;
    screen.panel.push(form);
    screen.add(constraints);
    screen.add(curves.conditional_survivals());
    screen.blocks.extend(ranking.and_then(|ranking| left_out(&ranking)).map(Into::into));
    screen.cautions.extend(curves.cautions);
    Ok(screen)
}

/// With Wald intervals until the slower ones are ready.
pub fn fit_screen(study: &Study, request: &FitModel, interval: Option<IntervalMethod>) -> Result<Screen> {
    let (time, about) = (time_unit(study), request.model.dependence().about());
    let until = study.answer(&LookAtGaps)?.gaps.quantile(1.0);
    let new_unit = study.answer(&DescribeNewUnit { fit: request.clone(), until })?;
    let refined = study.answer_in_time(&WithIntervals(request.clone(), interval));
    let fitted = refined.unwrap_or_else(|| study.answer(request))?;
    let mut screen = Screen::new(QUESTION);
    screen.answer = format!(
        "{} Under this model, a new unit's first maintenance is a PM {} of the time.",
        about.assumes,
        with_limits(new_unit.chance_pm, percent)
    );
    screen.details.push(match new_unit.mean_time_to_maintenance {
        wait if wait.estimate.is_finite() => {
            format!(
                "A new unit waits on average {} for it{}.",
                strong(time.of(wait.estimate)),
                bracket(wait, words::number)
            )
        }
        _ => "A new unit may never be maintained, so its mean wait is not finite.".into(),
    });
    screen.details.extend(ageing(study, &fitted));
    screen.cautions = fit::cautions(fitted.fit());
    if fitted.fit().observations < 10 * fitted.fit().free_parameters {
        let count = words::count(fitted.fit().observations, "maintenance");
        screen
            .cautions
            .push(format!("With only {count}, the estimates and the choice of model are uncertain."));
    }
    screen.add(fit::parameter_table(fitted.fit()));
    screen.blocks.extend(findings::covariate_table(&fitted.base).map(Into::into));
    let baseline = format!(
        "The baseline hazard is the {}. At virtual age t it is {}.",
        about.baseline,
        request.model.base().ageing.family.about().formula
    );
    let shape = about.phi.map(|shape| {
        let course = match shape {
            PhiShape::Decreasing => "falls",
            PhiShape::Constant => "stays the same",
            PhiShape::Increasing => "rises",
        };
        format!("With no wear, the chance that the next maintenance is a PM {course} as a unit runs on.")
    });
    let assumptions = fitted.assumes.iter().map(|&sentence| sentence.into()).chain([baseline]).chain(shape);
    screen.add(Text::new("What this model assumes", assumptions.collect()));
    screen.method = [gaps::RACE, METHOD, fit::METHOD].map(String::from).into();
    Ok(screen)
}

/// How the unit ages and what maintenance does about it, unless the baseline is constant.
fn ageing(study: &Study, fitted: &Fitted) -> Option<String> {
    let model = &fitted.specification.model;
    let knows_ages = study.events().is_ok_and(|log| log.knows_ages());
    (model.base().ageing.family != Family::Exponential).then(|| {
        findings::headline(&fitted.base, &[Maintenance::Cm, Maintenance::Pm], time_unit(study), knows_ages)
            .replace("failure rate", model.dependence().about().baseline)
    })
}

pub fn rank_screen(study: &Study) -> Result<Screen> {
    let ranking = study.answer(&Rank)?;
    let best = ranking.best()?;
    let mut screen = Screen::new(QUESTION);
    screen.answer = standing(&ranking, &best.model, best.aic);
    screen.details.push(best.key.assumptions().join(" "));
    screen.add(table(&ranking, None));
    screen.blocks.extend(left_out(&ranking).map(Into::into));
    Ok(screen)
}

pub fn moments_screen(study: &Study, request: &FitByMoments) -> Result<Screen> {
    let fit = study.answer(request)?;
    let mut screen = Screen::new(QUESTION);
    screen.answer = format!("The model {} by the method of moments, which gives no intervals.", fit.model);
    screen.cautions = fit.warnings.iter().map(|warning| words::sentence(warning)).collect();
    let mut table = Table::new("Parameters", ["Parameter", "Estimate"]);
    for (name, found) in fit.parameters.iter() {
        table.push(cells![name, found.estimate]);
    }
    screen.add(table);
    Ok(screen)
}

fn table(ranking: &Ranking<RiskModel>, current: Option<&str>) -> Table {
    ranking_table(ranking, current, in_brief, |name| Action::Edit(pick_afresh(name)))
}

pub(super) fn model_line(model: &RiskModel) -> String {
    format!("The model: {} ({model}).", in_brief(model))
}

fn in_brief(model: &RiskModel) -> String {
    let (title, ageing) = (model.dependence().about().title, &model.base().ageing);
    match model.dependence() {
        Dependence::Cigcr => title.into(),
        _ if ageing.family == Family::Exponential && ageing.cm == Effect::AsGoodAsNew => {
            format!("{title}; no wear")
        }
        _ => format!("{title}; {}", findings::model_in_brief(model.base(), true)),
    }
}
