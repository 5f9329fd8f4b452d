//! The factor by which a unit's own traits multiply its failure rate: exp(Σ coef·x).

use super::covariates::{Covariate, Design};
use super::{Block, Blocks, Parameter, Scale};
use crate::numeric::Real;

pub struct UnitEffect<R> {
    coefficients: Vec<R>,
    /// The part of Σ coef·x that is already in the hazard.
    centre: R,
}

impl UnitEffect<f64> {
    /// Appends the coefficients. Each level is then searched as that of a unit with mean covariates.
    pub fn lay_out(design: &Design, blocks: &mut Blocks, parameters: &mut Vec<Parameter>) {
        let coefficients = blocks.push(
            parameters,
            Block::Coefficients,
            design.covariates.iter().map(Covariate::coefficient),
        );
        for level in parameters.iter_mut().filter(|parameter| parameter.is_level) {
            level.centred_on.extend(coefficients.clone().zip(design.means()));
        }
    }
}

impl<R: Real> UnitEffect<R> {
    /// The effect at these working values, and the values to which the hazard must be bound to go with it.
    pub fn bind(design: &Design, blocks: &Blocks, parameters: &[Parameter], values: &[R]) -> (Self, Vec<R>) {
        let coefficients = values[blocks.range(Block::Coefficients)].to_vec();
        let (mut centred, mut centre) = (values.to_vec(), R::from(0.0));
        // With a covariate such as a year, level and multiplier are vast and cancel: let them do so in logs.
        let level = blocks.range(Block::Hazard).start;
        if parameters[level].is_level && !matches!(parameters[level].scale, Scale::Log { .. }) {
            centre = dot(&coefficients, design.means());
            centred[level] += centre;
        }
        (Self { coefficients, centre }, centred)
    }

    /// For a unit with these covariates. `None` in a model that has none, where it would be 0.
    pub fn log_multiplier(&self, row: impl Iterator<Item = f64>) -> Option<R> {
        (!self.coefficients.is_empty()).then(|| dot(&self.coefficients, row) - self.centre)
    }
}

fn dot<R: Real>(coefficients: &[R], row: impl Iterator<Item = f64>) -> R {
    coefficients.iter().zip(row).fold(R::from(0.0), |sum, (&coefficient, x)| sum + coefficient * x)
}
