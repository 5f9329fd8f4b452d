//! One simulated future of a whole fleet.

use crate::model::events::{Course, PlannedPm, Specification};
use crate::numeric::{Random, count_steps};
use crate::records::Unit;

/// Past this many failures of one unit, and twenty times those of its record, its wear is taken to have run away.
const RUNAWAY: usize = 5000;

/// For the meter, where a past is only carried through its maintenances.
const MAINTENANCES_IN_A_STEP: usize = 3;

/// What lies ahead of one unit, whose record is `past`.
pub struct Future {
    pub past: Unit,
    /// The age to which it is followed. Units are lined up on it.
    pub until: f64,
    pub pm: Vec<PlannedPm>,
}

/// Counts are infinite once a unit's failures run away.
pub struct Failures {
    /// Of the fleet so far, at the end of each equal part of the horizon.
    pub by_step: Vec<f64>,
    /// The integral of each unit's own rate, which is in proportion to its mean failures and has far less noise.
    pub by_unit: Vec<f64>,
}

/// `None` if the values make no model.
pub fn simulate_failures(
    (specification, values): (&Specification, &[f64]),
    futures: &[Future],
    (horizon, steps): (f64, usize),
    random: &mut Random,
) -> Option<Failures> {
    let law = specification.law(values).ok()?;
    let (mut counts, mut by_unit) = (vec![0.0; steps], Vec::new());
    for (row, Future { past, until, pm }) in futures.iter().enumerate() {
        let law = specification.member(&law, row);
        count_steps::<f64>(past.events().len() / if law.learns() { 1 } else { MAINTENANCES_IN_A_STEP });
        let mut course = Course::after(law, &law.follow(past, |_, _| {}), past.end(), random);
        let (mut pm, mut failures, mut integral) = (pm.iter().copied().peekable(), 0, 0.0);
        let most = RUNAWAY + 20 * past.events().len();
        while failures < most {
            let limit = pm.peek().map_or(*until, |pm| pm.time);
            let failure = course.next_failure(limit, random);
            count_steps::<f64>(1);
            integral += course.life.cumulative(&course.law, failure.min(limit).max(course.life.now));
            if let Some(pm) = pm.next_if(|pm| pm.time < failure) {
                course.service(pm, random);
            } else if failure <= *until || failure.is_nan() {
                // Lives that keep shrinking end by overflowing the clock.
                failures = if failure.is_nan() { most } else { failures + 1 };
                let failure = if failure.is_nan() { course.life.now } else { failure };
                let step = ((1.0 - (until - failure) / horizon) * steps as f64) as usize;
                counts[step.min(steps - 1)] += if failures < most { 1.0 } else { f64::INFINITY };
                course.fail(failure, random);
            } else {
                break;
            }
        }
        by_unit.push(if failures < most { integral } else { f64::INFINITY });
    }
    (1..steps).for_each(|step| counts[step] += counts[step - 1]);
    Some(Failures { by_step: counts, by_unit })
}
