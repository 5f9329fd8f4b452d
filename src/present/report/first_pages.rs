//! The two pages that a manager can act on: the findings with their doubts, the main charts, and the assumptions.

use super::html::{element, figure, list, prose, text};
use crate::error::Result;
use crate::present::Step;
use crate::present::card::Card;
use crate::present::screen::{Block, Screen};

const MOST_CHARTS: usize = 4;
const MOST_ASSUMPTIONS: usize = 12;
const CHART_SIZE: (f64, f64) = (440.0, 270.0);

pub fn first_pages(screens: &[(Step, Result<Screen>)]) -> Result<String> {
    let of = |wanted: Step| screens.iter().find(|(step, _)| *step == wanted).map(|(_, screen)| screen);
    let summary = match of(Step::Summary) {
        Some(Ok(summary)) => summary,
        Some(Err(reason)) => return Ok(element("p", &crate::present::words::sentence(&reason.0))),
        None => return Ok(String::new()),
    };
    let cards: Vec<&Card> = summary.cards.iter().filter(|card| card.step.is_some()).collect();
    let mut html = format!(
        "<div id=\"findings\"><p class=\"answer\">{}</p>\n<h2>Findings</h2>\n<dl>",
        prose(&summary.answer)
    );
    html.extend(cards.iter().map(|card| finding(card)));
    html += "</dl>\n";
    if !summary.cautions.is_empty() {
        html += &format!(
            "<h2>Before you act on this</h2><div class=\"caution\">{}</div>",
            list(&summary.cautions)
        );
    }
    html += "</div>\n<section id=\"charts\"><h2>The main charts</h2><div class=\"charts\">";
    let plan = of(Step::Plan).and_then(|plan| plan.as_ref().ok());
    let of_plan = plan.iter().flat_map(|plan| &plan.blocks).find_map(|block| match block {
        Block::Chart(chart) => Some(chart),
        _ => None,
    });
    for chart in cards.iter().filter_map(|card| card.chart.as_ref()).chain(of_plan).take(MOST_CHARTS) {
        html += &figure(chart, CHART_SIZE)?;
    }
    html += "</div>\n<h2>What was assumed</h2>";
    if let Some(Ok(data)) = of(Step::Data) {
        let more =
            (data.cautions.len() > MOST_ASSUMPTIONS).then(|| "The Data step lists the others.".to_owned());
        html +=
            &list([&data.answer].into_iter().chain(data.cautions.iter().take(MOST_ASSUMPTIONS)).chain(&more));
    }
    let controls = plan.iter().flat_map(|plan| &plan.panel).flat_map(|form| &form.controls);
    let settings: Vec<String> = controls.filter(|it| !it.is_trial).filter_map(|it| it.stated()).collect();
    if !settings.is_empty() {
        html += &(element("p", "The plan goes by these settings:") + &list(&settings));
    }
    Ok(html + "</section>\n")
}

fn finding(Card { question, headline, sentences, firmness, .. }: &Card) -> String {
    let label = firmness
        .as_ref()
        .map_or(String::new(), |it| format!(" <span class=\"label\">{}</span>", text(&it.label)));
    let headline =
        if headline.is_empty() { String::new() } else { format!("<strong>{}.</strong> ", text(headline)) };
    format!("<dt>{}{label}</dt><dd>{headline}{}</dd>\n", text(question), prose(&sentences.join(" ")))
}
