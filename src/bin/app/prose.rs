//! Sentences, with their key figures in bold and their terms explained on request. Text is only ever text.

use leptos::prelude::*;
use wearline::present::glossary::{TERMS, mentions};
use wearline::present::{Step, words};

use crate::route;
use crate::state::App;

pub fn prose(app: App, text: &str) -> impl IntoView + use<> {
    let piece = move |(text, term): (&str, Option<usize>)| match term {
        Some(index) => {
            let explain = move |event: leptos::ev::MouseEvent| {
                event.prevent_default();
                app.term.set(Some(index));
            };
            view! { <a class="term" href=route::href(Some(Step::Glossary)) on:click=explain>{text.to_owned()}</a> }.into_any()
        }
        None => text.to_owned().into_any(),
    };
    let span = |(text, is_strong): (&str, bool)| {
        let pieces = mentions(text).into_iter().map(piece).collect_view();
        if is_strong { view! { <strong>{pieces}</strong> }.into_any() } else { pieces.into_any() }
    };
    words::spans(text).map(span).collect_view()
}

/// Paragraphs of one class.
pub fn paragraphs(app: App, class: &'static str, texts: &[String]) -> impl IntoView + use<> {
    texts
        .iter()
        .filter(|text| !text.is_empty())
        .map(|text| view! { <p class=class>{prose(app, text)}</p> })
        .collect_view()
}

#[component]
pub fn TermCard() -> impl IntoView {
    let app: App = expect_context();
    window_event_listener(leptos::ev::keydown, move |event| {
        if event.key() == "Escape" {
            app.term.set(None);
        }
    });
    let card = move || {
        let term = TERMS.get(app.term.get()?)?;
        Some(view! {
            <div class="term-card">
                <p><b>{words::capitalised(term.spellings[0])}</b> " (French: " <i lang="fr">{term.french}</i> ")"</p>
                <p>{term.meaning}</p>
                <a href=route::href(Some(Step::Glossary)) on:click=move |_| app.term.set(None)>"The whole glossary"</a>
                <button on:click=move |_| app.term.set(None)>"Close"</button>
            </div>
        })
    };
    view! { <div aria-live="polite">{card}</div> }
}
