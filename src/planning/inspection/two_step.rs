//! Intrinsic rates by the minimum-distance method of Billon et al., section 5.2.

use std::num::NonZeroUsize;

use gauss_quad::GaussLegendre;

use super::Policy;
use crate::error::{Result, refusal, require};
use crate::model::markov::{Markov, MechanismKind, Process};
use crate::numeric::{Function, Real, maximise};

/// The integral stops where the in-service reliability falls below this.
const NEGLIGIBLE: f64 = 1e-5;
const NODES: NonZeroUsize = NonZeroUsize::MIN.saturating_add(11);
/// Periods times states, which the work of each step of the search follows.
const MOST_WORK: usize = 30_000;
/// Each rate is sought within e to the plus or minus this power of its in-service value.
const REACH: f64 = 9.0;
/// A part that fails this many times faster than it is inspected is as good as never caught.
const RUNAWAY: f64 = 20.0;

/// The rates whose inspected reliability is nearest the in-service one, in the Cramér-von Mises distance
/// ∫ (R_inspected − R_service)² f_service dt.
pub struct TwoStep {
    pub values: Vec<f64>,
    pub distance: f64,
    pub warnings: Vec<String>,
}

impl TwoStep {
    /// `in_service` holds the rates fitted as if nobody inspected.
    pub fn new(model: &Markov, in_service: &[f64], period: f64) -> Result<Self> {
        let closeness = Closeness::new(model, in_service, period)?;
        let bounds = vec![(-REACH, REACH); in_service.len()];
        // Inspection hides failures, so the intrinsic rates of failure are the higher ones.
        let climbs = [(0.0, 0.0), (0.3, 1.5), (0.6, 3.0)].into_iter().filter_map(|(onset, failure)| {
            let mut start = vec![0.0; in_service.len()];
            for mechanism in 0..model.mechanisms().len() {
                start[model.rates_of(mechanism).start] = onset;
                start[model.failure_rate(mechanism)] = failure;
            }
            maximise(&closeness, &start, &bounds, 1e-8)
        });
        let best = climbs.max_by(|a, b| a.at.value.total_cmp(&b.at.value));
        let best = best.ok_or_else(|| refusal!("the two-step distance cannot be computed at these rates"))?;
        let mut values = closeness.values(&best.point);
        let distance = closeness.distance(&values);
        let mut warnings = Vec::new();
        if !best.converged {
            warnings.push("the two-step search did not settle, so its rates are not reliable".into());
        }
        for (index, mechanism) in model.mechanisms().iter().enumerate() {
            // The time to go out of tolerance is the same with `.01` and `.12` swapped, unless c acts on one.
            let first = model.rates_of(index).start;
            let has_mirror = mechanism.kind == MechanismKind::Tolerance
                && model.link().is_none_or(|link| link.target != index);
            if has_mirror
                && (values[first] < values[first + 1]) != (in_service[first] < in_service[first + 1])
            {
                values.swap(first, first + 1);
            }
            if values[model.failure_rate(index)] * period > RUNAWAY {
                warnings.push(format!(
                    "the parameter {}.23 runs away in the two-step method, which then finds almost no gain in inspecting",
                    mechanism.name
                ));
            }
        }
        Ok(Self { values, distance, warnings })
    }
}

/// −ln(distance), over the logarithms of the rates relative to the in-service ones.
struct Closeness<'a> {
    model: &'a Markov,
    in_service: &'a [f64],
    period: f64,
    /// The quadrature nodes within a period: the curves have corners at the inspections.
    offsets: Vec<f64>,
    /// For each period and node, R_service and the node's weight times f_service.
    targets: Vec<Vec<(f64, f64)>>,
}

impl<'a> Closeness<'a> {
    fn new(model: &'a Markov, in_service: &'a [f64], period: f64) -> Result<Self> {
        let process = Process::new(model, in_service);
        let life = process.mean_life();
        require!(
            life.is_finite(),
            "the two-step method needs failures, and at these rates some parts never fail"
        );
        require!(
            period <= 5.0 * life,
            "the two-step method needs inspections, and parts fail before the first"
        );
        let most = MOST_WORK / process.accepted().len();
        let periods = (1..=most).find(|&count| process.reliability(count as f64 * period) < NEGLIGIBLE);
        let periods = periods.ok_or_else(|| {
            refusal!(
                "parts outlive {most} periods of {period}, which is more than the two-step method can follow"
            )
        })?;
        let rule = GaussLegendre::new(NODES);
        let (offsets, weights): (Vec<f64>, Vec<f64>) =
            rule.iter().map(|(node, weight)| (period * (node + 1.0) / 2.0, period * weight / 2.0)).unzip();
        let target = |age: f64, weight: f64| {
            let snapshot = process.snapshot(0.0, age);
            let reliability = snapshot.log_survival.exp();
            (reliability, weight * reliability * process.hazards(&snapshot).iter().sum::<f64>())
        };
        let within = |index: usize| {
            let nodes = offsets.iter().zip(&weights);
            nodes.map(|(offset, &weight)| target(index as f64 * period + offset, weight)).collect()
        };
        let targets = (0..periods).map(within).collect();
        Ok(Self { model, in_service, period, offsets, targets })
    }

    fn values<R: Real>(&self, point: &[R]) -> Vec<R> {
        point.iter().zip(self.in_service).map(|(power, &rate)| power.exp() * rate).collect()
    }

    fn distance<R: Real>(&self, values: &[R]) -> R {
        let process = Process::new(self.model, values);
        let survivals: Vec<_> =
            self.offsets.iter().map(|&offset| process.transitions(offset).survival()).collect();
        let between = process.transitions(self.period);
        let (mut law, mut distance) = (process.new_part(), R::from(0.0));
        for targets in &self.targets {
            for (survival, &(reliability, weight)) in survivals.iter().zip(targets) {
                let gap = law.iter().zip(survival).fold(R::from(-reliability), |sum, (&a, &b)| sum + a * b);
                distance += gap * gap * weight;
            }
            law = between.advance(&law);
            Policy::every(self.period, 0.0).inspect(&process, &mut law);
        }
        distance
    }
}

impl Function for Closeness<'_> {
    fn at<R: Real>(&self, point: &[R]) -> R {
        // Below a root distance of 1e-8 the curves are the same, and the rest is rounding.
        -(self.distance(&self.values(point)) + 1e-16).ln()
    }
}
