//! The likelihood of a law with one figure of life, such as B10, in place of its scale, so that the
//! figure can be profiled like any parameter.

use super::about::Scaling;
use super::specification::Component;
use super::{Distribution, LifeLikelihood, Structure, Traits};
use crate::model::{Likelihood, Parameter, Scale};
use crate::numeric::Real;

/// The parameters are the model's, with the logarithm of the figure where the scale was.
pub struct Anchored<'a, F> {
    likelihood: &'a LifeLikelihood,
    traits: Traits<'a>,
    scaling: Scaling,
    component: Component,
    figure: F,
    parameters: Vec<Parameter>,
}

impl<'a, F: Fn(&Distribution) -> f64> Anchored<'a, F> {
    /// From the parameters as they were fitted, and their values. `figure` must be a time, of a part with these
    /// traits. `None` if its law is not one scale and a shape, or if the user has constrained that scale.
    pub fn new(
        likelihood: &'a LifeLikelihood,
        traits: Traits<'a>,
        fitted: &[Parameter],
        values: &[f64],
        figure: F,
    ) -> Option<Self> {
        let laid_out = likelihood.specification();
        let scaling = laid_out.model.law.about().scaling?;
        let component = match laid_out.model.structure {
            Structure::Pooled => Component { scale: scaling.scale, shape: scaling.shape },
            Structure::Covariates(_) | Structure::Groups(_) => laid_out.components[traits.group],
            Structure::Modes(_) => return None,
        };
        let start = figure(&laid_out.distribution(values, traits).ok()?).ln();
        let is_usable =
            start.is_finite() && fitted[component.scale] == likelihood.parameters()[component.scale];
        let started =
            |(parameter, &value): (&Parameter, &f64)| Parameter { starts: vec![value], ..parameter.clone() };
        let mut parameters: Vec<Parameter> = fitted.iter().zip(values).map(started).collect();
        parameters[component.scale] =
            Parameter::new("figure", "logarithm of a life", Scale::Linear { unit: 1.0 }, &[start]);
        is_usable.then_some(Self { likelihood, traits, scaling, component, figure, parameters })
    }

    /// Of the figure, among the parameters.
    pub fn position(&self) -> usize {
        self.component.scale
    }

    /// The logarithm of the figure at a scale of 1. The gamma law's quantiles have no formula, so its
    /// derivatives are differences; they guide the search, and the height of the profile does not rest on them.
    fn log_unit_figure<R: Real>(&self, shape: R) -> R {
        let (law, step) = (self.likelihood.specification().model.law, 1e-4 * shape.value());
        let [below, at, above] = [-step, 0.0, step].map(|shift| {
            let unit = law.at(&self.scaling.values(0.0, shape.value() + shift));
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
        let (laid_out, Component { scale, shape }) = (self.likelihood.specification(), self.component);
        let shape = shape.map_or(R::from(1.0), |shape| values[shape]);
        let log_scale = values[scale] - self.log_unit_figure(shape);
        if laid_out.model.is_pooled() {
            return self.likelihood.log_likelihood(&self.scaling.values(log_scale, shape));
        }
        let mut own = values.to_vec();
        own[scale] = log_scale - laid_out.log_stretch(values, self.traits);
        self.likelihood.log_likelihood(&own)
    }

    fn observations(&self) -> usize {
        self.likelihood.observations()
    }
}
