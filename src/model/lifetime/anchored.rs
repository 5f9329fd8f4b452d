//! The likelihood of a model with one figure of life, such as B10, in place of a scale, so that the
//! figure can be profiled like any parameter.

use super::about::{Delay, Scaling};
use super::specification::Component;
use super::{Distribution, LifeLikelihood, Structure, Traits};
use crate::model::{Likelihood, Parameter, Scale};
use crate::numeric::Real;

/// With more modes than this, a profile takes too long.
const MOST_MODES: usize = 4;

/// Of differences, in a parameter's coordinate.
const STEP: f64 = 1e-4;

/// How a figure is brought to its anchor.
enum Lever {
    /// By the scale of one law.
    Scale { scaling: Scaling, component: Component },
    /// By one factor on all the parameters at these positions, which are times or their logarithms. The first has
    /// given its place to the figure, and stands at its fitted value before the factor.
    Times { positions: Vec<usize>, first: f64, are_logs: bool },
}

/// The parameters are the model's, with the logarithm of the figure where a scale was.
pub struct Anchored<'a, F> {
    likelihood: &'a LifeLikelihood,
    traits: Traits<'a>,
    lever: Lever,
    delay: Option<Delay>,
    figure: F,
    parameters: Vec<Parameter>,
}

impl Lever {
    fn new(likelihood: &LifeLikelihood, traits: Traits, values: &[f64]) -> Option<Self> {
        let laid_out = likelihood.specification();
        let about = laid_out.model.law.about();
        let times = |positions: Vec<usize>, are_logs| Self::Times {
            first: values[positions[0]],
            positions,
            are_logs,
        };
        Some(match (&laid_out.model.structure, about.compound) {
            (_, Some(compound)) => times(compound.times.into(), false),
            (Structure::Modes(_), _) if laid_out.modes.len() > MOST_MODES => return None,
            (Structure::Modes(_), _) => {
                times(laid_out.components.iter().map(|mode| mode.scale).collect(), true)
            }
            (Structure::Pooled, _) => {
                let scaling = about.scaling?;
                Self::Scale { scaling, component: Component { scale: scaling.scale, shape: scaling.shape } }
            }
            _ => Self::Scale { scaling: about.scaling?, component: laid_out.components[traits.group] },
        })
    }

    /// Of the parameters that it moves.
    fn positions(&self) -> &[usize] {
        match self {
            Self::Scale { component, .. } => std::slice::from_ref(&component.scale),
            Self::Times { positions, .. } => positions,
        }
    }
}

impl<'a, F: Fn(&Distribution) -> f64> Anchored<'a, F> {
    /// From the parameters as they were fitted, and their values. `figure` must be a time, of a part with these
    /// traits. `None` if the law has no scale, or if the user has constrained it.
    pub fn new(
        likelihood: &'a LifeLikelihood,
        traits: Traits<'a>,
        fitted: &[Parameter],
        values: &[f64],
        figure: F,
    ) -> Option<Self> {
        let lever = Lever::new(likelihood, traits, values)?;
        let start = figure(&likelihood.specification().distribution(values, traits).ok()?).ln();
        let delay = likelihood.specification().model.law.about().compound.and_then(|compound| compound.delay);
        let mut moved = lever.positions().iter().copied().chain(delay.map(|delay| delay.time));
        let is_free = moved.all(|at| fitted[at] == likelihood.parameters()[at]);
        let started =
            |(parameter, &value): (&Parameter, &f64)| Parameter { starts: vec![value], ..parameter.clone() };
        let mut parameters: Vec<Parameter> = fitted.iter().zip(values).map(started).collect();
        if let Some(Delay { time, shape }) = delay {
            parameters[time].starts[0] /= room_for_delay(start, &fitted[time]);
            parameters[shape].bounds.0 = parameters[shape].bounds.0.max(values[shape].min(1.0));
        }
        parameters[lever.positions()[0]] =
            Parameter::new("figure", "logarithm of a life", Scale::Linear { unit: 1.0 }, &[start]);
        (start.is_finite() && is_free).then_some(Self {
            likelihood,
            traits,
            lever,
            delay,
            figure,
            parameters,
        })
    }

    /// Of the figure, among the parameters.
    pub fn position(&self) -> usize {
        self.lever.positions()[0]
    }

    /// The logarithm of the figure of a law, as a function of the values at some positions. Most figures have no
    /// formula, so the derivatives are differences, along one axis at a time: they guide the search, and the height
    /// of the profile does not rest on them.
    fn log_figure<R: Real>(
        &self,
        values: &[R],
        varying: impl Iterator<Item = usize>,
        law: impl Fn(&[f64]) -> Option<Distribution>,
    ) -> R {
        let mut point: Vec<f64> = values.iter().map(|value| value.value()).collect();
        let log_figure = |point: &[f64]| law(point).map_or(f64::NAN, |law| (self.figure)(&law).ln());
        let at = log_figure(&point);
        varying.fold(R::from(at), |sum, position| {
            let value = point[position];
            let step = STEP
                * if let Scale::Linear { unit } = self.parameters[position].scale {
                    unit
                } else {
                    value.abs().max(STEP)
                };
            let [below, above] = [-step, step].map(|shift| {
                point[position] = value + shift;
                log_figure(&point)
            });
            point[position] = value;
            sum + values[position].chain(
                0.0,
                (above - below) / (2.0 * step),
                (above - 2.0 * at + below) / (step * step),
            )
        })
    }

    /// The model's own working values.
    fn own_values<R: Real>(&self, values: &[R]) -> Vec<R> {
        let (laid_out, anchor, mut own) =
            (self.likelihood.specification(), values[self.position()], values.to_vec());
        match self.lever {
            Lever::Scale { scaling, component: Component { scale, shape } } => {
                let at_unit_scale = |point: &[f64]| {
                    laid_out.model.law.at(&scaling.values(0.0, shape.map_or(1.0, |at| point[at]))).ok()
                };
                let log_scale = anchor - self.log_figure(values, shape.into_iter(), at_unit_scale);
                if laid_out.model.is_pooled() {
                    return scaling.values(log_scale, shape.map_or(R::from(1.0), |at| values[at]));
                }
                own[scale] = log_scale - laid_out.log_stretch(values, self.traits);
            }
            Lever::Times { ref positions, first, are_logs } => {
                own[positions[0]] = first.into();
                let delay = self.delay.map(|Delay { time, .. }| {
                    (
                        time,
                        std::mem::replace(&mut own[time], R::from(0.0))
                            * room_for_delay(anchor, &self.parameters[time]),
                    )
                });
                let is_set = |at: usize| at == positions[0] || delay.is_some_and(|(time, _)| time == at);
                let varying = (0..own.len()).filter(|&at| !is_set(at) && self.parameters[at].held.is_none());
                let undelayed =
                    self.log_figure(&own, varying, |point| laid_out.distribution(point, self.traits).ok());
                let mut log_factor = anchor - undelayed;
                if let Some((time, delay)) = delay {
                    (own[time], log_factor) = (delay, (anchor.exp() - delay).ln() - undelayed);
                }
                for &at in positions {
                    own[at] = if are_logs { own[at] + log_factor } else { own[at] * log_factor.exp() };
                }
            }
        }
        own
    }
}

/// A delay lies below the figure as well as below its own bound. It is searched within that bound, and scaled by this.
fn room_for_delay<R: Real>(anchor: R, delay: &Parameter) -> R {
    let room = anchor.exp() / delay.bounds.1;
    if room.value() < 1.0 { room } else { R::from(1.0) }
}

impl<F: Fn(&Distribution) -> f64> Likelihood for Anchored<'_, F> {
    fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    fn log_likelihood<R: Real>(&self, values: &[R]) -> R {
        self.likelihood.log_likelihood(&self.own_values(values))
    }

    fn observations(&self) -> usize {
        self.likelihood.observations()
    }
}
