//! A study as one HTML file that needs nothing else, and prints well.

use std::fmt::Write;

use super::draw::{View, svg};
use super::screen::{Block, Screen};
use super::table::Table;
use super::{Step, data, glossary, words};
use crate::error::Result;
use crate::study::{Settings, Study};

const STYLE: &str = include_str!("report.css");

/// A printed table longer than this is no longer read.
const MOST_ROWS: usize = 60;
const MOST_NOTES: usize = 500;

/// Every step of the study, with its findings.
pub fn screens(study: &Study, settings: &Settings) -> Result<Vec<(Step, Result<Screen>)>> {
    let steps = Step::of(study.records()?);
    let each = |(done, &step): (usize, &Step)| {
        study.progress("Writing the report", done, steps.len());
        (step, screen(study, step, settings))
    };
    Ok(steps.iter().enumerate().map(each).collect())
}

/// As in the page, but the Data step gives its notes in place of the file's rows.
pub fn screen(study: &Study, step: Step, settings: &Settings) -> Result<Screen> {
    if step == Step::Data {
        data::reported(study, settings, MOST_NOTES)
    } else {
        super::show(study, step, settings)
    }
}

pub fn html(study: &Study, name: &str, settings: &Settings) -> Result<String> {
    let (screens, name) = (screens(study, settings)?, text(name));
    let mut page = format!(
        "<!doctype html>\n<html lang=\"en\"><meta charset=\"utf-8\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>Reliability report: {name}</title>\n<style>{STYLE}</style>\n<main>\n<h1>Reliability report: {name}</h1>\n\
         <p class=\"soft\">Made with Wearline {}, seed {}.</p>\n<h2>Findings</h2>\n<dl>",
        env!("CARGO_PKG_VERSION"),
        study.seed()
    );
    for screen in screens.iter().filter_map(|(_, screen)| screen.as_ref().ok()) {
        page += &(element("dt", &screen.question) + &element("dd", &screen.answer));
    }
    page += "</dl>\n";
    for (step, screen) in &screens {
        page += &match screen {
            Ok(screen) => section(*step, screen)?,
            Err(refusal) => {
                element("h2", step.name())
                    + &element("p", &words::sentence(&format!("this step has no result: {refusal}")))
            }
        };
    }
    Ok(page + &element("h2", "Sources") + &list(glossary::SOURCES) + "</main></html>\n")
}

fn section(step: Step, screen: &Screen) -> Result<String> {
    let mut html = format!(
        "<section>{}<p class=\"answer\">{}</p>",
        element("h2", &format!("{}: {}", step.name(), screen.question)),
        prose(&screen.answer)
    );
    html.extend(screen.details.iter().map(|detail| element("p", detail)));
    html.extend(screen.cautions.iter().map(|caution| format!("<p class=\"caution\">{}</p>", prose(caution))));
    let chosen: Vec<String> =
        screen.panel.iter().flat_map(|form| &form.controls).filter_map(|control| control.stated()).collect();
    if !chosen.is_empty() {
        html += &(element("h3", "Settings and assumptions") + &list(&chosen));
    }
    for block in &screen.blocks {
        html += &match block {
            Block::Chart(chart) => format!(
                "<figure>{}{}</figure>",
                svg(chart, &View::new(720.0, 380.0))?,
                element("figcaption", &chart.caption)
            ),
            Block::Table(table) => table_html(table, if step == Step::Data { MOST_NOTES } else { MOST_ROWS }),
            Block::Text(block) if block.buttons.is_empty() => {
                element("h3", &block.title) + &list(&block.items)
            }
            Block::Diagram(diagram) => {
                let chains = diagram.chains.iter().map(|chain| {
                    let arrows = chain
                        .arrows
                        .iter()
                        .map(|(above, below)| format!(" → ({above}; {below}) → "))
                        .chain([String::new()]);
                    format!(
                        "{}: {}",
                        chain.name,
                        chain
                            .boxes
                            .iter()
                            .zip(arrows)
                            .map(|(name, arrow)| words::strong(name) + &arrow)
                            .collect::<String>()
                    )
                });
                element("h3", &diagram.title) + &list(chains) + &element("p", &diagram.caption)
            }
            Block::Text(_) | Block::Form(_) | Block::Review(_) => continue,
        };
    }
    if !screen.method.is_empty() {
        let paragraphs: String = screen.method.iter().map(|paragraph| element("p", paragraph)).collect();
        let _ = write!(html, "<div class=\"soft\">{}{paragraphs}</div>", element("h3", "Method"));
    }
    Ok(html + "</section>\n")
}

fn table_html(table: &Table, most_rows: usize) -> String {
    let classes: Vec<&str> = (0..table.columns.len())
        .map(|column| if table.is_numeric(column) { " class=\"number\"" } else { "" })
        .collect();
    let row = |tag: &str, cells: Vec<&String>| -> String {
        let cells: String = cells
            .into_iter()
            .zip(&classes)
            .map(|(cell, class)| format!("<{tag}{class}>{}</{tag}>", text(cell)))
            .collect();
        format!("<tr>{cells}</tr>\n")
    };
    let body: String = table
        .rows
        .iter()
        .take(most_rows)
        .map(|line| row("td", line.cells.iter().map(|cell| &cell.text).collect()))
        .collect();
    let more = match table.omitted + table.rows.len().saturating_sub(most_rows) {
        0 => String::new(),
        more => format!(" {} more are in the download from the page.", words::count(more, "row")),
    };
    let (title, head) = (element("h3", &table.title), row("th", table.columns.iter().collect()));
    format!(
        "{title}<table><thead>{head}</thead><tbody>{body}</tbody></table><p class=\"soft\">{}{more}</p>\n",
        prose(&table.caption)
    )
}

fn element(tag: &str, content: &str) -> String {
    format!("<{tag}>{}</{tag}>\n", prose(content))
}

fn list<S: AsRef<str>>(items: impl IntoIterator<Item = S>) -> String {
    format!("<ul>{}</ul>\n", items.into_iter().map(|item| element("li", item.as_ref())).collect::<String>())
}

fn prose(prose: &str) -> String {
    words::spans(prose)
        .map(
            |(span, is_strong)| {
                if is_strong { format!("<strong>{}</strong>", text(span)) } else { text(span) }
            },
        )
        .collect()
}

fn text(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
