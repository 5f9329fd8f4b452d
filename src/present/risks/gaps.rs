//! The look before fitting: the shape of φ, and the family of models that it points to.

use super::curves::{Curves, champions};
use super::pick_afresh;
use crate::diagnostics::risks::{Tail, Wilcoxon};
use crate::model::risks::PhiShape;
use crate::present::doubts::looks_planned;
use crate::present::prelude::*;
use crate::study::Stage;
use crate::study::risks::{Choices, Look, LookAtGaps, PhiAt, Rank, View};

pub(super) const QUESTION: &str = "Do PM dates say anything about failures?";

pub(super) const RACE: &str = "After each maintenance, a failure and a PM race, and the records show only which \
    came first and when. Where PM is done because someone noticed wear, the two times are linked, and treating PM \
    as planned misleads (Dijoux 2008).";

const PHI: &str = "φ(w) is the share of PM among the completed gaps longer than w, pooled over units. If it is \
    constant, gaps that end in a PM rank like those that end in a failure, which Wilcoxon's test checks \
    (Dijoux 2009). With under 8 of either kind its p-values are exact. The test takes the gaps as independent and \
    alike, as they are if every maintenance renews the unit; the fitted models do not need that.";

const TAILS: [(&str, Tail); 4] = [
    ("As the longest gap ended", Tail::Last),
    ("The overall share of PM", Tail::Share),
    ("Always a failure", Tail::Zero),
    ("Always a PM", Tail::One),
];

pub(super) fn screen(study: &Study, choices: &Choices, look: &Look) -> Result<Screen> {
    let mut screen = findings(look, time_unit(study));
    let (mut models, mut next) = (Vec::new(), Vec::new());
    if look.schedule.is_some() {
        next.push(Control::button("Fit with planned PM", Action::Go(Step::Models, Vec::new())));
    } else {
        let show_models = Edit::set(["risks", "view"], View::Models);
        let suggested = [pick_afresh(suggestion(look.shape()).1), vec![show_models.clone()]].concat();
        next.push(Control::button("Compare the models", Action::Edit(vec![show_models])));
        next.push(Control::button("Fit the suggested model", Action::Edit(suggested)));
        if let Ok(Stage::Done(ranking)) = Rank::in_time(study) {
            let best = ranking.best()?;
            screen.details.push(format!(
                "Of {} fitted to dates and kinds together, the best is {} ({}).",
                words::count(ranking.models.len(), "model"),
                strong(best.key.dependence().about().title),
                best.model
            ));
            let chosen = InUse::in_time(study, choices)?.map(|in_use| in_use.request().clone());
            let others = champions(&ranking).into_iter().filter(|other| Some(other) != chosen.as_ref());
            models = chosen.iter().cloned().chain(others).collect();
        }
    }
    let curves = Curves::new(study, &look.gaps, models);
    screen.add(curves.phi(choices.tail));
    screen.add(curves.conditional_survivals());
    screen.add(curves.sub_survivals());
    screen.blocks.extend(look.wilcoxon.as_ref().map(|test| test_table(test).into()));
    screen.cautions.extend(curves.cautions);
    let tail = Control::select("Beyond the longest gap", ["risks", "tail"], &choices.tail, TAILS);
    screen.panel.push(Form::new("Next", next));
    screen
        .panel
        .push(Form::new("Chart", [tail.hint("No gap is left to count there, so φ is a convention.")]));
    Ok(screen)
}

/// For the command.
pub fn phi_screen(study: &Study, request: &PhiAt) -> Result<Screen> {
    let (look, phi, time) = (study.answer(&LookAtGaps)?, study.answer(request)?, time_unit(study));
    let shape = findings(&look, time);
    let answer = format!(
        "{} after a maintenance, the chance that the next is a PM is {} (95% Wilson interval {}).",
        words::capitalised(&time.of(phi.at)),
        strong(percent(phi.phi)),
        words::between(phi.lower, phi.upper, percent)
    );
    let details = [vec![shape.answer], shape.details].concat();
    let mut screen =
        Screen { answer, details, cautions: doubts::warnings(&phi.warnings), ..Screen::default() };
    let mut table =
        Table::new("Gaps", ["Ending in", "All", "Longer", "Sub-survival", "Conditional sub-survival"]);
    table.push(cells!["PM", phi.gaps.pm, phi.gaps_beyond.pm, phi.s_pm, phi.cs_pm]);
    table.push(cells!["Failure", phi.gaps.cm, phi.gaps_beyond.cm, phi.s_cm, phi.cs_cm]);
    screen.add(table);
    screen.blocks.extend(look.wilcoxon.as_ref().map(|test| test_table(test).into()));
    Ok(screen)
}

pub(super) fn summary(look: &Look) -> &'static str {
    match look.shape() {
        _ if look.schedule.is_some() => "PM looks planned",
        PhiShape::Decreasing => "PM comes early",
        PhiShape::Constant => "no clear link",
        PhiShape::Increasing => "PM comes late",
    }
}

/// What a shape points to (Dijoux 2009, 3.2), and a model of it.
fn suggestion(shape: PhiShape) -> (&'static str, &'static str) {
    match shape {
        PhiShape::Decreasing => (
            "That is what happens when the crew catches a share of coming failures (random signs, as in IPRA).",
            "weibull cm=ara1 pm=ara1 risks=ipra",
        ),
        PhiShape::Constant => (
            "That is what happens when the kind of a maintenance does not depend on its date (proportional \
             hazards, doubly independent risks or delay time).",
            "weibull cm=ara1 pm=ara1 risks=doubly-independent",
        ),
        PhiShape::Increasing => (
            "That is what happens when PM follows an alert after a delay, so that quick failures leave no time to \
             act, or when weak and sound units are mixed.",
            "weibull cm=ara1 pm=ara1 risks=alert-delay",
        ),
    }
}

fn findings(look: &Look, time: TimeUnit) -> Screen {
    let mut screen = Screen { method: vec![RACE.into(), PHI.into()], ..Screen::new(QUESTION) };
    let all = look.gaps.all();
    screen.answer = match (&look.schedule, look.wilcoxon.map(|test| p_clause(test.p_two_sided)), look.shape())
    {
        (Some(schedule), ..) => format!(
            "{} Planned dates say nothing about wear, so the models with planned PM are the ones to use.",
            looks_planned(schedule, time)
        ),
        (_, None, _) => "The gaps are all of one kind or of one length, so they show no shape.".into(),
        (_, Some(p), PhiShape::Constant) => format!(
            "The chance that the next maintenance is a PM {} as a unit runs on ({p}).",
            strong("shows no clear change")
        ),
        (_, Some(p), shape) => format!(
            "The longer a unit runs, the {} its next maintenance is to be a PM ({p}).",
            strong(if shape == PhiShape::Increasing { "more likely" } else { "less likely" })
        ),
    };
    if look.schedule.is_none() && look.wilcoxon.is_some() {
        screen.details.push(suggestion(look.shape()).0.into());
    }
    screen.details.push(format!(
        "Of {} between maintenances, {} ended in a PM and {} in a failure.{}",
        words::count(all.total(), "completed gap"),
        words::number(all.pm as f64),
        words::number(all.cm as f64),
        if look.may_hide_a_change() { " With so few, only a strong change would show." } else { "" }
    ));
    screen.cautions = doubts::warnings(&look.warnings);
    screen
}

fn test_table(test: &Wilcoxon) -> Table {
    let mut table = Table::new("Does the chance of a PM change?", ["Against a constant chance", "p-value"]);
    let rows =
        [("It changes", test.p_two_sided), ("It rises", test.p_increasing), ("It falls", test.p_decreasing)];
    for (claim, p_value) in rows {
        table.push(cells![claim, Cell::shown(p_value, words::p_value)]);
    }
    let law = match test.method {
        "normal" => "the normal approximation",
        "exact" => "the exact law of the rank sum",
        _ => "the exact law of the sum of rounded ranks",
    };
    table.caption(format!(
        "Wilcoxon's statistic is {}, and Deshpande and Sengupta's equivalent {}. The p-values come from {law}.",
        words::number(test.statistic),
        words::number(test.deshpande_sengupta)
    ))
}
