//! Laws of life, as a family, and the ranking of the usual ones.

use serde::Serialize;

use super::basis::intervals;
use super::{Choices, MOST_SIMULATED_ROWS, Observe, check};
use crate::diagnostics::lifetime::{Life, profile_life};
use crate::error::{Result, require};
use crate::inference::{Estimate, Fit, Interval, IntervalMethod, Named};
use crate::model::lifetime::{Law, LifeLikelihood, Scheme};
use crate::model::{Constraints, Likelihood};
use crate::numeric::Random;
use crate::records::Lifetimes;
use crate::study::{CheckModel, FitRequest, Fitted, ModelFamily, Ranking, Request, Study, Tests};

/// Profiling the four figures of life takes some thousand passes over the table.
const MOST_ROWS_TO_PROFILE_LIFE: u64 = 5000;

/// With fewer failures than this, an estimated shape is mostly noise.
const FEWEST_FOR_A_SHAPE: u64 = 3;

pub type FitLaw = FitRequest<Law>;

#[derive(Clone, Serialize)]
pub struct Summary {
    /// For Weibull, `eta`: the scale α^(−1/β).
    pub derived: Named<f64>,
    pub life: Life<Interval>,
    /// `Profile`, or `Wald` for the delta method on the log scale.
    pub life_interval: IntervalMethod,
}

impl ModelFamily for Law {
    type Records = Lifetimes;
    type Specification = Self;
    type Summary = Summary;
    type Sample = Lifetimes;
    type Evidence = check::Evidence;
    type Choices = Choices;

    const LOST_SAMPLES: &str = "tables had too few failures";

    fn records(study: &Study) -> Result<&Lifetimes> {
        study.lifetimes()
    }

    fn lay_out(&self, _: &Lifetimes, _: &Constraints) -> Result<Self> {
        Ok(*self)
    }

    fn likelihood<'a>(&law: &'a Self, lifetimes: &'a Lifetimes) -> impl Likelihood + 'a {
        LifeLikelihood::new(law, lifetimes)
    }

    fn search(study: &Study, request: &FitLaw, law: &Self) -> Result<Fit> {
        let (likelihood, tally) = (Self::likelihood(law, study.lifetimes()?), study.answer(&Observe)?.tally);
        let parameters = request.constraints.apply(likelihood.parameters())?;
        let free = parameters.iter().filter(|parameter| parameter.held.is_none()).count();
        require!(tally.failures > 0 || free == 0, "no part has failed, so there is nothing to fit a law to");
        require!(
            free < 2 || tally.failure_times > 1 || tally.last_failure < tally.ages.1,
            "every failure is at one age and no part has outlived it, so the likelihood is unbounded and the \
             spread of lives is unknown; hold the shape at a known value, or use the exponential law"
        );
        Fit::new(&likelihood, &request.constraints)
    }

    fn summarise(&self, _: &Study, &law: &Self, fit: &Fit) -> Result<Summary> {
        let life = intervals(law, fit, |distribution| Life::of(distribution).into_array().into())?;
        let life = Life::from(std::array::from_fn(|index| life[index]));
        let eta = (law == Law::WEIBULL).then_some(("eta", life.characteristic.estimate));
        Ok(Summary { derived: eta.into_iter().collect(), life, life_interval: IntervalMethod::Wald })
    }

    fn resampler<'a>(
        fitted: &'a Fitted<Self>,
        lifetimes: &'a Lifetimes,
    ) -> impl Fn(&mut Random) -> Option<(Lifetimes, Vec<f64>)> + 'a {
        let (law, fit, scheme) = (fitted.specification, &fitted.fit, Scheme::like(lifetimes));
        move |random| {
            let table = scheme.simulate(&law.at(&fit.values).ok()?, random)?;
            let likelihood = LifeLikelihood::new(law, &table);
            Some((table, fit.refit(&likelihood).filter(|_| likelihood.observations() > 0)?.0))
        }
    }

    fn needs_wald(study: &Study, _: &Fitted<Self>, _: Option<IntervalMethod>) -> Result<bool> {
        Ok(study.answer(&Observe)?.tally.simulated_rows() > MOST_SIMULATED_ROWS)
    }

    /// A bootstrap is of the parameters alone.
    fn follow_intervals(
        study: &Study,
        Fitted { specification: law, fit, summary, .. }: &mut Fitted<Self>,
    ) -> Result<()> {
        let is_profiled = |(_, estimate): (_, &Estimate)| estimate.interval == Some(IntervalMethod::Profile);
        if study.answer(&Observe)?.tally.simulated_rows() <= MOST_ROWS_TO_PROFILE_LIFE
            && fit.parameters.iter().any(is_profiled)
            && let Some(life) = profile_life(*law, fit, &LifeLikelihood::new(*law, study.lifetimes()?))
        {
            (summary.life, summary.life_interval) = (life, IntervalMethod::Profile);
        }
        Ok(())
    }

    fn check(
        study: &Study,
        request: &CheckModel<Self>,
        fitted: &Fitted<Self>,
    ) -> Result<(Tests, check::Evidence)> {
        check::run(study, request, fitted)
    }

    fn wanted(study: &Study, choices: &Choices) -> Result<FitLaw> {
        let law = choices.model.as_deref().map_or_else(|| Self::usual(study, choices), Law::parse)?;
        Ok(FitLaw::under(law, choices.constraints.among(&law.unscaled_parameters())))
    }

    /// Weibull, which engineers know and can compare with, unless another law is clearly better or the
    /// failures are too few for it.
    fn usual(study: &Study, _: &Choices) -> Result<Self> {
        if study.answer(&Observe)?.tally.failures < FEWEST_FOR_A_SHAPE {
            return Ok(Law::EXPONENTIAL);
        }
        let ranking = study.answer(&Rank)?;
        let is_as_good = ranking.contenders().iter().any(|entry| entry.key == Law::WEIBULL);
        Ok(if is_as_good { Law::WEIBULL } else { ranking.best()?.key })
    }
}

#[derive(Debug)]
pub struct Rank;

impl Request for Rank {
    type Answer = Ranking<Law>;

    fn compute(&self, study: &Study) -> Result<Ranking<Law>> {
        let mut ranking = Ranking::default();
        ranking.enter(study, "Fitting laws", &Law::USUAL.map(FitLaw::new));
        ranking.best()?;
        Ok(ranking)
    }
}
