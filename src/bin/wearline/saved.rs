//! The commands on a whole study: `run` and `report`.

use serde_json::{Value, json};
use wearline::error::{Refusal, Result};
use wearline::present::screen::{Block, Screen};
use wearline::present::table::Cell;
use wearline::present::{report, terminal, words};
use wearline::study::{Settings, Study};

use crate::arguments::{ReportFlags, RunFlags};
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
    json!({
        "question": screen.question,
        "answer": words::plain(&screen.answer),
        "details": plain(&screen.details),
        "cautions": plain(&screen.cautions),
        "tables": tables.collect::<Vec<_>>(),
    })
}

pub fn report<'a>(
    flags: &ReportFlags,
    study: &'a Study,
    name: &str,
    settings: &Settings,
) -> Result<Output<'a>> {
    let html = report::html(study, name, settings)?;
    let Some(path) = &flags.output else {
        return Ok(Output::with_text(json!({ "html": html }), || Ok(html)));
    };
    std::fs::write(path, html)
        .map_err(|error| Refusal(format!("cannot write {}: {error}", path.display())))?;
    Ok(Output::with_text(json!({ "written": path.display().to_string() }), || Ok(String::new())))
}
