//! Whether a fitted model describes the records: statistics of the records against those of simulated ones.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::{FitRequest, InUse, ModelFamily};
use crate::diagnostics::lifetime::{Calibration, Tail};
use crate::error::{Refusal, Result, refusal, require};
use crate::inference::{Named, Warning, is_significant};
use crate::numeric::{MonteCarloP, Random, grid, quantile, sorted};
use crate::study::budget::{Limit, WHOLE};
use crate::study::{Doubt, Request, Stage, Study};

/// With fewer simulated samples than this, a p-value cannot be as low as 0.05.
const FEWEST_DRAWS: usize = 19;

#[derive(Debug)]
pub struct CheckModel<M> {
    pub fit: FitRequest<M>,
    /// By default fewer for a slow model or large records.
    pub draws: Option<usize>,
}

/// One statistic of the real records.
pub struct Statistic {
    pub name: String,
    pub observed: f64,
    pub tail: Tail,
    pub method: Calibration,
}

pub struct TestPlan<'a> {
    pub statistics: Vec<Statistic>,
    /// The tests chosen beforehand, on which the verdict rests.
    pub primary: &'a [&'a str],
    pub usual_draws: usize,
}

/// Of one simulated sample.
#[derive(Serialize, Deserialize)]
pub struct Measures {
    /// In the order of the plan's.
    pub statistics: Vec<f64>,
    /// The heights of each curve, at even places from 0 to 1.
    pub curves: Vec<Vec<f64>>,
}

/// Where 95% of the simulated curves lie, at each place.
pub type Envelope = Vec<(f64, (f64, f64))>;

#[derive(Serialize)]
pub struct Tests {
    /// Of the tests chosen beforehand, the one with the least p-value.
    #[serde(rename = "lead")]
    pub primary_test: String,
    /// Its p-value times their number (Bonferroni).
    pub p_value: f64,
    #[serde(rename = "tests")]
    pub results: Named<TestResult>,
    pub seed: u64,
    pub warnings: Vec<Warning>,
    #[serde(skip)]
    pub envelopes: Vec<Envelope>,
    /// The draws of the whole check, whatever number was asked for; 0 if it needs none.
    #[serde(skip)]
    pub usual_draws: usize,
}

#[derive(Clone, Copy, Serialize)]
pub struct TestResult {
    /// With no draws and no error for a chi-square p-value.
    #[serde(flatten)]
    pub result: MonteCarloP,
    pub method: Calibration,
}

#[derive(Serialize)]
#[serde(bound = "")]
pub struct Check<M: ModelFamily> {
    pub model: String,
    #[serde(flatten)]
    pub tests: Tests,
    #[serde(flatten)]
    pub evidence: M::Evidence,
}

impl Statistic {
    /// One whose large values speak against the model.
    pub fn upper(name: &str, observed: f64, method: Calibration) -> Self {
        Self { name: name.into(), observed, tail: Tail::Upper, method }
    }
}

impl Measures {
    /// The heights of a step function that starts at 0.
    pub fn heights(steps: &[(f64, f64)], places: usize) -> Vec<f64> {
        let passed = |place: f64| &steps[..steps.partition_point(|step| step.0 <= place)];
        grid(0.0, 1.0, places).map(|place| passed(place).last().map_or(0.0, |step| step.1)).collect()
    }
}

impl Tests {
    pub fn new(results: Named<TestResult>, primary: &[&str], seed: u64) -> Result<Self> {
        let primary: Vec<_> = results.iter().filter(|(name, _)| primary.contains(name)).collect();
        let least = primary.iter().min_by(|a, b| a.1.result.p_value.total_cmp(&b.1.result.p_value));
        let (name, test) =
            least.ok_or_else(|| refusal!("the tests of fit are not defined for these times"))?;
        let (primary_test, p_value) =
            (name.to_string(), (test.result.p_value * primary.len() as f64).min(1.0));
        Ok(Self {
            primary_test,
            p_value,
            results,
            seed,
            warnings: Vec::new(),
            envelopes: Vec::new(),
            usual_draws: 0,
        })
    }

    /// A statistic that is not finite is left out.
    fn of_draws(plan: TestPlan, draws: &[Measures], seed: u64) -> Result<Self> {
        let finite =
            plan.statistics.iter().enumerate().filter(|(_, statistic)| statistic.observed.is_finite());
        let results = finite.map(|(index, Statistic { name, observed, tail, method })| {
            let simulated = draws.iter().filter_map(|draw| draw.statistics.get(index).copied());
            (name, TestResult { result: tail.p_value(*observed, simulated), method: *method })
        });
        let envelope = |(curve, heights): (usize, &Vec<f64>)| {
            let limits = (0..heights.len()).map(|place| {
                let heights = sorted(draws.iter().map(|draw| draw.curves[curve][place]));
                (quantile(&heights, 0.025), quantile(&heights, 0.975))
            });
            grid(0.0, 1.0, heights.len()).zip(limits).collect()
        };
        let envelopes =
            draws.iter().take(1).flat_map(|first| &first.curves).enumerate().map(envelope).collect();
        Ok(Self {
            envelopes,
            usual_draws: plan.usual_draws,
            ..Self::new(results.collect(), plan.primary, seed)?
        })
    }

    pub fn primary(&self) -> Option<&TestResult> {
        self.results.get(&self.primary_test)
    }

    pub fn envelope(&self, curve: usize) -> &[(f64, (f64, f64))] {
        self.envelopes.get(curve).map_or(&[], Vec::as_slice)
    }

    fn verdict(&self) -> Verdict {
        let is_simulated = |test: &&TestResult| test.method != Calibration::ChiSquare;
        if self.primary().filter(is_simulated).is_some_and(|test| test.result.draws < FEWEST_DRAWS) {
            Verdict::Untested { reason: refusal!("too few of the simulated samples could be fitted") }
        } else if is_significant(self.p_value) {
            Verdict::Misfit { p_value: self.p_value }
        } else {
            Verdict::NoMisfit { p_value: self.p_value }
        }
    }
}

impl<M: ModelFamily> CheckModel<M> {
    pub fn run(
        &self,
        study: &Study,
        plan: TestPlan,
        draw: &dyn Fn(&mut Random) -> Option<Measures>,
    ) -> Result<Tests> {
        let (job, wanted) = (("check", &self.fit), plan.usual_draws);
        let cost = study.cost_of_draw(&job, draw);
        let is_affordable = cost.draws_within(2.0 * study.answer(&self.fit)?.fit.allowance) >= FEWEST_DRAWS;
        require!(
            is_affordable || self.draws.is_some_and(|draws| draws >= FEWEST_DRAWS),
            "this fit cannot be checked: the model is too slow to fit again and again"
        );
        let usual_draws = cost.draws_alone(wanted).max(FEWEST_DRAWS);
        let (count, plan) = (self.draws.unwrap_or(usual_draws), TestPlan { usual_draws, ..plan });
        let limit = if self.draws.is_some() { Limit::NONE } else { Limit::new(WHOLE, FEWEST_DRAWS) };
        let draws = study.replicates_within(&job, count, limit, draw);
        let count = draws.planned;
        require!(draws.lost < count, "this fit cannot be checked: all the simulated {}", M::LOST_SAMPLES);
        let is_cut_short = self.draws.is_none() && count < wanted;
        let fewer = is_cut_short.then(|| {
            format!("each refit is slow, so the check has {count} draws in place of {wanted}").into()
        });
        let warnings = draws.loss(M::LOST_SAMPLES).into_iter().chain(fewer).collect();
        Ok(Tests { warnings, ..Tests::of_draws(plan, &draws.made, study.seed())? })
    }
}

impl<M: ModelFamily> Request for CheckModel<M> {
    type Answer = Check<M>;

    fn compute(&self, study: &Study) -> Result<Check<M>> {
        let fitted = study.answer(&self.fit)?;
        let (tests, evidence) = M::check(study, self, &fitted)?;
        Ok(Check { model: fitted.model.clone(), tests, evidence })
    }
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "verdict", rename_all = "kebab-case")]
pub enum Verdict {
    UnderWay,
    Untested { reason: Refusal },
    Misfit { p_value: f64 },
    NoMisfit { p_value: f64 },
}

pub struct CheckFinding<M: ModelFamily> {
    pub verdict: Verdict,
    /// A draft while the verdict is under way.
    pub check: Option<Rc<Check<M>>>,
    pub doubts: Vec<Doubt>,
}

impl<M: ModelFamily> CheckFinding<M> {
    pub fn new(study: &Study, in_use: &InUse<M>, draws: Option<usize>) -> Self {
        let stage = study.draft(&CheckModel { fit: in_use.request().clone(), draws });
        let verdict = Verdict::of(&stage);
        let check = stage.ok().and_then(Stage::latest);
        let warnings = check.iter().flat_map(|check| Doubt::of_warnings(&check.tests.warnings));
        Self { verdict, doubts: in_use.doubts.iter().cloned().chain(warnings).collect(), check }
    }
}

impl Verdict {
    fn of<M: ModelFamily>(stage: &Result<Stage<Rc<Check<M>>>>) -> Self {
        match stage {
            Ok(Stage::Pending | Stage::Draft(_)) => Self::UnderWay,
            Ok(Stage::Done(check)) => check.tests.verdict(),
            Err(reason) => Self::Untested { reason: reason.clone() },
        }
    }

    /// For a step other than Checks that gives its p-value. `None` for a slow check that the user has not yet opened.
    pub fn in_passing<M: ModelFamily>(study: &Study, fit: &FitRequest<M>, is_quick: bool) -> Option<Self> {
        let check = CheckModel { fit: fit.clone(), draws: None };
        (is_quick || study.knows(&check)).then(|| Self::of(&study.answer_in_time(&check)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_statistic_beyond_all_of_nineteen_draws_is_a_misfit_and_one_draw_fewer_gives_no_verdict() {
        let verdict = |observed: f64, count: u32| {
            let draws = (0..count).map(|draw| Measures { statistics: vec![draw.into()], curves: Vec::new() });
            let statistics = vec![Statistic::upper("cvm", observed, Calibration::Bootstrap)];
            let plan = TestPlan { statistics, primary: &["cvm"], usual_draws: 0 };
            Tests::of_draws(plan, &draws.collect::<Vec<_>>(), 0).unwrap().verdict()
        };
        assert_eq!(verdict(99.0, 19), Verdict::Misfit { p_value: 0.05 });
        assert_eq!(verdict(18.0, 19), Verdict::NoMisfit { p_value: 0.1 });
        assert!(matches!(verdict(99.0, 18), Verdict::Untested { .. }));
    }
}
