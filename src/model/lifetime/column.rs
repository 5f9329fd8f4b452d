//! A column of the table as a model takes it: its levels or its range, and its values as covariates.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Degrees, Relation, Term};
use crate::error::{Result, refusal, require};
use crate::records::{Attribute, AttributeValues, Lifetimes, Observation};

const MOST_LEVELS: usize = 30;
const BLANK: &str = "(blank)";

/// The group and the conditions of use of one part, by header. A column left out takes its usual value.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Condition {
    pub levels: BTreeMap<String, String>,
    pub numbers: BTreeMap<String, f64>,
}

/// A group of parts, or a way of failing.
#[derive(Clone, Debug, Default)]
pub struct Level {
    pub name: String,
    pub parts: u64,
    pub failures: u64,
    /// How many different times, or intervals, the failures have.
    pub failure_times: u64,
    last_failure: (f64, f64),
}

#[derive(Clone, Debug)]
pub struct Column {
    pub name: String,
    pub values: Values,
}

#[derive(Clone, Debug)]
pub enum Values {
    /// The first is the one that the others are compared with: the first in order that has a failure.
    Levels(Vec<Level>),
    Numbers {
        relation: Relation,
        least: f64,
        most: f64,
        mean: f64,
    },
}

impl Level {
    pub(super) fn named(name: impl Into<String>) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    /// Rows come in the order of their ages.
    pub(super) fn add(&mut self, row: &Observation) {
        self.parts += u64::from(row.count);
        if let Some(upper) = row.upper {
            self.failures += u64::from(row.count);
            self.failure_times += u64::from(self.last_failure != (row.lower, upper));
            self.last_failure = (row.lower, upper);
        }
    }
}

pub(super) fn attribute<'a>(lifetimes: &'a Lifetimes, name: &str) -> Result<&'a Attribute> {
    let found = lifetimes.attributes().iter().find(|attribute| attribute.name == name);
    found.ok_or_else(|| {
        let names: Vec<&str> =
            lifetimes.attributes().iter().map(|attribute| attribute.name.as_str()).collect();
        let known = if names.is_empty() { "none".into() } else { names.join(", ") };
        refusal!("the table has no column \"{name}\" that describes its parts; it has {known}")
    })
}

impl Column {
    /// With each observation's reading: its number, or the position of its level.
    pub fn read(lifetimes: &Lifetimes, Term { column: name, relation }: &Term) -> Result<(Self, Vec<f64>)> {
        let rows = lifetimes.observations();
        let (values, readings) = match (&attribute(lifetimes, name)?.values, relation) {
            (AttributeValues::Text(texts), Relation::Plain | Relation::Levels) => {
                let texts: Vec<&str> = texts.iter().map(|text| text.as_deref().unwrap_or(BLANK)).collect();
                levels(name, rows, &texts, |a, b| a.cmp(b), |text| text.to_string())?
            }
            (AttributeValues::Text(_), _) => {
                return Err(refusal!("{} needs numbers in {name}", relation.word()));
            }
            (AttributeValues::Numbers(numbers), Relation::Levels) => {
                let key = |number: &Option<f64>| number.unwrap_or(f64::INFINITY) + 0.0;
                let show = |number: &Option<f64>| number.map_or(BLANK.into(), |number| number.to_string());
                levels(name, rows, numbers, |a, b| key(a).total_cmp(&key(b)), show)?
            }
            (AttributeValues::Numbers(numbers), &relation) => {
                let numbers: Option<Vec<f64>> = numbers.iter().copied().collect();
                let numbers = numbers.ok_or_else(|| refusal!("some parts have no value for {name}"))?;
                (range(name, relation, rows, &numbers)?, numbers)
            }
        };
        Ok((Self { name: name.clone(), values }, readings))
    }

    pub fn levels(&self) -> &[Level] {
        if let Values::Levels(levels) = &self.values { levels } else { &[] }
    }

    /// How many covariates it makes.
    pub(super) fn width(&self) -> usize {
        match &self.values {
            Values::Levels(levels) => levels.len() - 1,
            Values::Numbers { .. } => 1,
        }
    }

    pub(super) fn encode(&self, reading: f64, covariates: &mut Vec<f64>) -> Result<()> {
        match &self.values {
            Values::Levels(levels) => {
                covariates.extend((1..levels.len()).map(|level| f64::from(level == reading as usize)))
            }
            Values::Numbers { relation, .. } => covariates.push(relation.covariate(&self.name, reading)?),
        }
        Ok(())
    }

    /// Unless the condition says otherwise: the first level, the mildest stress seen, or the mean.
    pub(super) fn reading(&self, condition: &Condition) -> Result<f64> {
        let name = &self.name;
        match &self.values {
            Values::Levels(levels) => {
                let Some(wanted) = condition.levels.get(name) else { return Ok(0.0) };
                let position = levels.iter().position(|level| level.name == *wanted);
                position
                    .map(|position| position as f64)
                    .ok_or_else(|| refusal!("no part has {name} {wanted}"))
            }
            &Values::Numbers { relation, least, mean, .. } => {
                let usual = if relation.is_stress() { least } else { mean };
                Ok(condition.numbers.get(name).copied().unwrap_or(usual))
            }
        }
    }

    pub(super) fn describe(&self, reading: f64, condition: &mut Condition) {
        match &self.values {
            Values::Levels(levels) => {
                condition.levels.insert(self.name.clone(), levels[reading as usize].name.clone());
            }
            Values::Numbers { .. } => {
                condition.numbers.insert(self.name.clone(), reading);
            }
        }
    }

    pub fn is_set_in(&self, condition: &Condition) -> bool {
        match self.values {
            Values::Levels(_) => condition.levels.contains_key(&self.name),
            Values::Numbers { .. } => condition.numbers.contains_key(&self.name),
        }
    }
}

fn levels<T: Copy>(
    name: &str,
    rows: &[Observation],
    values: &[T],
    order: impl Fn(&T, &T) -> std::cmp::Ordering,
    show: impl Fn(&T) -> String,
) -> Result<(Values, Vec<f64>)> {
    let mut found: Vec<(T, Level)> = Vec::new();
    for (value, row) in values.iter().zip(rows) {
        let place = found.binary_search_by(|(known, _)| order(known, value)).unwrap_or_else(|place| {
            found.insert(place, (*value, Level::named(show(value))));
            place
        });
        found[place].1.add(row);
        require!(
            found.len() <= MOST_LEVELS,
            "{name} has over {MOST_LEVELS} different values, too many to compare"
        );
    }
    require!(found.len() > 1, "every part has the same {name}");
    let reference = found.iter().position(|(_, level)| level.failures > 0).unwrap_or(0);
    found[..=reference].rotate_right(1);
    let position =
        |value: &T| found.iter().position(|(known, _)| order(known, value).is_eq()).unwrap_or(0) as f64;
    let readings = values.iter().map(position).collect();
    Ok((Values::Levels(found.into_iter().map(|(_, level)| level).collect()), readings))
}

fn range(name: &str, relation: Relation, rows: &[Observation], numbers: &[f64]) -> Result<Values> {
    let least = numbers.iter().copied().fold(f64::INFINITY, f64::min);
    let most = numbers.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    require!(least < most, "every part has the same {name}");
    let parts: f64 = rows.iter().map(|row| f64::from(row.count)).sum();
    let mean = numbers.iter().zip(rows).map(|(number, row)| number * (f64::from(row.count) / parts)).sum();
    let relation = match relation {
        Relation::Arrhenius(None) => Relation::Arrhenius(Some(Degrees::guess(name, least, most))),
        given => given,
    };
    Ok(Values::Numbers { relation, least, most, mean })
}
