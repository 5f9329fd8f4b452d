//! Bindings to `browser.js`, and other small helpers around the browser.

use js_sys::{Array, Uint8Array};
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::{Element, HtmlCanvasElement, IntersectionObserver, IntersectionObserverEntry, ResizeObserver};

#[wasm_bindgen(module = "/src/bin/app/browser.js")]
extern "C" {
    #[wasm_bindgen(catch, js_name = loadStored)]
    pub async fn load_stored() -> Result<JsValue, JsValue>;

    #[wasm_bindgen(catch, js_name = storeIfUnchanged)]
    pub async fn store_if_unchanged(
        seen: Option<String>,
        head: &str,
        files: Array,
        has_files: bool,
    ) -> Result<JsValue, JsValue>;

    #[wasm_bindgen(catch, js_name = eraseStored)]
    pub async fn erase_stored() -> Result<(), JsValue>;

    #[wasm_bindgen(js_name = onErasedElsewhere)]
    fn listen_for_erasing(callback: &js_sys::Function);

    #[wasm_bindgen(catch, js_name = eraseOfflineCopy)]
    pub async fn erase_offline_copy() -> Result<(), JsValue>;

    #[wasm_bindgen(js_name = saveFile)]
    pub fn save_file(name: &str, content: Uint8Array);

    #[wasm_bindgen(js_name = saveCanvas)]
    pub fn save_canvas(name: &str, canvas: &HtmlCanvasElement);

    #[wasm_bindgen(js_name = keepFocusIn)]
    pub fn keep_focus_in(main: &Element);

    #[wasm_bindgen(catch, js_name = copyText)]
    pub async fn copy_text(text: &str) -> Result<(), JsValue>;
}

/// For the life of the page.
pub fn on_erased_elsewhere(callback: impl Fn() + 'static) {
    listen_for_erasing(Closure::<dyn Fn()>::new(callback).into_js_value().unchecked_ref());
}

/// Whether a media query holds, kept up to date for the life of the page.
pub fn media_signal(query: &str) -> ReadSignal<bool> {
    let list = window().match_media(query).ok().flatten();
    let (matches, set_matches) = signal(list.as_ref().is_some_and(web_sys::MediaQueryList::matches));
    if let Some(list) = list {
        let watched = list.clone();
        let on_change = Closure::<dyn Fn()>::new(move || set_matches.set(watched.matches()));
        list.set_onchange(Some(on_change.into_js_value().unchecked_ref()));
    }
    matches
}

/// Calls back whenever the element changes size, until the current component goes.
pub fn on_resize(element: &Element, callback: impl Fn() + 'static) {
    let callback = Closure::<dyn Fn()>::new(callback);
    let Ok(observer) = ResizeObserver::new(callback.as_ref().unchecked_ref()) else { return };
    observer.observe(element);
    let kept = StoredValue::new_local((observer, callback));
    on_cleanup(move || {
        kept.try_with_value(|(observer, _)| observer.disconnect());
    });
}

/// Tells whether any of the element is in the window whenever that changes, until the current component goes.
pub fn on_sight(element: &Element, callback: impl Fn(bool) + 'static) {
    let callback = Closure::<dyn Fn(Array)>::new(move |changes: Array| {
        callback(changes.at(-1).unchecked_into::<IntersectionObserverEntry>().is_intersecting());
    });
    let Ok(observer) = IntersectionObserver::new(callback.as_ref().unchecked_ref()) else { return };
    observer.observe(element);
    let kept = StoredValue::new_local((observer, callback));
    on_cleanup(move || {
        kept.try_with_value(|(observer, _)| observer.disconnect());
    });
}
