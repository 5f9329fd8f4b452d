//! The search for the highest peak: many starts, screened on part of the records when they are large.

use nalgebra::DVector;

use super::space::{Space, Surface};
use super::wall;
use crate::model::Likelihood;
use crate::numeric::{Function, Optimum, Random, Real, derivatives, eigen, is_overspent};

pub const FINE: f64 = 1e-8;
const ROUGH: f64 = 1e-5;

/// Peaks this close in log-likelihood are taken for the same one.
const SAME_PEAK: f64 = 1e-3;

/// A peak this far below the best on a part of the records does not overtake it on the whole.
const OUT_OF_REACH: f64 = 4.0;

/// The usual search tries about this many starts times the likelihood's work, within its limits.
const BUDGET: usize = 9000;

/// A step along a wall costs dozens of evaluations.
const MOST_WALL_CLIMBS: usize = 3;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Effort {
    /// Two starts, for a fit that is one trial among many.
    Quick,
    #[default]
    Usual,
    /// This many scattered starts on the whole records: the yardstick for the usual search.
    Exhaustive(usize),
}

/// The most work for a search, in the meter's seconds. It grows with the records, and an ordinary model uses little of it.
pub fn allowance(likelihood: &impl Likelihood) -> f64 {
    const LEAST: f64 = 3.0;
    const PER_OBSERVATION: f64 = 1e-4;
    LEAST + PER_OBSERVATION * likelihood.work() as f64
}

#[derive(Default)]
pub struct Peaks {
    /// Distinct, the highest first, each with the number of starts that led to it.
    pub found: Vec<(Optimum, usize)>,
    pub starts: usize,
}

impl Peaks {
    fn add(&mut self, peak: Optimum, votes: usize) {
        let place = self.found.partition_point(|(known, _)| known.at.value > peak.at.value + SAME_PEAK);
        match self.found.get_mut(place).filter(|(known, _)| known.at.value > peak.at.value - SAME_PEAK) {
            Some(same) if same.0.at.value >= peak.at.value => same.1 += votes,
            Some(same) => *same = (peak, same.1 + votes),
            None => self.found.insert(place, (peak, votes)),
        }
    }

    /// Carries on the few best climbs that stalled against a wall.
    pub fn follow_walls(&mut self, likelihood: &impl Likelihood, space: &Space) {
        let mut followed = Vec::new();
        let mut tried = 0;
        self.found.retain(|(peak, votes)| {
            if peak.converged || tried == MOST_WALL_CLIMBS {
                return true;
            }
            tried += 1;
            wall::follow(likelihood, space, peak)
                .filter(|_| !is_overspent())
                .map(|top| followed.push((top, *votes)))
                .is_none()
        });
        followed.into_iter().for_each(|(top, votes)| self.add(top, votes));
    }

    /// Enough starts agree. Each further peak seen calls for more, and so do few observations or many kinks.
    fn is_settled(&self, likelihood: &impl Likelihood) -> bool {
        let per_peak = if likelihood.observations() < 100 { 12 } else { 4 }
            * if likelihood.is_multimodal() { 3 } else { 1 };
        self.found.first().is_some_and(|(best, votes)| {
            best.converged && *votes >= 3 && self.starts >= per_peak * self.found.len()
        })
    }
}

pub fn explore<L: Likelihood>(likelihood: &L, space: &Space, effort: Effort) -> Peaks {
    let mut peaks = Peaks::default();
    let is_exhaustive = matches!(effort, Effort::Exhaustive(_));
    if let Some(part) = (!is_exhaustive && !space.free.is_empty()).then(|| likelihood.subsample()).flatten() {
        let screened = explore(&part, space, effort);
        let floor = screened.found.first().map_or(0.0, |(best, _)| best.at.value - OUT_OF_REACH);
        for (rank, (peak, votes)) in
            screened.found.iter().filter(|(peak, _)| peak.at.value >= floor).take(3).enumerate()
        {
            // When the best two lead to one peak, the part's lesser peaks are its own noise.
            if rank == 2 && peaks.found.len() == 1 {
                break;
            }
            if let Some(peak) = space.climb(likelihood, &peak.point, FINE) {
                peaks.add(peak, *votes);
            }
        }
        peaks.starts = screened.starts;
        // A part of the records can send a parameter onto a plateau, from which the whole cannot call it back.
        if !likelihood.is_multimodal()
            && peaks.found.first().is_some_and(|(best, _)| best.converged && !is_on_plateau(best, space))
        {
            return peaks;
        }
    }
    let most = match effort {
        Effort::Quick => 2,
        Effort::Usual if !peaks.found.is_empty() => 2,
        Effort::Usual => (BUDGET / likelihood.work().max(1)).clamp(4, 36),
        Effort::Exhaustive(starts) => starts,
    };
    for start in starting_points(space, most, is_exhaustive).into_iter().take_while(|_| !is_overspent()) {
        peaks.starts += 1;
        if let Some(peak) = space.climb(likelihood, &levelled(likelihood, space, start), ROUGH) {
            peaks.add(peak, 1);
        }
        if !is_exhaustive && peaks.is_settled(likelihood) {
            break;
        }
    }
    if effort == Effort::Usual && likelihood.is_multimodal() {
        perturb_and_restart(likelihood, space, &mut peaks, most.min(16));
    }
    peaks
}

/// Kinks break one hill into many small peaks, so the search climbs again from around the best. It stops early
/// where every restart leads back.
fn perturb_and_restart(likelihood: &impl Likelihood, space: &Space, peaks: &mut Peaks, most: usize) {
    let (mut random, mut returns) = (Random::stream(0, 1), 0);
    let mut leap = DVector::zeros(space.free.len());
    for round in 0..most {
        let Some((best, _)) = peaks.found.first().filter(|_| returns < 4) else { return };
        let Some(axes) = eigen(-&best.at.hessian) else { return };
        // One or two standard errors along each axis, and then the same the other way.
        let sizes =
            axes.eigenvalues.map(|information| 1.5 * random.normal() / information.abs().max(4.0).sqrt());
        leap = if round % 2 == 0 { &axes.eigenvectors * sizes } else { -leap };
        let (start, height) =
            (space.inside(best.point.iter().zip(&leap).map(|(x, leap)| x + leap)), best.at.value);
        if let Some(peak) = space.climb(likelihood, &start, ROUGH) {
            let is_same = (peak.at.value - height).abs() < SAME_PEAK;
            returns = if is_same { returns + 1 } else { 0 };
            if peak.converged && peak.at.value > height + SAME_PEAK {
                peaks.starts += 1;
                peaks.add(peak, 1);
            }
        }
    }
}

fn is_on_plateau(peak: &Optimum, space: &Space) -> bool {
    let inner: Vec<usize> = (0..peak.point.len())
        .filter(|&i| space.bounds[i].0 < peak.point[i] && peak.point[i] < space.bounds[i].1)
        .collect();
    eigen(-peak.at.hessian.select_rows(&inner).select_columns(&inner))
        .is_some_and(|axes| axes.eigenvalues.min() < 0.01)
}

/// Combinations of the parameters' starts: all of them, or a seeded choice, in an order in which each
/// parameter soon takes each of its starts. The first is always the usual one.
fn starting_points(space: &Space, most: usize, is_scattered: bool) -> Vec<Vec<f64>> {
    let parameters = &space.parameters;
    let options: Vec<usize> = parameters
        .iter()
        .map(|parameter| if parameter.held.is_some() { 1 } else { parameter.starts.len() })
        .collect();
    let combinations = options.iter().fold(1_usize, |product, &count| product.saturating_mul(count));
    let mut random = Random::stream(0, 0);
    let mut picks: Vec<Vec<usize>> = vec![vec![0; options.len()]];
    while picks.len() < combinations.min(most) {
        // Of a few untried combinations, the one that repeats the fewest choices already made.
        let repeats = |pick: &Vec<usize>| {
            picks.iter().flat_map(|tried| tried.iter().zip(pick)).filter(|(a, b)| a == b).count()
        };
        let drawn = (0..12).map(|_| options.iter().map(|&count| random.below(count)).collect::<Vec<_>>());
        let next = drawn.filter(|pick| !picks.contains(pick)).min_by_key(repeats);
        picks.extend(next);
    }
    let to_point = |(row, pick): (usize, &Vec<usize>)| {
        let mut values: Vec<f64> = parameters
            .iter()
            .zip(pick)
            .map(|(parameter, &pick)| parameter.held.unwrap_or(parameter.starts[pick]))
            .collect();
        for &index in &space.free {
            let parameter = &parameters[index];
            let lean: f64 = parameter.centred_on.iter().map(|&(on, weight)| values[on] * weight).sum();
            let own = (parameter.scale.coordinate(values[index]) - lean) / parameter.multiplier_at(&values);
            values[index] = parameter.scale.working(own);
        }
        let scatter = if is_scattered && row >= combinations.min(most / 2) { 0.7 } else { 0.0 };
        space.inside(space.point(&values).into_iter().map(|x| x + scatter * random.normal()))
    };
    picks
        .iter()
        .cycle()
        .take(if is_scattered { most } else { picks.len() })
        .enumerate()
        .map(to_point)
        .collect()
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
