//! The Crow-AMSAA plot: the fleet's failures so far, as a power of its time watched so far.

use serde::Serialize;

use super::figures::Spread;
use super::periods::Course;
use crate::numeric::{chi_square_quantile, log_grid};
use crate::records::EventLog;

const FEWEST_FAILURES: usize = 3;
const MOST_POINTS: usize = 300;

#[derive(Serialize)]
pub struct Growth {
    /// Above 1 when failures come ever faster.
    pub shape: f64,
    /// 95% limits.
    pub shape_lower: f64,
    pub shape_upper: f64,
    /// Where the power law stands at the end of the records, with downtime taken off as for the MTBF.
    pub mtbf_now: f64,
    /// The failures stray from the power law by more than chance allows, and the interval is widened for it.
    pub is_uneven: bool,
    #[serde(skip)]
    pub total_watched: f64,
    /// Time watched and failures so far, evenly spread on a log scale.
    #[serde(skip)]
    pub points: Vec<(f64, f64)>,
}

impl Growth {
    pub fn new(log: &EventLog) -> Option<Self> {
        let course = Course::new(log);
        let total_watched = course.total_watched();
        let times: Vec<f64> = course
            .failures
            .iter()
            .map(|&position| course.watched(position))
            .filter(|&time| time > 0.0)
            .collect();
        let count = times.len() as f64;
        let shape = count / times.iter().map(|time| (total_watched / time).ln()).sum::<f64>();
        if times.len() < FEWEST_FAILURES || !(shape.is_finite() && shape > 0.0) {
            return None;
        }
        let mut spread = Spread::default();
        times.iter().for_each(|time| spread.add((time / total_watched).powf(shape)));
        // Given the count n, 2nβ over the estimate is χ² with 2n degrees of freedom.
        let degrees = 2.0 * count / spread.dispersion();
        let limit = |level: f64| shape * chi_square_quantile(level, degrees) / degrees;
        let mut ranks: Vec<usize> = log_grid(1.0, count, MOST_POINTS)
            .map(|rank| (rank.round() as usize).clamp(1, times.len()))
            .collect();
        ranks.dedup();
        let at_risk: f64 = log.units().iter().map(|unit| unit.time_at_risk()).sum();
        Some(Self {
            shape,
            shape_lower: limit(0.025),
            shape_upper: limit(0.975),
            mtbf_now: at_risk / (count * shape),
            is_uneven: spread.dispersion() > 1.0,
            total_watched,
            points: ranks.into_iter().map(|rank| (times[rank - 1], rank as f64)).collect(),
        })
    }
}
