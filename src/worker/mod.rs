//! What passes between the page and its web worker, and the worker's side of it.

pub mod protocol;
mod session;

pub use session::Session;
