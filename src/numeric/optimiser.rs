//! A trust-region Newton search within a box.

use nalgebra::{DMatrix, DVector, Dyn, SymmetricEigen};

use super::{Derivatives, Function, derivatives};

const MOST_STEPS: usize = 200;

/// A step this short that still fails has crossed a kink.
const CREASE_WITHIN: f64 = 1e-4;

#[derive(Clone, Debug)]
pub struct Optimum {
    pub point: Vec<f64>,
    pub at: Derivatives,
    /// No step could gain more than the tolerance.
    pub converged: bool,
    /// What one more step could gain.
    pub shortfall: f64,
    /// The slope jumps here, so the derivatives hold on one side only.
    pub on_kink: bool,
}

/// The local maximum uphill of `start`, to within `tolerance` of its value. Variables should be scaled
/// so that a step of 1 is large but sane. `None` if the function is not finite at the start.
pub fn maximise(
    function: &impl Function,
    start: &[f64],
    bounds: &[(f64, f64)],
    tolerance: f64,
) -> Option<Optimum> {
    climb(&|point| function.at(point), &|point| derivatives(function, point), start, bounds, tolerance)
}

/// `None` if the matrix is empty or not finite.
pub fn eigen(matrix: DMatrix<f64>) -> Option<SymmetricEigen<f64, Dyn>> {
    let usable = !matrix.is_empty() && matrix.iter().all(|entry| entry.is_finite());
    usable.then(|| SymmetricEigen::try_new(matrix, f64::EPSILON, 1000))?
}

fn climb(
    value: &dyn Fn(&[f64]) -> f64,
    derive: &dyn Fn(&[f64]) -> Derivatives,
    start: &[f64],
    bounds: &[(f64, f64)],
    tolerance: f64,
) -> Option<Optimum> {
    let mut point = advance(start, &vec![0.0; start.len()], 0.0, bounds);
    let mut at = Some(derive(&point)).filter(Derivatives::is_finite)?;
    let mut radius: f64 = 1.0;
    let mut creases = Creases::none(point.len());
    let mut value_before = f64::NEG_INFINITY;
    for round in 0..MOST_STEPS {
        let (gradient, hessian) = creases.restrain(&at);
        let step = Step::within(radius, &point, (&gradient, &hessian), bounds);
        let noise = 1e-13 * at.value.abs();
        let is_crawling =
            round % 20 == 19 && at.value - std::mem::replace(&mut value_before, at.value) < 100.0 * tolerance;
        if step.full_gain < tolerance + noise || radius < 1e-9 || is_crawling {
            // Far along a kink it may have ended, so the search looks across it once more.
            if creases.count > 0 && at.value > creases.met_at + 1e-3 {
                (creases, radius) = (Creases::none(point.len()), 0.01);
                continue;
            }
            return Some(Optimum {
                point,
                at,
                shortfall: step.full_gain,
                converged: step.full_gain < 1e-4 + tolerance || (is_crawling && creases.count > 0),
                on_kink: creases.count > 0,
            });
        }
        // Clipping a step at a bound can spoil it; stopping at the first bound cannot.
        let first_bound = step.share_inside(&point, bounds);
        let shares = [1.0, first_bound].into_iter().take(if first_bound < 1.0 { 2 } else { 1 });
        let moved = shares.map(|share| advance(&point, &step.direction, share, bounds)).find_map(|trial| {
            // Close to the top a step nearly always succeeds, so the cheap look first is not worth it.
            let worth_deriving = step.length < 0.3 * radius || value(&trial) > at.value;
            let there = worth_deriving.then(|| derive(&trial))?;
            (there.is_finite() && there.value > at.value - noise).then_some((trial, there))
        });
        let gain = moved.as_ref().map_or(0.0, |(_, there)| there.value - at.value);
        if gain > 0.6 * step.gain {
            radius = radius.max(2.5 * step.length);
        } else if moved.is_none() || (gain < 0.1 * step.gain && first_bound >= 1.0) {
            radius = 0.25 * step.length;
        }
        if let Some(moved) = moved {
            (point, at) = moved;
        } else if step.length < CREASE_WITHIN
            && creases.add(&at, &derive(&advance(&point, &step.direction, 1.0, bounds)))
        {
            radius = 0.1;
        }
    }
    Some(Optimum { point, at, converged: false, shortfall: f64::INFINITY, on_kink: creases.count > 0 })
}

/// Directions across which the slope jumps. Steps are kept along them.
struct Creases {
    /// The projection onto those directions.
    across: DMatrix<f64>,
    count: usize,
    /// The value when the first was met.
    met_at: f64,
}

impl Creases {
    fn none(size: usize) -> Self {
        Self { across: DMatrix::zeros(size, size), count: 0, met_at: f64::INFINITY }
    }

    /// From the derivatives on each side; false if they show no new kink.
    fn add(&mut self, here: &Derivatives, beyond: &Derivatives) -> bool {
        let jump = &beyond.gradient - &here.gradient;
        let normal = (&jump - &self.across * &jump).try_normalize(1e-6 * jump.norm());
        let Some(normal) = normal.filter(|_| beyond.is_finite()) else { return false };
        self.across += &normal * normal.transpose();
        (self.count, self.met_at) = (self.count + 1, self.met_at.min(here.value));
        true
    }

    /// The gradient and Hessian with no slope, and a stiff curvature, across the creases.
    fn restrain(&self, at: &Derivatives) -> (DVector<f64>, DMatrix<f64>) {
        (&at.gradient - &self.across * &at.gradient, &at.hessian - 1e9 * &self.across)
    }
}

fn advance(point: &[f64], direction: &[f64], share: f64, bounds: &[(f64, f64)]) -> Vec<f64> {
    let moved = point.iter().zip(direction).map(|(x, step)| x + share * step);
    moved.zip(bounds).map(|(x, &(low, high))| x.max(low).min(high)).collect()
}

type Slopes<'a> = (&'a DVector<f64>, &'a DMatrix<f64>);

struct Step {
    direction: Vec<f64>,
    length: f64,
    /// What the quadratic model expects of this step, and of one as long as 1.
    gain: f64,
    full_gain: f64,
}

impl Step {
    /// Variables that the slope, or the step itself, pushes against their bound stay where they are.
    fn within(radius: f64, point: &[f64], (gradient, hessian): Slopes, bounds: &[(f64, f64)]) -> Self {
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

    fn share_inside(&self, point: &[f64], bounds: &[(f64, f64)]) -> f64 {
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::Real;

    struct Banana;

    impl Function for Banana {
        fn at<R: Real>(&self, p: &[R]) -> R {
            let (valley, along) = (p[1] - p[0] * p[0], p[0].complement());
            -(valley * valley * 100.0 + along * along)
        }
    }

    #[test]
    fn follows_a_curved_valley_to_its_top() {
        let found = maximise(&Banana, &[-1.2, 1.0], &[(-5.0, 5.0); 2], 1e-14).unwrap();
        assert!(
            found.converged && (found.point[0] - 1.0).abs() < 1e-6 && (found.point[1] - 1.0).abs() < 1e-6
        );
    }

    /// A roof whose ridge, y = x, rises to x = 2.
    struct Roof;

    impl Function for Roof {
        fn at<R: Real>(&self, p: &[R]) -> R {
            let (across, along) = (p[1] - p[0], p[0] - 2.0);
            across * -5.0_f64.copysign(across.value()) - along * along
        }
    }

    #[test]
    fn climbs_along_a_crease() {
        let found = maximise(&Roof, &[-1.0, 0.5], &[(-5.0, 5.0); 2], 1e-9).unwrap();
        assert!(found.converged && found.on_kink && found.at.value > -1e-3, "{found:?}");
    }

    #[test]
    fn stops_exactly_on_a_bound() {
        let found = maximise(&Banana, &[-1.2, 1.0], &[(-5.0, 0.5), (-5.0, 5.0)], 1e-14).unwrap();
        assert!(found.converged && found.point[0] == 0.5 && (found.point[1] - 0.25).abs() < 1e-8);
    }
}
