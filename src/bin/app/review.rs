//! The questions and assumptions of the Data step, side by side.

use leptos::prelude::*;
use wearline::present::screen::{Item, Review};
use web_sys::{DragEvent, HtmlInputElement};

use crate::controls::controls_view;
use crate::screen::part;
use crate::state::App;

#[component]
pub fn ReviewView(review: Memo<Review>) -> impl IntoView {
    let app: App = expect_context();
    let followed = move |item: Item, list: fn(&Review) -> &Vec<Item>| {
        let key = item.key.clone();
        part(item, move || list(&review.read()).iter().find(|item| item.key == key).cloned())
    };
    let question = move |item| question_view(app, followed(item, |review| &review.questions));
    let assumption = move |item| assumption_view(app, followed(item, |review| &review.assumptions));
    let confirm = move |_| review.get_untracked().confirm.into_iter().for_each(|action| app.act(action));
    let has_questions = Memo::new(move |_| !review.read().questions.is_empty());
    view! {
        <div class="review" class:asking=has_questions>
            <section class="card">
                <h2>{move || if has_questions.get() { "Needed from you" } else { "Nothing is needed from you" }}</h2>
                <For each=move || review.read().questions.clone() key=|item| item.key.clone() children=question />
                <p class="confirm">
                    <button class="primary" disabled=move || review.read().confirm.is_none() on:click=confirm>"Looks right"</button>
                    <span class="soft">{move || review.read().outcome.clone()}</span>
                </p>
                <AddFiles />
            </section>
            <section class="card">
                <h2>"What Wearline will assume"</h2>
                <For each=move || review.read().assumptions.clone() key=|item| item.key.clone() children=assumption />
            </section>
        </div>
    }
}

fn question_view(app: App, item: Memo<Item>) -> impl IntoView {
    view! { <div class="question"><p>{move || item.read().text.clone()}</p>{details(app, item)}</div> }
}

fn assumption_view(app: App, item: Memo<Item>) -> impl IntoView {
    let opener = Memo::new(move |_| {
        let item = item.read();
        [("Change", item.controls.is_empty()), ("Show", item.examples.is_empty())]
            .into_iter()
            .find(|opener| !opener.1)
            .map(|opener| opener.0)
    });
    let text = move || item.read().text.clone();
    move || {
        match opener.get() {
        Some(opener) => view! {
            <details class="assumption"><summary><span>{text}</span><b>{opener}</b></summary>{details(app, item)}</details>
        }
        .into_any(),
        None => view! { <p class="assumption">{text}</p> }.into_any(),
    }
    }
}

fn details(app: App, item: Memo<Item>) -> impl IntoView {
    let examples =
        move || item.read().examples.iter().map(|row| view! { <li>{row.clone()}</li> }).collect_view();
    view! {
        <ul class="examples">{examples}</ul>
        {controls_view(app, Signal::derive(move || item.read().controls.clone()))}
    }
}

#[component]
fn AddFiles() -> impl IntoView {
    let app: App = expect_context();
    let chosen = move |event| {
        let input: HtmlInputElement = event_target(&event);
        input.files().inspect(|files| app.add_files(files));
        input.set_value("");
    };
    // Anywhere else, what is dropped takes the place of the study.
    let dropped = move |event: DragEvent| {
        event.prevent_default();
        event.stop_propagation();
        event.data_transfer().and_then(|dropped| dropped.files()).inspect(|files| app.add_files(files));
    };
    view! {
        <label class="drop more" on:drop=dropped>
            <b>"Add a file"</b>
            <span>"A register of units, or another table of failures or PM. It is joined on the unit."</span>
            <input type="file" multiple on:change=chosen />
        </label>
    }
}
