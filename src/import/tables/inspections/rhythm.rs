//! Whether the rows of failures fall off the rhythm of the other looks.
//!
//! A failure that is found at a look ends a gap like any other, or a longer one. One that is recorded when it
//! happens cuts its gap short.

use crate::records::GradedPart;

/// The share of ordinary gaps that count as short.
const SHORT: f64 = 0.1;
/// A gap is short only by more than months and years differ in length.
const MARGIN: f64 = 0.95;
/// In standard deviations of the count of short gaps.
const CLEAR_EXCESS: f64 = 4.0;
const FEWEST_EARLY: usize = 3;

/// How many failures come early, and how many follow a look at all, if that is clearly too many for chance.
pub fn early_failures(parts: &[GradedPart], failed: usize) -> Option<(usize, usize)> {
    let (mut ordinary, mut last) = (Vec::new(), Vec::new());
    for pair in parts.iter().flat_map(|part| part.looks.windows(2)).filter(|pair| pair[0].grade != failed) {
        let gaps = if pair[1].grade == failed { &mut last } else { &mut ordinary };
        gaps.push(pair[1].age - pair[0].age);
    }
    if ordinary.len() < last.len().max(FEWEST_EARLY) / 2 {
        return None;
    }
    let position = (SHORT * ordinary.len() as f64) as usize;
    let short = MARGIN * *ordinary.select_nth_unstable_by(position, f64::total_cmp).1;
    let early = last.iter().filter(|&&gap| gap < short).count();
    let expected = SHORT * last.len() as f64;
    let is_clear =
        early as f64 > (expected + CLEAR_EXCESS * (expected * (1.0 - SHORT)).sqrt()).max(2.5 * expected);
    (early >= FEWEST_EARLY && is_clear).then_some((early, last.len()))
}
