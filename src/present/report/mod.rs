//! A study to hand on: one HTML file that needs nothing else and prints well, or one workbook.

mod first_pages;
mod html;

use std::fmt::Write;

use html::{element, figure, list, prose, table_html, text};
use serde::{Deserialize, Serialize};

use super::screen::{Block, Screen};
use super::table::Table;
use super::{Step, data, glossary, words, workbook};
use crate::error::Result;
use crate::study::{Settings, Study};

const STYLE: &str = include_str!("style.css");

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Handout {
    /// The first two pages alone.
    Brief,
    WithEvidence,
    Workbook,
}

impl Handout {
    pub const ALL: [Self; 3] = [Self::Brief, Self::WithEvidence, Self::Workbook];

    pub fn label(self) -> &'static str {
        match self {
            Self::Brief => "Two pages",
            Self::WithEvidence => "Two pages and the evidence",
            Self::Workbook => "Every table, as a workbook",
        }
    }

    /// The end of its file's name.
    pub fn ending(self) -> &'static str {
        match self {
            Self::Brief => "brief.html",
            Self::WithEvidence => "report.html",
            Self::Workbook => "tables.xlsx",
        }
    }

    /// `name` is that of the study.
    pub fn write(self, study: &Study, name: &str, settings: &Settings) -> Result<Vec<u8>> {
        match self {
            Self::Workbook => workbook::write_all(&tables(screens(study, settings)?)),
            _ => Ok(html(study, name, settings, self == Self::WithEvidence)?.into_bytes()),
        }
    }
}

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

/// The findings as a table, then every table of every step.
fn tables(screens: Vec<(Step, Result<Screen>)>) -> Vec<(String, Table)> {
    let (mut findings, mut tables) = (Table::new("Findings", ["Step", "Kind", "Text"]), Vec::new());
    for (step, screen) in screens.into_iter().filter_map(|(step, screen)| Some((step, screen.ok()?))) {
        let kinds =
            [("Answer", &[screen.answer][..]), ("Detail", &screen.details), ("Caution", &screen.cautions)];
        for (kind, texts) in kinds {
            texts
                .iter()
                .for_each(|text| _ = findings.push([step.name(), kind, &words::plain(text)].map(Into::into)));
        }
        for block in screen.blocks {
            if let Block::Table(table) = block {
                tables.push((format!("{} - {}", step.name(), table.title), table));
            }
        }
    }
    [("Findings".to_owned(), findings)].into_iter().chain(tables).collect()
}

fn html(study: &Study, name: &str, settings: &Settings, with_evidence: bool) -> Result<String> {
    let (screens, name) = (screens(study, settings)?, text(name));
    let mut page = format!(
        "<!doctype html>\n<html lang=\"en\"><meta charset=\"utf-8\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>Reliability report: {name}</title>\n<style>{STYLE}</style>\n<main>\n<h1>Reliability report: {name}</h1>\n\
         <p class=\"soft\">Made with Wearline {}, seed {}.</p>\n{}",
        env!("CARGO_PKG_VERSION"),
        study.seed(),
        first_pages::first_pages(&screens)?
    );
    if with_evidence {
        page += "<div id=\"evidence\"><h1>Appendix: the evidence</h1>\n";
        for (step, screen) in screens.iter().filter(|(step, _)| *step != Step::Summary) {
            page += &match screen {
                Ok(screen) => section(*step, screen)?,
                Err(refusal) => {
                    element("h2", step.name())
                        + &element("p", &words::sentence(&format!("this step has no result: {refusal}")))
                }
            };
        }
        page += &(element("h2", "Sources") + &list(glossary::sources()) + "</div>");
    }
    Ok(page + "</main></html>\n")
}

/// What the controls beside a screen are set to.
fn stated(screen: &Screen) -> Vec<String> {
    screen.panel.iter().flat_map(|form| &form.controls).filter_map(|control| control.stated()).collect()
}

fn section(step: Step, screen: &Screen) -> Result<String> {
    let mut html = format!(
        "<section>{}<p class=\"answer\">{}</p>",
        element("h2", &format!("{}: {}", step.name(), screen.question)),
        prose(&screen.answer)
    );
    html.extend(screen.details.iter().map(|detail| element("p", detail)));
    html.extend(screen.cautions.iter().map(|caution| format!("<p class=\"caution\">{}</p>", prose(caution))));
    let chosen = stated(screen);
    if !chosen.is_empty() {
        html += &(element("h3", "Settings and assumptions") + &list(&chosen));
    }
    for block in &screen.blocks {
        html += &match block {
            Block::Chart(chart) => figure(chart, (720.0, 380.0))?,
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
