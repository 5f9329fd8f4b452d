//! Forms and their controls.

use std::mem::discriminant;

use leptos::prelude::*;
use leptos::reactive::traits::Track as _;
use leptos::{ev, html};
use wearline::present::control::{Choice, Control, Form, Input, Track};
use wearline::study::{Edit, Path};
use web_sys::{Event, HtmlInputElement};

use crate::prose::prose;
use crate::screen::part;
use crate::state::App;

/// The stops of a slider.
const STOPS: f64 = 100.0;

#[component]
pub fn FormView(form: Memo<Form>) -> impl IntoView {
    let app: App = expect_context();
    let title = view! { <h2>{form.read_untracked().title.clone()}</h2> };
    let body = view! {
        <p class="caption">{move || prose(app, &form.read().caption)}</p>
        {controls_view(app, Signal::derive(move || form.read().controls.clone()))}
    };
    if form.read_untracked().folded {
        view! { <details class="card form"><summary>{title}</summary>{body}</details> }.into_any()
    } else {
        view! { <section class="card form">{title}{body}</section> }.into_any()
    }
}

pub fn controls_view(app: App, controls: Signal<Vec<Control>>) -> impl IntoView {
    let controls = Memo::new(move |_| controls.get());
    let control = move |control: Control| {
        let label = control.label.clone();
        control_view(
            app,
            part(control, move || controls.read().iter().find(|control| control.label == label).cloned()),
        )
    };
    view! {
        <div class="controls">
            <For each=move || controls.get() key=|control| (discriminant(&control.input), control.label.clone()) children=control />
        </div>
    }
}

pub fn control_view(app: App, control: Memo<Control>) -> impl IntoView {
    let Control { label, input: first, .. } = control.get_untracked();
    let input = Memo::new(move |_| control.read().input.clone());
    let field = match first {
        Input::Slider { .. } => slider(app, label, input).into_any(),
        Input::Number { .. } | Input::Text { .. } => {
            view! { <label><span>{label}</span>{text_box(app, input)}</label> }.into_any()
        }
        Input::Select { .. } => view! { <label><span>{label}</span>{select(app, input)}</label> }.into_any(),
        Input::Toggle { .. } => {
            let is_on = move || {
                app.reverts.track();
                matches!(*input.read(), Input::Toggle { on: true, .. })
            };
            view! { <label class="toggle"><input type="checkbox" prop:checked=is_on on:change=move |_| press(app, input) />{label}</label> }.into_any()
        }
        Input::Button(_) => view! { <button on:click=move |_| press(app, input)>{label}</button> }.into_any(),
    };
    view! { <div class="control">{field}<small>{move || control.read().hint.clone()}</small></div> }
}

fn press(app: App, input: Memo<Input>) {
    match input.get_untracked() {
        Input::Toggle { flip, .. } => app.edit(&flip),
        Input::Button(action) => app.act(action),
        _ => {}
    }
}

fn select(app: App, input: Memo<Input>) -> impl IntoView {
    let state = move || {
        if let Input::Select { choices, chosen } = input.get() { (choices, chosen) } else { (Vec::new(), 0) }
    };
    let option = |(index, choice): (usize, Choice), chosen: usize| view! { <option value=index prop:selected={index == chosen}>{choice.label}</option> };
    let options = move || {
        app.reverts.track();
        let (choices, chosen) = state();
        choices.into_iter().enumerate().map(|entry| option(entry, chosen)).collect_view()
    };
    let choose = move |event: Event| {
        let choice = event_target_value(&event)
            .parse()
            .ok()
            .and_then(|index: usize| untrack(state).0.into_iter().nth(index));
        choice.inspect(|choice| app.edit(&choice.edits));
    };
    view! { <select on:change=choose>{options}</select> }
}

/// The shortest text that shows a number to six digits.
fn typed(value: f64) -> String {
    let rounded = wearline::present::words::round(value, 6);
    match value.abs() {
        0.0 | 1e-4..1e6 => rounded.to_string(),
        1e6..1e15 => value.round().to_string(),
        _ => format!("{rounded:e}"),
    }
}

/// A comma is a decimal mark, unless it could as well separate thousands.
fn number(text: &str) -> Result<Option<f64>, String> {
    let text: String = text.chars().filter(|letter| !letter.is_whitespace() && *letter != '%').collect();
    let is_unclear = text
        .split_once(',')
        .is_some_and(|(whole, rest)| rest.len() == 3 && !matches!(whole, "0" | "-0" | ""));
    match text.replace(',', ".").replace('−', "-").parse::<f64>() {
        _ if text.is_empty() => Ok(None),
        _ if is_unclear => {
            Err(format!("{text} can be read two ways. Type it with a decimal point, or with no separator."))
        }
        Ok(value) if value.is_finite() => Ok(Some(value)),
        _ => Err(format!("{text} is not a number.")),
    }
}

/// The box of a text, a number or a slider. What the user is typing is never overwritten by an answer.
fn text_box(app: App, input: Memo<Input>) -> impl IntoView {
    let (node, is_typing) = (NodeRef::<html::Input>::new(), StoredValue::new(false));
    let factor = |track: &Track| if track.percent { 100.0 } else { 1.0 };
    let show = move || {
        app.reverts.track();
        let (text, hint) = match input.get() {
            Input::Slider { value, track, .. } => (typed(value * factor(&track)), String::new()),
            Input::Number { value, placeholder, .. } => (value.map(typed).unwrap_or_default(), placeholder),
            Input::Text { value, placeholder, .. } => (value, placeholder),
            _ => return,
        };
        if let Some(node) = node.get().filter(|_| !is_typing.get_value()) {
            node.set_value(&text);
            node.set_placeholder(&hint);
        }
    };
    Effect::new(show);
    let commit = move |event: Event| {
        is_typing.set_value(false);
        let text = event_target_value(&event);
        let set = |path: Path, factor: f64| {
            number(&text).map(|value| Edit::set(path, value.map(|value| value / factor)))
        };
        let edit = match input.get_untracked() {
            Input::Slider { path, track, .. } => set(path, factor(&track)),
            Input::Number { path, .. } => set(path, 1.0),
            Input::Text { path, .. } => {
                Ok(Edit::set(path, Some(text.trim()).filter(|text| !text.is_empty())))
            }
            _ => return,
        };
        match edit {
            Ok(edit) => app.edit(&[edit]),
            Err(reason) => {
                app.tell(reason);
                untrack(show);
            }
        }
    };
    let is_text = matches!(input.get_untracked(), Input::Text { .. });
    view! {
        <input type="text" class:number=!is_text spellcheck="false" autocomplete="off" node_ref=node
            on:input=move |_| is_typing.set_value(true) on:blur=move |_| is_typing.set_value(false) on:change=commit />
    }
}

fn slider(app: App, label: String, input: Memo<Input>) -> impl IntoView {
    let state = move || {
        if let Input::Slider { path, value, track } = input.get() { Some((path, value, track)) } else { None }
    };
    let node = NodeRef::<html::Input>::new();
    // While the thumb is being moved it keeps the track it started on, and answers do not pull it back.
    let held = RwSignal::new(None::<Track>);
    Effect::new(move || {
        app.reverts.track();
        if let (Some((_, value, track)), Some(node), None) = (state(), node.get(), held.get()) {
            node.set_value_as_number((STOPS * track.position(value)).round());
        }
    });
    let moved = move |event: Event| {
        let Some((path, _, track)) = untrack(state) else { return };
        let track = held.get_untracked().unwrap_or(track);
        let value = track.value(event_target::<HtmlInputElement>(&event).value_as_number() / STOPS);
        held.set(Some(track));
        app.edit(&[Edit::set(path, value)]);
    };
    let release = move |_: ev::FocusEvent| held.set(None);
    let is_percent = move || state().is_some_and(|(_, _, track)| track.percent);
    let spoken = move || {
        state().map(|(_, value, track)| if track.percent { typed(100.0 * value) + "%" } else { typed(value) })
    };
    view! {
        <label class="beside"><span>{label.clone()}</span>{text_box(app, input)}{move || is_percent().then_some("%")}</label>
        <input type="range" min="0" max=STOPS node_ref=node aria-label=format!("{label}, slider") aria-valuetext=spoken on:input=moved on:blur=release />
    }
}
