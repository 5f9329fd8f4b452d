//! A card of the Summary.

use leptos::prelude::*;
use wearline::present::card::Card;

use crate::chart::ChartView;
use crate::controls::controls_view;
use crate::prose::paragraphs;
use crate::route;
use crate::screen::part;
use crate::state::App;

#[component]
pub fn CardView(card: Memo<Card>) -> impl IntoView {
    let app: App = expect_context();
    let Card { question, step, width, .. } = card.get_untracked();
    let title = match step {
        Some(step) => view! { <a href=route::href(Some(step))>{question}</a> }.into_any(),
        None => question.into_any(),
    };
    let firmness = move || {
        let firmness = card.read().firmness.clone()?;
        Some(
            view! { <span class=format!("label {:?}", firmness.tone).to_lowercase()>{firmness.label}</span> },
        )
    };
    let sentences = Memo::new(move |_| card.read().sentences.clone());
    let chart = move || card.read().chart.clone();
    view! {
        <section class=format!("card brief {width:?}").to_lowercase() class:asking=step.is_none()>
            <div class="top"><h2>{title}</h2>{firmness}</div>
            <p class="headline">{move || card.read().headline.clone()}</p>
            {move || paragraphs(app, "", &sentences.read())}
            <p class="soft" hidden=move || !card.read().is_pending>"Working it out…"</p>
            {controls_view(app, Signal::derive(move || card.read().controls.clone()))}
            <For each=chart key=|chart| chart.title.clone() children=move |first| view! { <ChartView chart=part(first, chart) is_small=true /> } />
        </section>
    }
}
