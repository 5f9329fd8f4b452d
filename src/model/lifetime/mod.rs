//! Laws of lifetimes.
