//! The Models step: which model fits best, and what it says of repairs and PM.

use super::{Chosen, bathtub, builder, checks, efficiency, findings, history, time_unit};
use crate::error::Result;
use crate::inference::IntervalMethod;
use crate::model::hazard::Family;
use crate::present::control::Action;
use crate::present::ranking::{left_out, ranking_table, standing};
use crate::present::screen::{Block, Screen};
use crate::present::table::Table;
use crate::present::{fit, words};
use crate::records::{EventLog, Maintenance};
use crate::study::events::{
    CheckModel, Choices, EventRanking, FAILURES_PER_PARAMETER, FitModel, Rank, WithIntervals,
};
use crate::study::{AS_GOOD, Edit, Study};

const MOST_CHECKED_UNASKED: usize = 20_000;

const METHOD: [&str; 2] = [
    "Each model has a baseline hazard, the failure rate of a unit that is never maintained, and an effect for \
     repairs and for PM. Most effects lower a virtual age, and the unit then fails as one of that age would \
     (Dijoux 2008). Covariates multiply the rate (Logé et al.). PM dates are taken as planned.",
    "AIC rewards fit and charges 2 points for each parameter: lower is better, and models within 2 points are \
     about as good. AICc corrects it for few failures, and BIC charges more. Both count failures as the sample size.",
];

pub fn screen(study: &Study, choices: &Choices) -> Result<Screen> {
    Chosen::screen(study, choices, |Chosen { request, fitted, .. }| {
        let mut screen = fit_screen(study, request, choices.interval)?;
        let wanted = Chosen::wanted(study, choices);
        screen.panel.push(builder::form(study, choices, &wanted.as_ref().unwrap_or(request).model)?);
        let formula = format!(
            "The hazard of this model at virtual age t is {}.",
            request.model.ageing.family.about().formula
        );
        screen.method = [formula.as_str()]
            .into_iter()
            .chain(METHOD)
            .chain([fit::METHOD, efficiency::METHOD])
            .map(String::from)
            .collect();

        let tables = std::mem::take(&mut screen.blocks);
        screen.blocks.extend(bathtub::chart(study, request)?.map(Into::into));
        history::add(&mut screen, study, request, choices.unit.as_deref())?;
        let (ranked, ranking_place) = (study.answer_in_time(&Rank).transpose()?, screen.blocks.len());
        if let Some(ranked) = &ranked {
            screen.details.insert(
                0,
                standing(&ranked.ranking, &format!("this model ({})", fitted.model), fitted.fit.aic),
            );
            let least = fitted.fit.aic.min(ranked.first_choice(study.events()?)?.aic);
            screen.details.extend(doubts(ranked, request.model.ageing.family, least));
            screen.cautions.splice(..0, too_intricate(ranked, study.events()?));
            screen.add(ranking(study, ranked, Some(&fitted.model))?);
        }
        screen.blocks.extend(tables);
        screen.add(fit::constraints_form(
            ["events", "constraints"],
            &fitted.specification.parameters,
            &choices.constraints,
        ));
        screen.blocks.extend(efficiency::charts(study, request, &kinds(study)?).into_iter().map(Into::into));
        if let Some(ranked) = ranked {
            screen.blocks.extend(left_out(&ranked.ranking).map(Into::into));
            // The check of a large log takes long, and waits for the user to ask for it.
            let check = CheckModel { fit: request.clone(), draws: None };
            let is_wanted = fitted.fit.observations <= MOST_CHECKED_UNASKED || study.knows(&check);
            if let Some(Some(Ok(check))) = is_wanted.then(|| study.answer_in_time(&check)) {
                let verdict = checks::in_brief(&check, study.paused_at().is_some());
                screen.details[0] += &verdict;
                if let (Block::Table(table), false) = (&mut screen.blocks[ranking_place], verdict.is_empty())
                {
                    table.caption += &format!(" The highlighted model is the one shown.{verdict}");
                }
            }
        }
        Ok(screen)
    })
}

/// The kinds of maintenance that the log has.
fn kinds(study: &Study) -> Result<Vec<Maintenance>> {
    let log = study.events()?;
    Ok([Maintenance::Cm, Maintenance::Pm]
        .into_iter()
        .filter(|&kind| kind == Maintenance::Cm || log.count(kind) > 0)
        .collect())
}

/// One fit in words and tables. Until the slower answers are ready, it makes do without them.
pub fn fit_screen(study: &Study, request: &FitModel, interval: Option<IntervalMethod>) -> Result<Screen> {
    let fitted = study
        .answer_in_time(&WithIntervals(request.clone(), interval))
        .unwrap_or_else(|| study.answer(request))?;
    let kinds = kinds(study)?;
    let mut screen = Screen::new("How much do repairs and PM help?");
    let knows_ages = study.events()?.knows_ages();
    screen.answer = findings::headline(&fitted, &kinds, time_unit(study), knows_ages);
    screen.summary = request.model.ageing.family.about().title.into();
    if knows_ages {
        screen.details.extend(bathtub::sentences(study, request)?);
    }
    if findings::hazard_rises(&fitted) == Some(false) && knows_ages {
        screen.details.push(
            "With a falling rate, a younger unit fails more often, so a maintenance that removes age does harm. \
             That usually points to a burn-in, or to faults brought in by the work itself."
                .into(),
        );
    }
    screen.details.extend(findings::covariate_sentences(&fitted));
    screen.cautions = fit::cautions(&fitted.fit);
    // docs/trust.md has the figures.
    if matches!(request.model.ageing.family, Family::ThreePeriod | Family::HauptSchabe)
        && fitted.fit.free_parameters > 0
    {
        screen.cautions.push(
            "With this hazard the intervals tend to be too narrow, so the real uncertainty is greater."
                .into(),
        );
    }
    if fitted.fit.observations < FAILURES_PER_PARAMETER * fitted.fit.free_parameters {
        screen.cautions.push(format!(
            "{} for {} is little: expect the estimates, and the choice of model, to move as more records come in.",
            words::count(fitted.fit.observations, "failure"),
            words::count(fitted.fit.free_parameters, "parameter")
        ));
    }
    screen.add(fit::parameter_table(&fitted.fit));
    screen.blocks.extend(findings::covariate_table(&fitted).map(Into::into));
    screen.blocks.extend(efficiency::tests(study, request, &kinds).map(Into::into));
    Ok(screen)
}

pub fn rank_screen(study: &Study) -> Result<Screen> {
    let ranked = study.answer(&Rank)?;
    let best = ranked.ranking.best()?;
    let mut screen = Screen { answer: standing(&ranked.ranking, &best.model, best.aic), ..Screen::default() };
    screen.details = doubts(&ranked, best.key.ageing.family, best.aic);
    screen.cautions.extend(too_intricate(&ranked, study.events()?));
    screen.add(ranking(study, &ranked, None)?);
    screen.blocks.extend(left_out(&ranked.ranking).map(Into::into));
    Ok(screen)
}

fn ranking(study: &Study, ranked: &EventRanking, current: Option<&str>) -> Result<Table> {
    let has_pm = study.events()?.count(Maintenance::Pm) > 0;
    let pick = |name: &str| {
        Action::Edit(vec![Edit::set(["events", "model"], name), Edit::reset(["events", "constraints"])])
    };
    Ok(ranking_table(&ranked.ranking, current, |model| findings::model_in_brief(model, has_pm), pick))
}

fn too_intricate(ranked: &EventRanking, log: &EventLog) -> Option<String> {
    let (best, first) = (ranked.ranking.best().ok()?, ranked.first_choice(log).ok()?);
    (best.key != first.key).then(|| {
        format!(
            "The top of the ranking has {} for only {}, and may be following chance. The best of the simpler models, {}, is the safer choice.",
            words::count(best.free_parameters, "parameter"),
            words::count(log.count(Maintenance::Cm), "failure"),
            first.model
        )
    })
}

/// About a model with this hazard. `aic` is its own, or that of a better one that can be believed.
fn doubts(ranked: &EventRanking, family: Family, aic: f64) -> Vec<String> {
    let models = &ranked.ranking.models;
    let gap =
        |keep: fn(Family) -> bool| Some(models.iter().find(|entry| keep(entry.key.ageing.family))?.aic - aic);
    let mut doubts = Vec::new();
    if family != Family::Exponential
        && gap(|family| family == Family::Exponential).is_some_and(|gap| gap <= AS_GOOD)
    {
        doubts.push(
            "A constant failure rate fits about as well, so these records do not prove any wear or burn-in."
                .into(),
        );
    }
    if ranked.burn_in_suspected && !family.about().is_bathtub {
        let outcome = match gap(|family| family.about().is_bathtub) {
            Some(gap) if gap < -AS_GOOD => "the best of them fits more closely",
            Some(..=AS_GOOD) => "the best of them fits about as well",
            _ => "none of them fits as well",
        };
        doubts
            .push(format!("Early failures hint at a burn-in, so bathtub hazards were tried too: {outcome}."));
    }
    doubts
}
