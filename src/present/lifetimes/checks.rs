//! The Checks step: can the law be believed?

use super::{charts, named};
use crate::diagnostics::lifetime::{Calibration, Test};
use crate::inference::is_significant;
use crate::model::lifetime::LifeModel;
use crate::numeric::MonteCarloP;
use crate::present::checks::{UNDER_WAY, Wording, seed_form, verdict_screen};
use crate::present::prelude::*;
use crate::study::lifetimes::LifetimeDoubt;
use crate::study::{CheckFinding, TestResult, Verdict};

pub(super) const QUESTION: &str = "Can the law be believed?";

const METHOD: [&str; 4] = [
    "Each test measures one kind of gap between the lifetimes and the fitted law (Krit 2012). Its p-value is the \
     share of simulated tables, each fitted afresh, that stray at least as far. One set of tables serves all tests.",
    "A test is exact when its null law is the same for all values of the parameters: so it is for the exponential \
     and Weibull laws when every part has failed, and for a few tests when watching stopped at a failure.",
    "Otherwise it is a bootstrap: tables are simulated at the fitted values, with running parts withdrawn at ages \
     like the real ones and with tied times rounded to the same step. The bootstrap's own tests compare the law with \
     the Kaplan-Meier curve, and the failures at each age with the number expected of the parts then at risk.",
    "With late entry, intervals, groups or modes, none of those tests holds. Each simulated part then keeps the entry, the \
     group and the looks of a real one, and the one test compares the failures seen up to each age with those expected.",
];

pub fn screen(study: &Study, in_use: &InUse<LifeModel>, draws: Option<usize>) -> Result<Screen> {
    let (CheckFinding { verdict, check, doubts }, law) =
        (CheckFinding::new(study, in_use, draws), named(in_use.model().law));
    let wording = Wording {
        question: QUESTION,
        under_way: &format!("Checking {law} against simulated tables…"),
        misfit: &format!(
            "{}: the lifetimes depart from {law} by more than chance explains",
            strong("Not fully")
        ),
        no_misfit: &format!("{}: the lifetimes are as {law} would produce them", strong("No misfit found")),
        after_misfit: Some(
            "Take its figures as rough. Try another law in Models, or look for parts that fail in two different ways.",
        ),
        after_no_misfit: Some(
            "That does not prove the law right: with few failures, a wrong one passes too.",
        ),
    };
    let mut screen = verdict_screen(&verdict, &wording);
    let pooling = in_use.fitted.pooling_doubts(study)?.into_iter().filter(LifetimeDoubt::is_of_a_wrong_model);
    screen.cautions = cautions(study, &doubts.into_iter().chain(pooling.map(Into::into)).collect::<Vec<_>>());
    screen.method = METHOD.map(String::from).into();
    screen.add(charts::probability_plot(study, &in_use.request().clone().into())?);
    let Some(check) = check else { return Ok(screen) };

    let made =
        check.evidence.tests.iter().filter_map(|test| Some((test, *check.tests.results.get(&test.name)?)));
    let (lead, others): (Vec<_>, Vec<_>) = made.partition(|(test, _)| test.name == check.tests.primary_test);
    screen.add(table("The test chosen beforehand", &lead).caption(format!(
        "The verdict rests on this test alone. A p-value of 0.05 or less speaks against the law. Seed {}.",
        study.seed()
    )));
    if !others.is_empty() {
        let rejecting = others.iter().filter(|(_, outcome)| is_significant(outcome.result.p_value)).count();
        screen.add(table("Other tests", &others).caption(format!(
            "Beware of multiple testing: each test rejects a right law one time in twenty, so among many, some will. \
             Here {rejecting} of {} are 0.05 or less. Read them as hints of where a misfit lies, and never pick the \
             smallest p-value.",
            others.len()
        )));
    }
    screen.add(seed_form(study.seed()));
    Ok(screen)
}

fn table(title: &str, outcomes: &[(&Test, TestResult)]) -> Table {
    let columns =
        ["Test", "Name", "Based on", "Statistic", "p-value", "Method", "Monte Carlo error", "Draws"];
    let mut table = Table::new(title, columns);
    for (test, TestResult { result, method }) in outcomes {
        let &MonteCarloP { statistic, p_value, p_value_se, draws, .. } = result;
        let is_simulated = *method != Calibration::ChiSquare;
        let method = match method {
            Calibration::Exact => "exact",
            Calibration::Bootstrap => "bootstrap",
            Calibration::ChiSquare => "chi-square",
        };
        table.push(cells![
            &test.title,
            &test.name,
            test.group.title(),
            statistic,
            Cell::shown(p_value, words::p_value),
            method,
            is_simulated.then(|| Cell::shown(p_value_se, |error| words::digits(error, 1))),
            is_simulated.then_some(draws),
        ]);
    }
    table
}

/// A sentence to follow the law's standing in the ranking.
pub(super) fn in_brief(verdict: Option<Verdict>) -> String {
    match verdict {
        Some(Verdict::Misfit { p_value }) => {
            format!(" It {} ({}): see Checks.", strong("fails its test of fit"), p_clause(p_value))
        }
        Some(Verdict::NoMisfit { p_value }) => {
            format!(" Its test of fit finds no misfit ({}).", p_clause(p_value))
        }
        Some(Verdict::UnderWay | Verdict::Untested { .. }) | None => String::new(),
    }
}

pub(super) fn in_a_cell(verdict: Option<Verdict>) -> String {
    match verdict {
        None => "not tested yet".into(),
        Some(Verdict::UnderWay) => UNDER_WAY.into(),
        Some(Verdict::Untested { .. }) => "cannot be tested".into(),
        Some(Verdict::Misfit { p_value }) => format!("misfit ({})", words::plain(&p_clause(p_value))),
        Some(Verdict::NoMisfit { p_value }) => format!("passes ({})", words::plain(&p_clause(p_value))),
    }
}
