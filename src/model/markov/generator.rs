//! The working states of a set of mechanisms, and the rates between them.

use super::structure::{MOST_MECHANISMS, Markov};
use crate::numeric::Real;
use crate::records::State;

/// A state for each mechanism of the model; those outside the set stay sound.
pub type Condition = [State; MOST_MECHANISMS];

/// Whether an inspection lets a mechanism in this state stay in service.
pub fn is_accepted(state: State) -> bool {
    state < State::OutOfTolerance
}

/// The new part first, and the last member varying fastest, so that every move leads to a later condition.
pub fn conditions(model: &Markov, members: &[usize]) -> Vec<Condition> {
    members.iter().fold(vec![[State::Sound; MOST_MECHANISMS]], |known, &member| {
        let extend = |mut condition: Condition| {
            model.mechanisms()[member].kind.working_states().iter().map(move |&state| {
                condition[member] = state;
                condition
            })
        };
        known.into_iter().flat_map(extend).collect()
    })
}

pub struct Move<R> {
    pub from: usize,
    pub to: usize,
    pub rate: R,
}

/// Q among the working states. It is upper triangular, since nothing heals.
pub struct Generator<R> {
    pub conditions: Vec<Condition>,
    /// In rising order of `from`, and without those whose rate is 0.
    pub moves: Vec<Move<R>>,
    /// −Qᵢᵢ: the rate of leaving each condition, by a move or a failure.
    pub exits: Vec<R>,
}

impl<R: Real> Generator<R> {
    pub fn new(model: &Markov, members: &[usize], values: &[R]) -> Self {
        let conditions = conditions(model, members);
        let (mut moves, mut exits) = (Vec::new(), Vec::with_capacity(conditions.len()));
        for (from, condition) in conditions.iter().enumerate() {
            let (mut exit, mut stride) = (R::from(0.0), 1);
            for &member in members.iter().rev() {
                let rates = &values[model.rates_of(member)];
                let step = from / stride % rates.len();
                let is_hastened = |link: super::Link| {
                    link.target == member && step == 0 && condition[link.source] == State::OutOfTolerance
                };
                let mut rate = rates[step];
                if model.link().is_some_and(is_hastened) {
                    rate *= values[model.link_factor()];
                }
                if step + 1 < rates.len() && rate.value() != 0.0 {
                    moves.push(Move { from, to: from + stride, rate });
                }
                exit += rate;
                stride *= rates.len();
            }
            exits.push(exit);
        }
        Self { conditions, moves, exits }
    }

    pub fn moves_from(&self, from: usize) -> &[Move<R>] {
        let rest = &self.moves[self.moves.partition_point(|step| step.from < from)..];
        &rest[..rest.partition_point(|step| step.from == from)]
    }
}
