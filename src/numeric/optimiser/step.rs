//! The best step within a radius and a box, by the quadratic model.

use nalgebra::{DMatrix, DVector};

use super::eigen;

pub fn advance(point: &[f64], direction: &[f64], share: f64, bounds: &[(f64, f64)]) -> Vec<f64> {
    let moved = point.iter().zip(direction).map(|(x, step)| x + share * step);
    moved.zip(bounds).map(|(x, &(low, high))| x.max(low).min(high)).collect()
}

type Slopes<'a> = (&'a DVector<f64>, &'a DMatrix<f64>);

pub struct Step {
    pub direction: Vec<f64>,
    pub length: f64,
    /// What the quadratic model expects of this step, and of one as long as 1.
    pub gain: f64,
    pub full_gain: f64,
}

impl Step {
    /// Variables that the slope, or the step itself, pushes against their bound stay where they are.
    pub fn within(radius: f64, point: &[f64], (gradient, hessian): Slopes, bounds: &[(f64, f64)]) -> Self {
        let blocked = |i: usize, push: f64| {
            (push <= 0.0 && point[i] <= bounds[i].0) || (push >= 0.0 && point[i] >= bounds[i].1)
        };
        let mut free: Vec<usize> = (0..point.len()).filter(|&i| !blocked(i, gradient[i])).collect();
        loop {
            let step = Self::along(&free, radius, (gradient, hessian));
            let count = free.len();
            free.retain(|&i| !blocked(i, step.direction[i]));
            if free.len() == count {
                return step;
            }
        }
    }

    /// Curvatures count by their size, so the step climbs even where the function is not concave.
    fn along(free: &[usize], radius: f64, (gradient, hessian): Slopes) -> Self {
        let mut direction = vec![0.0; gradient.len()];
        let Some(axes) = eigen(hessian.select_rows(free).select_columns(free)) else {
            return Self { direction, length: 0.0, gain: 0.0, full_gain: 0.0 };
        };
        let slopes = axes.eigenvectors.tr_mul(&gradient.select_rows(free));
        let curvatures = axes.eigenvalues.map(|curvature| curvature.abs().max(1e-12));
        let gain =
            |moves: &DVector<f64>| slopes.dot(moves) - 0.5 * moves.dot(&moves.component_mul(&curvatures));
        let moves = damped(&slopes, &curvatures, radius);
        for (&i, &step) in free.iter().zip(&(&axes.eigenvectors * &moves)) {
            direction[i] = step;
        }
        let full_gain = gain(&damped(&slopes, &curvatures, 1.0));
        Self { direction, length: moves.norm(), gain: gain(&moves), full_gain }
    }

    pub fn share_inside(&self, point: &[f64], bounds: &[(f64, f64)]) -> f64 {
        let shares = self.direction.iter().zip(point).zip(bounds).filter(|((step, _), _)| **step != 0.0);
        // Slightly past the bound, so that clipping lands exactly on it.
        let shares = shares.map(|((step, x), (low, high))| (if *step > 0.0 { high } else { low } - x) / step);
        shares.map(|share| share * (1.0 + 1e-9)).fold(1.0, f64::min)
    }
}

/// slope / (curvature + μ), with the least μ that keeps the step about within the radius (Moré and
/// Sorensen's iteration, which approaches it from below).
fn damped(slopes: &DVector<f64>, curvatures: &DVector<f64>, radius: f64) -> DVector<f64> {
    let mut damping = 0.0;
    let mut moves = slopes.component_div(curvatures);
    for _ in 0..30 {
        let length = moves.norm();
        if length <= 1.05 * radius {
            break;
        }
        let rate: f64 = moves.iter().zip(curvatures).map(|(m, c)| (m / length).powi(2) / (c + damping)).sum();
        damping += (length / radius - 1.0) / rate;
        moves = slopes.zip_map(curvatures, |slope, curvature| slope / (curvature + damping));
    }
    moves
}
