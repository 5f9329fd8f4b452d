//! The Models step: how long the parts last, and which law says so.

use super::{charts, checks, estimators, named};
use crate::inference::IntervalMethod;
use crate::model::lifetime::Law;
use crate::present::checks::seed_form;
use crate::present::fit;
use crate::present::interval::bracket;
use crate::present::prelude::*;
use crate::present::ranking::{self, left_out, pick_afresh, ranking_table, standing};
use crate::study::lifetimes::{Choices, FitLaw, Observe, Rank, Summary};
use crate::study::{Ageing, Fitted, Verdict, WithIntervals};

pub(super) const QUESTION: &str = "How long do these parts last?";

/// In the order of `Life::into_array`.
pub(super) const LIFE_FIGURES: [(&str, &str); 4] = [
    ("B10 life", "10% have failed by this age"),
    ("Median life", "Half have failed"),
    ("Characteristic life", "63% have failed"),
    ("Mean life", "The average age at failure"),
];

/// Past these numbers of simulated rows, the checks of the other laws, then of the one shown, take long
/// enough to wait until the user opens them.
const MOST_ROWS_TO_CHECK_ALL: u64 = 500;
const MOST_ROWS_TO_CHECK_ONE: u64 = 5000;

const METHOD: [&str; 2] = [
    "A failed part counts by the density of the law at its age, and a running part by its chance of having lasted \
     that long. The ages at which parts stop being watched are taken to say nothing of their health.",
    "AIC rewards fit and charges 2 points for each parameter: lower is better, and laws within 2 points are about \
     as good. Unless you choose, Weibull is shown when it is one of those, and the exponential law when there \
     are fewer than three failures.",
];

pub(super) fn screen(study: &Study, in_use: &InUse<Law>, choices: &Choices) -> Result<Screen> {
    let (request, rows) = (in_use.request(), study.answer(&Observe)?.tally.simulated_rows());
    let fitted = WithIntervals(request.clone(), choices.interval).so_far(study)?;
    let Screen { answer, details, cautions: of_fit, blocks: tables, .. } = fit_screen(study, &fitted)?;
    let mut screen = Screen { answer, summary: request.model.title().into(), ..Screen::new(QUESTION) };
    screen.cautions = [cautions(study, &in_use.doubts), of_fit].concat();
    screen.method = METHOD.into_iter().chain([fit::METHOD]).map(String::from).collect();
    screen.panel.push(form(choices));
    screen.add(charts::probability_plot(study, request)?);
    screen.add(charts::survival_chart(study, request)?);
    screen.add(charts::hazard_chart(study, request)?);
    screen.add_all(tables);
    if let Some(ranking) = study.answer_in_time(&Rank)?.latest() {
        let verdict = |fit: &FitLaw| {
            let most = if fit == request { MOST_ROWS_TO_CHECK_ONE } else { MOST_ROWS_TO_CHECK_ALL };
            Verdict::in_passing(study, fit, rows <= most)
        };
        let standing = standing(&ranking, &format!("this law ({})", fitted.model), fitted.fit.aic);
        screen.details.push(standing + &checks::in_brief(verdict(request)));
        let describe = |&law: &Law| vec![in_words(law), checks::in_a_cell(verdict(&FitLaw::new(law)))];
        let mut table =
            ranking_table(&ranking, Some(&fitted.model), "lifetimes", &["In words", "Test of fit"], describe);
        table.caption += &format!(
            " The best of poor laws is still poor, so each is tested too, with seed {}.",
            study.seed()
        );
        screen.add(table);
        screen.add_all(left_out(&ranking));
    }
    screen.details.extend(details);
    screen.add_all(estimators::table(study, request.model));
    screen.add(fit::constraints_form(
        ["lifetimes", "constraints"],
        &request.model.unscaled_parameters(),
        &choices.constraints,
    ));
    screen.add(seed_form(study.seed()));
    Ok(screen)
}

/// One fit in words and tables.
pub fn fit_screen(study: &Study, fitted: &Fitted<Law>) -> Result<Screen> {
    let (time, law, Summary { life, life_interval, .. }) =
        (time_unit(study), fitted.request.model, &fitted.summary);
    let mut screen = Screen::new(QUESTION);
    screen.answer = format!(
        "One part in ten fails by {}{}, and the mean life is {}{}. {}",
        strong(time.of(life.b10.estimate)),
        bracket(life.b10, number),
        strong(time.of(life.mean.estimate)),
        bracket(life.mean, number),
        ageing(law, fitted)
    );
    let tally = study.answer(&Observe)?.tally;
    screen.details.push(format!(
        "This rests on {} and {} still running.",
        words::count(tally.failures, "failure"),
        words::count(tally.running(), "part")
    ));
    screen.cautions = cautions(study, &fitted.doubts(study)?);

    let mut table = Table::new("Life", ["Figure", "Meaning", &time.label("Estimate"), "95% from", "95% to"]);
    for ((figure, meaning), life) in LIFE_FIGURES.into_iter().zip(life.into_array()) {
        let [lower, upper] = [life.lower, life.upper].map(|limit| (!life.is_exact()).then_some(limit));
        table.push(cells![figure, meaning, life.estimate, lower, upper]);
    }
    let method = match life_interval {
        IntervalMethod::Profile => "profile likelihood",
        _ => "the delta method, on the log scale",
    };
    screen.add(table.caption(format!("Under {}. Intervals are by {method}.", named(law))));
    screen.add(fit::parameter_table(&fitted.fit));
    Ok(screen)
}

/// Whether the parts wear out, as far as this law can tell.
fn ageing(law: Law, fitted: &Fitted<Law>) -> String {
    let Some(shape) = law.slope().and_then(|slope| fitted.fit.parameters.get(slope.parameter)) else {
        return format!("That is by {}, under which the failure rate {}.", named(law), law.course());
    };
    let finding = match fitted.ageing() {
        Ageing::Wears => format!("The parts {}", strong("wear out")),
        Ageing::Improves => format!("Failures come {}, not from wear", strong("early in life")),
        Ageing::Bathtub | Ageing::NoneShown => format!("The records show {}", strong("no clear wear")),
    };
    let verb = if shape.fixed { "is held at" } else { "is" };
    format!(
        "{finding}: the shape of {} {verb} {}{}.",
        named(law),
        number(shape.estimate),
        fit::bracket(shape, number)
    )
}

pub fn rank_screen(study: &Study) -> Result<Screen> {
    let ranking = study.answer(&Rank)?;
    ranking::screen(
        &ranking,
        ranking_table(&ranking, None, "lifetimes", &["In words"], |&law| vec![in_words(law)]),
    )
}

fn in_words(law: Law) -> String {
    format!("The failure rate {}", law.course())
}

fn form(choices: &Choices) -> Form {
    let pick = |name| pick_afresh("lifetimes", name);
    let current = choices.model.as_deref().and_then(|name| Law::parse(name).ok());
    let laws = Law::all().map(|law| (law.title(), pick(Some(law.name())), current == Some(law)));
    let law = Control::choose("Law", [("Automatic", pick(None), current.is_none())].into_iter().chain(laws));
    let intervals = fit::interval_control(["lifetimes", "interval"], choices.interval);
    Form::new("Model", [law, intervals])
}
