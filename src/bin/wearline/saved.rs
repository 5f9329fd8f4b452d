//! The commands on a whole study: `run` and `report`.

use std::path::PathBuf;

use serde_json::{Value, json};
use wearline::error::{Refusal, Result};
use wearline::present::card::Card;
use wearline::present::report::Handout;
use wearline::present::screen::{Block, Screen};
use wearline::present::table::Cell;
use wearline::present::{report, terminal, words};
use wearline::study::{Settings, Study};

use crate::arguments::{Input, ReportFlags, RunFlags};
use crate::output::Output;

pub fn run<'a>(flags: &RunFlags, study: &'a Study, settings: &Settings) -> Result<Output<'a>> {
    let screens = match flags.step {
        Some(step) => vec![(step, Ok(report::screen(study, step, settings)?))],
        None => report::screens(study, settings)?,
    };
    let steps: serde_json::Map<_, _> =
        screens.iter().map(|(step, screen)| (step.link().into(), as_json(screen))).collect();
    let text = move || {
        let body = |screen: &Result<Screen>| {
            screen.as_ref().map_or_else(
                |refusal| terminal::printable(&words::sentence(&refusal.0)) + "\n",
                terminal::render,
            )
        };
        Ok(screens
            .iter()
            .map(|(step, screen)| format!("== {} ==\n\n{}", step.name(), body(screen)))
            .collect::<Vec<_>>()
            .join("\n"))
    };
    Ok(Output::with_text(json!({ "seed": study.seed(), "steps": steps }), text))
}

fn as_json(screen: &Result<Screen>) -> Value {
    let Ok(screen) = screen else { return json!({ "refusal": screen.as_ref().err() }) };
    let plain = |texts: &[String]| texts.iter().map(|text| words::plain(text)).collect::<Vec<_>>();
    let value = |cell: &Cell| cell.number.map_or_else(|| json!(cell.text), |number| json!(number));
    let tables = screen
        .blocks
        .iter()
        .filter_map(|block| if let Block::Table(table) = block { Some(table) } else { None });
    let tables = tables.map(|table| {
        let rows: Vec<Vec<Value>> =
            table.rows.iter().map(|row| row.cells.iter().map(value).collect()).collect();
        json!({ "title": table.title, "columns": table.columns, "rows": rows })
    });
    let card = |card: &Card| {
        Some(json!({
            "question": card.question,
            "step": card.step?.link(),
            "headline": card.headline,
            "sentences": plain(&card.sentences),
            "firmness": card.firmness.as_ref().map(|firmness| &firmness.label),
        }))
    };
    json!({
        "question": screen.question,
        "answer": words::plain(&screen.answer),
        "details": plain(&screen.details),
        "cautions": plain(&screen.cautions),
        "tables": tables.collect::<Vec<_>>(),
        "cards": screen.cards.iter().filter_map(card).collect::<Vec<_>>(),
    })
}

pub fn report<'a>(
    flags: &ReportFlags,
    study: &'a Study,
    name: &str,
    settings: &Settings,
) -> Result<Output<'a>> {
    let handout = match flags {
        ReportFlags { workbook: true, .. } => Handout::Workbook,
        ReportFlags { brief: true, .. } => Handout::Brief,
        _ => Handout::WithEvidence,
    };
    let Some(path) = &flags.output else {
        let html = String::from_utf8_lossy(&handout.write(study, name, settings)?).into_owned();
        return Ok(Output::with_text(json!({ "html": html }), || Ok(html)));
    };
    let Input { file, reading } = &flags.input;
    let mut inputs = file.iter().map(PathBuf::as_path).chain(reading.joined().map(|(path, _)| path));
    if let Some(input) = inputs.find(|input| same_file::is_same_file(input, path).unwrap_or(false)) {
        return Err(Refusal(format!(
            "the output would replace the input {}: give it another name",
            input.display()
        )));
    }
    std::fs::write(path, handout.write(study, name, settings)?)
        .map_err(|error| Refusal(format!("cannot write {}: {error}", path.display())))?;
    Ok(Output::with_text(json!({ "written": path.display().to_string() }), || Ok(String::new())))
}
