//! Whether a fitted law describes the lifetimes.

use serde::Serialize;

use super::{FitLaw, MOST_SIMULATED_ROWS, Observe};
use crate::diagnostics::lifetime::{Calibration, Checker, Test};
use crate::error::{Result, refusal, require};
use crate::inference::{Named, RatioTest};
use crate::model::lifetime::{Censoring, Law, Tally};
use crate::numeric::{MonteCarloP, round};
use crate::study::{Request, Study};

/// By default a check simulates about this many lifetimes in all, within the numbers of draws below.
const USUAL_WORK: u64 = 4_000_000;
const FEWEST_DRAWS: u64 = 199;
const MOST_DRAWS: u64 = 2000;

/// A draw that refits the law by the general search costs about as much as this many of the exact tests'.
const REFIT_COST: u64 = 10;

#[derive(Debug)]
pub struct CheckLaw {
    pub fit: FitLaw,
    /// By default fewer for a large table.
    pub draws: Option<usize>,
}

#[derive(Serialize)]
pub struct Check {
    pub model: &'static str,
    pub censoring: Censoring,
    /// The step to which the simulated failure times were rounded, like the table's.
    pub rounded_to: Option<f64>,
    /// The test chosen beforehand, on which the verdict rests.
    pub lead: &'static str,
    pub tests: Named<Outcome>,
    pub seed: u64,
    pub warnings: Vec<String>,
    /// Some of the draws are still to be made.
    #[serde(skip)]
    pub is_partial: bool,
}

#[derive(Serialize)]
pub struct Outcome {
    /// With no draws and no error for a chi-square p-value.
    #[serde(flatten)]
    pub result: MonteCarloP,
    pub method: Calibration,
    #[serde(skip)]
    pub test: Test,
}

impl Check {
    pub fn verdict(&self) -> Option<&Outcome> {
        self.tests.get(self.lead).filter(|_| !self.is_partial)
    }

    fn add(&mut self, (test, method): (Test, Calibration), result: MonteCarloP) {
        self.tests.0.push((test.name.clone(), Outcome { result, method, test }));
    }
}

impl Request for CheckLaw {
    type Answer = Check;

    fn compute(&self, study: &Study) -> Result<Check> {
        let tally = study.answer(&Observe)?.tally;
        let mut check = Check {
            model: study.answer(&self.fit)?.model,
            censoring: tally.censoring,
            rounded_to: None,
            lead: "weibull-lr",
            tests: Named::default(),
            seed: study.seed(),
            warnings: Vec::new(),
            is_partial: false,
        };
        let simulated = self.simulate(study, &tally, &mut check);
        if check.tests.get("weibull-lr").is_none()
            && let Some(RatioTest { statistic, p_value }) = self.ratio_test(study)
        {
            check.add(Checker::ratio_test(), MonteCarloP { statistic, p_value, p_value_se: 0.0, draws: 0 });
            let refused = simulated.err();
            check
                .warnings
                .extend(refused.map(|reason| format!("only the likelihood ratio is given, as {reason}")));
        } else {
            simulated?;
        }
        Ok(check)
    }
}

impl CheckLaw {
    fn ratio_test(&self, study: &Study) -> Option<RatioTest> {
        let height = |law: Law| Some(study.answer(&FitLaw::from(law)).ok()?.fit.log_likelihood);
        (self.fit == Law::EXPONENTIAL.into()).then_some(())?;
        Some(RatioTest::new(height(Law::WEIBULL)?, height(Law::EXPONENTIAL)?, false))
    }

    fn simulate(&self, study: &Study, tally: &Tally, check: &mut Check) -> Result<()> {
        let rows = tally.simulated_rows();
        require!(
            rows <= MOST_SIMULATED_ROWS,
            "tests by simulation take at most {MOST_SIMULATED_ROWS} failures and ages of running parts, and this \
             table has {rows}; with so many, any law is rejected for flaws too small to matter, so judge by \
             the probability plot"
        );
        let fitted = study.answer(&self.fit)?;
        let checker = Checker::new(self.fit.law, &fitted.fit, self.fit.is_constrained(), study.lifetimes()?)?;
        let cost = rows * if checker.has_battery() { 1 } else { REFIT_COST };
        let count = self.draws.unwrap_or((USUAL_WORK / cost).clamp(FEWEST_DRAWS, MOST_DRAWS) as usize);
        let draws = study.replicates(self, count, |_, random| checker.draw(random));
        let failed = draws.iter().filter(|draw| draw.is_empty()).count();
        require!(failed < count, "no table simulated from this fit had enough failures to be tested");

        for (index, (test, &statistic)) in checker.tests().into_iter().zip(&checker.observed).enumerate() {
            if statistic.is_finite() {
                let column = draws.iter().filter_map(|draw| draw.get(index).copied());
                let result = test.0.tail.p_value(statistic, column);
                check.add(test, result);
            } else {
                check.warnings.push(undefined(&test.0));
            }
        }
        let lead = checker.leads.iter().find(|lead| check.tests.get(lead).is_some());
        check.lead = lead.ok_or_else(|| refusal!("the tests of fit are not defined for these times"))?;
        check.rounded_to = checker.rounding.map(|rounding| rounding.step);
        check.is_partial = draws.len() < count;
        check.warnings.extend(ties(tally, &checker).into_iter().chain(self.narrowing(tally)));
        if failed > 0 {
            let made = draws.len();
            check
                .warnings
                .push(format!("{failed} of {made} simulated tables had too few failures, and are left out"));
        }
        Ok(())
    }

    /// Why some of the usual tests are missing.
    fn narrowing(&self, tally: &Tally) -> Option<String> {
        let reason = match tally.censoring {
            _ if ![Law::EXPONENTIAL, Law::WEIBULL].contains(&self.fit.law) => return None,
            _ if self.fit.is_constrained() => {
                "the exact tests let every parameter go free, so a constrained fit gets the bootstrap alone"
            }
            Censoring::None => return None,
            Censoring::Stopped => {
                "the table is censored at its last failure, so the tests that need a complete sample are left out"
            }
            Censoring::Scattered => {
                "under this censoring no test is exact, so the usual ones are left out, and a bootstrap that \
                 reproduces the censoring stands in for them"
            }
        };
        Some(reason.into())
    }
}

fn undefined(test: &Test) -> String {
    let cause = match test.name.as_str() {
        "los" => "a tie in the first or last spacing makes it infinite",
        _ => "it is not finite for these times",
    };
    format!("the test {} ({}) is left out: {cause}", test.name, test.title)
}

fn ties(tally: &Tally, checker: &Checker) -> Option<String> {
    let tied = tally.failures - tally.failure_times;
    (tied > 0).then(|| match checker.rounding {
        Some(rounding) => format!(
            "the failure times are tied ({tied} repeat an earlier one) and rounded to a step of {}, so the \
             simulated times are rounded too: the p-values allow for it, but are no longer exact",
            round(rounding.step, 4)
        ),
        None => format!(
            "the failure times are tied ({tied} repeat an earlier one) but not rounded to one step; the laws \
             allow no ties, so coarse times alone can cause a rejection"
        ),
    })
}
