//! Whether a column seems to hold the condition of parts.

use crate::import::cell::heading::Topic;
use crate::import::cell::hint::Hint;
use crate::import::cell::{grade, number, text, vocabulary};
use crate::import::layout::histories::Drift;
use crate::import::layout::profile::ColumnProfile;
use crate::import::options::Role;
use crate::records::MOST_GRADES;

/// Why a column may hold grades, the weakest reason first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sign {
    /// Its cells could be on a scale.
    Content,
    /// Its header, such as "Rating" or "Thickness", could also describe the part.
    Score,
    /// Its header or its words speak of condition, or it moves as wear does.
    Condition,
}

pub fn sign(profile: &ColumnProfile, drift: Drift) -> Option<Sign> {
    let is_other =
        profile.topic().is_some_and(|topic| !matches!(topic.role(), Role::Mechanism | Role::Status));
    if !profile.is_filled()
        || is_other
        || profile.holds_dates
        || profile.holds_years()
        || profile.hints(Hint::Unrelated)
    {
        return None;
    }
    let mostly = |test: fn(&str) -> bool| profile.mostly(|cell| test(cell) || grade::is_absent(cell));
    // Beside the grades there may be a slip, or a word for "not inspected".
    let is_short = profile.distinct() <= MOST_GRADES + 2;
    let is_scale = is_short || mostly(|cell| grade::measure(cell).is_some());
    let is_flag = profile.sample.iter().all(|cell| vocabulary::is_fate(cell)) && profile.distinct() <= 2;
    let has_words = mostly(grade::is_condition_word) && !profile.mostly(vocabulary::is_fate);
    let is_worded = has_words && profile.any(|cell| grade::WORD_SCALES[0](cell).is_some());
    let is_named = profile.topic() == Some(Topic::Mechanism) || profile.hints(Hint::Condition);
    let is_operation =
        profile.any(|cell| text::is_among(cell, "up, down, idle, stopped, standby, on, off, open, closed"));
    let could_be_ordered = mostly(grade::is_ordinal) || has_words || drift.changes > 0;
    let wears = is_short && drift.is_wear() && !is_flag;
    if !is_scale || is_operation || is_flag && (profile.suggests(Role::Status) || !profile.holds_numbers()) {
        None
    } else if is_worded || is_named && could_be_ordered || wears {
        Some(Sign::Condition)
    } else if profile.hints(Hint::Score) && could_be_ordered {
        Some(Sign::Score)
    } else {
        (is_named || mostly(grade::is_ordinal)).then_some(Sign::Content)
    }
}

/// The states 0 to 3, but for a slip or two, which will be listed as faulty.
pub fn holds_only_states(profile: &ColumnProfile) -> bool {
    const ROWS_PER_SLIP: usize = 50;
    let is_beyond = |cell: &&&str| {
        grade::measure(cell).is_some() && !number::integer(cell).is_some_and(|state| (0..=3).contains(&state))
    };
    let slips = profile.sample.iter().filter(is_beyond).count();
    let starts_at_0 = profile.holds(0) || profile.topic() == Some(Topic::Mechanism);
    let is_grade_word =
        |word: &String| text::is_among(word, "grade, rating, condition, cond, score, note, zustand");
    let is_own_scale = !starts_at_0 && (slips > 0 || text::words(profile.header).iter().any(is_grade_word));
    let is_mostly = profile.holds_states()
        || profile.sample.len() <= 2
            && profile.any(|cell| number::integer(cell).is_some_and(|state| state <= 3));
    (is_mostly || profile.sample.is_empty())
        && slips <= 1 + profile.sample.len() / ROWS_PER_SLIP
        && !is_own_scale
}
