//! Whether a stretch with no row is longer than chance explains.
//!
//! Times are in days. Rows are counted by the different days that have any, so that a burst counts once.

use crate::records::Span;

/// The rate next to a silence is judged from so many gaps between rows.
const NEIGHBOURS: usize = 30;

/// The chance of a silence so long, at a steady rate known only from `gaps` gaps that add up to `length`.
fn chance(silence: f64, gaps: usize, length: f64) -> f64 {
    (length / (length + silence)).powi(gaps as i32)
}

/// How many of the first days with rows lie too thinly before the others to be part of the same log.
pub fn stray_days(days: &[f64]) -> usize {
    const MOST_SHARE: f64 = 0.05;
    const LEAST_SILENCE: f64 = 60.0;
    const LEAST_CONTRAST: f64 = 10.0;
    const LEAST_LOG_RATIO: f64 = 14.0;
    let most = ((MOST_SHARE * days.len() as f64) as usize).max(3).min(days.len() / 4);
    let last = (most + NEIGHBOURS).min(days.len().saturating_sub(1));
    let fit = |gaps: usize, length: f64| gaps as f64 * (gaps as f64 / length).ln();
    let evidence = |strays: usize| {
        let (before, after) = (days[strays] - days[0], days[last] - days[strays]);
        let contrast = (last - strays) as f64 / after * before / strays as f64;
        let log_ratio = fit(strays, before) + fit(last - strays, after) - fit(last, before + after);
        (before >= LEAST_SILENCE && contrast >= LEAST_CONTRAST && log_ratio >= LEAST_LOG_RATIO)
            .then_some((log_ratio, strays))
    };
    (1..=most).filter_map(evidence).max_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |best| best.1)
}

/// The stretches with no row in the whole fleet that are too long both for the log and for each side of them.
pub fn logging_gaps(days: &[f64]) -> Vec<Span> {
    const LEAST_LENGTH: f64 = 28.0;
    const LEAST_NEIGHBOURS: usize = 10;
    const LEVEL: f64 = 0.001;
    let last = days.len().saturating_sub(1);
    let is_gap = |&before: &usize| {
        let silence = days[before + 1] - days[before] - 1.0;
        let sides =
            [(before.saturating_sub(NEIGHBOURS), before), (before + 1, (before + 1 + NEIGHBOURS).min(last))];
        let sides = sides.into_iter().filter(|(from, to)| to - from >= LEAST_NEIGHBOURS);
        let nearby =
            sides.map(|(from, to)| chance(silence, to - from, days[to] - days[from])).reduce(f64::max);
        let overall = chance(silence, last - 1, days[last] - days[0] - silence);
        // Among the first few rows, a silence may be the youth of a fleet that wears.
        before >= LEAST_NEIGHBOURS
            && silence >= LEAST_LENGTH
            && nearby.is_some_and(|nearby| nearby.max(overall) < LEVEL / last as f64)
    };
    (0..last).filter(is_gap).map(|before| Span { from: days[before] + 1.0, to: days[before + 1] }).collect()
}

/// Judges the silence of one unit before its first row or after its last.
pub struct UnitSilence {
    /// Rows closer together than this are one spell of trouble.
    spell: f64,
    /// The days with rows that a unit of this fleet has, in a day.
    fleet_rate: f64,
    level: f64,
}

impl UnitSilence {
    /// For a fleet whose units have `rows` days with rows between them, in a window of this length.
    pub fn new(units: usize, rows: usize, length: f64) -> Self {
        /// The chance that some unit of a steady fleet is taken to have joined or left.
        const LEVEL: f64 = 0.005;
        Self {
            spell: length / 200.0,
            fleet_rate: rows as f64 / (units as f64 * length),
            level: LEVEL / (2 * units) as f64,
        }
    }

    /// `days` are those of the unit's rows, from the silence inwards.
    pub fn is_absence(&self, silence: f64, days: impl Iterator<Item = f64>) -> bool {
        const NEAR: usize = 20;
        const FEWEST_SPELLS: usize = 5;
        /// With fewer, a bad patch of a quiet unit looks the same, unless no unit of the fleet is so quiet.
        const SURE_SPELLS: usize = 15;
        const FLEET_ROWS_MISSED: f64 = 3.0;
        let mut spells: Vec<f64> = days.collect();
        spells.dedup_by(|later, first| (*later - *first).abs() <= self.spell);
        let is_unusual = spells.len() >= SURE_SPELLS || silence * self.fleet_rate >= FLEET_ROWS_MISSED;
        let is_unlikely = |gaps: usize| chance(silence, gaps, (spells[gaps] - spells[0]).abs()) < self.level;
        spells.len() >= FEWEST_SPELLS
            && is_unusual
            && is_unlikely(spells.len() - 1)
            && is_unlikely(NEAR.min(spells.len() - 1))
    }
}

/// Whether units that were in service before the first row cannot have been watched then. Wear explains some
/// silence in youth, so the rate may be any power of age up to the fourth.
///
/// `watches` are the ages of each unit at the first row and at the last, and `ages` those at its rows.
pub fn began_late(watches: &[Span], ages: &[f64]) -> bool {
    const SHAPES: [f64; 8] = [0.5, 1.0, 1.25, 1.5, 2.0, 2.5, 3.0, 4.0];
    /// A likelihood ratio of a thousand.
    const LEAST_LOG_RATIO: f64 = 6.9;
    const FEWEST_ROWS: usize = 5;
    let (count, logs) = (ages.len() as f64, ages.iter().map(|age| age.max(0.5).ln()).sum::<f64>());
    let best = |from_new: bool| {
        let fit = |shape: f64| {
            let entry = |watch: &Span| if from_new { 0.0 } else { watch.from.powf(shape) };
            let exposure: f64 = watches.iter().map(|watch| watch.to.powf(shape) - entry(watch)).sum();
            count * (shape / exposure).ln() + (shape - 1.0) * logs
        };
        SHAPES.into_iter().map(fit).fold(f64::NEG_INFINITY, f64::max)
    };
    ages.len() >= FEWEST_ROWS && best(false) - best(true) > LEAST_LOG_RATIO
}

/// Whether units with so many events, the last at such an age, could all have been watched to the greatest.
pub fn could_share_an_end(units: &[(usize, f64)]) -> bool {
    const LEVEL: f64 = 0.05;
    let greatest = units.iter().map(|unit| unit.1).fold(0.0, f64::max);
    // Each is exponential of mean 1 at a steady rate, so twice their sum is χ².
    let surprises = units.iter().map(|&(events, last)| events as f64 * (greatest / last).ln());
    let count = units.len() as f64;
    surprises.clone().all(|surprise| (-surprise).exp() >= LEVEL / count)
        && crate::numeric::chi_square_tail(2.0 * surprises.sum::<f64>(), 2.0 * (count - 1.0)) >= LEVEL
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::Random;

    /// The days with events of a process whose expected count by day t is (t / scale)^shape.
    fn days(scale: f64, shape: f64, length: f64, random: &mut Random) -> Vec<f64> {
        let counts =
            std::iter::successors(Some(random.exponential()), |sum| Some(sum + random.exponential()));
        let mut days: Vec<f64> = counts
            .map(|count| (scale * count.powf(1.0 / shape)).floor())
            .take_while(|&day| day < length)
            .collect();
        days.dedup();
        days
    }

    #[test]
    fn steady_and_wearing_logs_are_rarely_taken_for_anything_else() {
        let mut alarms = 0;
        for (seed, (scale, shape)) in
            (0..600).zip([(5.0, 1.0), (60.0, 1.0), (200.0, 3.0)].into_iter().cycle())
        {
            let days = days(scale, shape, 1000.0, &mut Random::stream(3, seed));
            let unit = UnitSilence::new(1, days.len(), 1000.0);
            let has_left = unit.is_absence(1000.0 - days[days.len() - 1], days.iter().rev().copied());
            let is_late = began_late(&[Span { from: days[0], to: 1000.0 }], &days);
            alarms +=
                usize::from(stray_days(&days) > 0 || !logging_gaps(&days).is_empty() || has_left || is_late);
        }
        assert!(alarms <= 6, "{alarms} of 600");
    }

    #[test]
    fn each_kind_of_silence_is_found() {
        let steady = days(4.0, 1.0, 1000.0, &mut Random::stream(3, 0));
        assert_eq!(stray_days(&[&[-2000.0, -900.0, -400.0], &steady[..]].concat()), 3);
        let holed: Vec<f64> = steady.iter().copied().filter(|day| !(400.0..600.0).contains(day)).collect();
        assert!(
            matches!(logging_gaps(&holed)[..], [gap] if gap.from <= 400.0 && (600.0..630.0).contains(&gap.to))
        );
        assert!(UnitSilence::new(10, 2000, 1200.0).is_absence(200.0, steady.iter().copied()));
        let ages: Vec<f64> = steady.iter().map(|day| day + 3000.0).collect();
        assert!(began_late(&[Span { from: 3000.0, to: 4000.0 }], &ages));
        assert!(could_share_an_end(&[(20, 990.0), (18, 950.0), (25, 1000.0)]));
        assert!(!could_share_an_end(&[(20, 500.0), (18, 950.0), (25, 1000.0)]));
    }

    #[test]
    fn one_bad_patch_of_a_quiet_unit_is_no_absence() {
        let patch = [300.0, 310.0, 322.0, 335.0, 350.0, 362.0, 371.0];
        assert!(!UnitSilence::new(40, 100, 730.0).is_absence(300.0, patch.into_iter()));
    }
}
