//! A trust-region Newton search within a box.

mod secant;
mod step;

use nalgebra::{DMatrix, DVector, Dyn, SymmetricEigen};
use secant::Secants;
use step::{Step, advance};

use super::{Derivatives, Function, derivatives, slopes};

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
    let slopes = |point: &[f64]| slopes(function, point);
    let secants = Secants::if_cheaper(&slopes, bounds);
    climb(
        &|point| function.at(point),
        &|point| derivatives(function, point),
        secants,
        start,
        bounds,
        tolerance,
    )
}

/// The same for a smooth function whose Hessian is about this one, as when a fit is made again on like records. The
/// Hessian of the optimum may then be an estimate too.
pub fn maximise_like(
    function: &impl Function,
    (start, hessian): (&[f64], &DMatrix<f64>),
    bounds: &[(f64, f64)],
    tolerance: f64,
) -> Option<Optimum> {
    let slopes = |point: &[f64]| slopes(function, point);
    match Secants::if_cheaper(&slopes, bounds).and_then(|secants| secants.start(start, hessian, tolerance)) {
        Some(top) if top.converged => Some(top),
        Some(on_the_way) => maximise(function, &on_the_way.point, bounds, tolerance)
            .or_else(|| maximise(function, start, bounds, tolerance)),
        None => maximise(function, start, bounds, tolerance),
    }
}

/// `None` if the matrix is empty or not finite.
pub fn eigen(matrix: DMatrix<f64>) -> Option<SymmetricEigen<f64, Dyn>> {
    let usable = !matrix.is_empty() && matrix.iter().all(|entry| entry.is_finite());
    usable.then(|| SymmetricEigen::try_new(matrix, f64::EPSILON, 1000))?
}

fn climb(
    value: &dyn Fn(&[f64]) -> f64,
    derive: &dyn Fn(&[f64]) -> Derivatives,
    secants: Option<Secants>,
    start: &[f64],
    bounds: &[(f64, f64)],
    tolerance: f64,
) -> Option<Optimum> {
    let mut point = advance(start, &vec![0.0; start.len()], 0.0, bounds);
    let mut at = Some(derive(&point)).filter(Derivatives::is_finite)?;
    let mut radius: f64 = 1.0;
    let mut creases = Creases::none(point.len());
    let (mut value_before, mut has_moved) = (f64::NEG_INFINITY, true);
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
        if let Some(cheap) = secants.as_ref().filter(|_| creases.count == 0 && has_moved) {
            // They go on well past the tolerance, so that one more Hessian is enough to confirm the top.
            let mut reach = radius;
            let further = cheap.climb(point.clone(), at.clone(), &mut reach, 1e-3 * tolerance);
            let there = (further.at.value > at.value).then(|| derive(&further.point));
            if let Some(there) = there.filter(Derivatives::is_finite) {
                (point, at, radius) = (further.point, there, reach.max(0.25 * radius));
                continue;
            }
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
        has_moved = moved.is_some();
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

    /// Four curved valleys, each leaning on the one before, with their top where every variable is 1.
    struct Valleys;

    impl Function for Valleys {
        fn at<R: Real>(&self, p: &[R]) -> R {
            p.windows(2).fold(R::from(0.0), |sum, pair| sum + Banana.at(pair))
        }
    }

    #[test]
    fn secant_steps_reach_the_same_top_and_leave_an_exact_hessian() {
        let (start, bounds) = ([0.2, 0.9, 0.4, 1.6, 0.7], [(-5.0, 5.0); 5]);
        let is_top = |found: &Optimum| found.converged && found.point.iter().all(|x| (x - 1.0).abs() < 1e-4);
        let found = maximise(&Valleys, &start, &bounds, 1e-12).unwrap();
        assert!(is_top(&found) && found.at.hessian == derivatives(&Valleys, &found.point).hessian);
        // Even from a Hessian that is far off, or of the wrong sign.
        for factor in [1.0, 30.0, 0.01, -1.0] {
            let again = maximise_like(&Valleys, (&start, &(&found.at.hessian * factor)), &bounds, 1e-12);
            assert!(is_top(&again.unwrap()), "{factor}");
        }
    }

    #[test]
    fn stops_exactly_on_a_bound() {
        let found = maximise(&Banana, &[-1.2, 1.0], &[(-5.0, 0.5), (-5.0, 5.0)], 1e-14).unwrap();
        assert!(found.converged && found.point[0] == 0.5 && (found.point[1] - 0.25).abs() < 1e-8);
    }
}
