//! A ranking of models of any kind.

use super::control::Action;
use super::screen::{Screen, Text};
use super::table::{Cell, Table, cells};
use super::words::{self, decimals, strong};
use crate::error::Result;
use crate::study::{Edit, Ranking, Standing};

/// `step` is the key of the settings in which a row chooses its model. `describe` fills the columns `about`.
pub fn ranking_table<M>(
    ranking: &Ranking<M>,
    current: Option<&str>,
    step: &str,
    about: &[&str],
    describe: impl Fn(&M) -> Vec<String>,
) -> Table {
    let figures = ["AIC above best", "AIC", "AICc", "BIC", "Log-likelihood", "Parameters"];
    let columns = [&["Model"], about, &figures].concat();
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
            cells![&entry.model]
                .into_iter()
                .chain(describe(&entry.key).into_iter().map(Cell::from))
                .chain(figures)
                .chain(cells![entry.free_parameters]),
        );
        row.action = Some(Action::Edit(pick_afresh(step, Some(&entry.model))));
        row.highlighted = current == Some(&entry.model);
    }
    table.caption("A lower AIC is better, and models within 2 points are about as good.")
}

/// Where a model with this AIC stands among the others. `subject` names it, as in "the Weibull law".
pub fn standing<M>(ranking: &Ranking<M>, subject: &str, aic: f64) -> String {
    let wins = format!("of {} tried, {subject} {}", ranking.models.len(), strong("fits best"));
    words::sentence(&match ranking.standing(aic) {
        None => return String::new(),
        Some(Standing::Best { others_as_good: 0 }) => format!("{wins}, by a clear margin"),
        Some(Standing::Best { others_as_good: 1 }) => format!("{wins}; 1 other fits about as well"),
        Some(Standing::Best { others_as_good }) => {
            format!("{wins}; {others_as_good} others fit about as well")
        }
        Some(Standing::BeatsTheBest { gap }) => {
            format!(
                "{subject} {} of the ranking by {} AIC points",
                strong("beats the best"),
                decimals(gap, 1)
            )
        }
        Some(Standing::AsGoodAs { best }) => {
            format!("{subject} {} as the best ({best})", strong("fits about as well"))
        }
        Some(Standing::WorseThan { best, gap }) => {
            format!(
                "{subject} {} than the best ({best}), by {} AIC points",
                strong("fits worse"),
                decimals(gap, 1)
            )
        }
    })
}

/// A ranking on its own, as the command shows it.
pub fn screen<M>(ranking: &Ranking<M>, table: Table) -> Result<Screen> {
    let best = ranking.best()?;
    let mut screen = Screen { answer: standing(ranking, &best.model, best.aic), ..Screen::default() };
    screen.add(table);
    screen.add_all(left_out(ranking));
    Ok(screen)
}

/// The same letter means different things in different models, so constraints do not carry over.
pub fn pick_afresh(step: &str, name: Option<&str>) -> Vec<Edit> {
    vec![Edit::set([step, "model"], name), Edit::reset([step, "constraints"])]
}

pub fn left_out<M>(ranking: &Ranking<M>) -> Option<Text> {
    let items: Vec<String> =
        ranking.left_out.iter().map(|entry| format!("{}: {}.", entry.model, entry.reason)).collect();
    (!items.is_empty()).then(|| Text::new("Models left out of the ranking", items))
}
