//! Plans for the replacement age.
