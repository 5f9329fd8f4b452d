//! Median-rank regression, as most Weibull tools draw it: Johnson's adjusted ranks, and Benard's formula.

use super::estimators::{Line, MOST_POSITIONS, Scatter, height};
use crate::model::lifetime::Tally;
use crate::records::Lifetimes;

/// The coordinate of the probability plot whose squared errors are made least.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Response {
    /// "Rank regression on X".
    Age,
    /// "Rank regression on Y".
    Rank,
}

impl Line {
    /// For exact times of parts watched from new, with a shape given, or with two different failure times.
    pub fn by_median_ranks(lifetimes: &Lifetimes, response: Response, shape: Option<f64>) -> Self {
        let (rows, parts) = (lifetimes.observations(), Tally::of(lifetimes).parts as f64);
        let most_per_row = (MOST_POSITIONS / rows.len()).max(1) as u32;
        let (mut scatter, mut rank, mut left) = (Scatter::default(), 0.0, parts);
        for row in rows {
            let count = f64::from(row.count);
            if row.has_failed() {
                let (increment, points) = ((parts + 1.0 - rank) / (left + 1.0), row.count.min(most_per_row));
                let per_point = count / f64::from(points);
                for point in 0..points {
                    let own_rank = rank + increment * ((f64::from(point) + 0.5) * per_point + 0.5);
                    scatter.add(row.lower.ln(), height((own_rank - 0.3) / (parts + 0.4)), per_point);
                }
                rank += increment * count;
            }
            left -= count;
        }
        match (shape, response) {
            (Some(shape), _) => scatter.line_of_shape(shape),
            (None, Response::Age) => scatter.least_squares(),
            (None, Response::Rank) => scatter.least_squares_of_heights(),
        }
    }
}
