//! What a table with no failure still shows: that lives are at least so long.

use serde::Serialize;

use super::Observe;
use crate::diagnostics::lifetime::Life;
use crate::error::{Result, require};
use crate::model::lifetime::Distribution;
use crate::numeric::grid;
use crate::study::{Request, Study};

const CONFIDENCE: f64 = 0.95;

/// For a Weibull law of an assumed shape β, no failure has the chance exp(−Σ (t/η)^β). The bound is the η at
/// which that chance is 5%.
#[derive(Debug)]
pub struct BoundLife {
    pub shape: f64,
}

#[derive(Serialize)]
pub struct Bound {
    pub assumed_shape: f64,
    pub confidence: f64,
    pub life_at_least: Life<f64>,
    /// The bound on α of αt^β, which for a shape of 1 is the failure rate.
    #[serde(skip)]
    pub level_at_most: f64,
    /// The least survival at each age.
    #[serde(skip)]
    pub survival: Vec<(f64, f64)>,
}

impl Request for BoundLife {
    type Answer = Bound;

    fn compute(&self, study: &Study) -> Result<Bound> {
        let (shape, tally) = (self.shape, study.answer(&Observe)?);
        require!(tally.failures == 0, "this bound is for a table with no failure");
        require!((0.05..=100.0).contains(&shape), "the assumed shape must be from 0.05 to 100, not {shape}");
        let oldest = tally.oldest;
        require!(tally.exposure > 0.0, "no part has run for any time yet");
        let rows = study.lifetimes()?.observations().iter();
        let worn = |age: f64| (age / oldest).powf(shape);
        let exposure: f64 = rows.map(|row| f64::from(row.count) * (worn(row.lower) - worn(row.entry))).sum();
        let eta = oldest * (exposure / -(1.0 - CONFIDENCE).ln()).powf(1.0 / shape);
        let worst = Distribution::weibull(eta, shape)?;
        Ok(Bound {
            assumed_shape: shape,
            confidence: CONFIDENCE,
            life_at_least: Life::of(&worst),
            level_at_most: eta.powf(-shape),
            survival: grid(0.0, 2.0 * oldest, 101).map(|age| (age, worst.survival(age))).collect(),
        })
    }
}
