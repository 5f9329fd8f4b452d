//! What the records say of PM and failures before a model is fitted.
