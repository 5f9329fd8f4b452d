//! The address's fragment: `#/step`, and for a step that needs no file, `#/step?settings`.

use leptos::prelude::window;
use wasm_bindgen::JsValue;
use wearline::error::{Refusal, Result};
use wearline::present::Step;
use wearline::study::SettingsTree;

/// Far more than any set-up needs.
const LONGEST_LINK: usize = 8000;

pub const MANUAL: &str = "manual/index.html";

pub fn href(step: Option<Step>) -> String {
    format!("#/{}", step.map_or("", Step::link))
}

/// The step, or `None` for the start screen, and the settings that the link carries, still encoded.
pub fn current() -> (Option<Step>, Option<String>) {
    let hash = window().location().hash().unwrap_or_default();
    let route = hash.trim_start_matches(['#', '/']);
    let (link, carried) =
        route.split_once('?').map_or((route, None), |(link, carried)| (link, Some(carried.into())));
    (Step::from_link(link), carried)
}

pub fn with_carried(settings: &SettingsTree, step: Step, carried: &str) -> Result<SettingsTree> {
    let Some(path) = step.linked_settings() else { return Ok(settings.clone()) };
    let json = js_sys::decode_uri_component(carried).ok().filter(|_| carried.len() <= LONGEST_LINK);
    settings.with_excerpt(&path, &String::from(json.ok_or(Refusal("it is cut short or too long".into()))?))
}

/// Adds a step to the history, as following its link would.
pub fn push(step: Option<Step>) {
    if let (true, Ok(history)) = (current().0 != step, window().history()) {
        let _ = history.push_state_with_url(&JsValue::NULL, "", Some(&href(step)));
    }
}

/// Makes the address a link to what is on screen. Browsers limit how often; a refusal only leaves it behind.
pub fn carry(step: Step, settings: &SettingsTree) {
    if let (Some(path), Ok(history)) = (step.linked_settings(), window().history()) {
        let excerpt = Some(settings.excerpt(&path)).filter(|excerpt| excerpt != "{}");
        let carried = excerpt.map(|excerpt| format!("?{}", js_sys::encode_uri_component(&excerpt)));
        let _ = history.replace_state_with_url(
            &JsValue::NULL,
            "",
            Some(&(href(Some(step)) + &carried.unwrap_or_default())),
        );
    }
}
