//! Turnbull's (1976) estimate of survival, for failures in intervals and parts that enter late.
//!
//! All the failures fall in a few cells, and the log-likelihood is concave in the hazards of those cells. Steps
//! of EM alternate with steps of the iterative convex minorant, until the conditions for the top hold: EM alone
//! creeps, and stops well short.

use std::ops::Range;

use super::SurvivalStep;
use crate::model::lifetime::Row;

/// On the slope of the log-likelihood in each cell, as a share of the parts known to outlive it.
const TOLERANCE: f64 = 1e-7;

/// A drop smaller than this is what the iterations leave of none.
const LEAST_HAZARD: f64 = 1e-12;

/// In the order taken at one age: intervals are open on the left and closed on the right.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Side {
    JustBefore,
    At,
    JustAfter,
}

/// A place on the axis of ages.
type Edge = (f64, Side);

fn opening(row: &Row) -> Edge {
    (row.lower, if row.is_exact() { Side::JustBefore } else { Side::JustAfter })
}

/// The stretches that start at an opening and end at a failure's close, with no edge in between. An entry closes
/// one too: a failure is likelier before it, where the entering part does not have to outlive it.
fn cells(rows: &[Row]) -> Vec<(Edge, f64)> {
    let openings = rows.iter().map(opening);
    let closes =
        rows.iter().flat_map(|row| [row.upper, Some(row.entry)]).flatten().map(|age| (age, Side::At));
    let mut edges: Vec<Edge> = openings.chain(closes).collect();
    edges.sort_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
    let is_cell = |pair: &&[Edge]| pair[0].1 != Side::At && pair[1].1 == Side::At;
    edges.windows(2).filter(is_cell).map(|pair| (pair[0], pair[1].0)).collect()
}

/// Parts that failed in one of some cells.
struct Failed {
    cells: Range<usize>,
    count: f64,
}

/// ℓ = Σ count × ln(1 − exp(−Σ hazards of its cells)) − Σ hazard × outlived.
struct Problem {
    failed: Vec<Failed>,
    /// The number of parts seen to outlive each cell.
    outlived: Vec<f64>,
}

/// For each of `size` places, the sum of the amounts whose range holds it.
fn spread(size: usize, amounts: impl Iterator<Item = (Range<usize>, f64)>) -> Vec<f64> {
    let mut changes = vec![0.0; size + 1];
    for (range, amount) in amounts {
        changes[range.start] += amount;
        changes[range.end] -= amount;
    }
    running_sums(&changes[..size]).split_off(1)
}

/// From 0, so one more than the values.
fn running_sums(values: &[f64]) -> Vec<f64> {
    let mut sum = 0.0;
    let sums = values.iter().map(|value| {
        sum += value;
        sum
    });
    [0.0].into_iter().chain(sums).collect()
}

/// The drops of the curve, and whether the iterations converged.
pub(super) fn estimate(rows: &[Row], most_rounds: usize) -> (Vec<SurvivalStep>, bool) {
    let cells = cells(rows);
    let before = |edge: Edge| cells.partition_point(|cell| cell.0 < edge);
    let lived = rows.iter().map(|row| {
        let end = before(opening(row));
        (before((row.entry, Side::JustAfter)).min(end)..end, row.count)
    });
    let outlived = spread(cells.len(), lived);
    let failed: Vec<Failed> = rows
        .iter()
        .filter_map(|row| Some((before(opening(row))..before((row.upper?, Side::JustAfter)), row.count)))
        .map(|(cells, count)| Failed { cells, count })
        .collect();
    // A cell that may hold a failure and that no part outlived has an infinite hazard, and explains it outright.
    let holds = spread(cells.len(), failed.iter().map(|failed| (failed.cells.clone(), failed.count)));
    let is_fatal: Vec<f64> =
        outlived.iter().zip(&holds).map(|(&lived, &held)| f64::from(lived < 0.5 && held > 0.5)).collect();
    let fatal_before = running_sums(&is_fatal);
    let is_open = |failed: &Failed| fatal_before[failed.cells.start] == fatal_before[failed.cells.end];
    let (hazards, converged) =
        Problem { failed: failed.into_iter().filter(is_open).collect(), outlived }.solve(most_rounds);

    let (mut steps, mut survival) = (Vec::new(), 1.0);
    for ((((from, _), time), hazard), is_fatal) in cells.into_iter().zip(hazards).zip(is_fatal) {
        if survival > 0.0 && (hazard > LEAST_HAZARD || is_fatal > 0.0) {
            let after = survival * (-hazard).exp() * (1.0 - is_fatal);
            steps.push(SurvivalStep { from, time, before: survival, after, greenwood: None });
            survival = after;
        }
    }
    (steps, converged)
}

impl Problem {
    fn solve(&self, most_rounds: usize) -> (Vec<f64>, bool) {
        let size = self.outlived.len();
        let holders = spread(size, self.failed.iter().map(|failed| (failed.cells.clone(), failed.count)));
        let shares =
            self.failed.iter().map(|failed| (failed.cells.clone(), failed.count / failed.cells.len() as f64));
        let at_risk: Vec<f64> =
            self.outlived.iter().zip(&holders).map(|(lived, held)| (lived + held).max(1.0)).collect();
        let mut hazards: Vec<f64> = spread(size, shares)
            .iter()
            .zip(&at_risk)
            .map(|(share, at_risk)| share.max(0.0) / at_risk)
            .collect();
        for _ in 0..most_rounds {
            let pulls = self.pulls(&hazards);
            let is_settled = |cell: usize| {
                let slope = (pulls[cell] - self.outlived[cell]) / at_risk[cell];
                slope < TOLERANCE && (slope > -TOLERANCE || hazards[cell] <= LEAST_HAZARD)
            };
            if (0..size).all(is_settled) {
                return (hazards, true);
            }
            for cell in 0..size {
                hazards[cell] *= (pulls[cell] + holders[cell]).max(0.0) / at_risk[cell];
            }
            self.convex_minorant_step(&mut hazards);
        }
        (hazards, false)
    }

    /// The hazard over each failure's cells.
    fn totals(&self, hazards: &[f64]) -> impl Iterator<Item = (&Failed, f64)> {
        let sums = running_sums(hazards);
        self.failed.iter().map(move |failed| (failed, sums[failed.cells.end] - sums[failed.cells.start]))
    }

    /// The slope of the failures' terms in each cell's hazard.
    fn pulls(&self, hazards: &[f64]) -> Vec<f64> {
        let pulls =
            self.totals(hazards).map(|(failed, total)| (failed.cells.clone(), failed.count / total.exp_m1()));
        spread(hazards.len(), pulls)
    }

    /// The slope of ℓ along a change of the hazards. Unlike a difference of heights, it keeps its digits at the top.
    fn slope_along(&self, hazards: &[f64], change: &[f64]) -> f64 {
        let slopes = self.pulls(hazards).into_iter().zip(&self.outlived).map(|(pull, lived)| pull - lived);
        slopes.zip(change).map(|(slope, change)| slope * change).sum()
    }

    /// Newton's step in the cumulative hazards with a diagonal Hessian, kept rising, and halved until it gains.
    fn convex_minorant_step(&self, hazards: &mut Vec<f64>) {
        let size = hazards.len();
        let (mut slopes, mut weights) = (vec![0.0; size + 1], vec![1e-9; size + 1]);
        for (cell, lived) in self.outlived.iter().enumerate() {
            slopes[cell] += lived;
            slopes[cell + 1] -= lived;
        }
        for (Failed { cells, count }, total) in self.totals(hazards) {
            let odds = 1.0 / total.exp_m1();
            slopes[cells.start] -= count * odds;
            slopes[cells.end] += count * odds;
            weights[cells.start] += count * odds * (1.0 + odds);
            weights[cells.end] += count * odds * (1.0 + odds);
        }
        let sums = running_sums(hazards);
        let levels = rising((1..=size).map(|at| (sums[at] + slopes[at] / weights[at], weights[at])));
        let below = [0.0].into_iter().chain(levels.iter().copied());
        let change: Vec<f64> = levels
            .iter()
            .zip(below)
            .zip(&*hazards)
            .map(|((level, below), now)| level - below - now)
            .collect();
        for share in [1.0, 0.5, 0.25, 0.1, 0.02] {
            let trial: Vec<f64> =
                hazards.iter().zip(&change).map(|(now, by)| (now + share * by).max(0.0)).collect();
            // ℓ is concave, so it has gained all the way if it still rises at the end.
            if self.slope_along(&trial, &change) >= 0.0 && self.totals(&trial).all(|(_, total)| total > 0.0) {
                *hazards = trial;
                return;
            }
        }
    }
}

/// The rising sequence of values of 0 or more that is nearest these (value, weight), by pooling neighbours.
fn rising(targets: impl Iterator<Item = (f64, f64)>) -> Vec<f64> {
    struct Pool {
        level: f64,
        weight: f64,
        length: usize,
    }
    let mut pools: Vec<Pool> = Vec::new();
    for (level, weight) in targets {
        let mut pool = Pool { level, weight, length: 1 };
        while let Some(last) = pools.pop_if(|last| last.level >= pool.level) {
            let weight = last.weight + pool.weight;
            let level = (last.level * last.weight + pool.level * pool.weight) / weight;
            pool = Pool { level, weight, length: last.length + pool.length };
        }
        pools.push(pool);
    }
    pools.iter().flat_map(|pool| std::iter::repeat_n(pool.level.max(0.0), pool.length)).collect()
}
