//! A table of lifetimes simulated from a law.

use super::PartLaw;
use super::basis::LawInUse;
use crate::error::{Result, refusal, require};
use crate::model::lifetime::Scheme;
use crate::numeric::Random;
use crate::records::{Lifetimes, Observation};
use crate::study::{Request, Study};

/// As many rows as a file may have.
const MOST_PARTS: usize = 2_000_000;

/// New parts, a row each, watched up to an age.
#[derive(Debug)]
pub struct Simulate {
    pub part: PartLaw,
    pub parts: usize,
    pub horizon: f64,
}

impl Request for Simulate {
    type Answer = Lifetimes;

    fn compute(&self, study: &Study) -> Result<Lifetimes> {
        require!((1..=MOST_PARTS).contains(&self.parts), "a simulation takes from 1 to {MOST_PARTS} parts");
        let table = Scheme::up_to(self.parts as u64, self.horizon)
            .simulate(&LawInUse::new(study, &self.part)?.distribution, &mut Random::stream(study.seed(), 0))
            .ok_or_else(|| refusal!("with these values, lives cannot be simulated up to this horizon"))?;
        let single = |row: &Observation| std::iter::repeat_n(row.times(1), row.count as usize);
        Lifetimes::new(table.observations().iter().flat_map(single).collect())
    }
}
