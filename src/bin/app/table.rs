//! A table that sorts, turns pages and downloads.

use leptos::prelude::*;
use wearline::present::control::{Action, Format};
use wearline::present::table::{Row, Table};
use wearline::present::words;

use crate::prose::prose;
use crate::state::App;

const PAGE: usize = 10;

/// A column, and whether it runs from high to low.
type Order = Option<(usize, bool)>;

#[component]
pub fn TableView(table: Memo<Table>) -> impl IntoView {
    let app: App = expect_context();
    let (order, wanted_page) = (RwSignal::new(None), RwSignal::new(0_usize));
    let title = table.read_untracked().title.clone();
    let count = Memo::new(move |_| table.read().rows.len());
    // A table just over a page long is shown whole.
    let length = move || if count.get() <= PAGE + 4 { PAGE + 4 } else { PAGE };
    let first = move || wanted_page.get().min(count.get().saturating_sub(1) / length()) * length();
    let columns = Memo::new(move |_| {
        table.with(|table| {
            table
                .columns
                .iter()
                .enumerate()
                .map(|(index, name)| (name.clone(), table.is_numeric(index)))
                .collect::<Vec<_>>()
        })
    });

    let heading = move |(index, (name, is_numeric)): (usize, (String, bool))| {
        let direction = move || {
            order
                .get()
                .filter(|&(column, _)| column == index)
                .map(|(_, falls)| if falls { "descending" } else { "ascending" })
        };
        let sort = move |_| {
            order.update(|order: &mut Order| {
                *order = if *order == Some((index, true)) {
                    None
                } else {
                    Some((index, *order == Some((index, false))))
                }
            });
            wanted_page.set(0);
        };
        let name = if name.is_empty() { format!("Column {}", index + 1) } else { name };
        view! { <th scope="col" class:number=is_numeric aria-sort=direction><button on:click=sort>{name}</button></th> }
    };
    let rows = move || {
        let table = table.read();
        sorted(&table.rows, order.get())
            .into_iter()
            .skip(first())
            .take(length())
            .map(|row| row_view(app, row, &columns.read()))
            .collect_view()
    };
    let position = move || {
        let omitted = table.read().omitted;
        let more = if omitted > 0 {
            format!("; {} more in the download", words::number(omitted as f64))
        } else {
            String::new()
        };
        format!(
            "Rows {} to {} of {}{more}",
            first() + 1,
            (first() + length()).min(count.get()),
            words::number(count.get() as f64)
        )
    };
    let download = |label: &'static str, format: Format| {
        let name = title.clone();
        let action = Action::Download { name: name.clone(), format };
        view! { <button class="small" aria-label=format!("{label}: download {name}") on:click=move |_| app.act(action.clone())>{label}</button> }
    };
    view! {
        <section class="card table">
            <div class="top"><h2>{title.clone()}</h2><span class="buttons">{download("CSV", Format::Csv)}{download("xlsx", Format::Xlsx)}</span></div>
            <div class="scroll" tabindex="0" role="group" aria-label=title.clone()>
                <table>
                    <thead><tr>{move || columns.get().into_iter().enumerate().map(heading).collect_view()}</tr></thead>
                    <tbody>{rows}</tbody>
                </table>
            </div>
            <div class="pager" hidden=move || count.get() <= length()>
                <button class="small" disabled=move || first() == 0 on:click=move |_| wanted_page.set(untrack(|| first() / length()) - 1)>"Previous"</button>
                <button class="small" disabled={move || first() + length() >= count.get()} on:click=move |_| wanted_page.set(untrack(|| first() / length()) + 1)>"Next"</button>
                <span>{position}</span>
            </div>
            <p class="caption">{move || prose(app, &table.read().caption)}</p>
        </section>
    }
}

/// Numbers come before text, and empty cells last, in either direction.
fn sorted(rows: &[Row], order: Order) -> Vec<&Row> {
    let mut rows: Vec<&Row> = rows.iter().collect();
    if let Some((column, falls)) = order {
        rows.sort_by(|a, b| {
            let [a, b] = [a, b].map(|row| {
                row.cells.get(column).map_or((None, ""), |cell| (cell.number, cell.text.as_str()))
            });
            let class = |(number, text): (Option<f64>, &str)| (text.is_empty(), number.is_none());
            let within = a.0.zip(b.0).map_or_else(|| a.1.cmp(b.1), |(a, b)| a.total_cmp(&b));
            class(a).cmp(&class(b)).then(if falls { within.reverse() } else { within })
        });
    }
    rows
}

fn row_view(app: App, row: &Row, columns: &[(String, bool)]) -> impl IntoView + use<> {
    let cells = row.cells.iter().zip(columns).enumerate().map(|(index, (cell, &(_, is_numeric)))| {
        let (text, is_long) = (cell.text.clone(), cell.text.len() > 34);
        let content = match row.action.clone().filter(|_| index == 0) {
            Some(action) => {
                view! { <button class="link" on:click=move |_| app.act(action.clone())>{text}</button> }
                    .into_any()
            }
            None => text.into_any(),
        };
        view! { <td class:number=is_numeric class:long=is_long>{content}</td> }
    });
    view! { <tr aria-current=row.highlighted.then_some("true")>{cells.collect_view()}</tr> }
}
