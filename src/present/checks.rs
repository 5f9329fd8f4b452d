//! What goodness-of-fit checks show, whatever the model.

use super::chart::{Axis, Chart, Colour, Series, Style};
use super::control::{Control, Form};
use super::table::{Cell, Table, cells};
use super::words;
use crate::inference::Named;
use crate::numeric::MonteCarloP;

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

pub fn monte_carlo_table(tests: &Named<MonteCarloP>, lead: &str, seed: u64) -> Table {
    let mut table =
        Table::new("Tests of fit", ["Test", "Statistic", "p-value", "Monte Carlo error", "Draws"]);
    for (name, test) in tests.iter() {
        let title = match name {
            "ks" => "Kolmogorov-Smirnov",
            "cvm" => "Cramér-von Mises",
            "ad" => "Anderson-Darling",
            "laplace" => "Laplace",
            other => other,
        };
        let error = Cell::shown(test.p_value_se, |error| words::digits(error, 1));
        table
            .push(cells![title, test.statistic, Cell::shown(test.p_value, words::p_value), error, test.draws])
            .highlighted = name == lead;
    }
    table.caption(format!("A p-value under 0.05 speaks against the model. Seed {seed}."))
}

pub fn seed_form(seed: u64) -> Form {
    let control = Control::number("Seed", ["seed"], Some(seed as f64), "0");
    Form::new("Simulation settings", [control.hint("A whole number. Another seed gives other draws.")])
        .folded()
}
