//! The search for the highest peak: many starts, screened on part of the records when they are large.

use super::space::{Space, Surface};
use crate::model::Likelihood;
use crate::numeric::{Function, Optimum, Random, Real, derivatives};

pub const FINE: f64 = 1e-9;
const ROUGH: f64 = 1e-5;

/// Peaks this close in log-likelihood are taken for the same one.
const SAME_PEAK: f64 = 1e-3;

/// A peak this far below the best on a part of the records does not overtake it on the whole.
const OUT_OF_REACH: f64 = 4.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Effort {
    /// Two starts, for a fit that is one trial among many.
    Quick,
    #[default]
    Usual,
    /// Hundreds of scattered starts on the whole records: the yardstick for the usual search.
    Exhaustive,
}

pub struct Peaks {
    /// Distinct, the highest first.
    pub found: Vec<Optimum>,
    pub starts: usize,
    /// How many starts led to each.
    pub votes: Vec<usize>,
}

pub fn explore<L: Likelihood>(likelihood: &L, space: &Space, effort: Effort) -> Peaks {
    explore_at_depth(likelihood, space, effort, 0)
}

fn explore_at_depth<L: Likelihood>(likelihood: &L, space: &Space, effort: Effort, depth: usize) -> Peaks {
    let part =
        (effort != Effort::Exhaustive && !space.free.is_empty()).then(|| likelihood.thinned()).flatten();
    if let Some(part) = part {
        let screened = explore_at_depth(&part, space, effort, depth + 1);
        let floor = screened.found.first().map_or(0.0, |best| best.at.value - OUT_OF_REACH);
        let hopeful = screened.found.iter().zip(screened.votes).filter(|(peak, _)| peak.at.value >= floor);
        let starts = hopeful.take(3).map(|(peak, votes)| (peak.point.clone(), votes)).collect();
        let peaks = climb_from(likelihood, space, starts);
        if peaks.found.first().is_some_and(|best| best.converged) {
            return Peaks { starts: screened.starts, ..peaks };
        }
    }
    // Large records have smooth likelihoods, and need fewer starts than small ones.
    let most = match effort {
        Effort::Quick => 2,
        Effort::Exhaustive => 300,
        Effort::Usual if depth > 0 || likelihood.observations() > 2000 => 6,
        Effort::Usual => 36,
    };
    let starts = starting_points(space, most, effort).into_iter();
    climb_from(likelihood, space, starts.map(|start| (levelled(likelihood, space, start), 1)).collect())
}

fn climb_from(likelihood: &impl Likelihood, space: &Space, starts: Vec<(Vec<f64>, usize)>) -> Peaks {
    let climb = |(start, votes): &(Vec<f64>, usize)| Some((space.climb(likelihood, start, ROUGH)?, *votes));
    let mut reached: Vec<(Optimum, usize)> = starts.iter().filter_map(climb).collect();
    reached.sort_by(|a, b| b.0.at.value.total_cmp(&a.0.at.value));
    reached.dedup_by(|lower, higher| {
        let is_same = higher.0.at.value - lower.0.at.value < SAME_PEAK;
        higher.1 += if is_same { lower.1 } else { 0 };
        is_same
    });
    let (found, votes) = reached.into_iter().unzip();
    Peaks { found, votes, starts: starts.len() }
}

/// Every combination of the parameters' starts, or, of too many, a seeded choice in which each parameter
/// takes each of its starts about equally often. The first is always the usual one.
fn starting_points(space: &Space, most: usize, effort: Effort) -> Vec<Vec<f64>> {
    let parameters = &space.parameters;
    let options =
        |index: usize| if parameters[index].held.is_some() { 1 } else { parameters[index].starts.len() };
    let combinations =
        (0..parameters.len()).fold(1_usize, |product, index| product.saturating_mul(options(index)));
    let count = if effort == Effort::Exhaustive { most } else { combinations.min(most) };
    let mut random = Random::stream(0, 0);
    let mut stride = 1;
    let mut rows = vec![Vec::new(); count];
    for (index, parameter) in parameters.iter().enumerate() {
        let mut picks: Vec<usize> = (0..count).map(|row| row / stride % options(index)).collect();
        if combinations <= most {
            stride *= options(index);
        } else {
            (2..count).for_each(|row| picks.swap(row, 1 + random.below(row)));
        }
        for (row, pick) in rows.iter_mut().zip(picks) {
            row.push(parameter.held.unwrap_or(parameter.starts[pick]));
        }
    }
    let to_point = |(row, mut values): (usize, Vec<f64>)| {
        for &index in &space.free {
            let parameter = &parameters[index];
            let lean: f64 = parameter.leans_on.iter().map(|&(on, weight)| values[on] * weight).sum();
            values[index] = parameter.scale.working(parameter.scale.coordinate(values[index]) - lean);
        }
        let scatter =
            if row < combinations.min(most / 3) || effort != Effort::Exhaustive { 0.0 } else { 0.7 };
        space.inside(space.point(&values).into_iter().map(|x| x + scatter * random.normal()))
    };
    rows.into_iter().enumerate().map(to_point).collect()
}

/// Moves a start to the best level. Along it ℓ = nx − Seˣ, so the top is at x = ln(n/S) with S = −ℓ″.
fn levelled(likelihood: &impl Likelihood, space: &Space, mut start: Vec<f64>) -> Vec<f64> {
    let levels: Vec<usize> = (0..start.len()).filter(|&i| space.parameters[space.free[i]].is_level).collect();
    if levels.is_empty() {
        return start;
    }
    let at = derivatives(
        &Level { surface: Surface { space, likelihood }, start: &start, levels: &levels },
        &[0.0],
    );
    let shift = (1.0 - at.gradient[0] / at.hessian[0]).ln();
    // With S far above n, the ratio is lost to rounding; the number of observations stands in for n.
    let shift = if shift > -20.0 { shift } else { (likelihood.observations() as f64 / -at.gradient[0]).ln() };
    if shift.is_finite() {
        levels.iter().for_each(|&i| start[i] += shift);
    }
    start
}

struct Level<'a, L> {
    surface: Surface<'a, L>,
    start: &'a [f64],
    levels: &'a [usize],
}

impl<L: Likelihood> Function for Level<'_, L> {
    fn at<R: Real>(&self, shift: &[R]) -> R {
        let mut point: Vec<R> = self.start.iter().map(|&x| x.into()).collect();
        self.levels.iter().for_each(|&i| point[i] += shift[0]);
        self.surface.at(&point)
    }
}
