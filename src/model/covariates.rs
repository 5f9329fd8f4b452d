//! Attribute columns as numbers that multiply the intensity by exp(Σ coef·x).

use std::collections::BTreeSet;

use super::{Constraints, Declared, Parameter, Scale};
use crate::error::{Result, refusal, require};
use crate::numeric::{Random, mean, variance};
use crate::records::{Attribute, AttributeValues, EventLog};

const MOST_COEFFICIENTS: usize = 30;

/// A numeric attribute, or one level of a text attribute against its first level in sort order.
#[derive(Clone, Debug)]
pub struct Covariate {
    pub attribute: String,
    /// For text: this level, and the one it is compared with.
    pub levels: Option<(String, String)>,
    /// One per unit.
    pub values: Vec<f64>,
    pub mean: f64,
}

impl Covariate {
    fn new(attribute: &str, levels: Option<(String, String)>, values: Vec<f64>) -> Self {
        Self { attribute: attribute.into(), levels, mean: mean(&values), values }
    }

    /// `load`, or `maker=Borel`.
    pub fn name(&self) -> String {
        self.levels
            .as_ref()
            .map_or(self.attribute.clone(), |(level, _)| format!("{}={level}", self.attribute))
    }

    pub(super) fn coefficient(&self) -> Declared {
        let deviation = variance(&self.values).sqrt();
        let unit = if self.levels.is_none() && deviation > 0.0 { 1.0 / deviation } else { 1.0 };
        let meaning = match &self.levels {
            Some((level, reference)) => format!("log hazard ratio of {level} to {reference}"),
            None => format!("log hazard ratio per unit of {}", self.attribute),
        };
        let name = format!("coef:{}", self.name());
        Declared { parameter: Parameter::new(&name, &meaning, Scale::Linear { unit }, &[0.0]), example: 0.5 }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Design {
    pub covariates: Vec<Covariate>,
}

impl Design {
    pub fn new(log: &EventLog, names: &[String]) -> Result<Self> {
        Self::from_attributes(log.attributes(), names, &|row| format!("unit {}", log.units()[row].name()))
    }

    /// Of the attributes with these names. `row_name` cites a row that lacks a value, such as "unit A".
    pub fn from_attributes(
        attributes: &[Attribute],
        names: &[String],
        row_name: &dyn Fn(usize) -> String,
    ) -> Result<Self> {
        let mut covariates = Vec::new();
        for (position, name) in names.iter().enumerate() {
            require!(!names[..position].contains(name), "the covariate {name} is named twice");
            match &attribute(attributes, name)?.values {
                AttributeValues::Numbers(values) => {
                    covariates.push(Covariate::new(
                        name,
                        None,
                        complete(name, values, row_name)?.into_iter().copied().collect(),
                    ));
                }
                AttributeValues::Text(values) => {
                    covariates.extend(indicators(name, &complete(name, values, row_name)?)?)
                }
            }
        }
        require!(
            covariates.len() <= MOST_COEFFICIENTS,
            "these covariates need more than {MOST_COEFFICIENTS} coefficients"
        );
        Ok(Self { covariates })
    }

    /// The levels of a text attribute, the reference first; none for any other.
    pub fn levels(&self, attribute: &str) -> Vec<&str> {
        let pairs = self.covariates.iter().filter(|covariate| covariate.attribute == attribute);
        let pairs: Vec<_> = pairs.filter_map(|covariate| covariate.levels.as_ref()).collect();
        pairs
            .first()
            .map(|pair| &pair.1)
            .into_iter()
            .chain(pairs.iter().map(|pair| &pair.0))
            .map(String::as_str)
            .collect()
    }

    /// The values of one unit.
    pub fn row(&self, unit: usize) -> impl Iterator<Item = f64> + '_ {
        self.covariates.iter().map(move |covariate| covariate.values[unit])
    }

    /// For a fleet that may be larger than the design, whose units take its rows in turn.
    pub fn row_in_turn(&self, unit: usize) -> impl Iterator<Item = f64> + '_ {
        self.covariates.iter().map(move |Covariate { values, mean, .. }| {
            unit.checked_rem(values.len()).map_or(*mean, |row| values[row])
        })
    }

    pub fn means(&self) -> impl Iterator<Item = f64> + '_ {
        self.covariates.iter().map(|covariate| covariate.mean)
    }
}

fn attribute<'a>(attributes: &'a [Attribute], name: &str) -> Result<&'a Attribute> {
    let names: Vec<&str> = attributes.iter().map(|attribute| attribute.name.as_str()).collect();
    let known = if names.is_empty() { "it has none".into() } else { format!("it has {}", names.join(", ")) };
    let found = attributes.iter().find(|attribute| attribute.name == name);
    found.ok_or_else(|| refusal!("the table has no column \"{name}\" with one value per unit; {known}"))
}

fn complete<'a, T>(
    name: &str,
    values: &'a [Option<T>],
    row_name: &dyn Fn(usize) -> String,
) -> Result<Vec<&'a T>> {
    let missing = |row| refusal!("{} has no value for the covariate {name}", row_name(row));
    values.iter().enumerate().map(|(row, value)| value.as_ref().ok_or_else(|| missing(row))).collect()
}

fn indicators(name: &str, values: &[&String]) -> Result<Vec<Covariate>> {
    let mut levels: BTreeSet<&String> = values.iter().copied().collect();
    require!(
        levels.len() <= MOST_COEFFICIENTS,
        "the covariate {name} has {} levels, too many to estimate",
        levels.len()
    );
    let reference = levels.pop_first().cloned().unwrap_or_default();
    let indicator = |level: &String| {
        let values = values.iter().map(|&value| f64::from(value == level)).collect();
        Covariate::new(name, Some((level.clone(), reference.clone())), values)
    };
    Ok(levels.into_iter().map(indicator).collect())
}

/// Attributes for a simulation with no file. One whose held coefficients name levels takes these and
/// `(reference)` in turn; any other is uniform between 0 and 1.
pub fn invent_attributes(
    names: &[String],
    held: &Constraints,
    units: usize,
    random: &mut Random,
) -> Vec<Attribute> {
    let invent = |name: &String| {
        let prefix = format!("coef:{name}=");
        let named = held.fix.keys().filter_map(|key| key.strip_prefix(&prefix));
        let levels: Vec<&str> = ["(reference)"].into_iter().chain(named).collect();
        let values = if levels.len() > 1 {
            AttributeValues::Text(
                levels.iter().cycle().take(units).map(|&level| Some(level.into())).collect(),
            )
        } else {
            AttributeValues::Numbers(
                (0..units).map(|_| Some((100.0 * random.uniform()).round() / 100.0)).collect(),
            )
        };
        Attribute { name: name.clone(), values }
    };
    names.iter().map(invent).collect()
}
