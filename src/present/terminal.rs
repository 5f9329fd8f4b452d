//! A screen as plain text. Charts and controls are left out.

use super::card::Card;
use super::screen::{Block, Screen};
use super::table::Table;
use super::words;

pub fn render(screen: &Screen) -> String {
    let mut parts = vec![screen.answer.clone()];
    parts.extend(screen.details.iter().cloned());
    parts.extend(screen.cards.iter().filter(|card| card.step.is_some()).map(card));
    for block in &screen.blocks {
        let body = match block {
            Block::Table(table) => aligned(table),
            Block::Text(text) if text.items.is_empty() => continue,
            Block::Text(text) => text.items.iter().map(|item| format!("- {item}")).collect(),
            Block::Chart(_) | Block::Form(_) | Block::Diagram(_) | Block::Review(_) => continue,
        };
        parts.push(format!("{}\n{}", block.title(), body.join("\n")));
    }
    parts.extend(screen.cautions.iter().map(|caution| format!("Note: {caution}")));
    parts.retain(|part| !part.is_empty());
    printable(&words::plain(&parts.join("\n\n"))) + "\n"
}

fn card(Card { question, headline, sentences, firmness, .. }: &Card) -> String {
    let firmness = firmness.as_ref().map_or(String::new(), |firmness| format!(" [{}]", firmness.label));
    let lines = [headline].into_iter().chain(sentences).filter(|line| !line.is_empty());
    lines.fold(format!("{question}{firmness}"), |text, line| format!("{text}\n  {line}"))
}

/// Without control characters, bidirectional ones included, so that a name from a file cannot drive the terminal.
pub fn printable(text: &str) -> String {
    let reorders = |letter| matches!(letter, '\u{61c}' | '\u{200e}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.replace(|letter: char| letter.is_control() && letter != '\n' || reorders(letter), " ")
}

fn aligned(table: &Table) -> Vec<String> {
    let header: Vec<&str> = table.columns.iter().map(String::as_str).collect();
    let body = table.rows.iter().map(|row| row.cells.iter().map(|cell| cell.text.as_str()).collect());
    let rows: Vec<Vec<&str>> = [header].into_iter().chain(body).collect();
    let layout: Vec<(usize, bool)> = (0..table.columns.len())
        .map(|column| {
            let widths = rows.iter().filter_map(|row| row.get(column)).map(|text| text.chars().count());
            (widths.max().unwrap_or(0).min(200), table.is_numeric(column))
        })
        .collect();
    let line = |row: &Vec<&str>| {
        let cells = row.iter().zip(&layout).map(|(text, &(width, numeric))| {
            if numeric { format!("{text:>width$}") } else { format!("{text:<width$}") }
        });
        cells.collect::<Vec<_>>().join("  ").trim_end().to_owned()
    };
    rows.iter().map(line).chain((!table.caption.is_empty()).then(|| table.caption.clone())).collect()
}
