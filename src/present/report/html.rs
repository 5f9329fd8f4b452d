//! The pieces of a report's HTML. Every text from a screen is escaped here.

use crate::error::Result;
use crate::present::chart::Chart;
use crate::present::draw::{View, svg};
use crate::present::table::Table;
use crate::present::words;

pub fn figure(chart: &Chart, (width, height): (f64, f64)) -> Result<String> {
    Ok(format!(
        "<figure>{}{}</figure>",
        svg(chart, &View::new(width, height))?,
        element("figcaption", &chart.caption)
    ))
}

pub fn table_html(table: &Table, most_rows: usize) -> String {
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

pub fn element(tag: &str, content: &str) -> String {
    format!("<{tag}>{}</{tag}>\n", prose(content))
}

pub fn list<S: AsRef<str>>(items: impl IntoIterator<Item = S>) -> String {
    format!("<ul>{}</ul>\n", items.into_iter().map(|item| element("li", item.as_ref())).collect::<String>())
}

pub fn prose(prose: &str) -> String {
    words::spans(prose)
        .map(
            |(span, is_strong)| {
                if is_strong { format!("<strong>{}</strong>", text(span)) } else { text(span) }
            },
        )
        .collect()
}

pub fn text(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
