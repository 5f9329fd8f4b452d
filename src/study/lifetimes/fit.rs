//! The fit of one law to a table of lifetimes, and the ranking of the usual laws.

use serde::Serialize;

use super::basis::intervals;
use super::{MOST_SIMULATED_ROWS, Observe};
use crate::error::{Result, require};
use crate::inference::{Estimate, Fit, Interval, IntervalMethod, Named};
use crate::model::lifetime::{Anchored, Distribution, Law, LifeLikelihood, Scheme};
use crate::model::{Constraints, Likelihood};
use crate::numeric::Random;
use crate::study::{Ranking, Request, Study};

/// Profiling the four figures of life takes some thousand passes over the table.
const MOST_ROWS_TO_PROFILE_LIFE: u64 = 5000;

/// With Wald intervals.
#[derive(Clone, Debug, PartialEq)]
pub struct FitLaw {
    pub law: Law,
    pub constraints: Constraints,
}

#[derive(Clone, Serialize)]
pub struct Fitted {
    pub model: &'static str,
    #[serde(flatten)]
    pub fit: Fit,
    /// For Weibull, `eta`: the scale α^(−1/β).
    pub derived: Named<f64>,
    pub life: Life<Interval>,
    /// `Profile`, or `Wald` for the delta method on the log scale.
    pub life_interval: IntervalMethod,
}

/// The figures by which lives are compared.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Life<T> {
    /// The age by which 10% have failed.
    pub b10: T,
    pub median: T,
    /// The age by which 1 − 1/e have failed: Weibull's η.
    pub characteristic: T,
    pub mean: T,
}

const FIGURES: [fn(&Distribution) -> f64; 4] =
    [|law| law.quantile(0.1), |law| law.quantile(0.5), |law| law.age_at(1.0), Distribution::mean];

impl Life<f64> {
    pub(super) fn of(distribution: &Distribution) -> Self {
        FIGURES.map(|figure| figure(distribution)).into()
    }
}

impl<T> From<[T; 4]> for Life<T> {
    fn from([b10, median, characteristic, mean]: [T; 4]) -> Self {
        Self { b10, median, characteristic, mean }
    }
}

impl<T> Life<T> {
    pub fn into_array(self) -> [T; 4] {
        [self.b10, self.median, self.characteristic, self.mean]
    }
}

impl From<Law> for FitLaw {
    fn from(law: Law) -> Self {
        Self { law, constraints: Constraints::default() }
    }
}

impl FitLaw {
    pub fn is_constrained(&self) -> bool {
        self.constraints != Constraints::default()
    }
}

impl Request for FitLaw {
    type Answer = Fitted;

    fn compute(&self, study: &Study) -> Result<Fitted> {
        let (law, tally) = (self.law, study.answer(&Observe)?.tally);
        let likelihood = LifeLikelihood::new(law, study.lifetimes()?);
        let parameters = self.constraints.apply(likelihood.parameters())?;
        let free = parameters.iter().filter(|parameter| parameter.held.is_none()).count();
        require!(tally.failures > 0 || free == 0, "no part has failed, so there is nothing to fit a law to");
        require!(
            free < 2 || tally.failure_times > 1 || tally.last_failure < tally.ages.1,
            "every failure is at one age and no part has outlived it, so the likelihood is unbounded and the \
             spread of lives is unknown; hold the shape at a known value, or use the exponential law"
        );
        let fit = Fit::new(&likelihood, &self.constraints)?;
        let life = intervals(law, &fit, |distribution| Life::of(distribution).into_array().into())?;
        let life = Life::from(std::array::from_fn(|index| life[index]));
        let eta = (law == Law::WEIBULL).then_some(("eta", life.characteristic.estimate));
        Ok(Fitted {
            model: law.name(),
            fit,
            derived: eta.into_iter().collect(),
            life,
            life_interval: IntervalMethod::Wald,
        })
    }
}

/// A fit with intervals of the chosen method. A bootstrap is of the parameters alone.
#[derive(Debug)]
pub struct WithIntervals(pub FitLaw, pub Option<IntervalMethod>);

impl Request for WithIntervals {
    type Answer = Fitted;

    fn compute(&self, study: &Study) -> Result<Fitted> {
        let (lifetimes, law) = (study.lifetimes()?, self.0.law);
        let mut fitted = (*study.answer(&self.0)?).clone();
        let (mut method, rows) = (self.1, study.answer(&Observe)?.tally.simulated_rows());
        if rows > MOST_SIMULATED_ROWS && method != Some(IntervalMethod::Profile) {
            if method == Some(IntervalMethod::Bootstrap) {
                fitted
                    .fit
                    .warnings
                    .push("the table is too large for a bootstrap, so the intervals are Wald's".into());
            }
            method = Some(IntervalMethod::Wald);
        }
        let (scheme, distribution) = (Scheme::like(lifetimes), law.at(&fitted.fit.values)?);
        let refit = |fit: &Fit, random: &mut Random| {
            let likelihood = LifeLikelihood::new(law, &scheme.simulate(&distribution, random)?);
            Some(fit.refit(&likelihood).filter(|_| likelihood.observations() > 0)?.0)
        };
        let likelihood = LifeLikelihood::new(law, lifetimes);
        fitted.fit = study.with_intervals(self, fitted.fit, &likelihood, method, refit);
        let is_profiled = |(_, estimate): (_, &Estimate)| estimate.interval == Some(IntervalMethod::Profile);
        if rows <= MOST_ROWS_TO_PROFILE_LIFE
            && fitted.fit.parameters.iter().any(is_profiled)
            && let Some(life) = profile_life(law, &fitted.fit, &likelihood)
        {
            (fitted.life, fitted.life_interval) = (life, IntervalMethod::Profile);
        }
        Ok(fitted)
    }
}

/// With few failures the likelihood of a life is far from symmetric, and the delta method misleads.
fn profile_life(law: Law, fit: &Fit, likelihood: &LifeLikelihood) -> Option<Life<Interval>> {
    let distribution = law.at(&fit.values).ok()?;
    let profile = |figure: fn(&Distribution) -> f64| {
        let anchored = Anchored::new(likelihood, law, fit.definitions(), &fit.values, figure)?;
        let mut refitted = Fit::new(&anchored, &Constraints::default()).ok()?;
        refitted.use_profile_intervals(&anchored);
        let (_, logarithm) = refitted.parameters.iter().next()?;
        (logarithm.interval == Some(IntervalMethod::Profile)).then(|| Interval {
            estimate: figure(&distribution),
            lower: logarithm.lower.map_or(0.0, f64::exp),
            upper: logarithm.upper.map_or(f64::INFINITY, f64::exp),
        })
    };
    let [b10, median, characteristic, mean] = FIGURES.map(profile);
    Some([b10?, median?, characteristic?, mean?].into())
}

#[derive(Debug)]
pub struct Rank;

impl Request for Rank {
    type Answer = Ranking<Law>;

    fn compute(&self, study: &Study) -> Result<Ranking<Law>> {
        let mut ranking = Ranking::default();
        for (done, law) in Law::USUAL.into_iter().enumerate() {
            study.progress("Fitting laws", done, Law::USUAL.len());
            ranking.enter(law, study.answer(&FitLaw::from(law)).as_ref().map(|fitted| &fitted.fit));
        }
        ranking.best()?;
        Ok(ranking)
    }
}
