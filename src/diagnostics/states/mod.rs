//! Observed against expected states.
