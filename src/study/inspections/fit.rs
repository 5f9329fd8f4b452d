//! Markov models of degradation, as a family.

use std::fmt;
use std::rc::Rc;

use serde::Serialize;

use super::{Choices, ProposeSchedule, Rank, RateSource, check};
use crate::diagnostics::states::{doubtful_schedule, sparse_records};
use crate::error::Result;
use crate::inference::{Fit, IntervalMethod, RatioTest, Warning};
use crate::model::markov::{LINK_FACTOR, Link, Markov, MarkovLikelihood, Resampler, Schedule};
use crate::model::{Constraints, Likelihood};
use crate::numeric::Random;
use crate::planning::inspection::{LeftAlone, RateBound, Unseen};
use crate::records::Inspections;
use crate::study::{CheckModel, FitRequest, Fitted, ModelFamily, Request, Study, Tests, WithIntervals};

#[derive(Clone, Debug, PartialEq)]
pub struct InspectionModel {
    pub markov: Markov,
    /// `None` if the parts were not inspected periodically.
    pub schedule: Option<Schedule>,
}

pub type FitModel = FitRequest<InspectionModel>;

#[derive(Clone, Serialize)]
pub struct Summary {
    schedule: Option<Schedule>,
    pub one_sided_bounds: Vec<RateBound>,
    #[serde(skip)]
    pub(super) unseen: Unseen,
}

impl fmt::Display for InspectionModel {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.markov.fmt(out)
    }
}

impl ModelFamily for InspectionModel {
    type Records = Inspections;
    type Specification = MarkovLikelihood;
    type Summary = Summary;
    type Sample = Inspections;
    type Evidence = check::Evidence;
    type Choices = Choices;

    const LOST_SAMPLES: &str = "tables could not be fitted";

    fn records(study: &Study) -> Result<&Inspections> {
        study.inspections()
    }

    fn lay_out(&self, records: &Inspections, _: &Constraints) -> Result<MarkovLikelihood> {
        MarkovLikelihood::new(&self.markov, records, self.schedule)
    }

    fn likelihood<'a>(likelihood: &'a MarkovLikelihood, _: &'a Inspections) -> impl Likelihood + 'a {
        likelihood.clone()
    }

    fn search(study: &Study, request: &FitModel, likelihood: &MarkovLikelihood) -> Result<Fit> {
        let mut fit = Fit::new(likelihood, &request.constraints)?;
        fit.warnings.extend(
            sparse_records(&request.model.markov, study.inspections()?).into_iter().map(Warning::from),
        );
        Ok(fit)
    }

    fn summarise(&self, study: &Study, likelihood: &MarkovLikelihood, fit: &Fit) -> Result<Summary> {
        let unseen = Unseen::new(&self.markov, study.inspections()?, likelihood, fit);
        Ok(Summary { schedule: self.schedule, one_sided_bounds: unseen.bounds.clone(), unseen })
    }

    fn resampler<'a>(
        fitted: &'a Fitted<Self>,
        records: &'a Inspections,
    ) -> impl Fn(&mut Random) -> Option<(Inspections, Vec<f64>)> + 'a {
        let (model, fit) = (&fitted.request.model, &fitted.fit);
        let resampler = Resampler::new(&model.markov, records, model.schedule);
        move |random| {
            let records = resampler.draw(&fit.values, random).ok()?;
            let (values, _) =
                fit.refit(&MarkovLikelihood::new(&model.markov, &records, model.schedule).ok()?)?;
            Some((records, values))
        }
    }

    /// A transition that was never seen is never simulated either, so a bootstrap would call its rate certain.
    fn follow_intervals(study: &Study, fitted: &mut Fitted<Self>) -> Result<()> {
        for (name, estimate) in &mut fitted.fit.parameters.0 {
            let is_unseen = fitted.summary.one_sided_bounds.iter().any(|bound| bound.parameter == *name);
            if is_unseen && estimate.interval == Some(IntervalMethod::Bootstrap) {
                (estimate.lower, estimate.upper, estimate.interval) = (None, None, None);
            }
        }
        fitted.fit.warnings.extend(fitted.request.model.doubtful_schedule(study)?);
        Ok(())
    }

    fn check(
        study: &Study,
        request: &CheckModel<Self>,
        fitted: &Fitted<Self>,
    ) -> Result<(Tests, check::Evidence)> {
        check::run(study, request, fitted)
    }

    /// Choices that name a column or a parameter which is no longer there are passed over. A link that the records
    /// support is taken, unless the user has decided.
    fn wanted(study: &Study, choices: &Choices) -> Result<FitModel> {
        let markov = Markov::for_records(study.inspections()?, |name| choices.kinds.get(name).copied())?;
        let link = choices.link.as_ref().and_then(|Link { source, target }| {
            Some(Link { source: markov.position(source).ok()?, target: markov.position(target).ok()? })
        });
        let is_open =
            link.is_none() && !choices.independent && choices.compares_links(markov.mechanisms().len());
        let request =
            FitModel::under(Self { markov, schedule: choices.schedule(study)? }, choices.constraints.clone());
        if !is_open {
            return request.with_link(link);
        }
        let ranked = study.answer(&Rank(request.with_link(None)?))?;
        request.with_link(ranked.favourite().and_then(Markov::link))
    }

    fn usual(study: &Study, choices: &Choices) -> Result<Self> {
        Ok(Self {
            markov: Markov::for_records(study.inspections()?, |_| None)?,
            schedule: choices.schedule(study)?,
        })
    }
}

impl InspectionModel {
    fn doubtful_schedule(&self, study: &Study) -> Result<Option<Warning>> {
        Ok(doubtful_schedule(study.inspections()?, self.schedule, *study.answer(&ProposeSchedule)?)
            .map(Warning::from))
    }
}

impl FitModel {
    pub(super) fn with_link(&self, link: Option<Link>) -> Result<Self> {
        let markov = self.model.markov.with_link(link)?;
        let constraints = self.constraints.among(&markov.parameters());
        Ok(Self::under(InspectionModel { markov, schedule: self.model.schedule }, constraints))
    }

    /// The same model fitted as if nobody inspected.
    pub fn in_service(&self) -> Self {
        Self { model: InspectionModel { schedule: None, ..self.model.clone() }, ..self.clone() }
    }

    /// The fit's own warnings, and any doubt about the schedule.
    pub(super) fn warnings(&self, study: &Study) -> Result<Vec<Warning>> {
        Ok(study
            .answer(self)?
            .fit
            .warnings
            .iter()
            .cloned()
            .chain(self.model.doubtful_schedule(study)?)
            .collect())
    }

    /// The likelihood-ratio test of c = 1, for a model in which c is estimated.
    pub(super) fn independence(&self, study: &Study) -> Result<Option<RatioTest>> {
        if self.model.markov.link().is_none() || self.constraints.fix.contains_key(LINK_FACTOR) {
            return Ok(None);
        }
        let (linked, independent) = (study.answer(self)?, study.answer(&self.with_link(None)?)?);
        let (lower, upper) = linked.fit.definitions()[self.model.markov.link_factor()].bounds;
        let is_on_bound = lower == 1.0 || upper == 1.0;
        let test = RatioTest::new(linked.fit.log_likelihood, independent.fit.log_likelihood, is_on_bound);
        Ok((lower < upper && (lower..=upper).contains(&1.0)).then_some(test))
    }
}

#[derive(Debug)]
pub struct Describe(pub WithIntervals<InspectionModel>);

#[derive(Serialize)]
pub struct Description {
    #[serde(flatten)]
    pub fitted: Rc<Fitted<InspectionModel>>,
    pub independence: Option<RatioTest>,
    #[serde(flatten)]
    pub left_alone: LeftAlone,
    pub seed: u64,
}

impl Request for Describe {
    type Answer = Description;

    fn compute(&self, study: &Study) -> Result<Description> {
        let WithIntervals(request, _) = &self.0;
        Ok(Description {
            fitted: study.answer(&self.0)?,
            independence: request.independence(study)?,
            left_alone: LeftAlone::new(&study.answer(&RateSource::Fitted(request.clone()))?.rates),
            seed: study.seed(),
        })
    }
}
