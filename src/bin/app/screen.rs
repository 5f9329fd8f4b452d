//! A screen from the worker. Its parts are updated in place, so that focus, zoom and a dragged slider survive.

use std::mem::discriminant;
use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use wearline::present::Step;
use wearline::present::card::Card;
use wearline::present::control::Form;
use wearline::present::screen::{Block, Chain, Diagram, Screen, Tab, Text};

use crate::browser;
use crate::card::CardView;
use crate::chart::ChartView;
use crate::controls::FormView;
use crate::prose::{paragraphs, prose};
use crate::review::ReviewView;
use crate::state::App;
use crate::table::TableView;

/// A part of something larger. It keeps its last value once it is gone from the whole, until its view goes too.
pub fn part<T: Clone + PartialEq + Send + Sync + 'static>(
    first: T,
    find: impl Fn() -> Option<T> + Send + Sync + 'static,
) -> Memo<T> {
    Memo::new(move |last| find().or_else(|| last.cloned()).unwrap_or_else(|| first.clone()))
}

#[component]
pub fn ScreenView(step: Step) -> impl IntoView {
    let app: App = expect_context();
    let screen: Signal<Arc<Screen>> = Signal::derive(move || {
        app.screen.get().filter(|shown| shown.0 == step).map(|shown| shown.1).unwrap_or_default()
    });
    let texts = move |class: &'static str, pick: fn(&Screen) -> Vec<String>| {
        let texts = Memo::new(move |_| pick(&screen.get()));
        move || paragraphs(app, class, &texts.read())
    };
    let form = move |form: Form| {
        let title = form.title.clone();
        view! { <FormView form=part(form, move || screen.get().panel.iter().find(|form| form.title == title).cloned()) /> }
    };
    // While a slider has the focus the findings never shrink, so that it does not jump about under the pointer.
    let findings = NodeRef::<leptos::html::Div>::new();
    // Asking for the height in the middle of an update would lay the page out twice.
    let height = StoredValue::new(0);
    Effect::new(move || {
        let Some(findings) = findings.get() else { return };
        let measured = findings.clone();
        browser::on_resize(&findings, move || {
            height.try_set_value(measured.offset_height());
        });
    });
    Effect::new(move || {
        app.screen.track();
        let is_sliding = document()
            .active_element()
            .is_some_and(|focused| focused.matches("input[type=range]").unwrap_or(false));
        if let Some(findings) = findings.get_untracked() {
            let least = if is_sliding { format!("{}px", height.get_value()) } else { String::new() };
            let _ = web_sys::HtmlElement::style(&findings).set_property("min-height", &least);
        }
    });
    let tab = move |tab: Tab| {
        let label = tab.label.clone();
        let tab = part(tab, move || screen.get().views.iter().find(|tab| tab.label == label).cloned());
        view! {
            <button aria-pressed=move || tab.read().is_current.to_string() on:click=move |_| app.edit(&tab.get_untracked().edits)>
                {tab.get_untracked().label}
            </button>
        }
    };
    let card = move |card: Card| {
        let question = card.question.clone();
        view! { <CardView card=part(card, move || screen.get().cards.iter().find(|card| card.question == question).cloned()) /> }
    };
    let blocks = move |are_folded: bool| {
        let each = move || blocks_of(&screen.read(), are_folded).to_vec();
        view! { <For each key=|block| (discriminant(block), block.title().to_owned()) children=move |block| block_view(app, screen, block) /> }
    };
    let folded_titles =
        move || blocks_of(&screen.read(), true).iter().map(Block::title).collect::<Vec<_>>().join(" · ");
    let question = move || {
        Some(screen.get().question.clone())
            .filter(|question| !question.is_empty())
            .unwrap_or(step.name().into())
    };
    view! {
        <div class="views" role="group" aria-label="Views">
            <For each=move || screen.get().views.clone() key=|tab| tab.label.clone() children=tab />
        </div>
        <div class="findings" node_ref=findings>
            <h1>{question}</h1>
            <div aria-live="polite">{texts("answer", |screen| vec![screen.answer.clone()])}</div>
            {texts("detail", |screen| screen.details.clone())}
            {texts("caution", |screen| if screen.cards.is_empty() { screen.cautions.clone() } else { Vec::new() })}
            <div class="asides">
                <details class="method" hidden=move || screen.get().method.is_empty()>
                    <summary>"How this is computed"</summary>
                    {texts("", |screen| screen.method.clone())}
                </details>
                {step.linked_settings().map(|_| view! { <CopyLink /> })}
            </div>
        </div>
        <div class="briefs"><For each=move || screen.get().cards.clone() key=|card| (card.question.clone(), card.width as u8) children=card /></div>
        <Show when=move || !screen.read().cards.is_empty() && !screen.read().cautions.is_empty()>
            <div class="doubts"><h2>"Before you act on this"</h2>{texts("caution", |screen| screen.cautions.clone())}</div>
        </Show>
        <div class="work">
            <div class="panel"><For each=move || screen.get().panel.clone() key=|form| form.title.clone() children=form /></div>
            {blocks(false)}
            <details class="further" hidden=move || screen.read().folded_from.is_none() prop:open=app.is_unfolded
                on:toggle=move |event| app.is_unfolded.set(event_target::<web_sys::Element>(&event).has_attribute("open"))>
                <summary><b>"The detail"</b> <span>{folded_titles}</span></summary>
                {blocks(true)}
            </details>
        </div>
    }
}

fn blocks_of(screen: &Screen, are_folded: bool) -> &[Block] {
    let (in_sight, folded) = screen.blocks.split_at(screen.folded_from.unwrap_or(screen.blocks.len()));
    if are_folded { folded } else { in_sight }
}

fn block_view(app: App, screen: Signal<Arc<Screen>>, block: Block) -> AnyView {
    macro_rules! followed {
        ($kind:ident, $first:ident) => {{
            let title = $first.title.clone();
            part($first, move || {
                screen.get().blocks.iter().find_map(|block| match block {
                    Block::$kind(found) if found.title == title => Some(found.clone()),
                    _ => None,
                })
            })
        }};
    }
    match block {
        Block::Chart(chart) => view! { <ChartView chart=followed!(Chart, chart) /> }.into_any(),
        Block::Table(table) => view! { <TableView table=followed!(Table, table) /> }.into_any(),
        Block::Form(form) => view! { <FormView form=followed!(Form, form) /> }.into_any(),
        Block::Review(review) => view! { <ReviewView review=followed!(Review, review) /> }.into_any(),
        Block::Text(text) => {
            let text = followed!(Text, text);
            (move || text_view(app, text.get())).into_any()
        }
        Block::Diagram(diagram) => {
            let diagram = followed!(Diagram, diagram);
            (move || diagram_view(app, diagram.get())).into_any()
        }
    }
}

fn text_view(app: App, Text { title, items, buttons }: Text) -> impl IntoView {
    let buttons = buttons
        .into_iter()
        .map(|(label, action)| view! { <button on:click=move |_| app.act(action.clone())>{label}</button> });
    view! {
        <section class="card text">
            <h2>{title}</h2>
            {paragraphs(app, "", &items)}
            <div class="buttons">{buttons.collect_view()}</div>
        </section>
    }
}

fn diagram_view(app: App, Diagram { title, chains, caption }: Diagram) -> impl IntoView {
    let chain = |Chain { name, boxes, arrows }: Chain| {
        let arrows = arrows.into_iter().map(|(above, below)| {
            Some(view! { <span class="arrow"><span>{above}</span><span>{below}</span></span> })
        });
        let links = boxes
            .into_iter()
            .zip(arrows.chain([None]))
            .map(|(name, arrow)| view! { <span class="state">{name}</span> {arrow} });
        view! { <h3>{name}</h3> <div class="chain">{links.collect_view()}</div> }
    };
    view! {
        <section class="card">
            <h2>{title}</h2>
            {chains.into_iter().map(chain).collect_view()}
            <p class="caption">{prose(app, &caption)}</p>
        </section>
    }
}

#[component]
fn CopyLink() -> impl IntoView {
    let app: App = expect_context();
    let copy = move |_| {
        spawn_local(async move {
            let is_copied = browser::copy_text(&window().location().href().unwrap_or_default()).await.is_ok();
            app.tell(
                if is_copied {
                    "The link is copied. It holds this set-up, and nothing from any file."
                } else {
                    "Copy the address from the browser's bar: it holds this set-up."
                }
                .into(),
            );
        });
    };
    view! { <button class="small" on:click=copy>"Copy a link to this set-up"</button> }
}
