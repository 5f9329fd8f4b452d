//! What goodness-of-fit checks show, whatever the model.

use super::chart::{Axis, Chart, Colour, Series, Style};
use super::control::{Control, Form};
use super::screen::Screen;
use super::table::{Cell, Table, cells};
use super::words::{self, strong};
use crate::study::risks::KIND_TEST;
use crate::study::{TestResult, Tests, Verdict};

/// The distribution function of gaps put through their fitted law, over the envelope of a bootstrap.
pub fn uniformity_chart(distribution: &[(f64, f64)], envelope: &[(f64, (f64, f64))]) -> Chart {
    let share = |label: &str| Axis::new(label).percent().from(0.0).to(1.0);
    let ideal = match envelope {
        [] => Series::new("A right model", Style::Dashed, Colour::Grey, [(0.0, 0.0), (1.0, 1.0)]),
        _ => Series::new(
            "A right model",
            Style::Dashed,
            Colour::Grey,
            envelope.iter().map(|&(place, _)| (place, place)),
        )
        .band(envelope.iter().map(|&(_, limits)| limits)),
    };
    let observed = [(0.0, 0.0)].into_iter().chain(distribution.iter().copied());
    Chart::new(
        "Observed gaps against the model",
        share("Chance of so short a gap, by the model"),
        share("Share of gaps observed"),
    )
    .with(ideal)
    .with(Series::new("These records", Style::Steps, Colour::Blue, observed).thinned())
    .caption("A right model follows the diagonal. Any band holds 95% of the simulated fleets at each point.")
}

/// How a family of models says each verdict. A clause is followed by its p-value.
pub struct Wording<'a> {
    pub question: &'a str,
    pub under_way: &'a str,
    pub misfit: &'a str,
    pub no_misfit: &'a str,
    pub after_misfit: Option<&'a str>,
    pub after_no_misfit: Option<&'a str>,
}

pub const UNDER_WAY: &str = "checking";

/// The opening of a Checks step.
pub fn verdict_screen(verdict: &Verdict, wording: &Wording) -> Screen {
    let said = |clause: &str, p_value: f64| format!("{clause} ({}).", words::p_clause(p_value));
    let (summary, answer, detail) = match *verdict {
        Verdict::UnderWay => (UNDER_WAY, wording.under_way.into(), None),
        Verdict::Untested { ref reason } => {
            ("not tested", format!("{}: {reason}.", strong("It cannot be tested")), None)
        }
        Verdict::Misfit { p_value } => ("misfit", said(wording.misfit, p_value), wording.after_misfit),
        Verdict::NoMisfit { p_value } => {
            ("no misfit found", said(wording.no_misfit, p_value), wording.after_no_misfit)
        }
    };
    let details = detail.into_iter().map(String::from).collect();
    Screen { summary: summary.into(), answer, details, ..Screen::new(wording.question) }
}

pub fn monte_carlo_table(tests: &Tests) -> Table {
    let mut table =
        Table::new("Tests of fit", ["Test", "Statistic", "p-value", "Monte Carlo error", "Draws"]);
    for (name, TestResult { result: test, .. }) in tests.results.iter() {
        let title = match name {
            "ks" => "Kolmogorov-Smirnov",
            "cvm" => "Cramér-von Mises",
            "ad" => "Anderson-Darling",
            "laplace" => "Laplace",
            "moves-by-grade" => "Moves, by grade",
            "moves-by-age" => "Moves, by age",
            "moves-by-stay" => "Moves, by time in the grade",
            KIND_TEST => "Kinds of maintenance",
            other => other,
        };
        let error = Cell::shown(test.p_value_se, |error| words::digits(error, 1));
        let row = table.push(cells![
            title,
            test.statistic,
            Cell::shown(test.p_value, words::p_value),
            error,
            test.draws
        ]);
        row.highlighted = name == tests.primary_test;
    }
    table.caption(format!("A p-value of 0.05 or less speaks against the model. Seed {}.", tests.seed))
}

pub fn seed_form(seed: u64) -> Form {
    let control = Control::number("Seed", ["seed"], Some(seed as f64), "0");
    Form::new("Simulation settings", [control.hint("A whole number. Another seed gives other draws.")])
        .folded()
}
