//! Maintenance histories of a fleet of repairable units.

use serde::Serialize;

use crate::error::{Result, refusal, require};
use crate::numeric::sort_by;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "UPPERCASE")]
pub enum Maintenance {
    /// Corrective: a failure and its repair.
    Cm,
    /// Preventive.
    Pm,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Event {
    /// Age since new.
    pub time: f64,
    pub kind: Maintenance,
}

/// One unit, watched on (start, end], with its events in order.
#[derive(Clone, Debug, PartialEq)]
pub struct Unit {
    name: String,
    start: f64,
    end: Option<f64>,
    events: Vec<Event>,
}

impl Unit {
    /// Sorts the events. At equal times a failure comes before a PM, so that row order never matters.
    /// With no `end`, the unit is watched up to its last event.
    pub fn new(name: String, start: f64, end: Option<f64>, mut events: Vec<Event>) -> Result<Self> {
        let last = end.unwrap_or(f64::MAX);
        require!(
            0.0 <= start && start <= last && last.is_finite(),
            "unit {name}: observation must start at an age of 0 or more, and end after it starts"
        );
        for &Event { time, kind } in &events {
            let watched = if kind == Maintenance::Cm { start < time } else { start <= time };
            require!(watched && time <= last, "unit {name}: the event at {time} is outside its observation");
        }
        sort_by(&mut events, |a, b| a.time.total_cmp(&b.time).then(a.kind.cmp(&b.kind)));
        Ok(Self { name, start, end, events })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn start(&self) -> f64 {
        self.start
    }

    pub fn end(&self) -> f64 {
        self.end.or(self.events.last().map(|event| event.time)).unwrap_or(self.start)
    }

    /// The time of the `END` row, if there was one.
    pub fn recorded_end(&self) -> Option<f64> {
        self.end
    }

    /// Whether observation stopped because of a failure rather than at a chosen age.
    pub fn ends_on_failure(&self) -> bool {
        self.end.is_none() && self.events.last().is_some_and(|event| event.kind == Maintenance::Cm)
    }

    pub fn events(&self) -> &[Event] {
        &self.events
    }

    pub fn times(&self, kind: Maintenance) -> impl Iterator<Item = f64> + '_ {
        self.events.iter().filter(move |event| event.kind == kind).map(|event| event.time)
    }

    /// The unit as it was known at age `time`.
    pub fn until(&self, time: f64) -> Self {
        if time >= self.end() {
            return self.clone();
        }
        let events = self.events.iter().copied().take_while(|event| event.time <= time).collect();
        Self { name: self.name.clone(), start: self.start, end: Some(time.max(self.start)), events }
    }
}

/// A column that describes units: one value per unit, `None` where it is blank.
#[derive(Clone, Debug, PartialEq)]
pub struct Attribute {
    pub name: String,
    pub values: AttributeValues,
}

#[derive(Clone, Debug, PartialEq)]
pub enum AttributeValues {
    Numbers(Vec<Option<f64>>),
    Text(Vec<Option<String>>),
}

impl AttributeValues {
    fn len(&self) -> usize {
        match self {
            Self::Numbers(values) => values.len(),
            Self::Text(values) => values.len(),
        }
    }

    fn select(&self, units: &[usize]) -> Self {
        match self {
            Self::Numbers(values) => Self::Numbers(units.iter().map(|&unit| values[unit]).collect()),
            Self::Text(values) => Self::Text(units.iter().map(|&unit| values[unit].clone()).collect()),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct EventLog {
    units: Vec<Unit>,
    attributes: Vec<Attribute>,
}

impl EventLog {
    pub fn new(units: Vec<Unit>, attributes: Vec<Attribute>) -> Result<Self> {
        require!(!units.is_empty(), "the table has no unit");
        for Attribute { name, values } in &attributes {
            require!(values.len() == units.len(), "column {name} needs one value per unit");
        }
        Ok(Self { units, attributes })
    }

    pub fn units(&self) -> &[Unit] {
        &self.units
    }

    pub fn attributes(&self) -> &[Attribute] {
        &self.attributes
    }

    pub fn count(&self, kind: Maintenance) -> usize {
        self.units.iter().map(|unit| unit.times(kind).count()).sum()
    }

    /// Time watched, summed over units.
    pub fn exposure(&self) -> f64 {
        self.units.iter().map(|unit| unit.end() - unit.start()).sum()
    }

    /// The greatest age at which a unit was watched.
    pub fn span(&self) -> f64 {
        self.units.iter().map(Unit::end).fold(0.0, f64::max)
    }

    pub fn position(&self, name: &str) -> Result<usize> {
        let position = self.units.iter().position(|unit| unit.name == name);
        position.ok_or_else(|| refusal!("there is no unit named \"{name}\""))
    }

    /// The units at these positions, with their attributes.
    pub fn select(&self, positions: &[usize]) -> Result<Self> {
        let attributes = self.attributes.iter().map(|attribute| Attribute {
            name: attribute.name.clone(),
            values: attribute.values.select(positions),
        });
        Self::new(positions.iter().map(|&unit| self.units[unit].clone()).collect(), attributes.collect())
    }

    /// The same fleet with other histories, given in the same order.
    pub fn with_units(&self, units: Vec<Unit>) -> Result<Self> {
        Self::new(units, self.attributes.clone())
    }
}
