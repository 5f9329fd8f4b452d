//! The page. It computes no statistics: it sends the user's choices to a worker and shows the screens that come back.

mod browser;
mod card;
mod chart;
mod controls;
mod engine;
mod prose;
mod review;
mod route;
mod screen;
mod shell;
mod start;
mod state;
mod store;
mod table;
mod worker_pool;

fn main() {
    console_error_panic_hook::set_once();
    if let Some(placeholder) = leptos::prelude::document().get_element_by_id("loading") {
        placeholder.remove();
    }
    leptos::mount::mount_to_body(shell::Shell);
}
