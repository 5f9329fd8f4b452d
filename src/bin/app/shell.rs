//! The frame around every screen: header, steps, progress and notices.

use std::mem::discriminant;

use leptos::prelude::*;
use leptos::{ev, html};
use wasm_bindgen::JsCast;
use wearline::present::Step;
use wearline::present::report::Handout;
use wearline::worker::protocol::{Product, Provenance};

use crate::controls::control_view;
use crate::prose::TermCard;
use crate::route::{self, MANUAL};
use crate::screen::{ScreenView, part};
use crate::start::Start;
use crate::state::{Activity, App, Arrival};
use crate::store::Document;

#[component]
pub fn Shell() -> impl IntoView {
    let app = App::start();
    provide_context(app);
    accept_files_anywhere(app);
    window_event_listener(ev::hashchange, move |_| {
        app.notice.set(None);
        app.follow_address();
    });

    let (step, main) = (Memo::new(move |_| app.step.get()), NodeRef::<html::Main>::new());
    main.on_load(|main| crate::browser::keep_focus_in(&main));
    let focus_main = move || main.get_untracked().map(|main| main.focus());
    Effect::watch(
        move || step.get(),
        move |_, _, _| {
            focus_main();
            window().scroll_to_with_x_and_y(0.0, 0.0);
        },
        false,
    );
    Effect::new(move || {
        document()
            .set_title(&step.get().map_or("Wearline".into(), |step| format!("{} · Wearline", step.name())))
    });
    view! {
        <button class="skip" on:click=move |_| drop(focus_main())>"Skip to the content"</button>
        <Header />
        <div class="page" class:with-steps=move || step.get().is_some()>
            <Show when=move || step.get().is_some()><Steps /></Show>
            <main node_ref=main tabindex="-1" aria-busy=move || (app.activity.get() != Activity::Idle).to_string()>
                <Notices />
                {move || match step.get() {
                    None => view! { <Start /> }.into_any(),
                    Some(step) => view! { <ScreenView step /> }.into_any(),
                }}
                <Progress />
                <TermCard />
            </main>
        </div>
    }
}

fn accept_files_anywhere(app: App) {
    window_event_listener(ev::dragover, |event| event.prevent_default());
    window_event_listener(ev::drop, move |event| {
        event.prevent_default();
        event.data_transfer().and_then(|dropped| dropped.files()).inspect(|files| app.open_files(files));
    });
    window_event_listener(ev::paste, move |event| {
        let is_typing = event
            .target()
            .and_then(|target| target.dyn_into::<web_sys::HtmlInputElement>().ok())
            .is_some_and(|input| input.type_() != "file");
        let Some(pasted) = event.clipboard_data().filter(|_| !is_typing) else { return };
        // A spreadsheet offers a picture of the cells as well as their text.
        match (
            pasted.get_data("text/plain").unwrap_or_default(),
            pasted.files().filter(|files| files.length() > 0),
        ) {
            (text, _) if text.trim().contains('\n') => {
                app.open(
                    Document::of("Pasted cells", text.as_bytes()),
                    None,
                    Provenance::User,
                    Arrival::FirstStep,
                );
            }
            (_, Some(files)) => app.open_files(&files),
            _ => app.tell(
                "What was pasted is not a table. Copy the cells with their row of column names.".into(),
            ),
        }
    });
}

#[component]
fn Header() -> impl IntoView {
    let app: App = expect_context();
    let study = move || {
        let outline = app.outline.get()?;
        let title = if outline.size.is_empty() {
            outline.name.clone()
        } else {
            format!("{} · {}", outline.name, outline.size)
        };
        Some(view! { <a class="study" href=route::href(Some(outline.first_step()))>{title}</a> })
    };
    let selectors = move || {
        let is_on_study = app.step.get().is_some_and(|step| !step.is_tool());
        app.outline.get().and_then(|outline| outline.selector).filter(|_| is_on_study)
    };
    let selector = move |control| control_view(app, part(control, selectors));
    let is_unread = move || app.outline.read().as_ref().is_none_or(|outline| outline.size.is_empty());
    view! {
        <header>
            <a class="brand" href="#/">"Wearline"</a>
            {study}
            <For each=selectors key=|control| discriminant(&control.input) children=selector />
            <span class="promise">"Your data stays on this computer"</span>
            <Show when=move || app.outline.read().is_some()>
                <span class="actions">
                    <a class="button" href="#/">"Open…"</a>
                    <button on:click=move |_| app.save_as_file()>"Save study"</button>
                    <button disabled=is_unread on:click=move |_| app.make(Product::Handout(Handout::WithEvidence))>"Report"</button>
                </span>
            </Show>
        </header>
    }
}

#[component]
fn Steps() -> impl IntoView {
    let app: App = expect_context();
    let link = move |step: Step| {
        let summary = move || app.summaries.read().get(&step).filter(|_| !step.is_tool()).cloned();
        view! {
            <a href=route::href(Some(step)) aria-current=move || (app.step.get() == Some(step)).then_some("page")>
                {step.name()} <small>{summary}</small>
            </a>
        }
    };
    let steps = move |of_evidence: bool| {
        let steps = app.outline.get().map(|outline| outline.steps).unwrap_or_default();
        steps.into_iter().filter(|step| step.is_evidence() == of_evidence).map(link).collect_view()
    };
    view! {
        <nav aria-label="Steps">
            <div>{move || steps(false)}{move || app.step.get().filter(|step| step.parent() != *step).map(link)}</div>
            <div class="evidence"><span>"The evidence"</span>{move || steps(true)}</div>
            <div class="tools">{Step::TOOLS.map(link).collect_view()}<a href=MANUAL>"Manual"</a></div>
        </nav>
    }
}

#[component]
fn Notices() -> impl IntoView {
    let app: App = expect_context();
    let notice = move || {
        let notice = app.notice.get()?;
        let offer = notice.offer.map(|(label, accept)| {
            let accept = move |_| {
                app.notice.set(None);
                accept();
            };
            view! { <button on:click=accept>{label}</button> }
        });
        Some(view! {
            <div class="notice">
                <p>{notice.text}</p>
                {offer}
                <button on:click=move |_| app.notice.set(None)>"Dismiss"</button>
            </div>
        })
    };
    view! { <div class="notices" role="alert">{notice}</div> }
}

/// The style sheet keeps it out of sight for the first moments, so that quick answers cause no flicker.
#[component]
fn Progress() -> impl IntoView {
    let app: App = expect_context();
    let work = Memo::new(move |_| match app.activity.get() {
        Activity::Working { task, done } => Some((task, done)),
        Activity::Idle => None,
    });
    view! {
        <Show when=move || work.read().is_some()>
            <div class="progress">
                <span role="status">{move || work.get().map(|(task, _)| task + "…")}</span>
                <progress aria-label="Progress" value=move || work.get().and_then(|(_, done)| done)></progress>
                <button on:click=move |_| app.cancel()>"Cancel"</button>
            </div>
        </Show>
    }
}
