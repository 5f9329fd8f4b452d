//! The Models step: which model fits best, and what it says of repairs and PM.

use super::{bathtub, behaviour, builder, checks, efficiency, extras, history};
use crate::model::events::{EventModel, Extras};
use crate::model::hazard::Family;
use crate::present::fit;
use crate::present::pooling;
use crate::present::prelude::*;
use crate::present::ranking::{self, left_out, ranking_table, standing};
use crate::records::Maintenance;
use crate::study::events::{Choices, EventRanking, FitModel, Rank, kinds, reading_doubts};
use crate::study::{Fitted, ModelFamily, Verdict, WithIntervals};

const QUESTION: &str = "How much do repairs and PM help?";

/// The refits behind a verdict take about as long as this many searches.
const SEARCHES_OF_A_CHECK: usize = 20;
const LEFT_TO_CHECKS: &str = "The Checks step says whether this model fits the records.";

const METHOD: [&str; 2] = [
    "Each model has a baseline hazard, the failure rate of a unit that is never maintained, and an effect for \
     repairs and for PM. Most effects lower a virtual age, and the unit then fails as one of that age would \
     (Dijoux 2008). Covariates multiply the rate (Logé et al.). PM dates are taken as planned.",
    "AIC rewards fit and charges 2 points for each parameter: lower is better, and models within 2 points are \
     about as good. AICc corrects it for few failures, and BIC charges more. Both count failures as the sample size.",
];

pub fn screen(study: &Study, in_use: &InUse<EventModel>, choices: &Choices) -> Result<Screen> {
    let (log, request, about) = (study.events()?, in_use.request(), in_use.model().ageing.family.about());
    // The quick parts come first, so that the slow ones do not hold them back.
    let fitted = WithIntervals(request.clone(), choices.interval).so_far(study)?;
    let (tables, bathtub) = (tables(study, &fitted)?, bathtub::chart(study, request)?);
    let details = details(study, &fitted)?;
    let ranked = study.answer_in_time(&Rank)?.latest();
    let profiles = efficiency::charts(study, &fitted, kinds(log));
    // Alone, a unit has nothing to differ from.
    let extras = Extras { unlike_units: false, ..request.model.extras };
    let alone = FitModel::new(EventModel { extras, ..request.model.ageing.into() });
    let by_unit = (!fitted.is_slow()).then(|| pooling::table(study, &alone)).flatten();
    let is_dear_to_check = !fitted.fit.affords(SEARCHES_OF_A_CHECK);
    let is_checked = in_use.is_checked_unasked() && !is_dear_to_check;
    let verdict = ranked.as_ref().and_then(|_| Verdict::once_clear(study, request, is_checked));
    let verdict = verdict.and_then(checks::in_brief);

    let mut screen = Screen::new(QUESTION);
    screen.answer = behaviour::headline(study, &fitted)?;
    screen.summary = about.title.into();
    screen.details = details;
    if let Some(ranked) = &ranked {
        screen.details.push(place_in_ranking(ranked, &fitted) + verdict.as_deref().unwrap_or_default());
    }
    if let Some(ranked) = ranked.as_ref().filter(|_| choices.model.is_some()) {
        screen.details.extend(cautions(study, &ranked.doubts));
    }
    screen.details.extend(fitted.is_slow().then(|| fit::TOO_SLOW_TO_COMPARE.into()));
    screen.details.extend((is_dear_to_check && verdict.is_none()).then(|| LEFT_TO_CHECKS.into()));
    screen.cautions = cautions(
        study,
        &[
            in_use.doubts.clone(),
            choices.doubts_of_search(study),
            fitted.doubts(),
            reading_doubts(log, request.model.extras),
        ]
        .concat(),
    );
    let formula = format!("The hazard of {} at virtual age t is {}.", fitted.model, about.formula);
    screen.method = [&[formula.as_str()], &METHOD[..], &[extras::METHOD, fit::METHOD, efficiency::METHOD]]
        .concat()
        .into_iter()
        .map(String::from)
        .collect();
    // The user's model stays in the builder even if it could not be fitted, so that it can be mended.
    let wanted = EventModel::wanted(study, choices);
    screen.panel.push(builder::form(study, choices, &wanted.as_ref().unwrap_or(request).model)?);

    screen.add_all(bathtub);
    history::add(&mut screen, study, request, choices.unit.as_deref())?;
    if let Some(ranked) = &ranked {
        let mut table = table(study, ranked, Some(&fitted.model))?;
        table
            .caption
            .extend(verdict.map(|verdict| format!(" The highlighted model is the one shown.{verdict}")));
        screen.add(table);
    }
    screen.add_all(tables);
    screen.add(fit::constraints_form(
        ["events", "constraints"],
        &fitted.specification.parameters,
        &choices.constraints,
    ));
    screen.add_all(profiles);
    screen.add_all(by_unit);
    screen.add_all(ranked.and_then(|ranked| left_out(&ranked.ranking)));
    Ok(screen)
}

/// One fit in words and tables, for the command.
pub fn fit_screen(study: &Study, fitted: &Fitted<EventModel>) -> Result<Screen> {
    let mut screen = Screen::new(QUESTION);
    screen.answer = behaviour::headline(study, fitted)?;
    screen.details = details(study, fitted)?;
    screen.cautions = cautions(study, &fitted.doubts());
    screen.add_all(tables(study, fitted)?);
    Ok(screen)
}

fn details(study: &Study, fitted: &Fitted<EventModel>) -> Result<Vec<String>> {
    let (log, mut details) = (study.events()?, Vec::new());
    if log.knows_ages() {
        details.extend(bathtub::sentences(study, &fitted.request)?);
    }
    if let Some(rise) = (fitted.request.model.ageing.family == Family::Exponential)
        .then(|| fitted.hidden_rise(study))
        .flatten()
    {
        let clock = if log.count(Maintenance::Pm) > 0 { "the time since the last PM" } else { "age" };
        details.push(format!(
            "They could still hide a rise in the failure rate of up to {} each time {clock} doubles.",
            percent(rise)
        ));
    }
    details.extend(extras::sentences(fitted, time_unit(study)));
    details.extend(behaviour::covariate_sentences(&fitted.specification.design, &fitted.summary));
    Ok(details)
}

fn tables(study: &Study, fitted: &Fitted<EventModel>) -> Result<Vec<Table>> {
    let covariates = behaviour::covariate_table(&fitted.specification.design, &fitted.summary);
    let extremes = efficiency::tests(study, fitted, kinds(study.events()?));
    Ok([fit::parameter_table(&fitted.fit)]
        .into_iter()
        .chain(covariates)
        .chain(extras::multiplier_table(fitted, study.events()?))
        .chain(extremes)
        .collect())
}

pub fn rank_screen(study: &Study) -> Result<Screen> {
    let ranked = study.answer(&Rank)?;
    let leader =
        format!("The page goes by {}, of which every part gains more than chance would.", ranked.leader);
    Ok(Screen {
        details: vec![leader],
        cautions: cautions(study, &ranked.doubts),
        ..ranking::screen(&ranked.ranking, table(study, &ranked, None)?)?
    })
}

fn table(study: &Study, ranked: &EventRanking, current: Option<&str>) -> Result<Table> {
    let has_pm = study.events()?.count(Maintenance::Pm) > 0;
    Ok(ranking_table(&ranked.ranking, current, "events", &["In words"], |model| {
        vec![behaviour::model_in_brief(model, has_pm)]
    }))
}

fn place_in_ranking(
    EventRanking { ranking, leader, burn_in_suspected, .. }: &EventRanking,
    fitted: &Fitted<EventModel>,
) -> String {
    if fitted.request.model != *leader {
        return standing(ranking, "this model", fitted.fit.aic)
            + &format!(" Left to choose, Wearline takes {leader}.");
    }
    format!(
        "Of {} tried{}, this one has {}: no other fits better by more than chance allows.",
        words::count(ranking.models.len(), "model"),
        if *burn_in_suspected { ", bathtubs among them" } else { "" },
        strong("only the parts that the records call for")
    )
}
