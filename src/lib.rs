//! The statistics behind the Wearline page and the `wearline` command.
//!
//! This library has no public interface: its hidden modules serve the three programs of this package
//! and change with them. Scripts should use the command and its JSON, which are kept stable.
//! `docs/architecture.md` describes the layers; each imports only from those listed before it.

#[doc(hidden)]
pub mod error;

#[doc(hidden)]
pub mod numeric;

#[doc(hidden)]
pub mod records;

#[doc(hidden)]
pub mod import;

#[doc(hidden)]
pub mod model;

#[doc(hidden)]
pub mod inference;

#[doc(hidden)]
pub mod diagnostics;

#[doc(hidden)]
pub mod planning;

#[doc(hidden)]
pub mod study;

#[doc(hidden)]
pub mod present;

#[doc(hidden)]
pub mod worker;
