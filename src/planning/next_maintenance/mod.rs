//! When a unit's next maintenance will come, and of which kind, where PM and failures compete.

use serde::Serialize;

use crate::model::risks::{Outlook, gauss_nodes};
use crate::numeric::sorted;
use crate::records::Maintenance;

/// A chance too small to add to any figure.
const NEGLIGIBLE: f64 = 1e-8;

const MOST_INSPECTIONS: usize = 20_000;

#[derive(Clone, Copy, Debug, Serialize)]
pub struct NextMaintenance {
    /// ∫ S_W (Dijoux 2008, 2.53); infinite if the maintenance may never come.
    pub mean_time_to_maintenance: f64,
    /// That it is a PM, whenever it comes.
    pub chance_pm: f64,
    /// Within the horizon: no maintenance, a PM first, or a failure first. They sum to 1.
    pub no_maintenance: f64,
    pub pm_first: f64,
    pub failure_first: f64,
}

impl NextMaintenance {
    pub fn new(outlook: &Outlook, horizon: f64) -> Self {
        let survival = |wait| outlook.survival(wait);
        let edges = edges(outlook, horizon);
        let (mut chance_pm, mut pm_first) = (0.0, 0.0);
        for pair in edges.windows(2) {
            let (from, to) = (pair[0], pair[1]);
            let ending = (survival(from) - survival(to)).max(0.0);
            let pm = match outlook.inspections {
                Some(_) => outlook.density(to, Maintenance::Pm),
                None => {
                    ending - integral(&|wait| outlook.density(wait, Maintenance::Cm), from, to, NEGLIGIBLE)
                }
            };
            chance_pm += pm.max(0.0).min(ending);
            if from < horizon * (1.0 - 1e-6) {
                pm_first = chance_pm;
            }
        }
        let no_maintenance = survival(horizon);
        Self {
            mean_time_to_maintenance: mean(&survival, &edges),
            chance_pm: chance_pm.min(1.0),
            no_maintenance,
            pm_first,
            failure_first: (1.0 - no_maintenance - pm_first).max(0.0),
        }
    }
}

/// Infinite if the failure may never come.
pub fn mean_time_to_failure_without_pm(outlook: &Outlook) -> f64 {
    let survival = |wait| outlook.survival_without_pm(wait);
    mean(&survival, &doublings(&survival))
}

/// Stretches with no inspection inside them, one of which ends at the horizon if the unit can get so far.
fn edges(outlook: &Outlook, horizon: f64) -> Vec<f64> {
    let doublings = doublings(&|wait| outlook.survival(wait));
    let end = doublings.last().copied().unwrap_or_default();
    let (first, interval) = outlook.inspections.unwrap_or((f64::INFINITY, 0.0));
    let inspections = (0..MOST_INSPECTIONS).map(|count| first + interval * count as f64);
    let inspections = inspections.take_while(|&wait| wait < end);
    let mut edges = sorted(doublings.into_iter().chain(inspections).chain([horizon.min(end)]));
    // Two edges on one inspection would count its PM twice.
    edges.dedup_by(|later, earlier| *later - *earlier <= 2e-6 * interval);
    edges
}

/// 0, then powers of two from about the median until nothing survives. Unlike quantiles, they stay put when
/// a parameter is nudged, so that differences of the integrals are smooth.
fn doublings(survival: &dyn Fn(f64) -> f64) -> Vec<f64> {
    let is_short = survival(1.0) < 0.5;
    let mut scales = (0..100).map(|power| 2_f64.powi(if is_short { -power } else { power }));
    let first = scales.find(|&wait| (survival(wait) < 0.5) != is_short).unwrap_or(1.0);
    let mut edges = vec![0.0, 0.5 * first];
    for wait in (0..100).map(|power| first * 2_f64.powi(power)) {
        edges.push(wait);
        if survival(wait) * wait < NEGLIGIBLE * first {
            break;
        }
    }
    edges
}

fn mean(survival: &dyn Fn(f64) -> f64, edges: &[f64]) -> f64 {
    let add = |sum: f64, pair: &[f64]| sum + integral(survival, pair[0], pair[1], NEGLIGIBLE * pair[1]);
    let (sum, end) = (edges.windows(2).fold(0.0, add), edges.last().copied().unwrap_or_default());
    if end * survival(end) > 1e-4 * sum { f64::INFINITY } else { sum }
}

/// Halves each stretch until its halves agree with it to within `tolerance`.
fn integral(f: &dyn Fn(f64) -> f64, from: f64, to: f64, tolerance: f64) -> f64 {
    const MOST_HALVINGS: usize = 300;
    let rule = |from, to| (from, to, gauss_nodes(from, to).map(|(x, weight)| weight * f(x)).sum::<f64>());
    let (mut open, mut sum, mut halvings) = (vec![rule(from, to)], 0.0, 0);
    while let Some((from, to, whole)) = open.pop() {
        let halves = [rule(from, 0.5 * (from + to)), rule(0.5 * (from + to), to)];
        halvings += 1;
        if (halves[0].2 + halves[1].2 - whole).abs() > tolerance && halvings < MOST_HALVINGS {
            open.extend(halves);
        } else {
            sum += halves[0].2 + halves[1].2;
        }
    }
    sum
}

#[cfg(test)]
mod tests;
