//! The what-if from typed rates. It travels in links, so nothing in it is trusted.
//!
//! These field names are stored in saved studies and links: add to them, never rename.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{HiddenFailure, PfInterval, PlanChoices, RateSource};
use crate::error::{Result, require};
use crate::model::markov::{Link, Markov, Mechanism, MechanismKind, Process, Transition};
use crate::numeric::round;
use crate::records::State;

pub const MOST_TYPED_MECHANISMS: usize = EXAMPLES.len();
const LONGEST_NAME: usize = 40;
const EXAMPLE_LINK_FACTOR: f64 = 5.0;

/// A made-up mechanism for each place, with its mean stays in states 0, 1 and 2.
const EXAMPLES: [(&str, MechanismKind, [f64; 3]); 4] = [
    ("wear", MechanismKind::Tolerance, [10_000.0, 2000.0, 800.0]),
    ("crack", MechanismKind::NoTolerance, [20_000.0, 2000.0, 5000.0]),
    ("corrosion", MechanismKind::Tolerance, [25_000.0, 5000.0, 2000.0]),
    ("pitting", MechanismKind::NoTolerance, [40_000.0, 4000.0, 2500.0]),
];

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct WhatIf {
    pub form: WhatIfForm,
    pub pf_interval: PfInterval,
    pub hidden_failure: HiddenFailure,
    // The rest is of the mechanisms.
    pub mechanism_count: Option<usize>,
    /// By place, from "1".
    pub mechanisms: BTreeMap<String, TypedMechanism>,
    pub entry: Entry,
    /// By place, from 0. It lapses while one of its ends is beyond the count.
    pub link: Option<Link>,
    pub link_factor: Option<f64>,
    pub time_unit: Option<String>,
    pub current_period: Option<f64>,
    pub plan: PlanChoices,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum WhatIfForm {
    PfInterval,
    FailureFinding,
    #[default]
    Mechanisms,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct TypedMechanism {
    pub name: Option<String>,
    pub kind: Option<MechanismKind>,
    /// By transition, such as "01"; mean times or rates, as [`WhatIf::entry`] says.
    pub values: BTreeMap<String, f64>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Entry {
    #[default]
    MeanTimes,
    Rates,
}

impl WhatIf {
    /// The key of a place, counted from 0, in `mechanisms`.
    pub fn key(place: usize) -> String {
        (place + 1).to_string()
    }

    pub fn model(&self) -> Result<Markov> {
        let count = self.mechanism_count.unwrap_or(1);
        require!(
            (1..=MOST_TYPED_MECHANISMS).contains(&count),
            "there can be 1 to {MOST_TYPED_MECHANISMS} mechanisms"
        );
        let mechanism = |place: usize| {
            let (typed, (name, kind, _)) = (self.mechanisms.get(&Self::key(place)), EXAMPLES[place]);
            let name = checked_name(typed.and_then(|typed| typed.name.as_deref()), name)?.into();
            Ok(Mechanism { name, kind: typed.and_then(|typed| typed.kind).unwrap_or(kind) })
        };
        let link = self.link.filter(|link| link.source.max(link.target) < count);
        Markov::new((0..count).map(mechanism).collect::<Result<_>>()?, link)
    }

    /// As it is typed: a mean time or a rate.
    pub fn value(&self, place: usize, transition: Transition) -> f64 {
        let typed =
            self.mechanisms.get(&Self::key(place)).and_then(|typed| typed.values.get(&transition.code()));
        let stay = EXAMPLES[place].2[transition.from.min(State::OutOfTolerance) as usize];
        typed.copied().unwrap_or(if self.entry == Entry::Rates { stay.recip() } else { stay })
    }

    pub fn link_factor(&self) -> f64 {
        self.link_factor.unwrap_or(EXAMPLE_LINK_FACTOR)
    }

    pub fn time_unit(&self) -> Result<&str> {
        checked_name(self.time_unit.as_deref(), "hours")
    }

    /// The same rates, to be typed the other way.
    pub fn with_entry(&self, entry: Entry) -> Self {
        let mut converted = Self { entry, ..self.clone() };
        if entry != self.entry {
            for value in converted.mechanisms.values_mut().flat_map(|typed| typed.values.values_mut()) {
                // Twelve digits, so that 1/(1/700) comes back as 700.
                *value = round(value.recip(), 12);
            }
        }
        converted
    }

    /// The typed rates, and a round age near the mean life that they give.
    pub fn basis(&self) -> Result<(RateSource, f64)> {
        let model = self.model()?;
        let mut values = Vec::new();
        for (place, mechanism) in model.mechanisms().iter().enumerate() {
            for transition in mechanism.kind.transitions() {
                let value = self.value(place, transition);
                require!(
                    (1e-12..=1e12).contains(&value),
                    "a mean time or a rate of {} is {value}, and must be from 1e-12 to 1e12",
                    mechanism.name
                );
                values.push(if self.entry == Entry::Rates { value } else { value.recip() });
            }
        }
        if model.link().is_some() {
            require!(
                (0.0..=1e6).contains(&self.link_factor()),
                "the link's factor must be from 0 to a million"
            );
            values.push(self.link_factor());
        }
        let usual_life = round(Process::new(&model, &values).mean_life(), 1);
        Ok((RateSource::Given { model, values }, usual_life))
    }
}

pub(super) fn checked_name<'a>(typed: Option<&'a str>, default: &'a str) -> Result<&'a str> {
    let name = typed.map(str::trim).filter(|name| !name.is_empty()).unwrap_or(default);
    require!(
        name.chars().count() <= LONGEST_NAME && !name.contains(char::is_control),
        "a name is plain text of at most {LONGEST_NAME} letters"
    );
    Ok(name)
}
