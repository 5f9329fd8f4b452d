//! The ranked shortlist, and one fit in words and tables.

use super::curves::Curves;
use super::{builder, gaps, rates, with_limits};
use crate::model::effect::Effect;
use crate::model::hazard::Family;
use crate::model::risks::{Dependence, PhiShape, RiskModel};
use crate::present::events::behaviour;
use crate::present::interval::bracket;
use crate::present::prelude::*;
use crate::present::ranking::{self, left_out, ranking_table, standing};
use crate::present::{fit, pooling};
use crate::study::risks::{Choices, DescribeNewUnit, FitByMoments, LookAtGaps, Rank};
use crate::study::{Fitted, Ranking, Stage, WithIntervals};

pub(super) const QUESTION: &str = "How are PM and failures linked?";

const METHOD: &str = "These models score the date and the kind of every maintenance, where those of the Models \
    step score failures alone, so AIC cannot be compared between the two steps. Models that the records cannot \
    tell apart may still disagree on what would happen without PM. Intervals on the figures for a new unit come \
    from the delta method, with any covariates at their means.";

pub(super) fn screen(study: &Study, choices: &Choices, in_use: &InUse<RiskModel>) -> Result<Screen> {
    let (request, look) = (in_use.request(), study.answer(&LookAtGaps)?);
    let fitted = WithIntervals(request.clone(), choices.interval).so_far(study)?;
    let mut screen = opening(study, &fitted)?;
    let ranking = Rank::in_time(study).ok().and_then(Stage::latest);
    let curves = Curves::new(study, &look.gaps, vec![request.clone()]);
    if let Some(ranking) = &ranking {
        screen.details.push(if request.model.has_lattice() {
            "This model gives each PM a chance where the shortlist gives it a density, so their AIC cannot be compared."
                .into()
        } else {
            standing(ranking, &format!("this model ({})", fitted.model), fitted.fit.aic)
        });
    }
    let (form, constraints) = builder::forms(study, choices, &request.model)?;
    screen.panel.push(form);
    screen.add(curves.phi(choices.tail));
    // The ranking is too wide to stand beside the panel, so the parameters come first.
    screen.add(fit::parameter_table(&fitted.fit));
    screen.add_all(ranking.as_ref().map(|ranking| table(ranking, Some(&fitted.model))));
    screen.add_all(behaviour::covariate_table(&fitted.specification.design, &fitted.summary.base));
    screen.add(assumptions(&fitted));
    screen.add(constraints);
    screen.add(curves.conditional_survivals());
    rates::add(&mut screen, study, request, choices.unit.as_deref())?;
    if fitted.is_slow() {
        screen.details.push(fit::TOO_SLOW_TO_COMPARE.into());
    } else if request.model.base().covariates.is_empty() {
        // One unit alone says nothing of a covariate.
        screen.add_all(pooling::table(study, request));
    }
    screen.add_all(ranking.and_then(|ranking| left_out(&ranking)));
    screen.cautions = [cautions(study, &in_use.doubts), screen.cautions, curves.cautions].concat();
    Ok(screen)
}

/// One fit in words and tables, for the command.
pub fn fit_screen(study: &Study, fitted: &Fitted<RiskModel>) -> Result<Screen> {
    let mut screen = opening(study, fitted)?;
    screen.add(fit::parameter_table(&fitted.fit));
    screen.add_all(behaviour::covariate_table(&fitted.specification.design, &fitted.summary.base));
    screen.add(assumptions(fitted));
    Ok(screen)
}

fn opening(study: &Study, fitted: &Fitted<RiskModel>) -> Result<Screen> {
    let (time, about) = (time_unit(study), fitted.request.model.dependence().about());
    let until = study.answer(&LookAtGaps)?.gaps.quantile(1.0);
    let new_unit = study.answer(&DescribeNewUnit { fit: fitted.request.clone(), until })?;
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
    if fitted.request.model.base().ageing.family != Family::Exponential {
        screen.details.push(behaviour::ageing_and_effects(
            &fitted.behaviour(),
            about.baseline,
            study.events()?.knows_ages(),
        ));
    }
    screen.cautions = cautions(study, &fitted.doubts());
    screen.method = [gaps::RACE, METHOD, fit::METHOD].map(String::from).into();
    Ok(screen)
}

fn assumptions(Fitted { request, summary, .. }: &Fitted<RiskModel>) -> Text {
    let about = request.model.dependence().about();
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
    let assumptions = summary.assumes.iter().map(|&sentence| sentence.into()).chain([baseline]).chain(shape);
    Text::new("What this model assumes", assumptions.collect())
}

pub fn rank_screen(study: &Study) -> Result<Screen> {
    let ranking = study.answer(&Rank)?;
    let details = vec![ranking.best()?.key.assumptions().join(" ")];
    Ok(Screen { details, ..ranking::screen(&ranking, table(&ranking, None))? })
}

pub fn moments_screen(study: &Study, request: &FitByMoments) -> Result<Screen> {
    let fit = study.answer(request)?;
    let mut screen = Screen::new(QUESTION);
    screen.answer = format!("The model {} by the method of moments, which gives no intervals.", fit.model);
    screen.cautions = doubts::warnings(&fit.warnings);
    let mut table = Table::new("Parameters", ["Parameter", "Estimate"]);
    for (name, found) in fit.parameters.iter() {
        table.push(cells![name, found.estimate]);
    }
    screen.add(table);
    Ok(screen)
}

fn table(ranking: &Ranking<RiskModel>, current: Option<&str>) -> Table {
    ranking_table(ranking, current, "risks", &["In words"], |model| vec![in_brief(model)])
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
        _ => format!("{title}; {}", behaviour::model_in_brief(model.base(), true)),
    }
}
