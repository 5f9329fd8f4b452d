//! Steps that need no Hessian: each corrects the last estimate of it by the change in the gradient.

use nalgebra::{DMatrix, DVector};

use super::step::{Step, advance};
use super::{Derivatives, Optimum};

/// With fewer variables, a Hessian costs little more than a gradient.
const FEWEST_VARIABLES: usize = 5;

const MOST_STEPS: usize = 60;
/// Of steps that gain far less than foreseen.
const MOST_MISSES: usize = 8;

type Slopes<'a> = &'a dyn Fn(&[f64]) -> (f64, DVector<f64>);

pub struct Secants<'a> {
    slopes: Slopes<'a>,
    bounds: &'a [(f64, f64)],
}

impl<'a> Secants<'a> {
    pub fn if_cheaper(slopes: Slopes<'a>, bounds: &'a [(f64, f64)]) -> Option<Self> {
        (bounds.len() >= FEWEST_VARIABLES).then_some(Self { slopes, bounds })
    }

    /// `None` if the function is not finite at the start.
    pub fn start(&self, start: &[f64], hessian: &DMatrix<f64>, tolerance: f64) -> Option<Optimum> {
        let point = advance(start, start, 0.0, self.bounds);
        let (value, gradient) = (self.slopes)(&point);
        let at =
            Some(Derivatives { value, gradient, hessian: hessian.clone() }).filter(Derivatives::is_finite)?;
        Some(self.climb(point, at, &mut 1.0, tolerance))
    }

    /// Up to the top, or for as long as the estimate foresees what the steps gain.
    pub fn climb(
        &self,
        mut point: Vec<f64>,
        mut at: Derivatives,
        radius: &mut f64,
        tolerance: f64,
    ) -> Optimum {
        let (mut misses, mut steps) = (0, 0);
        loop {
            let step = Step::within(*radius, &point, (&at.gradient, &at.hessian), self.bounds);
            let converged = step.full_gain < tolerance + 1e-13 * at.value.abs();
            if converged || misses == MOST_MISSES || steps == MOST_STEPS {
                return Optimum { point, at, converged, shortfall: step.full_gain, on_kink: false };
            }
            steps += 1;
            let share = step.share_inside(&point, self.bounds);
            let trial = advance(&point, &step.direction, share, self.bounds);
            let (value, gradient) = (self.slopes)(&trial);
            let gain = if gradient.iter().all(|slope| slope.is_finite()) && value.is_finite() {
                value - at.value
            } else {
                f64::NEG_INFINITY
            };
            if gain > 0.6 * step.gain {
                *radius = radius.max(2.5 * step.length);
            } else if gain < 0.1 * share * step.gain {
                *radius = 0.3 * share * step.length;
                misses += 1;
            }
            if gain > 0.0 {
                let moved = DVector::from_column_slice(&trial) - DVector::from_column_slice(&point);
                correct(&mut at.hessian, &moved, &gradient - &at.gradient);
                (point, at.value, at.gradient) = (trial, value, gradient);
            }
        }
    }
}

/// By BFGS where the function curves downwards. Elsewhere by the symmetric correction of rank one, unless that would
/// be mostly noise.
fn correct(hessian: &mut DMatrix<f64>, moved: &DVector<f64>, change: DVector<f64>) {
    let foreseen = &*hessian * moved;
    let (bend_foreseen, bend) = (foreseen.dot(moved), change.dot(moved));
    if bend_foreseen < 0.0 && bend < 0.0 {
        *hessian += &change * change.transpose() / bend - &foreseen * foreseen.transpose() / bend_foreseen;
        return;
    }
    let surprise = change - foreseen;
    if (bend - bend_foreseen).abs() > 1e-6 * surprise.norm() * moved.norm() {
        *hessian += &surprise * surprise.transpose() / (bend - bend_foreseen);
    }
}
