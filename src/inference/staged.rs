//! The staged search for the three-period model (Dijoux 2008, 6.1.3.1): useful life is taken to begin and
//! end at two failure times, its rate is counted between them, and only the rest is maximised.

use super::search::allowance;
use super::{Effort, Fit};
use crate::error::{Result, refusal, require};
use crate::model::effect::Effect;
use crate::model::events::{EventModel, FleetLikelihood, Specification};
use crate::model::hazard::Family;
use crate::model::{Constraints, Likelihood, Parameter};
use crate::numeric::{Meter, Real, sorted};
use crate::records::{EventLog, Maintenance};

/// With more failure times than the first, pairs are tried on a grid of the second that narrows around the best.
const MOST_TRIED_WHOLE: usize = 40;
const GRID: usize = 7;

pub fn applies_to(model: &EventModel) -> bool {
    model.ageing.family == Family::ThreePeriod
}

/// `progress` is told how many of how many failure times are done.
pub fn search(
    log: &EventLog,
    specification: &Specification,
    constraints: &Constraints,
    progress: &dyn Fn(usize, usize),
) -> Result<Fit> {
    require!(applies_to(&specification.model), "the staged search is for the three-period hazard");
    let mut times = sorted(log.units().iter().flat_map(|unit| unit.times(Maintenance::Cm)));
    times.dedup();
    require!(times.len() >= 7, "the staged search needs failures at seven different ages or more");
    let whole = specification.likelihood(log.units());
    let stage = |[start, end]: [usize; 2]| {
        let held = held_for(log, times[start], times[end], constraints);
        (UsefulLife::new(&whole, specification, !constraints.fix.contains_key("t_v")), held)
    };

    // Wear is left three failures at least: on fewer it only makes a spike.
    let (mut ranges, mut best) = ([(0, times.len() - 6), (2, times.len() - 4)], None::<([usize; 2], Fit)>);
    let meter = Meter::start();
    loop {
        let strides = ranges
            .map(|(low, high)| if times.len() <= MOST_TRIED_WHOLE { 1 } else { (high - low) / GRID + 1 });
        let [starts, ends] = [0, 1].map(|side| (ranges[side].0..=ranges[side].1).step_by(strides[side]));
        for pair in starts
            .flat_map(|start| ends.clone().filter(move |&end| end > start + 1).map(move |end| [start, end]))
        {
            progress(pair[0], times.len());
            require!(
                meter.seconds() < 2.0 * allowance(&whole),
                "the staged search is too slow on these records"
            );
            let (likelihood, held) = stage(pair);
            let fit = Fit::with_effort(&likelihood, &held, Effort::Quick).ok();
            if let Some(fit) =
                fit.filter(|fit| best.as_ref().is_none_or(|best| fit.log_likelihood > best.1.log_likelihood))
            {
                best = Some((pair, fit));
            }
        }
        let Some((pair, _)) = best.as_ref().filter(|_| strides != [1, 1]) else { break };
        ranges = [0, 1].map(|side| {
            let (low, high) = ranges[side];
            (
                pair[side].saturating_sub(strides[side] - 1).max(low),
                (pair[side] + strides[side] - 1).min(high),
            )
        });
    }

    let (pair, staged) =
        best.ok_or_else(|| refusal!("no pair of failure times gives the staged search a fit"))?;
    let (likelihood, mut held) = stage(pair);
    // t_v follows from the efficiency, so the two are held together.
    let values = likelihood.values(&staged.values);
    for index in likelihood.efficiency.into_iter().chain([likelihood.wear_start]) {
        held = held.holding(&specification.parameters[index].name, values[index]);
    }
    let mut fit = Fit::new(&whole, &held)?;
    fit.count_as_estimated(held.fix.len() - constraints.fix.len());
    fit.warnings.push(
        "by the staged search: what sets useful life comes from two failure times, and has no interval"
            .into(),
    );
    Ok(fit)
}

/// The user's constraints, with useful life held between two ages at the rate seen strictly between them (6.25).
fn held_for(log: &EventLog, start: f64, end: f64, constraints: &Constraints) -> Constraints {
    let times = log.units().iter().flat_map(|unit| unit.times(Maintenance::Cm));
    let failures = times.filter(|&time| start < time && time < end).count();
    let exposure: f64 =
        log.units().iter().map(|unit| (unit.end().min(end) - unit.start().max(start)).max(0.0)).sum();
    let mut held = constraints.clone();
    for (name, value) in [("lambda", failures as f64 / exposure), ("t_j", start), ("t_v", end)] {
        held.fix.entry(name.into()).or_insert(value);
    }
    held
}

/// The likelihood with τ_V, the end of useful life under ARA1 repairs, in the place of t_v (6.18).
struct UsefulLife<'a> {
    whole: &'a FleetLikelihood<'a>,
    wear_start: usize,
    efficiency: Option<usize>,
}

impl<'a> UsefulLife<'a> {
    fn new(whole: &'a FleetLikelihood<'a>, specification: &Specification, is_stretched: bool) -> Self {
        let is_stretched = is_stretched && specification.model.ageing.cm == Effect::Ara(1);
        let efficiency = specification.layout.efficiency(Maintenance::Cm).filter(|_| is_stretched);
        Self { whole, wear_start: specification.hazard().end - 1, efficiency }
    }

    fn values<R: Real>(&self, staged: &[R]) -> Vec<R> {
        let mut values = staged.to_vec();
        if let Some(efficiency) = self.efficiency {
            let (early_end, useful_end) = (staged[self.wear_start - 1], staged[self.wear_start]);
            values[self.wear_start] = early_end + (useful_end - early_end) * staged[efficiency].complement();
        }
        values
    }
}

impl Likelihood for UsefulLife<'_> {
    fn parameters(&self) -> &[Parameter] {
        self.whole.parameters()
    }

    fn log_likelihood<R: Real>(&self, values: &[R]) -> R {
        self.whole.log_likelihood(&self.values(values))
    }

    fn observations(&self) -> usize {
        self.whole.observations()
    }

    fn objection(&self, values: &[f64]) -> Option<String> {
        self.whole.objection(&self.values(values))
    }
}
