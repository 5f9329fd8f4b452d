//! Plans for the inspection period.
