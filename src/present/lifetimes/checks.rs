//! The Checks step: can the law be believed?

use super::{charts, named};
use crate::diagnostics::lifetime::Calibration;
use crate::error::Result;
use crate::numeric::MonteCarloP;
use crate::present::checks::seed_form;
use crate::present::screen::Screen;
use crate::present::table::{Cell, Table, cells};
use crate::present::words::{self, p_clause, strong};
use crate::study::Study;
use crate::study::lifetimes::{Check, CheckLaw, FitLaw, Outcome};

pub(super) const QUESTION: &str = "Can the law be believed?";
pub(super) const UNDER_WAY: &str = "checking";

/// A p-value under this is a misfit.
const LEVEL: f64 = 0.05;

const METHOD: [&str; 3] = [
    "Each test measures one kind of gap between the lifetimes and the fitted law (Krit 2012). Its p-value is the \
     share of simulated tables, each fitted afresh, that stray at least as far. One set of tables serves all tests.",
    "A test is exact when its null law is the same for all values of the parameters: so it is for the exponential \
     and Weibull laws when every part has failed, and for a few tests when watching stopped at a failure.",
    "Otherwise it is a bootstrap: tables are simulated at the fitted values, with running parts withdrawn at ages \
     like the real ones and with tied times rounded to the same step. The bootstrap's own tests compare the law with \
     the Kaplan-Meier curve, and the failures at each age with the number expected of the parts then at risk.",
];

pub fn screen(study: &Study, request: &FitLaw, draws: Option<usize>) -> Result<Screen> {
    let mut screen = Screen::new(QUESTION);
    screen.method = METHOD.map(String::from).into();
    screen.add(charts::probability_plot(study, request)?);
    let check = match study.answer(&CheckLaw { fit: request.clone(), draws }) {
        Ok(check) => check,
        Err(refusal) => {
            screen.summary = "not tested".into();
            screen.answer = format!("{}: {refusal}.", strong("It cannot be tested"));
            return Ok(screen);
        }
    };
    let law = named(request.law);
    let (summary, finding, advice) = match check.verdict().map(|lead| lead.result.p_value) {
        None => (UNDER_WAY, format!("Checking {law} against simulated tables…"), None),
        Some(p_value @ ..LEVEL) => (
            "misfit",
            format!(
                "{}: the lifetimes depart from {law} by more than chance explains ({}).",
                strong("Not fully"),
                p_clause(p_value)
            ),
            Some(
                "Take its figures as rough. Try another law in Models, or look for parts that fail in two different ways.",
            ),
        ),
        Some(p_value) => (
            "no misfit found",
            format!(
                "{}: the lifetimes are as {law} would produce them ({}).",
                strong("No misfit found"),
                p_clause(p_value)
            ),
            Some("That does not prove the law right: with few failures, a wrong one passes too."),
        ),
    };
    (screen.summary, screen.answer) = (summary.into(), finding);
    screen.details.extend(advice.map(String::from));
    screen.cautions.extend(check.warnings.iter().map(|warning| words::sentence(warning)));

    let (lead, others): (Vec<_>, Vec<_>) = check.tests.iter().partition(|&(name, _)| name == check.lead);
    screen.add(table("The test chosen beforehand", &lead).caption(format!(
        "The verdict rests on this test alone. A p-value under 0.05 speaks against the law. Seed {}.",
        check.seed
    )));
    if !others.is_empty() {
        let rejecting = others.iter().filter(|(_, outcome)| outcome.result.p_value < LEVEL).count();
        screen.add(table("Other tests", &others).caption(format!(
            "Beware of multiple testing: each test rejects a right law one time in twenty, so among many, some will. \
             Here {rejecting} of {} are under 0.05. Read them as hints of where a misfit lies, and never pick the \
             smallest p-value.",
            others.len()
        )));
    }
    screen.add(seed_form(check.seed));
    Ok(screen)
}

fn table(title: &str, outcomes: &[(&str, &Outcome)]) -> Table {
    let columns =
        ["Test", "Name", "Based on", "Statistic", "p-value", "Method", "Monte Carlo error", "Draws"];
    let mut table = Table::new(title, columns);
    for &(name, Outcome { result, method, test }) in outcomes {
        let &MonteCarloP { statistic, p_value, p_value_se, draws } = result;
        let is_simulated = *method != Calibration::ChiSquare;
        let method = match method {
            Calibration::Exact => "exact",
            Calibration::Bootstrap => "bootstrap",
            Calibration::ChiSquare => "chi-square",
        };
        table.push(cells![
            &test.title,
            name,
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
pub(super) fn in_brief(check: &Check) -> String {
    match check.verdict().map(|lead| lead.result.p_value) {
        None => String::new(),
        Some(p_value @ ..LEVEL) => {
            format!(" It {} ({}): see Checks.", strong("fails its test of fit"), p_clause(p_value))
        }
        Some(p_value) => format!(" Its test of fit finds no misfit ({}).", p_clause(p_value)),
    }
}

pub(super) fn in_a_cell(check: &Check) -> String {
    match check.verdict().map(|lead| lead.result.p_value) {
        None => UNDER_WAY.into(),
        Some(p_value) => {
            format!("{} ({})", if p_value < LEVEL { "misfit" } else { "passes" }, p_clause(p_value))
        }
    }
}
