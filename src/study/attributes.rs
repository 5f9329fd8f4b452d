//! Which attributes are tried as covariates without being asked for.

use super::Doubt;
use crate::model::covariates::Design;
use crate::records::{Attribute, AttributeValues};

const MOST_ATTRIBUTES: usize = 10;
const MOST_COEFFICIENTS: usize = 12;

/// Why an attribute is not tried unasked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
pub enum Untried {
    TooManyValues,
    Incomplete,
    BeyondTheFirst,
    AllAlike,
}

impl Untried {
    /// The names of the attributes to try on this many units or parts, and a doubt for each reason to leave one out.
    pub(super) fn sort_out(attributes: &[Attribute], units: usize) -> (Vec<String>, Vec<Doubt>) {
        let (mut names, mut untried) = (Vec::new(), Vec::new());
        for attribute in attributes {
            let beyond = (names.len() == MOST_ATTRIBUTES).then_some(Self::BeyondTheFirst);
            match Self::of(attribute, units).or(beyond) {
                Some(reason) => untried.push((reason, attribute.name.clone())),
                None => names.push(attribute.name.clone()),
            }
        }
        untried.sort_by_key(|(reason, _)| *reason);
        let of_reason = |same: &[(Self, String)]| Doubt::AttributesNotTried {
            reason: same[0].0,
            names: same.iter().map(|it| it.1.clone()).collect(),
        };
        (names, untried.chunk_by(|a, b| a.0 == b.0).map(of_reason).collect())
    }

    fn of(attribute: &Attribute, units: usize) -> Option<Self> {
        let is_incomplete = match &attribute.values {
            AttributeValues::Numbers(values) => values.contains(&None),
            AttributeValues::Text(values) => values.contains(&None),
        };
        let (alone, name) = (std::slice::from_ref(attribute), std::slice::from_ref(&attribute.name));
        match Design::from_attributes(alone, name, &|_| String::new()).map(|design| design.covariates) {
            _ if is_incomplete => Some(Self::Incomplete),
            Ok(all) if all.iter().all(|it| it.values.iter().all(|value| *value == it.values[0])) => {
                Some(Self::AllAlike)
            }
            Ok(all) if all.len() <= MOST_COEFFICIENTS.min(units / 2) => None,
            Ok(_) | Err(_) => Some(Self::TooManyValues),
        }
    }
}
