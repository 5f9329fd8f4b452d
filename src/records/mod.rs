//! The three kinds of table, valid by construction.

mod events;
mod inspections;
mod lifetimes;

pub use events::{Attribute, AttributeValues, Event, EventLog, Maintenance, Unit};
pub use inspections::{Inspections, Part, State};
pub use lifetimes::{Lifetime, Lifetimes};

#[derive(Clone, Debug, PartialEq)]
pub enum Records {
    Events(EventLog),
    Inspections(Inspections),
    Lifetimes(Lifetimes),
}

impl Records {
    /// The kind's name in the command's JSON.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Events(_) => "events",
            Self::Inspections(_) => "inspections",
            Self::Lifetimes(_) => "lifetimes",
        }
    }
}
