//! A table that sorts, filters, turns pages and downloads.

use leptos::prelude::*;
use wearline::present::control::{Action, Format};
use wearline::present::table::{PAGE, Row, Table};
use wearline::present::words;
use wearline::study::Edit;

use crate::prose::prose;
use crate::state::App;

/// A table just over a page long is shown whole.
const LONGEST_UNPAGED: usize = PAGE + 4;

/// A column, and whether it runs from high to low.
type Order = Option<(usize, bool)>;

#[component]
pub fn TableView(table: Memo<Table>) -> impl IntoView {
    let app: App = expect_context();
    let (order, filter, wanted_first) =
        (RwSignal::new(None), RwSignal::new(String::new()), RwSignal::new(0_usize));
    let title = table.read_untracked().title.clone();
    // A table with a pager of its own holds one page, so it is neither sorted nor filtered here.
    let pager = Memo::new(move |_| table.read().pager.clone());
    let is_long = Memo::new(move |_| table.read().rows.len() > LONGEST_UNPAGED);
    let shown = Memo::new(move |_| {
        arranged(&table.read().rows, order.get(), if is_long.get() { filter.get() } else { String::new() })
    });
    let count = move || pager.get().map_or(shown.read().len(), |pager| pager.total);
    let length =
        move || if pager.read().is_none() && count() <= LONGEST_UNPAGED { LONGEST_UNPAGED } else { PAGE };
    let own_first = move || if count() > length() { wanted_first.get().min(count() - 1) } else { 0 };
    let first = move || pager.get().map_or_else(own_first, |pager| pager.first);
    let turn_to = move |first: usize| match pager.get_untracked() {
        Some(pager) => app.edit(&[Edit::set(pager.path, first)]),
        None => wanted_first.set(first),
    };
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
            wanted_first.set(0);
        };
        let name = if name.is_empty() { format!("Column {}", index + 1) } else { name };
        let content = if pager.read().is_some() {
            name.into_any()
        } else {
            view! { <button on:click=sort>{name}</button> }.into_any()
        };
        view! { <th scope="col" class:number=is_numeric aria-sort=direction>{content}</th> }
    };
    let rows = move || {
        let table = table.read();
        let passed = if pager.read().is_some() { 0 } else { first() };
        let page: Vec<&Row> =
            shown.read().iter().skip(passed).take(length()).filter_map(|&row| table.rows.get(row)).collect();
        page.into_iter().map(|row| row_view(app, row, &columns.read())).collect_view()
    };
    let position = move || {
        let omitted = table.read().omitted;
        let more = if omitted > 0 {
            format!("; {} more in the download", words::number(omitted as f64))
        } else {
            String::new()
        };
        let [from, to, all] = [(first() + 1).min(count()), (first() + length()).min(count()), count()]
            .map(|row| words::number(row as f64));
        format!("{from} to {to} of {all}{more}")
    };
    let jump = move |event| {
        let wanted = event_target_value(&event).replace([',', ' '], "").parse::<usize>();
        wanted.into_iter().for_each(|place| turn_to(place.clamp(1, untrack(count).max(1)) - 1));
    };
    let narrow = move |event| {
        filter.set(event_target_value(&event));
        wanted_first.set(0);
    };
    let download = |label: &'static str, format: Format| {
        let name = title.clone();
        let action = Action::Download { name: name.clone(), format };
        view! { <button class="small" aria-label=format!("{label}: download {name}") on:click=move |_| app.act(action.clone())>{label}</button> }
    };
    view! {
        <section class="card table">
            <div class="top"><h2>{title.clone()}</h2><span class="buttons">
                <input type="text" class="filter" placeholder="Filter" aria-label=format!("Filter {title}") hidden=move || !is_long.get() on:input=narrow />
                {download("CSV", Format::Csv)}{download("xlsx", Format::Xlsx)}</span></div>
            <div class="scroll" tabindex="0" role="group" aria-label=title.clone()>
                <table>
                    <thead><tr>{move || columns.get().into_iter().enumerate().map(heading).collect_view()}</tr></thead>
                    <tbody>{rows}</tbody>
                </table>
            </div>
            <div class="pager" hidden=move || count() <= length() && !is_long.get()>
                <button class="small" disabled=move || first() == 0 on:click=move |_| turn_to(untrack(first).saturating_sub(PAGE))>"Previous"</button>
                <button class="small" disabled={move || first() + length() >= count()} on:click=move |_| turn_to(untrack(first) + PAGE)>"Next"</button>
                <input type="text" inputmode="numeric" placeholder="Go to" aria-label=format!("Go to a place in {title}") hidden={move || count() <= 5 * PAGE} on:change=jump />
                <span>{position}</span>
            </div>
            <p class="caption">{move || prose(app, &table.read().caption)}</p>
        </section>
    }
}

/// The positions of the rows that hold the filter's text, in order. Numbers come before text, and empty cells
/// last, in either direction.
fn arranged(rows: &[Row], order: Order, filter: String) -> Vec<usize> {
    let filter = filter.trim().to_lowercase();
    let matches = |&row: &usize| {
        filter.is_empty() || rows[row].cells.iter().any(|cell| cell.text.to_lowercase().contains(&filter))
    };
    let mut shown: Vec<usize> = (0..rows.len()).filter(matches).collect();
    if let Some((column, falls)) = order {
        shown.sort_by(|&a, &b| {
            let [a, b] = [a, b].map(|row| {
                rows[row].cells.get(column).map_or((None, ""), |cell| (cell.number, cell.text.as_str()))
            });
            let class = |(number, text): (Option<f64>, &str)| (text.is_empty(), number.is_none());
            let within = a.0.zip(b.0).map_or_else(|| a.1.cmp(b.1), |(a, b)| a.total_cmp(&b));
            class(a).cmp(&class(b)).then(if falls { within.reverse() } else { within })
        });
    }
    shown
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
