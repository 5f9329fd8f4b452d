//! Goodness of fit for lifetimes.
