//! What a column of a table of lifetimes seems to hold.

use crate::import::MODE_MARK;
use crate::import::cell::censoring::{self, Censoring};
use crate::import::cell::heading::Topic;
use crate::import::cell::hint::Hint;
use crate::import::cell::{self, number, vocabulary};
use crate::import::layout::profile::ColumnProfile;
use crate::import::options::Role;

/// Ages or dates, of which some may be open or marked as censored.
pub fn holds_times(profile: &ColumnProfile) -> bool {
    let is_time = |cell: &str| cell::is_value(censoring::split_mark(cell).0);
    profile.sample.is_empty()
        || profile.any(is_time) && profile.mostly(|cell| is_time(cell) || censoring::is_open(cell))
}

pub fn holds_ages(profile: &ColumnProfile) -> bool {
    holds_times(profile) && !profile.holds_dates
}

/// Not a flag of 0 and 1.
pub fn holds_numbers_of_parts(profile: &ColumnProfile) -> bool {
    profile.holds_counts() && profile.any(|cell| number::integer(cell) > Some(1))
}

/// "Left" and "right" alone may be the side on which a part is fitted.
pub fn holds_censoring(profile: &ColumnProfile) -> bool {
    let is_named = profile.suggests(Role::Status)
        || profile.topic() == Some(Topic::Event)
        || profile.hints(Hint::Censoring);
    let is_plain =
        |cell: &str| matches!(Censoring::named(cell), Some(Censoring::Exact | Censoring::Interval));
    profile.any(|cell| Censoring::named(cell).is_some() && vocabulary::status(cell).is_none())
        && profile.mostly(|cell| Censoring::named(cell).is_some() || vocabulary::status(cell).is_some())
        && (is_named || profile.any(is_plain) || profile.any(|cell| vocabulary::status(cell).is_some()))
}

/// The numbers from 0 or 1 up, each once.
pub fn numbers_rows(profile: &ColumnProfile) -> bool {
    /// So few counts may be 1, 2, 3 by chance, under a header that leaves no doubt.
    const SURE: usize = 8;
    const FEWEST: usize = 3;
    let Some(mut numbers) =
        profile.sample.iter().map(|cell| number::integer(cell)).collect::<Option<Vec<i32>>>()
    else {
        return false;
    };
    let is_bare = profile
        .is_called("n, no, nr, nb, i, num, number, nombre, row, rownames, obs, index, rank, order")
        || profile.header == "#";
    let is_long = numbers.len() >= SURE || is_bare && numbers.len() >= FEWEST && numbers.is_sorted();
    numbers.sort_unstable();
    is_long && (0..=1).contains(&numbers[0]) && numbers.windows(2).all(|pair| pair[1] == pair[0] + 1)
}

pub fn is_mode(profile: &ColumnProfile) -> bool {
    profile.header.ends_with(MODE_MARK) || profile.hints(Hint::Mode) || profile.names_what_failed()
}

/// Whether another column describes the part, and so may explain its life.
pub fn is_attribute(profile: &ColumnProfile) -> bool {
    const FEWEST_NAMES: usize = 8;
    let is_name = !profile.holds_numbers() && profile.sample.len() >= FEWEST_NAMES && profile.is_key();
    let tells_life =
        profile.suggests(Role::Time) || profile.suggests(Role::Status) || profile.hints(Hint::Life);
    !(profile.holds_dates
        || tells_life
        || is_name
        || profile.hints(Hint::Outcome)
        || numbers_rows(profile)
        || profile.is_unit_of_measure())
}
