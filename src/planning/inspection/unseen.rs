//! One-sided bounds for mechanisms that have never caused a failure.

use serde::Serialize;

use crate::inference::Fit;
use crate::model::Likelihood;
use crate::model::markov::{Markov, MarkovLikelihood};
use crate::numeric::find_root;
use crate::records::{Inspections, Part, State};

/// Rates are sought within e to the plus or minus this power of 1/(the oldest age).
const REACH: f64 = 20.0;

#[derive(Clone, Debug, Serialize)]
pub struct RateBound {
    pub mechanism: String,
    /// The first of its transitions that no part was seen to make.
    pub parameter: String,
    /// The one-sided 95% bound; `None` if the records set none.
    pub upper: Option<f64>,
}

#[derive(Clone, Debug)]
pub struct Unseen {
    pub bounds: Vec<RateBound>,
    /// The fitted values, with those rates at their bounds and the transitions after them immediate.
    pub(super) worst_case: Vec<f64>,
}

impl Unseen {
    /// A bound is the rate at which the records become 20 times less likely, the other rates staying at
    /// their estimates. For an event never seen in a time T at risk, that is the exact bound ln(20)/T.
    pub fn new(model: &Markov, records: &Inspections, likelihood: &MarkovLikelihood, fit: &Fit) -> Self {
        let oldest = records.parts().iter().map(|part| part.hours).fold(0.0, f64::max);
        let rate = |power: f64| power.exp() / oldest;
        let mut unseen = Self { bounds: Vec::new(), worst_case: fit.values.clone() };
        for (column, mechanism) in model.mechanisms().iter().enumerate() {
            let furthest =
                records.parts().iter().flat_map(Part::looks).filter_map(|(.., states)| states[column]).max();
            let made =
                mechanism.kind.transitions().filter(|step| step.to <= furthest.unwrap_or(State::Sound));
            let mut unmade = model.rates_of(column).skip(made.count());
            let Some(first) = unmade.next() else { continue };
            let (name, estimate) = &fit.parameters.0[first];
            // Failures of unknown cause can give the rate an ordinary estimate.
            if estimate.fixed || estimate.se.is_some() {
                continue;
            }
            let later: Vec<usize> = unmade.filter(|&index| !fit.parameters.0[index].1.fixed).collect();
            let set = |values: &mut [f64], power: f64| {
                values[first] = rate(power);
                later.iter().for_each(|&index| values[index] = rate(REACH));
            };
            let excess = |power: f64| {
                let mut values = fit.values.clone();
                set(&mut values, power);
                (fit.log_likelihood - likelihood.log_likelihood(&values)).max(1e-9).ln() - 20_f64.ln().ln()
            };
            let (low, high) = ((-REACH, excess(-REACH)), (REACH, excess(REACH)));
            let power = (low.1 < 0.0 && high.1 > 0.0).then(|| find_root(excess, low, high, 1e-6));
            set(&mut unseen.worst_case, power.unwrap_or(REACH));
            let (mechanism, parameter) = (mechanism.name.clone(), name.clone());
            unseen.bounds.push(RateBound { mechanism, parameter, upper: power.map(rate) });
        }
        unseen
    }
}
