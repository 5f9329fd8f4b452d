//! What a header may mean. Unlike a [`super::heading`], a hint counts only if the
//! column's cells bear it out.

mod inspections;
mod lifetimes;
mod logs;

use super::heading::main_words;
use super::{text, vocabulary};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hint {
    Start,
    End,
    /// A date that is neither the start nor the end of a stoppage.
    OtherDate,
    InService,
    OutOfService,
    Downtime,
    Cost,
    Component,
    /// The number of failures that a row stands for.
    Failures,
    /// Of events, or of something else.
    Category,
    /// Time that does not pass while a unit is down.
    RunningTime,
    /// The name of a thing that is inspected or that wears out.
    Part,
    /// When it was built or laid.
    Built,
    /// The time of an inspection.
    LookTime,
    Age,
    /// The time for which a part lasted.
    Life,
    Condition,
    /// A grade or a measurement, which may be of a part's condition or of its make.
    Score,
    /// What is often numbered 1, 2, 3 and is no state of wear.
    Unrelated,
    /// The ends of the interval in which a part failed.
    Lower,
    Upper,
    /// The ends of an interval, of a watch or of a part's service.
    From,
    To,
    /// When a part was last seen sound.
    LastGood,
    /// The age from which a part was watched.
    Entry,
    /// The age of a part, failed or not.
    LifeAge,
    /// When parts failed, and when others were still running.
    FailureAge,
    RunningAge,
    /// How many parts a row stands for, and how many failed, were still running or were looked at.
    Count,
    FailedCount,
    RunningCount,
    Inspected,
    /// Yes means failed.
    Failed,
    Censoring,
    /// Failures were found at a look.
    Found,
    Mode,
    /// Why a part was taken out, which may or may not be a failure.
    Reason,
    /// What follows from a life, and so cannot explain it.
    Outcome,
}

/// Within a hint, the better name comes first. A star stands for any letters. Spaces, articles and units of
/// time do not count.
const HINTS: [&[(Hint, &str)]; 3] = [logs::NAMES, inspections::NAMES, lifetimes::NAMES];

/// The header's place among the names of the hint, if it is one of them.
pub fn rank(header: &str, hint: Hint) -> Option<usize> {
    const LONGEST: usize = 100;
    let mut words = if header.len() <= LONGEST { main_words(header) } else { Vec::new() };
    let whole = words.concat();
    words.retain(|word| vocabulary::time_unit(word).is_none() && !["in", "en"].contains(&word.as_str()));
    let bare = words.concat();
    let (_, names) = HINTS.into_iter().flatten().find(|entry| entry.0 == hint)?;
    names.split(", ").position(|name| {
        let name = name.replace(' ', "");
        text::fits(&whole, &name) || text::fits(&bare, &name)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hints_are_known_through_units_prefixes_and_languages() {
        let expected = [
            (Hint::End, "Malfunct. end|time_off|Fin de avería|Störungsende"),
            (Hint::Downtime, "Downtime (h)|downtime_minutes|Hours down|Breakdown dur.|Tempo di fermo"),
            (Hint::Cost, "Total act. costs|Coste|ACTLABCOST"),
            (Hint::Component, "MajorSystem|Failure mode|Sistema"),
            (Hint::InService, "ASSET_YEAR_INSTALLED|Año de instalación|Baujahr"),
        ];
        for (hint, headers) in expected {
            headers.split('|').for_each(|header| assert!(rank(header, hint).is_some(), "{header}"));
        }
        assert_eq!([rank("Cost centre", Hint::Cost), rank("Downtime cost", Hint::Downtime)], [None; 2]);
    }
}
