//! Models in which PM and failures compete.
