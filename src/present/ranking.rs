//! A ranking of models of any kind.

use std::fmt::Display;

use super::control::Action;
use super::screen::Text;
use super::table::{Cell, Table, cells};
use super::words::{self, decimals, strong};
use crate::study::{AS_GOOD, Ranking};

/// `pick` makes the action that chooses a model, from its name.
pub fn ranking_table<M>(
    ranking: &Ranking<M>,
    current: Option<&str>,
    describe: impl Fn(&M) -> String,
    pick: impl Fn(&str) -> Action,
) -> Table {
    let columns =
        ["Model", "In words", "AIC above best", "AIC", "AICc", "BIC", "Log-likelihood", "Parameters"];
    let mut table = Table::new("Ranking", columns);
    let best = ranking.models.first().map_or(0.0, |entry| entry.aic);
    for entry in &ranking.models {
        let figures = [
            Some(entry.aic - best),
            Some(entry.aic),
            entry.aicc,
            Some(entry.bic),
            Some(entry.log_likelihood),
        ];
        let figures = figures
            .map(|figure| figure.map(|figure| Cell::shown(figure, |figure| decimals(figure, 1))).into());
        let row = table.push(
            cells![&entry.model, describe(&entry.key)]
                .into_iter()
                .chain(figures)
                .chain(cells![entry.free_parameters]),
        );
        (row.action, row.highlighted) = (Some(pick(&entry.model)), current == Some(&entry.model));
    }
    table.caption("A lower AIC is better, and models within 2 points are about as good.")
}

/// Where a model with this AIC stands among the others. `subject` names it, as in "the Weibull law".
pub fn standing<M: Display>(ranking: &Ranking<M>, subject: &str, aic: f64) -> String {
    let Some(best) = ranking.models.first() else { return String::new() };
    let wins = format!("of {} tried, {subject} {}", ranking.models.len(), strong("fits best"));
    words::sentence(&match (aic - best.aic, ranking.contenders().len() - 1) {
        (-1e-6..=1e-6, 0) => format!("{wins}, by a clear margin"),
        (-1e-6..=1e-6, 1) => format!("{wins}; 1 other fits about as well"),
        (-1e-6..=1e-6, others) => format!("{wins}; {others} others fit about as well"),
        (gap @ ..0.0, _) => {
            format!(
                "{subject} {} of the ranking by {} AIC points",
                strong("beats the best"),
                decimals(-gap, 1)
            )
        }
        (..=AS_GOOD, _) => format!("{subject} {} as the best ({})", strong("fits about as well"), best.model),
        (gap, _) => {
            format!(
                "{subject} {} than the best ({}), by {} AIC points",
                strong("fits worse"),
                best.model,
                decimals(gap, 1)
            )
        }
    })
}

pub fn left_out<M>(ranking: &Ranking<M>) -> Option<Text> {
    let items: Vec<String> =
        ranking.left_out.iter().map(|entry| format!("{}: {}.", entry.model, entry.reason)).collect();
    (!items.is_empty()).then(|| Text::new("Models left out of the ranking", items))
}
