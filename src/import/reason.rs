//! Why a row is left out, or kept but worth a look.

/// Numbers are those of another row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    AboveTable,
    RepeatedHeader,
    Total,
    Comment,
    Cancelled,
    Filtered,
    Hidden,
    SkippedCode,
    NotSelected,
    /// With its position among the import log's faults.
    Faulty(u32),
    BeforeStart,
    BeforeRecords,
    Stray,
    FailureAtStart,
    AfterUntil,
    CountOfZero,
    NeverWatched,
    SameIncident(u32),
    RepairOfFailure,
    SkippedRepeat(u32),
    Repeat(u32),
    SameTime(u32),
    SameDay(u32),
    SamePart(u32),
    SumOfOthers,
    FirstMoment,
    UnreadDowntime,
    UnreadCost,
    OddReading,
    StrayQuote,
    NoGrade,
    SameLook(u32),
    WorseAtSameAge(u32),
    Improved(u32),
    Misreading,
    AfterRepair,
    AfterFailure(u32),
    StillFailed(u32),
    OtherInService,
}

impl Reason {
    pub(super) fn leaves_out(self) -> bool {
        use Reason::*;
        let is_tie = matches!(self, Repeat(_) | SameTime(_) | SameDay(_) | SamePart(_));
        !is_tie
            && !matches!(
                self,
                SumOfOthers
                    | FirstMoment
                    | UnreadDowntime
                    | UnreadCost
                    | OddReading
                    | StrayQuote
                    | Improved(_)
                    | StillFailed(_)
                    | OtherInService
            )
    }
}

impl std::fmt::Display for Reason {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(match self {
            Self::SameIncident(_) | Self::RepairOfFailure => "merged: ",
            _ if self.leaves_out() => "left out: ",
            _ => "kept: ",
        })?;
        match self {
            Self::AboveTable => write!(out, "above the table"),
            Self::RepeatedHeader => write!(out, "part of the header, or the header again"),
            Self::Total => write!(out, "a total"),
            Self::Comment => write!(out, "a heading, comment or rule, with no record"),
            Self::Cancelled => write!(out, "a cancelled work order"),
            Self::Filtered => write!(out, "by your filter"),
            Self::Hidden => write!(out, "hidden in the workbook"),
            Self::SkippedCode => write!(out, "its code is skipped"),
            Self::NotSelected => write!(out, "not among the events that you chose"),
            Self::Faulty(_) => write!(out, "faulty"),
            Self::BeforeStart => write!(out, "before the unit's START"),
            Self::BeforeRecords => write!(out, "before the date from which the records are complete"),
            Self::Stray => write!(out, "a stray row, long before the log began"),
            Self::FailureAtStart => {
                write!(out, "a failure at the very start of observation cannot be counted")
            }
            Self::AfterUntil => write!(out, "after the end of observation that you set"),
            Self::CountOfZero => write!(out, "its count is 0"),
            Self::NeverWatched => write!(out, "the unit was not in service while the records ran"),
            Self::SameIncident(row) => write!(out, "the same incident as row {row}"),
            Self::RepairOfFailure => write!(out, "the repair of a failure at that time, not a PM"),
            Self::SkippedRepeat(row) | Self::Repeat(row) => write!(out, "repeats row {row}"),
            Self::SameTime(row) => write!(out, "same unit and time as row {row}"),
            Self::SameDay(row) => write!(out, "same unit and day as row {row}"),
            Self::SamePart(row) => write!(out, "same part as row {row}, but counted as another"),
            Self::SumOfOthers => write!(out, "its time is the sum of those above, so it may be a total"),
            Self::FirstMoment => write!(out, "a failure as observation opens is placed later that day"),
            Self::UnreadDowntime => {
                write!(out, "its downtime is unreadable or negative, and counts as unknown")
            }
            Self::UnreadCost => write!(out, "its cost is not a number, and counts as unknown"),
            Self::OddReading => write!(out, "its reading does not fit the dates"),
            Self::StrayQuote => write!(out, "its stray quotation mark is read as text"),
            Self::NoGrade => write!(out, "the look gave no grade"),
            Self::SameLook(row) => write!(out, "same part, age and condition as row {row}"),
            Self::WorseAtSameAge(row) => write!(out, "row {row} finds the same part worse at the same age"),
            Self::Improved(row) => write!(out, "the part is in better condition than in row {row}"),
            Self::Misreading => write!(out, "out of order with the part's other looks, and taken as misread"),
            Self::AfterRepair => write!(out, "after a repair, so it cannot be counted from new"),
            Self::AfterFailure(row) | Self::StillFailed(row) => {
                write!(out, "the part had already failed in row {row}")
            }
            Self::OtherInService => {
                write!(out, "its in-service date differs from the part's first, which is used")
            }
        }
    }
}
