//! The likelihood of a law with one figure of life, such as B10, in place of its scale, so that the
//! figure can be profiled like any parameter.

use super::about::Scaling;
use super::{Distribution, Law, LifeLikelihood};
use crate::model::{Likelihood, Parameter, Scale};
use crate::numeric::Real;

/// The first parameter is the logarithm of the figure, and the second, if there is one, the law's shape.
pub struct Anchored<'a, F> {
    likelihood: &'a LifeLikelihood,
    law: Law,
    scaling: Scaling,
    figure: F,
    parameters: Vec<Parameter>,
}

impl<'a, F: Fn(&Distribution) -> f64> Anchored<'a, F> {
    /// From the law's parameters as they were fitted, and their values. `figure` must be a time. `None` for
    /// a law that is not a scale and a shape, or whose scale the user has constrained.
    pub fn new(
        likelihood: &'a LifeLikelihood,
        law: Law,
        fitted: &[Parameter],
        values: &[f64],
        figure: F,
    ) -> Option<Self> {
        let scaling @ Scaling { scale, shape, .. } = law.about().scaling?;
        let start = figure(&law.at(values).ok()?).ln();
        let is_usable = start.is_finite() && fitted[scale] == likelihood.parameters()[scale];
        let anchor = Parameter::new("figure", "logarithm of a life", Scale::Linear { unit: 1.0 }, &[start]);
        let shape = shape.map(|index| Parameter { starts: vec![values[index]], ..fitted[index].clone() });
        is_usable.then(|| Self {
            likelihood,
            law,
            scaling,
            figure,
            parameters: [anchor].into_iter().chain(shape).collect(),
        })
    }

    /// The logarithm of the figure at a scale of 1. The gamma law's quantiles have no formula, so its
    /// derivatives are differences; they guide the search, and the height of the profile does not rest on them.
    fn log_unit_figure<R: Real>(&self, shape: R) -> R {
        let step = 1e-4 * shape.value();
        let [below, at, above] = [-step, 0.0, step].map(|shift| {
            let unit = self.law.at(&self.scaling.values(0.0, shape.value() + shift));
            unit.map_or(f64::NAN, |unit| (self.figure)(&unit).ln())
        });
        shape.chain(at, (above - below) / (2.0 * step), (above - 2.0 * at + below) / (step * step))
    }
}

impl<F: Fn(&Distribution) -> f64> Likelihood for Anchored<'_, F> {
    fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    fn log_likelihood<R: Real>(&self, values: &[R]) -> R {
        let shape = values.get(1).copied().unwrap_or(R::from(1.0));
        self.likelihood.log_likelihood(&self.scaling.values(values[0] - self.log_unit_figure(shape), shape))
    }

    fn observations(&self) -> usize {
        self.likelihood.observations()
    }
}
