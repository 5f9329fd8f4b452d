//! The fit of a Markov model, and what follows from it.

use serde::Serialize;

use super::{ProposeSchedule, RateSource};
use crate::diagnostics::states::{doubtful_schedule, sparse_records};
use crate::error::Result;
use crate::inference::{Fit, Interval, IntervalMethod, Named, RatioTest};
use crate::model::Constraints;
use crate::model::markov::{LINK_FACTOR, Link, Markov, MarkovLikelihood, Resampler, Schedule};
use crate::numeric::Random;
use crate::planning::inspection::{RateBound, Rates, Unseen};
use crate::records::Inspections;
use crate::study::{Request, Study};

/// A model for the study's records. As a request, it is their fit with Wald intervals.
#[derive(Clone, Debug)]
pub struct Specification {
    pub model: Markov,
    /// `None` if the parts were not inspected periodically.
    pub schedule: Option<Schedule>,
    pub constraints: Constraints,
}

pub struct Fitted {
    pub(super) fit: Fit,
    pub(super) unseen: Unseen,
    likelihood: MarkovLikelihood,
}

impl Specification {
    pub(super) fn with_link(&self, link: Option<Link>) -> Result<Self> {
        let model = self.model.with_link(link)?;
        Ok(Self { constraints: self.constraints.among(&model.parameters()), model, schedule: self.schedule })
    }

    /// The fit's own warnings, and any doubt about the schedule.
    pub(super) fn warnings(&self, study: &Study) -> Result<Vec<String>> {
        let doubt = doubtful_schedule(study.inspections()?, self.schedule, *study.answer(&ProposeSchedule)?);
        Ok(study.answer(self)?.fit.warnings.iter().cloned().chain(doubt).collect())
    }

    /// Records drawn from the fit, with the values refitted to them.
    pub(super) fn bootstrap(
        &self,
        resampler: &Resampler,
        fit: &Fit,
        random: &mut Random,
    ) -> Option<(Inspections, Vec<f64>)> {
        let records = resampler.draw(&fit.values, random).ok()?;
        let (values, _) = fit.refit(&MarkovLikelihood::new(&self.model, &records, self.schedule).ok()?)?;
        Some((records, values))
    }

    /// The likelihood-ratio test of c = 1, for a model in which c is estimated.
    pub(super) fn independence(&self, study: &Study) -> Result<Option<RatioTest>> {
        if self.model.link().is_none() || self.constraints.fix.contains_key(LINK_FACTOR) {
            return Ok(None);
        }
        let (linked, independent) = (study.answer(self)?, study.answer(&self.with_link(None)?)?);
        let (lower, upper) = linked.fit.definitions()[self.model.link_factor()].bounds;
        let test = RatioTest::new(
            linked.fit.log_likelihood,
            independent.fit.log_likelihood,
            lower == 1.0 || upper == 1.0,
        );
        Ok((lower < upper && (lower..=upper).contains(&1.0)).then_some(test))
    }
}

impl Request for Specification {
    type Answer = Fitted;

    fn compute(&self, study: &Study) -> Result<Fitted> {
        let records = study.inspections()?;
        let likelihood = MarkovLikelihood::new(&self.model, records, self.schedule)?;
        let mut fit = Fit::new(&likelihood, &self.constraints)?;
        fit.warnings.extend(sparse_records(&self.model, records));
        Ok(Fitted { unseen: Unseen::new(&self.model, records, &likelihood, &fit), fit, likelihood })
    }
}

#[derive(Debug)]
pub struct Describe {
    pub specification: Specification,
    pub interval: Option<IntervalMethod>,
}

#[derive(Clone, Serialize)]
pub struct Description {
    pub model: Markov,
    pub schedule: Option<Schedule>,
    #[serde(flatten)]
    pub fit: Fit,
    pub independence: Option<RatioTest>,
    #[serde(flatten)]
    pub left_alone: LeftAlone,
    pub one_sided_bounds: Vec<RateBound>,
    pub seed: u64,
}

/// The life of a part that nobody inspects, with delta-method intervals.
#[derive(Clone, Serialize)]
pub struct LeftAlone {
    /// `None` if, at these rates, some parts never fail.
    pub mean_life: Option<Interval>,
    /// By mechanism; empty if no part ever fails.
    pub failure_shares: Named<Interval>,
}

impl LeftAlone {
    pub(super) fn new(rates: &Rates) -> Self {
        let process = rates.process();
        let mean_life =
            process.mean_life().is_finite().then(|| rates.positives(|at| vec![at.mean_life()])[0]);
        let count = rates.model.mechanisms().len();
        let shares = match process.failure_shares() {
            Some(_) => rates.probabilities(|at| at.failure_shares().unwrap_or_else(|| vec![0.0; count])),
            None => Vec::new(),
        };
        let names = rates.model.mechanisms().iter().map(|mechanism| &mechanism.name);
        Self { mean_life, failure_shares: names.zip(shares).collect() }
    }
}

impl Request for Describe {
    type Answer = Description;

    fn compute(&self, study: &Study) -> Result<Description> {
        let Self { specification, interval } = self;
        let Specification { model, schedule, .. } = specification;
        let fitted = study.answer(specification)?;
        let mut fit = fitted.fit.clone();
        fit.warnings = specification.warnings(study)?;
        let resampler = Resampler::new(model, study.inspections()?, *schedule);
        let refit =
            |fit: &Fit, random: &mut Random| Some(specification.bootstrap(&resampler, fit, random)?.1);
        let mut fit = study.with_intervals(self, fit, &fitted.likelihood, *interval, refit);
        // A transition that was never seen is never simulated either, so a bootstrap would call its rate certain.
        for (name, estimate) in &mut fit.parameters.0 {
            let is_unseen = fitted.unseen.bounds.iter().any(|bound| bound.parameter == *name);
            if is_unseen && estimate.interval == Some(IntervalMethod::Bootstrap) {
                (estimate.lower, estimate.upper, estimate.interval) = (None, None, None);
            }
        }
        Ok(Description {
            model: model.clone(),
            schedule: *schedule,
            independence: specification.independence(study)?,
            left_alone: LeftAlone::new(&study.answer(&RateSource::Fitted(specification.clone()))?.rates),
            one_sided_bounds: fitted.unseen.bounds.clone(),
            fit,
            seed: study.seed(),
        })
    }
}
