//! Looks at parts: the age, and the state of each degradation mechanism.

use crate::error::{Result, refusal, require};

/// The numbers are those of the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum State {
    Sound = 0,
    WithinTolerance = 1,
    OutOfTolerance = 2,
    Failed = 3,
}

/// A look at which a part was still working.
#[derive(Clone, Debug, PartialEq)]
pub struct EarlierLook {
    pub row: usize,
    pub hours: f64,
    pub states: Vec<Option<State>>,
}

/// A part as it was last seen.
#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    pub name: String,
    /// The row of the file, as a spreadsheet numbers it, for messages.
    pub row: usize,
    pub hours: f64,
    /// One per mechanism; `None` where it was not examined.
    pub states: Vec<Option<State>>,
    /// The part failed at exactly `hours`. With no mechanism in [`State::Failed`], the cause is
    /// unknown: it is one of those that are out of tolerance or were not examined.
    pub failed: bool,
    /// By rising age, all before `hours`. No state improves from one look to a later one.
    pub earlier: Vec<EarlierLook>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Inspections {
    mechanisms: Vec<String>,
    parts: Vec<Part>,
}

impl Inspections {
    /// A part with a mechanism in [`State::Failed`] is marked as failed.
    pub fn new(mechanisms: Vec<String>, mut parts: Vec<Part>) -> Result<Self> {
        require!(!mechanisms.is_empty(), "the table has no column of states");
        require!(!parts.is_empty(), "the table has no part");
        for part in &mut parts {
            part.failed |= part.states.contains(&Some(State::Failed));
            part.check(&mechanisms).map_err(|cause| refusal!("row {}: {cause}", part.row))?;
        }
        Ok(Self { mechanisms, parts })
    }

    pub fn mechanisms(&self) -> &[String] {
        &self.mechanisms
    }

    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// Whether most parts were looked at more than once.
    pub fn is_mostly_revisited(&self) -> bool {
        2 * self.parts.iter().filter(|part| !part.earlier.is_empty()).count() > self.parts.len()
    }
}

impl Part {
    /// Refuses states that cannot go together.
    pub fn check(&self, mechanisms: &[String]) -> Result<()> {
        let Part { hours, states, failed, .. } = self;
        let columns_where = |keep: fn(Option<State>) -> bool| -> Vec<&str> {
            let kept = mechanisms.iter().zip(states).filter(|(_, state)| keep(**state));
            kept.map(|(name, _)| name.as_str()).collect()
        };
        require!(states.len() == mechanisms.len(), "there must be one state per mechanism");
        require!(hours.is_finite() && *hours >= 0.0, "hours is {hours}, but an age cannot be negative");
        let causes = columns_where(|state| state == Some(State::Failed));
        require!(
            causes.len() <= 1,
            "{} are each in state 3, but a part fails by one mechanism only",
            causes.join(" and ")
        );
        require!(
            !failed
                || !columns_where(|state| state.is_none_or(|state| state >= State::OutOfTolerance))
                    .is_empty(),
            "the part failed, but none of {} is out of tolerance, failed or left empty",
            mechanisms.join(", ")
        );
        require!(
            *hours > 0.0 || (!failed && columns_where(|state| state > Some(State::Sound)).is_empty()),
            "hours is 0, but a new part is sound on every mechanism"
        );
        self.check_order(mechanisms)
    }

    /// The row, the age and the states of each look, the last included.
    pub fn looks(&self) -> impl Iterator<Item = (usize, f64, &[Option<State>])> {
        let earlier = self.earlier.iter().map(|look| (look.row, look.hours, &look.states[..]));
        earlier.chain([(self.row, self.hours, &self.states[..])])
    }

    fn check_order(&self, mechanisms: &[String]) -> Result<()> {
        let mut worst = vec![None; mechanisms.len()];
        for (look, (next_row, next_hours, next_states)) in self.earlier.iter().zip(self.looks().skip(1)) {
            let EarlierLook { row, hours, states } = look;
            require!(states.len() == mechanisms.len(), "there must be one state per mechanism");
            require!((0.0..next_hours).contains(hours), "row {next_row} is no later than row {row}");
            require!(!states.contains(&Some(State::Failed)), "the part had already failed in row {row}");
            for (column, (state, next)) in states.iter().zip(next_states).enumerate() {
                worst[column] = worst[column].max(*state);
                require!(
                    next.is_none() || *next >= worst[column],
                    "{} is in a better state in row {next_row} than it was before",
                    mechanisms[column]
                );
            }
        }
        Ok(())
    }
}

impl super::Attribute {
    pub fn of_rows(&self, rows: &[usize]) -> Self {
        Self { name: self.name.clone(), values: self.values.select(rows) }
    }
}
