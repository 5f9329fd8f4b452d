//! The Models step: how long the parts last, and which law says so.

use super::{charts, checks, counted, estimators, named, time_unit};
use crate::error::Result;
use crate::inference::IntervalMethod;
use crate::model::lifetime::Law;
use crate::present::checks::seed_form;
use crate::present::control::{Action, Control, Form};
use crate::present::fit;
use crate::present::interval::bracket;
use crate::present::ranking::{left_out, ranking_table, standing};
use crate::present::screen::Screen;
use crate::present::table::{Cell, Table, cells};
use crate::present::words::{self, number, percent, strong};
use crate::study::lifetimes::{CheckLaw, Choices, FitLaw, Fitted, Observe, Rank, WithIntervals};
use crate::study::{Edit, Ranking, Study};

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

pub(super) fn screen(study: &Study, request: &FitLaw, choices: &Choices) -> Result<Screen> {
    let mut screen = fit_screen(study, request, choices.interval)?;
    let (fitted, tables) = (study.answer(request)?, std::mem::take(&mut screen.blocks));
    screen.method = METHOD.into_iter().chain([fit::METHOD]).map(String::from).collect();
    screen.panel.push(form(choices));
    screen.add(charts::probability_plot(study, request)?);
    screen.add(charts::survival_chart(study, request)?);
    screen.add(charts::hazard_chart(study, request)?);
    screen.blocks.extend(tables);
    if let Some(ranking) = study.answer_in_time(&Rank).transpose()? {
        let rows = study.answer(&Observe)?.tally.simulated_rows();
        let check = |fit: FitLaw| {
            let most = if fit == *request { MOST_ROWS_TO_CHECK_ONE } else { MOST_ROWS_TO_CHECK_ALL };
            let check = CheckLaw { fit, draws: None };
            (rows <= most || study.knows(&check)).then(|| study.answer_in_time(&check))
        };
        let own = check(request.clone()).flatten().and_then(Result::ok);
        let verdict = own.map(|check| checks::in_brief(&check)).unwrap_or_default();
        screen.details.insert(
            0,
            standing(&ranking, &format!("this law ({})", fitted.model), fitted.fit.aic) + &verdict,
        );
        let mut table = ranked(&ranking, Some(fitted.model));
        table.columns.insert(2, "Test of fit".into());
        for (row, entry) in table.rows.iter_mut().zip(&ranking.models) {
            let cell = match check(entry.key.into()) {
                None => "see Checks".into(),
                Some(None) => checks::UNDER_WAY.into(),
                Some(Some(Err(_))) => "cannot be tested".into(),
                Some(Some(Ok(check))) => checks::in_a_cell(&check),
            };
            row.cells.insert(2, Cell::from(cell));
        }
        table.caption += &format!(
            " The best of poor laws is still poor, so each is tested too, with seed {}.",
            study.seed()
        );
        screen.add(table);
        screen.blocks.extend(left_out(&ranking).map(Into::into));
    }
    screen.blocks.extend(estimators::table(study, request.law).map(Into::into));
    screen.add(fit::constraints_form(
        ["lifetimes", "constraints"],
        &request.law.unscaled_parameters(),
        &choices.constraints,
    ));
    screen.add(seed_form(study.seed()));
    Ok(screen)
}

/// One fit in words and tables. Until the slower intervals are ready, it makes do with Wald's.
pub fn fit_screen(study: &Study, request: &FitLaw, interval: Option<IntervalMethod>) -> Result<Screen> {
    let fitted = study
        .answer_in_time(&WithIntervals(request.clone(), interval))
        .unwrap_or_else(|| study.answer(request))?;
    let (time, life) = (time_unit(study), fitted.life);
    let mut screen = Screen::new(QUESTION);
    screen.summary = request.law.title().into();
    screen.answer = format!(
        "One part in ten fails by {}{}, and the mean life is {}{}. {}",
        strong(time.of(life.b10.estimate)),
        bracket(life.b10, number),
        strong(time.of(life.mean.estimate)),
        bracket(life.mean, number),
        ageing(request.law, &fitted)
    );
    let tally = study.answer(&Observe)?.tally;
    screen.details.push(format!(
        "This rests on {} and {} still running.",
        counted(tally.failures, "failure"),
        counted(tally.running(), "part")
    ));
    screen.cautions = cautions(study, &fitted)?;

    let mut table = Table::new("Life", ["Figure", "Meaning", &time.label("Estimate"), "95% from", "95% to"]);
    for ((figure, meaning), life) in LIFE_FIGURES.into_iter().zip(life.into_array()) {
        let [lower, upper] = [life.lower, life.upper].map(|limit| (!life.is_exact()).then_some(limit));
        table.push(cells![figure, meaning, life.estimate, lower, upper]);
    }
    let method = match fitted.life_interval {
        IntervalMethod::Profile => "profile likelihood",
        _ => "the delta method, on the log scale",
    };
    screen.add(table.caption(format!("Under {}. Intervals are by {method}.", named(request.law))));
    screen.add(fit::parameter_table(&fitted.fit));
    Ok(screen)
}

/// Whether the parts wear out, as far as this law can tell.
fn ageing(law: Law, fitted: &Fitted) -> String {
    let shape = match law {
        Law::WEIBULL => fitted.fit.parameters.get("beta"),
        Law::Gamma => fitted.fit.parameters.get("shape"),
        _ => None,
    };
    let Some(shape) = shape else {
        return format!("That is by {}, under which {}.", named(law), in_words(&law).to_lowercase());
    };
    let (lower, upper) =
        if shape.fixed { (Some(shape.estimate), Some(shape.estimate)) } else { (shape.lower, shape.upper) };
    let finding = if lower.is_some_and(|lower| lower > 1.0) {
        format!("The parts {}", strong("wear out"))
    } else if upper.is_some_and(|upper| upper < 1.0) {
        format!("Failures come {}, not from wear", strong("early in life"))
    } else {
        format!("The records show {}", strong("no clear wear"))
    };
    let verb = if shape.fixed { "is held at" } else { "is" };
    format!(
        "{finding}: the shape of {} {verb} {}{}.",
        named(law),
        number(shape.estimate),
        fit::bracket(shape, number)
    )
}

/// What to know before trusting any figure that comes from this fit.
pub(super) fn cautions(study: &Study, fitted: &Fitted) -> Result<Vec<String>> {
    let observed = study.answer(&Observe)?;
    let (tally, mut cautions) = (observed.tally, fit::cautions(&fitted.fit));
    if tally.failures < 5 * fitted.fit.free_parameters as u64 {
        cautions.push(format!(
            "With only {}, the intervals are approximate and the choice of law is open. If the shape is known from like \
             parts, choose Weibull and hold beta at it.",
            counted(tally.failures, "failure")
        ));
    }
    let surviving = observed.kaplan_meier.last().map_or(1.0, |step| step.after);
    if surviving > 0.5 {
        cautions.push(format!(
            "The records stop at {}, with {} of the parts still working. Anything later, such as the mean life, is \
             an extrapolation that depends on the law more than its interval shows.",
            time_unit(study).of(tally.ages.1),
            percent(surviving)
        ));
    }
    if tally.failures >= 10 && 2 * tally.failure_times <= tally.failures {
        cautions.push(format!(
            "The {} share only {}. The fit takes those times as exact, which biases it if they are coarse \
             beside the spread of lives.",
            counted(tally.failures, "failure"),
            counted(tally.failure_times, "different time")
        ));
    }
    Ok(cautions)
}

pub fn rank_screen(study: &Study) -> Result<Screen> {
    let ranking = study.answer(&Rank)?;
    let best = ranking.best()?;
    let mut screen = Screen { answer: standing(&ranking, &best.model, best.aic), ..Screen::default() };
    screen.add(ranked(&ranking, None));
    screen.blocks.extend(left_out(&ranking).map(Into::into));
    Ok(screen)
}

fn ranked(ranking: &Ranking<Law>, current: Option<&str>) -> Table {
    ranking_table(ranking, current, in_words, |name| Action::Edit(pick(Some(name))))
}

fn in_words(law: &Law) -> String {
    let words = match *law {
        Law::EXPONENTIAL => "is constant",
        Law::WEIBULL => "is a power of age",
        Law::LogNormal => "rises, then falls",
        Law::Gamma => "levels off with age",
        Law::Baseline(family) if family.about().is_bathtub => "can fall, then rise",
        Law::Baseline(_) => "changes steadily with age",
    };
    words::capitalised(&format!("the failure rate {words}"))
}

fn pick(name: Option<&str>) -> Vec<Edit> {
    vec![Edit::set(["lifetimes", "model"], name), Edit::reset(["lifetimes", "constraints"])]
}

fn form(choices: &Choices) -> Form {
    let current = choices.model.as_deref().and_then(|name| Law::parse(name).ok());
    let laws = Law::all().map(|law| (law.title(), pick(Some(law.name())), current == Some(law)));
    let law = Control::choose("Law", [("Automatic", pick(None), current.is_none())].into_iter().chain(laws));
    let intervals = fit::interval_control(["lifetimes", "interval"], choices.interval);
    Form::new("Model", [law, intervals])
}
