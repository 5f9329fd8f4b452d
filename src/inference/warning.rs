//! What a reader should know of a fit, or of a figure that comes from one.

use std::fmt;

use serde::{Serialize, Serializer};

use crate::model::Parameter;

/// Serialises as one clause.
#[derive(Clone, Debug, PartialEq)]
pub struct Warning {
    /// The parameter of which `clause` is the predicate, if it is about one.
    pub subject: Option<Parameter>,
    pub clause: String,
}

impl Warning {
    pub fn about(parameter: &Parameter, predicate: impl Into<String>) -> Self {
        Self { subject: Some(parameter.clone()), clause: predicate.into() }
    }
}

impl<S: Into<String>> From<S> for Warning {
    fn from(clause: S) -> Self {
        Self { subject: None, clause: clause.into() }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.subject {
            Some(parameter) => write!(out, "{} {}", parameter.name, self.clause),
            None => out.write_str(&self.clause),
        }
    }
}

impl Serialize for Warning {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
