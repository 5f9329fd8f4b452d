//! Lives of parts that are not repaired.

use super::{Attribute, AttributeValues};
use crate::error::{Result, require};

/// What is known of one life, or of several alike: it ended after `lower`, and no later than `upper`.
///
/// | Record | `lower` | `upper` |
/// |---|---|---|
/// | Failed at t | t | t |
/// | Still running at t, or removed unfailed | t | none |
/// | Found failed at t | 0 | t |
/// | Sound at s, found failed at t | s | t |
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Observation {
    /// The age from which the part was watched: had it failed earlier, it would not be in the table. 0 if from new.
    pub entry: f64,
    pub lower: f64,
    pub upper: Option<f64>,
    /// How many parts the row stands for.
    pub count: u32,
}

impl Observation {
    pub fn failed_at(age: f64) -> Self {
        Self::failed_between(age, age)
    }

    pub fn failed_between(lower: f64, upper: f64) -> Self {
        Self { entry: 0.0, lower, upper: Some(upper), count: 1 }
    }

    pub fn running_at(age: f64) -> Self {
        Self { entry: 0.0, lower: age, upper: None, count: 1 }
    }

    /// Of a part with this life, watched up to an age.
    pub fn of_life(life: f64, watched_to: f64) -> Self {
        if life <= watched_to { Self::failed_at(life) } else { Self::running_at(watched_to) }
    }

    pub fn entered_at(self, entry: f64) -> Self {
        Self { entry, ..self }
    }

    pub fn times(self, count: u32) -> Self {
        Self { count, ..self }
    }

    pub fn has_failed(&self) -> bool {
        self.upper.is_some()
    }

    /// Whether it failed at a known age.
    pub fn is_exact(&self) -> bool {
        self.upper == Some(self.lower)
    }

    /// Whether it failed, at an age known only to lie in an interval.
    pub fn is_interval(&self) -> bool {
        self.has_failed() && !self.is_exact()
    }

    /// The last age at which the part was seen, failed or not.
    pub fn age(&self) -> f64 {
        self.upper.unwrap_or(self.lower)
    }

    /// Why no part can have this record, if none can. A running age of 0 is that of a part just fitted.
    pub fn check(&self) -> Result<()> {
        let (Self { entry, lower, .. }, age) = (*self, self.age());
        for value in [entry, lower, age] {
            require!(value >= 0.0 && value.is_finite(), "an age must be 0 or more, not {value}");
        }
        require!(
            lower <= age,
            "the part was found failed at {age}, before it was last seen sound at {lower}"
        );
        require!(age > 0.0 || !self.has_failed(), "a lifetime must be above 0, not {age}");
        require!(entry <= age, "the part was first watched at {entry}, after its last age of {age}");
        require!(
            entry < age || !self.has_failed(),
            "the part failed at {age}, the age when it was first watched"
        );
        Ok(())
    }
}

/// The column that says how each part failed.
#[derive(Clone, Debug, PartialEq)]
pub struct Modes {
    pub header: String,
    /// None for a running part, and for a failure whose mode is not known.
    pub values: Vec<Option<String>>,
}

/// What a table says of its rows besides their ages. Each column has one value per observation.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Labels {
    pub modes: Option<Modes>,
    /// Serial numbers or positions, by which a forecast names the running parts.
    pub parts: Option<Vec<String>>,
    /// Groups and conditions of use. Neither the mode nor the part's name is among them.
    pub attributes: Vec<Attribute>,
}

impl Labels {
    fn select(&self, rows: &[usize]) -> Self {
        fn pick<T: Clone>(values: &[T], rows: &[usize]) -> Vec<T> {
            rows.iter().map(|&row| values[row].clone()).collect()
        }
        let modes = |modes: &Modes| Modes { header: modes.header.clone(), values: pick(&modes.values, rows) };
        let attribute =
            |column: &Attribute| Attribute { name: column.name.clone(), values: column.values.select(rows) };
        Self {
            modes: self.modes.as_ref().map(modes),
            parts: self.parts.as_ref().map(|parts| pick(parts, rows)),
            attributes: self.attributes.iter().map(attribute).collect(),
        }
    }

    fn check(&self, rows: usize) -> Result<()> {
        let modes = self.modes.iter().map(|modes| (modes.header.as_str(), modes.values.len()));
        let parts = self.parts.iter().map(|parts| ("of part names", parts.len()));
        let attributes = self.attributes.iter().map(|column| (column.name.as_str(), column.values.len()));
        for (name, values) in modes.chain(parts).chain(attributes) {
            require!(values == rows, "the column {name} needs one value per row");
        }
        for Attribute { name, values } in &self.attributes {
            if let AttributeValues::Numbers(numbers) = values {
                let is_finite = numbers.iter().flatten().all(|number| number.is_finite());
                require!(is_finite, "the column {name} holds a number that is not finite");
            }
        }
        Ok(())
    }
}

/// Sorted by last age, failures before running parts of the same age. No count is 0, and `entry` ≤ `lower`.
#[derive(Clone, Debug, PartialEq)]
pub struct Lifetimes {
    observations: Vec<Observation>,
    labels: Labels,
}

impl Lifetimes {
    /// Rows with a count of 0 are dropped, and the labels are sorted with their rows.
    pub fn labelled(observations: Vec<Observation>, labels: Labels) -> Result<Self> {
        labels.check(observations.len())?;
        let mut order: Vec<usize> =
            (0..observations.len()).filter(|&row| observations[row].count > 0).collect();
        require!(!order.is_empty(), "the table has no lifetime");
        for &row in &order {
            observations[row].check()?;
        }
        order.sort_by(|&a, &b| {
            let (a, b) = (&observations[a], &observations[b]);
            let by_age = a.age().total_cmp(&b.age()).then(b.has_failed().cmp(&a.has_failed()));
            by_age.then(a.lower.total_cmp(&b.lower)).then(a.entry.total_cmp(&b.entry))
        });
        // A part that entered sound cannot have failed before it entered.
        let sound_at_entry = |row: Observation| Observation { lower: row.lower.max(row.entry), ..row };
        let observations: Vec<_> = order.iter().map(|&row| sound_at_entry(observations[row])).collect();
        let mut labels = labels.select(&order);
        for (mode, row) in labels.modes.iter_mut().flat_map(|modes| &mut modes.values).zip(&observations) {
            mode.take_if(|_| !row.has_failed());
        }
        Ok(Self { observations, labels })
    }

    /// With no labels.
    pub fn new(observations: Vec<Observation>) -> Result<Self> {
        Self::labelled(observations, Labels::default())
    }

    pub fn observations(&self) -> &[Observation] {
        &self.observations
    }

    pub fn labels(&self) -> &Labels {
        &self.labels
    }

    pub fn attributes(&self) -> &[Attribute] {
        &self.labels.attributes
    }

    /// The observations at these positions, with their labels.
    pub fn select(&self, rows: &[usize]) -> Result<Self> {
        Self::labelled(rows.iter().map(|&row| self.observations[row]).collect(), self.labels.select(rows))
    }
}
