//! The start screen: one place to put a file, and samples to try.

use leptos::prelude::*;
use wearline::present::Step;
use wearline::present::samples::{SAMPLES, Sample};
use wearline::worker::protocol::Provenance;
use web_sys::HtmlInputElement;

use crate::route;
use crate::state::{App, Arrival};
use crate::store::Document;

const TOOLS: [(Step, &str, &str); 3] = [
    (
        Step::InspectionWhatIf,
        "What if we inspected more often?",
        "From a P-F interval, a hidden failure's MTBF, or how fast parts degrade.",
    ),
    (
        Step::PmWhatIf,
        "How often should we do PM?",
        "Type a wear law and two costs, and find the best period.",
    ),
    (Step::Lab, "Learn in the Lab", "Simulate any model, fit it again, and try five short exercises."),
];

#[component]
pub fn Start() -> impl IntoView {
    let app: App = expect_context();
    let chosen = move |event| {
        let input: HtmlInputElement = event_target(&event);
        input.files().inspect(|files| app.open_files(files));
        input.set_value("");
    };
    let sample = move |sample: &'static Sample| {
        let open = move |_| {
            let document =
                Document::new(sample.files.iter().map(|&(name, bytes)| (name.into(), bytes.into())));
            app.open(document, Some(sample.settings.into()), Provenance::Known, Arrival::FirstStep);
        };
        view! { <li><button on:click=open><b>{sample.question}</b><span>{sample.about}</span></button></li> }
    };
    let tool = |(step, question, about): (Step, &'static str, &'static str)| {
        view! { <li><a href=route::href(Some(step))><b>{question}</b><span>{about}</span></a></li> }
    };
    let resume = move || {
        let outline = app.outline.get()?;
        let href = route::href(Some(outline.first_step()));
        Some(
            view! { <p class="resume"><a href=href>"Back to " {outline.name}</a>". Opening another file or a sample replaces it."</p> },
        )
    };
    view! {
        <div class="start">
            <h1>"What do your maintenance records say?"</h1>
            <p class="lead">"Find out how often units fail and at what cost, whether the fleet is wearing out, how much repairs and PM help, which unit fails next, and how often to maintain or inspect. Everything is worked out in this tab: your file is never sent anywhere. New here? " <a href="manual/tutorial.html">"Follow the tutorial"</a> "."</p>
            <label class="drop">
                <b>"Drop files here, paste cells, or browse"</b>
                <span>"A maintenance log, inspection results, lifetimes, or a saved study. CSV, Excel or OpenDocument."</span>
                <span>"A work-order export can go in as it is, with its register of equipment if you have one. It needs a unit, and a date or an age."</span>
                <input type="file" multiple on:change=chosen />
            </label>
            {resume}
            <h2>"Or try a sample"</h2>
            <ul class="cards">{SAMPLES.iter().map(sample).collect_view()}</ul>
            <h2>"No file needed"</h2>
            <ul class="cards">{TOOLS.map(tool).collect_view()}</ul>
            <h2>"On a shared computer?"</h2>
            <div class="privacy">
                <label class="toggle">
                    <input type="checkbox" prop:checked=app.store.is_on on:change=move |event| app.turn_saving(event_target_checked(&event)) />
                    "Keep my study in this browser, so that it returns after a reload"
                </label>
                <button on:click=move |_| app.erase()>"Erase everything"</button>
            </div>
            <p class="soft">"Wearline " {env!("CARGO_PKG_VERSION")} " · " <a href=route::MANUAL>"Manual"</a> " · " <a href=route::href(Some(Step::Glossary))>"Glossary and sources"</a></p>
        </div>
    }
}
