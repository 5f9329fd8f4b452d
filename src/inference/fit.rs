//! A maximum-likelihood fit, and what can be said of each estimate.

use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};

use super::named::Named;
use super::search::{Effort, FINE, Peaks, allowance, explore};
use super::space::{Space, Surface};
use super::wall::Wall;
use super::warning::Warning;
use crate::error::{Result, refusal, require};
use crate::model::{Constraints, Likelihood, Parameter, Scale};
use crate::numeric::{Function, Meter, Optimum, Z_95, eigen, within};

/// Information below this, per squared coordinate, is none: the standard error would be over 300.
const NO_INFORMATION: f64 = 1e-5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum IntervalMethod {
    Wald,
    Profile,
    Bootstrap,
}

#[derive(Clone, Debug, Serialize)]
pub struct Estimate {
    pub estimate: f64,
    /// From the observed information; none on a bound, or when not identified.
    pub se: Option<f64>,
    /// The 95% interval. A missing end is not limited by the data.
    pub lower: Option<f64>,
    pub upper: Option<f64>,
    pub interval: Option<IntervalMethod>,
    pub at_bound: bool,
    pub fixed: bool,
    pub identified: bool,
}

#[derive(Clone, Debug, Serialize)]
pub struct Fit {
    pub log_likelihood: f64,
    pub aic: f64,
    /// None with too few observations for the correction.
    pub aicc: Option<f64>,
    pub bic: f64,
    pub converged: bool,
    pub free_parameters: usize,
    pub observations: usize,
    pub starts: usize,
    /// How many of the starts led to this peak.
    pub starts_agreeing: usize,
    pub parameters: Named<Estimate>,
    pub warnings: Vec<Warning>,
    /// Working values, in the order of the parameters.
    #[serde(skip)]
    pub values: Vec<f64>,
    /// The most work that its search could take, in the meter's seconds: the scale for what is done with the fit.
    #[serde(skip)]
    pub allowance: f64,
    /// What the search took of that, with any profile intervals that ran out of it.
    #[serde(skip)]
    pub search_seconds: f64,
    #[serde(skip)]
    pub(super) space: Space,
    #[serde(skip)]
    pub(super) point: Vec<f64>,
    /// L, with LLᵀ the covariance of `point`.
    #[serde(skip)]
    pub(super) covariance_root: DMatrix<f64>,
    /// At `point`, unless that is on a kink or against a wall.
    #[serde(skip)]
    pub(super) hessian: Option<DMatrix<f64>>,
}

impl Fit {
    /// The highest peak within the constraints, with Wald intervals.
    pub fn new(likelihood: &impl Likelihood, constraints: &Constraints) -> Result<Self> {
        Self::with_effort(likelihood, constraints, Effort::Usual)
    }

    pub fn with_effort(
        likelihood: &impl Likelihood,
        constraints: &Constraints,
        effort: Effort,
    ) -> Result<Self> {
        let space = Space::new(constraints.apply(likelihood.parameters())?);
        let (mut peaks, allowance, meter) = (Peaks::default(), allowance(likelihood), Meter::start());
        let search = || {
            peaks = explore(likelihood, &space, effort);
            peaks.follow_walls(likelihood, &space);
        };
        let is_unlimited = matches!(effort, Effort::Exhaustive(_));
        let is_cut_short = within(if is_unlimited { f64::INFINITY } else { allowance }, search).is_none();
        require!(!is_cut_short || !peaks.found.is_empty(), "this model is too slow to fit to these records");
        require!(
            !peaks.found.is_empty(),
            "under this model{} the records are impossible, or their likelihood is infinite",
            if constraints.fix.is_empty() { "" } else { " and the values held," }
        );
        let mut unbounded = None;
        for (peak, votes) in peaks.found {
            let finer = (peak.shortfall > FINE)
                .then(|| within(allowance / 3.0, || space.climb(likelihood, &peak.point, FINE))?);
            let peak = finer.flatten().unwrap_or(peak);
            match Self::at_peak(likelihood, &space, peak) {
                Err(reason) => unbounded = Some(reason),
                Ok(mut fit) => {
                    (fit.starts, fit.starts_agreeing, fit.search_seconds) =
                        (peaks.starts, votes, meter.seconds());
                    fit.warnings.extend(
                        unbounded.map(|reason| format!("{reason}; this is the best peak elsewhere").into()),
                    );
                    fit.warnings.extend(is_cut_short.then(|| {
                        "this model is so slow to fit that its search was cut short, and a better fit may exist".into()
                    }));
                    return Ok(fit);
                }
            }
        }
        Err(unbounded.unwrap_or_else(|| refusal!("the likelihood has no peak")))
    }

    /// The peak uphill of these working values, for a model whose fit to nearly the same problem is known.
    pub fn from_values(
        likelihood: &impl Likelihood,
        constraints: &Constraints,
        values: &[f64],
    ) -> Option<Self> {
        let space = Space::new(constraints.apply(likelihood.parameters()).ok()?);
        let peak = space.climb(likelihood, &space.point(values), FINE)?;
        let fit = Self::at_peak(likelihood, &space, peak).ok()?;
        Some(Self { starts: 1, starts_agreeing: 1, ..fit })
    }

    /// The same model on like records, climbing from this fit: quick enough to repeat in a bootstrap.
    /// Returns the working values and the log-likelihood.
    pub fn refit(&self, likelihood: &impl Likelihood) -> Option<(Vec<f64>, f64)> {
        let peak = self.space.climb_again(likelihood, &self.point, self.hessian.as_ref())?;
        Some((self.space.values(&peak.point), peak.at.value))
    }

    /// Whether so many more searches like this one would fit in its allowance.
    pub fn affords(&self, searches: usize) -> bool {
        self.search_seconds * searches as f64 <= self.allowance
    }

    /// The parameters as fitted, with the user's bounds and held values.
    pub fn definitions(&self) -> &[Parameter] {
        &self.space.parameters
    }

    pub fn index_of(&self, name: &str) -> Option<usize> {
        self.definitions().iter().position(|parameter| parameter.name == name)
    }

    pub fn estimate(&self, index: usize) -> &Estimate {
        &self.parameters.0[index].1
    }

    /// Whether a parameter has no finite estimate, so that its value is only where the search stopped.
    pub fn runs_off(&self, name: &str) -> bool {
        self.index_of(name).is_some_and(|index| {
            let (Estimate { estimate, at_bound, .. }, (lower, upper)) =
                (self.estimate(index), self.definitions()[index].bounds);
            *at_bound && [lower, upper].iter().all(|bound| (estimate - bound).abs() > 1e-6)
        })
    }

    /// Charges the criteria for more parameters, such as held ones that were chosen from the same records.
    pub fn count_as_estimated(&mut self, parameters: usize) {
        self.free_parameters += parameters;
        let (k, n) = (self.free_parameters as f64, self.observations as f64);
        self.aic = 2.0 * (k - self.log_likelihood);
        self.aicc = (n > k + 1.0).then(|| self.aic + 2.0 * k * (k + 1.0) / (n - k - 1.0));
        self.bic = k * n.max(1.0).ln() - 2.0 * self.log_likelihood;
    }

    fn at_peak(likelihood: &impl Likelihood, space: &Space, peak: Optimum) -> Result<Self> {
        let mut values = space.values(&peak.point);
        if let Some(objection) = likelihood.objection(&values) {
            return Err(refusal!("{objection}"));
        }
        let sides = sides(likelihood, space, &peak);
        let mut log_likelihood = peak.at.value;
        for (&index, side) in space.free.iter().zip(&sides) {
            let (parameter, Some(bound)) = (&space.parameters[index], *side) else { continue };
            let mut on_bound = values.clone();
            on_bound[index] = parameter.working(bound);
            let there = likelihood.log_likelihood(&on_bound);
            require!(
                there.is_nan() || there < peak.at.value + 1.0,
                "the likelihood is unbounded as {} nears {bound}",
                parameter.name
            );
            if bound.is_finite() && there >= peak.at.value - 1e-6 {
                (values, log_likelihood) = (on_bound, there);
            }
        }
        let (covariance_root, identified, is_peak) = curvature(&peak, &sides);
        let mut fit = Self {
            log_likelihood,
            aic: 0.0,
            aicc: None,
            bic: 0.0,
            converged: peak.converged && (is_peak || peak.on_kink),
            free_parameters: 0,
            observations: likelihood.observations(),
            starts: 0,
            starts_agreeing: 0,
            parameters: Named::default(),
            warnings: Vec::new(),
            values,
            allowance: allowance(likelihood),
            search_seconds: 0.0,
            space: space.clone(),
            point: peak.point,
            covariance_root,
            hessian: None,
        };
        fit.count_as_estimated(space.free.len());
        fit.describe(&sides, &identified);
        if let Some(wall) = Wall::at_point(likelihood, space, &fit.point) {
            let predicate = "is as low as the records allow, so standard errors are rough".to_owned();
            fit.warnings.push(Warning::about(&space.parameters[space.free[wall.slot]], predicate));
        } else if peak.on_kink {
            fit.warnings.push("the peak lies on a kink of the likelihood, as at a change point, so standard errors are rough".into());
        } else {
            fit.hessian = Some(peak.at.hessian);
        }
        Ok(fit)
    }

    fn describe(&mut self, sides: &[Option<f64>], identified: &[bool]) {
        if !self.converged {
            self.warnings
                .push("the search did not settle on a peak, so these estimates are not reliable".into());
        }
        let errors = self.standard_errors(<[f64]>::to_vec);
        for (index, parameter) in self.space.parameters.iter().enumerate() {
            let (name, value) = (&parameter.name, self.values[index]);
            let slot = self.space.free.iter().position(|&free| free == index);
            let side = slot.and_then(|slot| sides[slot]);
            let identified = slot.is_none_or(|slot| identified[slot]);
            let trouble = match side {
                Some(bound) if bound.is_finite() => {
                    Some(format!("is on its bound, {bound}, which is as far as the model lets it go"))
                }
                Some(_) => Some("has no finite estimate".into()),
                None => (!identified).then(|| "is not identified by these data".into()),
            };
            self.warnings.extend(trouble.map(|predicate| Warning::about(parameter, predicate)));
            let error =
                (slot.is_some() && side.is_none() && identified && self.converged).then_some(errors[index]);
            let estimate = Estimate {
                estimate: parameter.reported(value),
                se: error.map(|se| if parameter.scale == Scale::LogFactor { se * value.exp() } else { se }),
                lower: error.and_then(|se| wald_limit(parameter, value, -Z_95 * se)),
                upper: error.and_then(|se| wald_limit(parameter, value, Z_95 * se)),
                interval: error.map(|_| IntervalMethod::Wald),
                at_bound: side.is_some(),
                fixed: slot.is_none(),
                identified,
            };
            self.parameters.0.push((name.clone(), estimate));
        }
    }
}

/// On the log scale for a positive parameter, and cut at the bounds.
fn wald_limit(parameter: &Parameter, value: f64, shift: f64) -> Option<f64> {
    let limit = match parameter.scale {
        Scale::Log { .. } => value * (shift / value).exp(),
        _ => parameter.reported(value + shift),
    };
    Some(limit.max(parameter.bounds.0).min(parameter.bounds.1)).filter(|limit| limit.is_finite())
}

/// For each coordinate, the bound on which it lies or to which it runs away, as a reported value.
fn sides(likelihood: &impl Likelihood, space: &Space, peak: &Optimum) -> Vec<Option<f64>> {
    let side = |slot: usize| {
        let (x, (low, high)) = (peak.point[slot], space.bounds[slot]);
        let (lower, upper) = space.parameters[space.free[slot]].bounds;
        if peak.at.hessian[(slot, slot)].abs().max(peak.at.gradient[slot].abs()) > NO_INFORMATION {
            return if x <= low { Some(lower) } else { (x >= high).then_some(upper) };
        }
        // Flat here: a runaway if the likelihood falls on one side only, not identified if on neither.
        let falls_towards = |target: f64| {
            let mut point = peak.point.clone();
            point[slot] = target;
            let there = Surface { space, likelihood }.at(&point);
            there.is_nan() || there < peak.at.value - 1e-4
        };
        match (falls_towards(low.max(x.min(0.0) - 30.0)), falls_towards(high.min(x.max(0.0) + 30.0))) {
            (false, true) => Some(lower),
            (true, false) => Some(upper),
            _ => None,
        }
    };
    (0..peak.point.len()).map(side).collect()
}

/// From the information on the coordinates off their bounds: a root of the covariance, which coordinates
/// it identifies, and whether the point is a peak at all.
fn curvature(peak: &Optimum, sides: &[Option<f64>]) -> (DMatrix<f64>, Vec<bool>, bool) {
    let inner: Vec<usize> = (0..sides.len()).filter(|&slot| sides[slot].is_none()).collect();
    let mut covariance_root = DMatrix::zeros(sides.len(), inner.len());
    let mut identified = vec![true; sides.len()];
    let Some(axes) = eigen(-peak.at.hessian.select_rows(&inner).select_columns(&inner)) else {
        return (covariance_root, identified, true);
    };
    let least = NO_INFORMATION.max(1e-12 * axes.eigenvalues.amax());
    for (column, &information) in axes.eigenvalues.iter().enumerate() {
        for (&slot, &loading) in inner.iter().zip(&axes.eigenvectors.column(column)) {
            if information > least {
                covariance_root[(slot, column)] = loading / information.sqrt();
            } else if loading.abs() > 0.01 {
                identified[slot] = false;
            }
        }
    }
    (covariance_root, identified, axes.eigenvalues.min() > -100.0 * least)
}
