//! The inspection schedule that the ages of the out-of-tolerance parts point to.

use crate::model::markov::Schedule;
use crate::numeric::{quantile, sorted};
use crate::records::{Inspections, Part};

/// As percentages of the period.
const TOLERANCES: [f64; 8] = [0.0, 0.5, 1.0, 2.0, 3.0, 5.0, 10.0, 15.0];
/// A log-likelihood ratio that chance does not reach, even over the many schedules tried.
const CONVINCING: f64 = 15.0;
/// Evenly spread records stand for a larger table.
const MOST_AGES: usize = 400;

/// Inspections reject parts at multiples of their period, whereas failures take no notice of dates. The
/// schedule proposed is the one whose dates hold the most surprising share of the out-of-tolerance parts.
pub fn propose_schedule(records: &Inspections) -> Option<Schedule> {
    // Where the looks themselves are on record, no schedule needs to stand for them.
    if records.is_mostly_revisited() {
        return None;
    }
    let ages = |keep: fn(&Part) -> bool| {
        let ages = sorted(records.parts().iter().filter(|part| keep(part)).map(|part| part.hours));
        ages.iter().copied().step_by(ages.len().div_ceil(MOST_AGES).max(1)).collect()
    };
    let ages = Ages { worn: ages(Schedule::would_reject), failed: ages(|part| part.failed) };
    let mut best: Option<(Schedule, f64)> = None;
    for (schedule, evidence) in ages.candidates().into_iter().filter_map(|period| ages.best_at(period)) {
        // Round periods come first, and keep their place against a slightly better one.
        if evidence > best.map_or(CONVINCING, |(_, best)| 1.05 * best) {
            best = Some((schedule, evidence));
        }
    }
    // The dates of a fraction of the true period hold the same parts.
    let (schedule, evidence) = best?;
    let mut multiples = (1..=12).rev().filter_map(|times| ages.best_at(schedule.period() * f64::from(times)));
    multiples.find(|(_, found)| *found >= 0.85 * evidence).map(|(schedule, _)| schedule)
}

/// In rising order.
struct Ages {
    worn: Vec<f64>,
    failed: Vec<f64>,
}

impl Ages {
    /// The younger ages and their first fractions, rounded to more and more digits.
    fn candidates(&self) -> Vec<f64> {
        let mut periods = Vec::new();
        for decimals in [0, 1, 2, 5] {
            for level in 1..=12 {
                for date in 1..=4 {
                    let period = quantile(&self.worn, f64::from(level) / 20.0) / f64::from(date);
                    let rounded = format!("{period:.decimals$e}").parse().ok();
                    periods.extend(rounded.filter(|period: &f64| *period > 0.0 && !periods.contains(period)));
                }
            }
        }
        periods
    }

    fn best_at(&self, period: f64) -> Option<(Schedule, f64)> {
        let schedules =
            TOLERANCES.iter().filter_map(|share| Schedule::new(period, share * period / 100.0).ok());
        schedules.map(|schedule| (schedule, self.evidence(schedule))).max_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// The binomial log-likelihood ratio of the share on the dates against the share that chance would put
    /// there. The failures tell how much of it comes from ages being rounded, or all much the same.
    fn evidence(&self, schedule: Schedule) -> f64 {
        let dates = |ages: &[f64]| ages.iter().filter_map(|&age| schedule.date_near(age)).collect::<Vec<_>>();
        let (hits, count) = (dates(&self.worn), self.worn.len() as f64);
        let share = hits.len() as f64 / count;
        let width = (2.0 * schedule.tolerance() / schedule.period()).max(0.002);
        let chance = width.max(dates(&self.failed).len() as f64 / self.failed.len().max(1) as f64);
        // One date alone shows no rhythm.
        if share <= (1.5 * chance).max(0.25) || hits.first() == hits.last() {
            return 0.0;
        }
        let term = |seen: f64, expected: f64| if seen > 0.0 { seen * (seen / expected).ln() } else { 0.0 };
        count * (term(share, chance) + term(1.0 - share, 1.0 - chance))
    }
}
