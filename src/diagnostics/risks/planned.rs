//! Whether PM dates keep to a schedule, and so say nothing of wear.

use serde::Serialize;

use crate::model::effect::gaps;
use crate::numeric::{quantile, sorted};
use crate::records::{Maintenance, Unit};

const FEWEST_INTERVALS: usize = 5;

/// Two intervals this close, as a share, are the same.
const TOLERANCE: f64 = 0.05;

/// A PM this early or late, as a share of the period, still keeps to a calendar.
const LEEWAY: f64 = 0.1;

/// Dates are held against a calendar this many intervals at a time, so that a PM left out spoils only a few.
const RUN: usize = 3;

/// PM prompted by sharp wear (a Weibull shape of 5) has about a third of its intervals alike.
const LEAST_REGULAR: f64 = 0.6;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Schedule {
    /// The median interval.
    pub period: f64,
    /// The share of intervals like that median, or like the same unit's interval before or after; or else the
    /// share that keep to a calendar of that period.
    pub regular_share: f64,
    /// A repair restarts the count, as a PM does.
    pub restarts_at_repairs: bool,
}

pub fn find_schedule(units: &[Unit]) -> Option<Schedule> {
    let since_pm = |unit: &Unit| {
        let times: Vec<f64> =
            (unit.start() == 0.0).then_some(0.0).into_iter().chain(unit.times(Maintenance::Pm)).collect();
        times.windows(2).map(|pair| pair[1] - pair[0]).collect()
    };
    let since_any = |unit: &Unit| {
        gaps(unit)
            .filter(|gap| gap.from == 0.0 && gap.closed_by == Some(Maintenance::Pm))
            .map(|gap| gap.to)
            .collect()
    };
    let calendar = schedule(units.iter().map(since_pm).collect(), false);
    calendar.or_else(|| schedule(units.iter().map(since_any).collect(), true))
}

fn schedule(by_unit: Vec<Vec<f64>>, restarts_at_repairs: bool) -> Option<Schedule> {
    let all = sorted(by_unit.iter().flatten().copied());
    let period = quantile(&all, 0.5);
    let count_regular = |intervals: &Vec<f64>| {
        let is_regular = |&(index, &interval): &(usize, &f64)| {
            // One neighbour only, so that chance likenesses stay rare.
            let neighbour = intervals.get(index.checked_sub(1).unwrap_or(1));
            [Some(&period), neighbour]
                .into_iter()
                .flatten()
                .any(|other| (interval - other).abs() < TOLERANCE * other)
        };
        intervals.iter().enumerate().filter(is_regular).count()
    };
    let found = |regular: usize| {
        let regular_share = regular as f64 / all.len() as f64;
        let is_enough = regular >= FEWEST_INTERVALS && regular_share >= LEAST_REGULAR;
        is_enough.then_some(Schedule { period, regular_share, restarts_at_repairs })
    };
    let on_calendar = || found(by_unit.iter().map(|intervals| count_on_calendar(intervals, period)).sum());
    found(by_unit.iter().map(count_regular).sum()).or_else(|| on_calendar().filter(|_| !restarts_at_repairs))
}

/// On a calendar, a late PM is followed by a short interval, so delays never add up. Those of PM prompted by wear do.
fn count_on_calendar(intervals: &[f64], period: f64) -> usize {
    let keeps_time = |run: &[f64]| {
        let (mut delay, mut least, mut most) = (0.0, 0.0_f64, 0.0_f64);
        for interval in run {
            delay += interval / period - 1.0;
            (least, most) = (least.min(delay), most.max(delay));
        }
        most - least <= 2.0 * LEEWAY + 1e-9
    };
    let Some(last_run) = intervals.len().checked_sub(RUN) else { return 0 };
    let run_around = |index: usize| &intervals[index.saturating_sub(RUN / 2).min(last_run)..][..RUN];
    (0..intervals.len()).filter(|&index| keeps_time(run_around(index))).count()
}

#[cfg(test)]
mod tests {
    use super::super::gaps::tests::unit;
    use super::*;
    use crate::numeric::Random;
    use crate::records::Maintenance::{Cm, Pm};

    #[test]
    fn a_calendar_kept_to_a_tenth_is_planned_and_sharp_wear_is_not() {
        let count_planned = |intervals: &dyn Fn(&mut Random) -> Vec<f64>| {
            let is_planned = |&seed: &u64| {
                let mut random = Random::stream(seed, 0);
                let unit = |_| {
                    unit(&intervals(&mut random).into_iter().map(|gap| (gap, Pm)).collect::<Vec<_>>(), 0.0)
                };
                find_schedule(&[0; 3].map(unit)).is_some()
            };
            (0..200).filter(is_planned).count()
        };
        let on_calendar = count_planned(&|random| {
            let dates: Vec<f64> = (0..11).map(|turn| f64::from(turn) + 0.2 * random.uniform()).collect();
            dates.windows(2).map(|pair| pair[1] - pair[0]).collect()
        });
        let by_wear = count_planned(&|random| (0..10).map(|_| random.exponential().powf(0.2)).collect());
        assert!(on_calendar >= 196 && by_wear <= 4, "{on_calendar} and {by_wear} of 200");
    }

    #[test]
    fn a_calendar_and_an_age_limit_are_noticed_and_scattered_pm_is_not() {
        let calendar = [(100.0, Pm), (30.0, Cm), (71.0, Pm), (55.0, Cm), (44.0, Pm)].repeat(2);
        let found = find_schedule(&[unit(&calendar, 0.0)]).unwrap();
        assert_eq!(found, Schedule { period: 100.0, regular_share: 1.0, restarts_at_repairs: false });
        let age_limit: Vec<_> = (1..7).flat_map(|i| [(15.0 * f64::from(i), Cm), (100.0, Pm)]).collect();
        assert!(find_schedule(&[unit(&age_limit, 0.0)]).unwrap().restarts_at_repairs);
        let scattered = [80.0, 130.0, 55.0, 100.0, 170.0, 20.0, 95.0].map(|gap| (gap, Pm));
        assert_eq!(find_schedule(&[unit(&scattered, 0.0)]), None);
    }
}
