//! The columns that may bear on life, and why the others are not tried unasked.

use serde::Serialize;

use crate::error::Result;
use crate::model::lifetime::{Column, Relation, Term, Values};
use crate::records::{Attribute, AttributeValues, Lifetimes};
use crate::study::{Request, Study};

const MOST_CANDIDATES: usize = 10;
const MOST_GROUPS: usize = 12;
const FEWEST_PARTS_PER_GROUP: u64 = 3;

/// Numbers with this many different values or fewer are also taken as groups.
const MOST_NUMBERED_GROUPS: usize = 8;

/// A column whose order agrees with that of the ages in this share of neighbouring rows only repeats them.
const IN_STEP_WITH_AGE: f64 = 0.95;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Untried {
    TooManyValues,
    Incomplete,
    /// It is filled in after the event, like a repair note or a row number in a sorted table.
    TellsTheOutcome,
    BeyondTheFirst,
    NoFit,
}

impl Untried {
    pub const ALL: [Self; 5] =
        [Self::NoFit, Self::TooManyValues, Self::Incomplete, Self::TellsTheOutcome, Self::BeyondTheFirst];
}

#[derive(Clone, Debug)]
pub struct Candidate {
    /// With the relation that is customary for it.
    pub term: Term,
    pub is_numeric: bool,
    /// How many groups it makes, if they are few.
    pub groups: Option<usize>,
}

#[derive(Debug)]
pub struct Candidates;

#[derive(Default)]
pub struct Sorted {
    pub tried: Vec<Candidate>,
    pub untried: Vec<(String, Untried)>,
}

impl Request for Candidates {
    type Answer = Sorted;

    fn compute(&self, study: &Study) -> Result<Sorted> {
        let (lifetimes, mut sorted) = (study.lifetimes()?, Sorted::default());
        for attribute in lifetimes.attributes().iter().filter(|attribute| varies(attribute)) {
            match candidate(lifetimes, attribute) {
                Ok(candidate) if sorted.tried.len() < MOST_CANDIDATES => sorted.tried.push(candidate),
                Ok(_) => sorted.untried.push((attribute.name.clone(), Untried::BeyondTheFirst)),
                Err(reason) => sorted.untried.push((attribute.name.clone(), reason)),
            }
        }
        Ok(sorted)
    }
}

fn varies(attribute: &Attribute) -> bool {
    match &attribute.values {
        AttributeValues::Numbers(values) => values.windows(2).any(|pair| pair[0] != pair[1]),
        AttributeValues::Text(values) => values.windows(2).any(|pair| pair[0] != pair[1]),
    }
}

fn candidate(lifetimes: &Lifetimes, Attribute { name, values }: &Attribute) -> Result<Candidate, Untried> {
    let term = |relation| Term { column: name.clone(), relation };
    let levels = Column::read(lifetimes, &term(Relation::Levels)).map(|(column, _)| column.levels().to_vec());
    let levels = levels.unwrap_or_default();
    let parts: u64 = levels.iter().map(|level| level.parts).sum();
    let is_grouped =
        (2..=MOST_GROUPS).contains(&levels.len()) && parts >= FEWEST_PARTS_PER_GROUP * levels.len() as u64;
    let splits_by_status = levels.iter().all(|level| level.failures == 0 || level.failures == level.parts)
        && levels.iter().any(|level| level.failures == 0);
    let AttributeValues::Numbers(numbers) = values else {
        return match (is_grouped, splits_by_status) {
            (false, _) => Err(Untried::TooManyValues),
            (true, true) => Err(Untried::TellsTheOutcome),
            (true, false) => {
                Ok(Candidate { term: term(Relation::Plain), is_numeric: false, groups: Some(levels.len()) })
            }
        };
    };
    let Ok((Column { values: Values::Numbers { least, .. }, .. }, _)) =
        Column::read(lifetimes, &term(Relation::Plain))
    else {
        return Err(Untried::Incomplete);
    };
    let relation = Relation::usual(name, least);
    let groups = (is_grouped && levels.len() <= MOST_NUMBERED_GROUPS).then_some(levels.len());
    if !relation.is_stress() && (splits_by_status || groups.is_none() && follows_age(lifetimes, numbers)) {
        return Err(Untried::TellsTheOutcome);
    }
    Ok(Candidate { term: term(relation), is_numeric: true, groups })
}

/// Among the failures.
fn follows_age(lifetimes: &Lifetimes, numbers: &[Option<f64>]) -> bool {
    let rows = lifetimes.observations().iter().zip(numbers);
    let failed: Vec<(f64, Option<f64>)> =
        rows.filter(|(row, _)| row.has_failed()).map(|(row, &number)| (row.age(), number)).collect();
    let steps = failed.windows(2).filter(|pair| pair[0].0 < pair[1].0 && pair[0].1 != pair[1].1);
    let (all, rising) = (steps.clone().count(), steps.filter(|pair| pair[0].1 < pair[1].1).count());
    all >= 4 && rising.max(all - rising) as f64 >= IN_STEP_WITH_AGE * all as f64
}
