//! Which mechanisms a part has, how they are linked, and the names of the model and its parameters.

use std::fmt;
use std::ops::Range;

use serde::{Deserialize, Serialize, Serializer};

use crate::error::{Result, refusal, require};
use crate::model::Parameter;
use crate::model::name::{Words, quoted};
use crate::records::{Inspections, Part, State};

pub(super) const FAMILY: &str = "markov";
pub const LINK_FACTOR: &str = "c";

/// A plan follows the states of the whole part, of which there are up to 3ⁿ.
pub(super) const MOST_MECHANISMS: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum MechanismKind {
    Tolerance,
    NoTolerance,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mechanism {
    pub name: String,
    pub kind: MechanismKind,
}

/// Once `source` is out of tolerance, `target` leaves the sound state c times as fast.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Link<Id = usize> {
    pub source: Id,
    pub target: Id,
}

/// Its values are the rates of each mechanism in turn, then the link's factor.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Markov {
    mechanisms: Vec<Mechanism>,
    link: Option<Link>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transition {
    pub from: State,
    pub to: State,
}

impl MechanismKind {
    pub const ALL: [Self; 2] = [Self::Tolerance, Self::NoTolerance];

    /// With tolerance if any part is seen within it.
    pub fn proposed(records: &Inspections, column: usize) -> Self {
        let mut looks = records.parts().iter().flat_map(Part::looks);
        let is_seen = looks.any(|(.., states)| states[column] == Some(State::WithinTolerance));
        if is_seen { Self::Tolerance } else { Self::NoTolerance }
    }

    /// In the order in which they are passed through.
    pub fn states(self) -> &'static [State] {
        match self {
            Self::Tolerance => &[State::Sound, State::WithinTolerance, State::OutOfTolerance, State::Failed],
            Self::NoTolerance => &[State::Sound, State::OutOfTolerance, State::Failed],
        }
    }

    pub fn working_states(self) -> &'static [State] {
        &self.states()[..self.states().len() - 1]
    }

    pub fn transitions(self) -> impl Iterator<Item = Transition> {
        self.states().windows(2).map(|pair| Transition { from: pair[0], to: pair[1] })
    }

    fn word(self) -> &'static str {
        match self {
            Self::Tolerance => "tolerance",
            Self::NoTolerance => "no-tolerance",
        }
    }
}

impl Transition {
    /// "01", as in the parameter `wear.01`.
    pub fn code(self) -> String {
        format!("{}{}", self.from as u8, self.to as u8)
    }

    fn meaning(self, mechanism: &str) -> String {
        match (self.from, self.to) {
            (State::Sound, _) => format!("rate at which {mechanism} sets in"),
            (_, State::Failed) => format!("rate of failure once {mechanism} is out of tolerance"),
            _ => format!("rate at which {mechanism} goes out of tolerance"),
        }
    }
}

impl Markov {
    pub fn new(mechanisms: Vec<Mechanism>, link: Option<Link>) -> Result<Self> {
        let count = mechanisms.len();
        require!(count > 0, "the model names no mechanism: write it as \"markov wear=tolerance\"");
        require!(
            count <= MOST_MECHANISMS,
            "there are {count} mechanisms, and a model takes at most {MOST_MECHANISMS}: merge some columns"
        );
        for (index, Mechanism { name, .. }) in mechanisms.iter().enumerate() {
            require!(
                mechanisms[..index].iter().all(|other| other.name != *name),
                "two mechanisms are both named {name}"
            );
        }
        require!(
            link.is_none_or(|Link { source, target }| source != target && source.max(target) < count),
            "a link joins two different mechanisms of the model"
        );
        Ok(Self { mechanisms, link })
    }

    /// A mechanism for each column, of the proposed kind unless `chosen` gives one for its name.
    pub fn for_records(
        records: &Inspections,
        chosen: impl Fn(&str) -> Option<MechanismKind>,
    ) -> Result<Self> {
        let mechanism = |(column, name): (usize, &String)| Mechanism {
            name: name.clone(),
            kind: chosen(name).unwrap_or_else(|| MechanismKind::proposed(records, column)),
        };
        Self::new(records.mechanisms().iter().enumerate().map(mechanism).collect(), None)
    }

    /// With records, the mechanisms are their columns, whether the name lists them or not.
    pub fn parse(name: &str, records: Option<&Inspections>) -> Result<Self> {
        let Words { family, settings } = Words::parse(name)?;
        require!(family == FAMILY, "a table of inspections takes a {FAMILY} model, not {family}");
        let (mut named, mut link) = (Vec::new(), None);
        for (key, value) in settings {
            match MechanismKind::ALL.into_iter().find(|kind| kind.word() == value) {
                Some(kind) => named.push(Mechanism { name: key, kind }),
                None if key == "link" => link = Some(value),
                None => {
                    return Err(refusal!("write {key}=tolerance or {key}=no-tolerance in the model name"));
                }
            }
        }
        let kind_of = |name: &str| named.iter().find(|known| known.name == name).map(|known| known.kind);
        let model = match records {
            Some(records) => Self::for_records(records, kind_of)?,
            None => Self::new(named.clone(), None)?,
        };
        for mechanism in &named {
            model.position(&mechanism.name)?;
        }
        let Some(link) = link else { return Ok(model) };
        let (source, target) =
            link.split_once(':').ok_or_else(|| refusal!("write a link as link=wear:crack"))?;
        model.with_link(Some(Link { source: model.position(source)?, target: model.position(target)? }))
    }

    pub fn with_link(&self, link: Option<Link>) -> Result<Self> {
        Self::new(self.mechanisms.clone(), link)
    }

    pub fn mechanisms(&self) -> &[Mechanism] {
        &self.mechanisms
    }

    pub fn link(&self) -> Option<Link> {
        self.link
    }

    pub fn names_in(&self, link: Link) -> Link<&str> {
        Link { source: &self.mechanisms[link.source].name, target: &self.mechanisms[link.target].name }
    }

    pub fn possible_links(&self) -> impl Iterator<Item = Link> + use<> {
        let count = self.mechanisms.len();
        let pairs = (0..count).flat_map(move |source| (0..count).map(move |target| Link { source, target }));
        pairs.filter(|link| link.source != link.target)
    }

    pub fn position(&self, name: &str) -> Result<usize> {
        let names = || self.mechanisms.iter().map(|mechanism| mechanism.name.as_str());
        names().position(|known| known == name).ok_or_else(|| {
            refusal!("there is no mechanism {name}; there is {}", names().collect::<Vec<_>>().join(", "))
        })
    }

    /// Where a mechanism's rates lie among the values, in the order of its transitions.
    pub fn rates_of(&self, mechanism: usize) -> Range<usize> {
        let count = |mechanism: &Mechanism| mechanism.kind.working_states().len();
        let first = self.mechanisms[..mechanism].iter().map(count).sum();
        first..first + count(&self.mechanisms[mechanism])
    }

    /// Where the rate from "out of tolerance" to "failed" lies among the values.
    pub fn failure_rate(&self, mechanism: usize) -> usize {
        self.rates_of(mechanism).end - 1
    }

    /// Where c lies among the values of a linked model.
    pub fn link_factor(&self) -> usize {
        self.rates_of(self.mechanisms.len() - 1).end
    }

    /// For use without records, which would say what size of rate to expect.
    pub fn parameters(&self) -> Vec<Parameter> {
        self.parameters_near(|_, _| 1.0)
    }

    /// `typical` guesses the rate of a mechanism's transition.
    pub(super) fn parameters_near(&self, typical: impl Fn(usize, Transition) -> f64) -> Vec<Parameter> {
        let mut parameters = Vec::new();
        for (index, Mechanism { name, kind }) in self.mechanisms.iter().enumerate() {
            parameters.extend(kind.transitions().map(|transition| {
                // Onset is seen almost directly, so its guess is close; the later rates are hidden behind it.
                let starts: &[f64] = if transition.from == State::Sound { &[1.0] } else { &[1.0, 0.25, 4.0] };
                let rate = format!("{name}.{}", transition.code());
                Parameter::positive(&rate, &transition.meaning(name), typical(index, transition), starts)
            }));
        }
        parameters.extend(self.link.map(|link| {
            let Link { source, target } = self.names_in(link);
            let meaning = format!("factor on the onset of {target} once {source} is out of tolerance");
            Parameter::positive(LINK_FACTOR, &meaning, 1.0, &[1.0, 4.0])
        }));
        parameters
    }

    /// Refuses values that are not one finite number, 0 or more, for each parameter.
    pub fn check_values(&self, values: &[f64]) -> Result<()> {
        let parameters = self.parameters();
        require!(values.len() == parameters.len(), "the model takes {} values", parameters.len());
        for (Parameter { name, .. }, value) in parameters.iter().zip(values) {
            require!((0.0..=1e30).contains(value), "{name} cannot be {value}: it lies between 0 and 1e30");
        }
        Ok(())
    }

    /// The sets of mechanisms that evolve independently of each other. A link's source comes first in its set.
    pub(super) fn groups(&self) -> Vec<Vec<usize>> {
        let pair = self.link.map(|link| vec![link.source, link.target]);
        let is_alone = |index: &usize| pair.as_ref().is_none_or(|pair| !pair.contains(index));
        (0..self.mechanisms.len()).filter(is_alone).map(|index| vec![index]).chain(pair.clone()).collect()
    }
}

impl fmt::Display for Markov {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{FAMILY}")?;
        for Mechanism { name, kind } in &self.mechanisms {
            write!(formatter, " {}={}", quoted(name), kind.word())?;
        }
        let Some(Link { source, target }) = self.link.map(|link| self.names_in(link)) else { return Ok(()) };
        write!(formatter, " link={}:{}", quoted(source), quoted(target))
    }
}

impl Serialize for Markov {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
