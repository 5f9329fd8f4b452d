//! The roles of columns, and the kinds of table that have them.
//!
//! These names are stored in saved studies and links: add to them, never rename.

use serde::{Deserialize, Serialize};

use super::options::TableKind;

/// What a column is used for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Role {
    #[serde(alias = "part")]
    Unit,
    /// An age, a gap or a date.
    #[serde(alias = "hours")]
    Time,
    TimeOfDay,
    InService,
    OutOfService,
    /// When the unit was running again.
    End,
    EndTimeOfDay,
    Downtime,
    Cost,
    /// Or failure mode.
    Component,
    Event,
    /// Whether a part failed.
    #[serde(alias = "failed")]
    Status,
    Count,
    Mechanism,
    /// A part's condition, on the owner's own scale.
    Grade,
    /// A number that rises with each repair or replacement of a part.
    Spell,
    /// The age from which a part was watched.
    Entry,
    /// The last age at which it was seen sound.
    Lower,
    /// The age by which it had failed, and empty if it had not.
    Upper,
    /// The age of a part still running, where failures have a column of their own.
    RunningAge,
    /// How a part failed.
    Mode,
    /// How many parts were looked at, failed, and were still running, at the age of the row.
    Inspected,
    FailedCount,
    RunningCount,
    Attribute,
    Ignore,
}

impl TableKind {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Events => "events",
            Self::Inspections => "inspections",
            Self::Lifetimes => "lifetimes",
            Self::Totals => "totals",
        }
    }

    /// The roles that a column of such a table can have.
    pub(crate) fn roles(self) -> &'static [Role] {
        use Role::*;
        match self {
            Self::Events => &[
                Unit,
                Time,
                Event,
                TimeOfDay,
                InService,
                End,
                EndTimeOfDay,
                Downtime,
                Cost,
                Component,
                Count,
                Attribute,
                Ignore,
            ],
            Self::Totals => &[Unit, Time, Count, Downtime, Cost, Ignore],
            Self::Inspections => {
                &[Unit, Time, Grade, Mechanism, Status, TimeOfDay, InService, Spell, Attribute, Ignore]
            }
            Self::Lifetimes => &[
                Time,
                Status,
                Count,
                Entry,
                Lower,
                Upper,
                RunningAge,
                Mode,
                Inspected,
                FailedCount,
                RunningCount,
                Unit,
                TimeOfDay,
                InService,
                Attribute,
                Ignore,
            ],
        }
    }
}

impl Role {
    pub(crate) const OF_REGISTER: &[Self] =
        &[Self::Unit, Self::InService, Self::OutOfService, Self::Attribute, Self::Ignore];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Unit => "unit",
            Self::Time => "time",
            Self::TimeOfDay => "time-of-day",
            Self::InService => "in-service",
            Self::OutOfService => "out-of-service",
            Self::End => "end",
            Self::EndTimeOfDay => "end-time-of-day",
            Self::Downtime => "downtime",
            Self::Cost => "cost",
            Self::Component => "component",
            Self::Event => "event",
            Self::Status => "status",
            Self::Count => "count",
            Self::Mechanism => "mechanism",
            Self::Grade => "grade",
            Self::Spell => "spell",
            Self::Entry => "entry",
            Self::Lower => "lower",
            Self::Upper => "upper",
            Self::RunningAge => "running-age",
            Self::Mode => "mode",
            Self::Inspected => "inspected",
            Self::FailedCount => "failed-count",
            Self::RunningCount => "running-count",
            Self::Attribute => "attribute",
            Self::Ignore => "ignore",
        }
    }

    /// Whether a table has at most one such column.
    pub(crate) fn is_single(self) -> bool {
        !matches!(self, Self::Mechanism | Self::Attribute | Self::Ignore)
    }
}
