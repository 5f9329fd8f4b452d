//! The Models step: how fast each mechanism moves, and whether one acts on another.

use super::forms::{link_edit, model_form, schedule_form};
use super::shared::{MODEL_METHOD, diagram, link_name, setting, shares_table, state_name};
use crate::inference::{IntervalMethod, is_significant};
use crate::model::markov::{LINK_FACTOR, Link, Markov, Mechanism, Schedule};
use crate::planning::inspection::RateBound;
use crate::present::doubts::every;
use crate::present::fit;
use crate::present::grades::shares::found_and_fitted;
use crate::present::interval::bracket;
use crate::present::prelude::*;
use crate::present::words::decimals;
use crate::study::inspections::{
    Choices, Describe, Description, InspectionModel, LinkRanking, Rank, StatesByAge,
};
use crate::study::{Doubt, Fitted, WithIntervals};

const LIKELIHOOD_METHOD: &str = "A part seen working counts by the probability of its states at that age, and a \
    failed part by the density of its failure. A mechanism that was not examined, or a cause that is not known, \
    is summed over what it could have been. A link is tested by the likelihood ratio against independent \
    mechanisms, on one degree of freedom. The mean life and the shares of failures have delta-method intervals.";

const BOUND_METHOD: &str = "A one-sided bound is the rate at which the records become 20 times less likely, with \
    the other rates at their estimates.";

pub(super) fn screen(study: &Study, in_use: &InUse<InspectionModel>, choices: &Choices) -> Result<Screen> {
    let (request, InspectionModel { markov: model, schedule }) = (in_use.request(), in_use.model());
    let mut screen =
        description(study, &*study.answer(&Describe(WithIntervals(request.clone(), choices.interval)))?)?;
    screen.cautions.extend(cautions(study, &choices.doubts(study, in_use)?));
    screen.panel = vec![schedule_form(study, *schedule)?, model_form(model, study.inspections()?, choices)];

    let mechanisms = model.mechanisms().len();
    let compares = choices.compares_links(mechanisms);
    if compares {
        let ranked = study.answer(&Rank(request.clone()))?;
        screen.cautions.extend(cautions(study, &ranked.doubt_of(model)));
        screen.add(ranking_table(&ranked, Some(model)));
    }
    if mechanisms > 2 || !compares && mechanisms > 1 {
        let flip = vec![Edit::set(setting("compare_links"), !compares)];
        screen.add(Form::new(
            "Links",
            [Control::toggle("Fit and compare every possible link", compares, flip)],
        ));
    }
    screen.add(fit::constraints_form(setting("constraints"), &model.parameters(), &request.constraints));
    Ok(screen)
}

pub fn description(study: &Study, described: &Description) -> Result<Screen> {
    let (Fitted { request, fit, summary, .. }, left_alone) = (&*described.fitted, &described.left_alone);
    let (InspectionModel { markov: model, schedule }, one_sided_bounds) =
        (&request.model, &summary.one_sided_bounds);
    let unit = time_unit(study);
    let mut screen = Screen::new("How do these parts degrade?");
    screen.answer = answer(described, unit);
    screen.details.extend(link_finding(described));
    screen.details.extend(one_sided_bounds.iter().map(|bound| bound_finding(bound, unit)));
    screen.cautions = cautions(study, &Doubt::of_fit(fit));
    screen.summary = words::list(model.mechanisms().iter().map(|mechanism| &mechanism.name));
    screen.method = [MODEL_METHOD, LIKELIHOOD_METHOD, fit::METHOD].map(String::from).into();
    screen.method.extend((!one_sided_bounds.is_empty()).then(|| BOUND_METHOD.into()));
    if fit.parameters.iter().any(|(_, estimate)| estimate.interval == Some(IntervalMethod::Bootstrap)) {
        screen.method.push(format!("The bootstrap uses seed {}.", described.seed));
    }
    for (Mechanism { name, kind }, bands) in
        model.mechanisms().iter().zip(&*study.answer(&StatesByAge(request.clone()))?)
    {
        let states: Vec<String> = kind.states().iter().map(|&state| state_name(state).into()).collect();
        screen.add_all(found_and_fitted(
            &format!("States of {name} by age"),
            &unit.label("Age"),
            &states,
            bands,
        ));
    }
    screen.add(diagram(model, &fit.values, unit));
    screen.add(fit::parameter_table(fit));
    screen.add_all(shares_table(left_alone));
    screen.blocks.extend(schedule.map(|schedule| assumptions(schedule, unit).into()));
    Ok(screen)
}

fn answer(described: &Description, unit: TimeUnit) -> String {
    let (model, left_alone) = (&described.fitted.request.model.markov, &described.left_alone);
    let all_unseen = described.fitted.summary.one_sided_bounds.len() == model.mechanisms().len();
    let Some(life) = left_alone.mean_life.filter(|_| !all_unseen) else {
        return if all_unseen {
            format!("{} is on record, so these data only put a ceiling on the risk.", strong("No failure"))
        } else {
            format!("At these rates {}, so there is no mean life.", strong("some parts never fail"))
        };
    };
    let mut answer = format!(
        "With no inspection, a part lasts {} on average{}.",
        strong(unit.of(life.estimate)),
        bracket(life, number)
    );
    let leading = left_alone.failure_shares.iter().max_by(|a, b| a.1.estimate.total_cmp(&b.1.estimate));
    if let Some((name, share)) = leading.filter(|_| model.mechanisms().len() > 1) {
        let (estimate, limits) = (strong(percent(share.estimate)), bracket(*share, percent));
        answer += &format!(" The main cause of failure is then {name}, with {estimate} of them{limits}.");
    }
    answer
}

fn link_finding(described: &Description) -> Option<String> {
    let model = &described.fitted.request.model.markov;
    let Link { source, target } = model.names_in(model.link()?);
    let factor = described.fitted.fit.parameters.get(LINK_FACTOR)?;
    if !factor.identified {
        return Some(format!("These records cannot tell whether {source} acts on {target}."));
    }
    let effect = format!(
        "Once {source} is out of tolerance, {target} sets in {} as fast{}.",
        strong(format!("{} times", number(factor.estimate))),
        fit::bracket(factor, number)
    );
    Some(match described.independence {
        Some(test) if is_significant(test.p_value) => {
            format!("{effect} Chance alone is unlikely to explain that ({}).", p_clause(test.p_value))
        }
        Some(test) => format!("{effect} The two could well be independent ({}).", p_clause(test.p_value)),
        None => effect,
    })
}

fn bound_finding(RateBound { mechanism, parameter, upper }: &RateBound, unit: TimeUnit) -> String {
    match upper {
        Some(upper) => format!(
            "No failure is put down to {mechanism}. With 95% confidence, its rate {parameter} is at most {} {}: a \
             mean time of {} or more (one-sided bound).",
            number(*upper),
            unit.per(),
            strong(unit.of(upper.recip()))
        ),
        None => {
            format!("No failure is put down to {mechanism}, and the records set no bound on {parameter}.")
        }
    }
}

fn assumptions(schedule: Schedule, unit: TimeUnit) -> Text {
    let items = [
        &format!(
            "Every part was inspected {}, and these are its rates with that effect taken out.",
            every(schedule, unit)
        ),
        "An inspection removes every part that is out of tolerance, and no other.",
        "The age in the table is the part's own: it starts again with each replacement.",
        "Rejected parts are in the table, at the age of the inspection that rejected them.",
        "Any other look at a part had nothing to do with its state.",
    ];
    Text::new("What this fit assumes", items.map(String::from).into())
}

pub fn ranking(study: &Study, ranked: &LinkRanking) -> Screen {
    let mut screen = Screen::new("Does one mechanism act on another?");
    screen.answer = match ranked.favourite() {
        Some(best) => {
            format!("The records favour a model in which {}.", strong(link_name(best, best.link())))
        }
        None => format!("The records show {} between mechanisms.", strong("no clear link")),
    };
    let unit = time_unit(study);
    screen.details.extend(
        ranked
            .schedule
            .map(|schedule| format!("The parts are taken to have been inspected {}.", every(schedule, unit))),
    );
    screen.cautions = doubts::warnings(&ranked.warnings);
    screen.add(ranking_table(ranked, None));
    screen
}

fn ranking_table(ranked: &LinkRanking, shown: Option<&Markov>) -> Table {
    let columns = ["Model", "Log-likelihood", "AIC", "p-value of independence", "Note"];
    let mut table = Table::new("Links compared", columns).caption(
        "The lower the AIC, the better. A link is supported if its p-value is under 0.05 divided by the number of links.",
    );
    for link in &ranked.models {
        let model = &link.entry.key.markov;
        let row = table.push(cells![
            words::capitalised(&link_name(model, model.link())),
            Cell::shown(link.entry.log_likelihood, |value| decimals(value, 2)),
            Cell::shown(link.entry.aic, |value| decimals(value, 2)),
            link.independence.map(|test| Cell::shown(test.p_value, words::p_value)),
            link.link_supported.then_some("supported")
        ]);
        row.action = Some(Action::Edit(link_edit(model, model.link())));
        row.highlighted = shown == Some(model);
    }
    table
}
