//! A test of any model on any table: the failures seen against those expected, on the clock of fitted hazard.
//!
//! On that clock every part fails at a rate of 1. The excess of failures up to a reading x is the score for a
//! factor on the hazard below x. An exact failure adds 1; one in an interval of hazard Δ adds 1/(e^Δ − 1) for each
//! unit of that interval below x; and each unit that a part was seen to outlive takes 1 away.

use std::rc::Rc;

use super::battery::FEWEST_FAILURES;
use super::test::{Group, Tail, Test};
use crate::error::{Result, refusal, require};
use crate::inference::Fit;
use crate::model::lifetime::{LifeLikelihood, Rounding, Row, Specification, Watches};
use crate::numeric::{Random, sorted};

/// The excess is taken at this many quantiles of the failures.
const READINGS: u32 = 24;

pub struct ResidualChecker<'a> {
    specification: &'a Rc<Specification>,
    fit: &'a Fit,
    watches: Watches<'a>,
    pub observed: f64,
}

impl<'a> ResidualChecker<'a> {
    pub fn test() -> Test {
        Group::DistributionFunction.test("bootstrap-excess", "Failures seen against expected", Tail::Upper)
    }

    pub fn new(
        specification: &'a Rc<Specification>,
        fit: &'a Fit,
        rounding: Option<Rounding>,
    ) -> Result<Self> {
        let rows = &specification.rows;
        require!(
            failures(rows) >= FEWEST_FAILURES as f64,
            "a test of fit needs {FEWEST_FAILURES} failures or more"
        );
        require!(
            distinct_ages(rows) > fit.free_parameters,
            "the parts were seen at so few ages that any law with this many parameters fits them"
        );
        let observed = statistic(specification, &fit.values, rows);
        let observed = observed.ok_or_else(|| refusal!("the test of fit is not defined for these times"))?;
        Ok(Self { specification, fit, watches: Watches::like(specification, rounding), observed })
    }

    /// The statistic of a table drawn from the fit, watched like the real one, and fitted afresh.
    pub fn draw(&self, random: &mut Random) -> Option<f64> {
        let rows = self.watches.simulate(&self.fit.values, random)?;
        if failures(&rows) < FEWEST_FAILURES as f64 {
            return None;
        }
        let (values, _) = self.fit.refit(&LifeLikelihood::of_rows(self.specification, &rows))?;
        statistic(self.specification, &values, &rows)
    }
}

fn failures(rows: &[Row]) -> f64 {
    rows.iter().filter(|row| row.has_failed()).map(|row| row.count).sum()
}

/// Summed over classes.
fn distinct_ages(rows: &[Row]) -> usize {
    let of_class = |rows: &[Row]| {
        let mut ages = sorted(rows.iter().flat_map(|row| [row.lower, row.age()]).filter(|&age| age > 0.0));
        ages.dedup();
        ages.len()
    };
    rows.chunk_by(|a, b| a.class == b.class).map(of_class).sum()
}

/// The mean squared excess, weighted towards the first and the last failures as Anderson and Darling's is.
fn statistic(specification: &Specification, values: &[f64], rows: &[Row]) -> Option<f64> {
    let mut residuals = Vec::with_capacity(rows.len());
    for alike in rows.chunk_by(|a, b| a.class == b.class) {
        let law = specification.distribution(values, specification.traits(alike[0].class)).ok()?;
        residuals.extend(alike.iter().map(|row| row.map_ages(|age| law.cumulative_hazard(age))));
    }
    residuals.sort_by(|a, b| a.age().total_cmp(&b.age()));
    let (total, mut passed) = (failures(rows), 0.0);
    let mut failed = residuals.iter().filter(|row| row.has_failed());
    let (mut reading, mut sum) = (0.0, 0.0);
    for level in (0..READINGS).map(|place| (f64::from(place) + 0.5) / f64::from(READINGS)) {
        while passed < level * total {
            let row = failed.next()?;
            (reading, passed) = (row.age(), passed + row.count);
        }
        let excess: f64 = residuals.iter().map(|row| row.count * excess(row, reading)).sum();
        sum += excess * excess / (total * level * (1.0 - level));
    }
    Some(sum / f64::from(READINGS)).filter(|mean| mean.is_finite())
}

/// Of one part, whose ages are cumulative hazards. A failure at the very reading counts by half.
fn excess(row: &Row, reading: f64) -> f64 {
    let seen = match row.upper {
        Some(_) if reading < row.lower => 0.0,
        Some(upper) if upper > row.lower => (reading.min(upper) - row.lower) / (upper - row.lower).exp_m1(),
        Some(_) if reading == row.lower => 0.5,
        Some(_) => 1.0,
        None => 0.0,
    };
    seen - (row.lower.min(reading) - row.entry.min(reading))
}
