//! The kinds of table, valid by construction.

pub mod calendar;
mod grades;
mod inspections;
mod lifetimes;
mod log;
mod totals;
mod unit;

pub use calendar::Window;
pub use grades::{GradeContext, GradedPart, Grades, Grading, MOST_GRADES};
pub use inspections::{EarlierLook, Inspections, Part, State};
pub use lifetimes::{Labels, Lifetimes, Modes, Observation};
pub use log::{Attribute, AttributeValues, Context, DowntimeClock, EventLog};
pub use totals::{Totals, UnitTotal};
pub use unit::{Detail, Event, Maintenance, Span, Unit, sum_of_known};

#[derive(Clone, Debug, PartialEq)]
pub enum Records {
    Events(EventLog),
    /// Of mechanisms, each coded 0 to 3.
    Inspections(Inspections),
    /// Inspections too, on the owner's own scale.
    Grades(Grades),
    Lifetimes(Lifetimes),
    Totals(Totals),
}

impl Records {
    /// The kind's name in the command's JSON.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Events(_) => "events",
            Self::Inspections(_) | Self::Grades(_) => "inspections",
            Self::Lifetimes(_) => "lifetimes",
            Self::Totals(_) => "totals",
        }
    }
}
