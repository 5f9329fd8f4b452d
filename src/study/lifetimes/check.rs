//! What a check of a law of life measures.

use serde::Serialize;

use super::{FitLaw, MOST_SIMULATED_ROWS, Observe};
use crate::diagnostics::lifetime::{Calibration, Checker, ResidualChecker, Test};
use crate::error::{Result, require};
use crate::inference::{RatioTest, Warning};
use crate::model::lifetime::{Censoring, Law, LifeModel, Rounding, Tally};
use crate::numeric::{MonteCarloP, Random, round};
use crate::study::{CheckModel, Fitted, Measures, Statistic, Study, TestPlan, TestResult, Tests};

/// By default a check simulates about this many lifetimes in all, within the numbers of draws below.
const USUAL_WORK: u64 = 4_000_000;
const FEWEST_DRAWS: u64 = 199;
const MOST_DRAWS: u64 = 2000;

/// A draw that refits the law of one or two parameters costs about as much as this many of the exact tests'.
const REFIT_COST: u64 = 10;

#[derive(Serialize)]
pub struct Evidence {
    pub censoring: Censoring,
    /// The step to which the simulated failure times were rounded, like the table's.
    pub rounded_to: Option<f64>,
    /// What each test is.
    #[serde(skip)]
    pub tests: Vec<Test>,
}

/// The exponential law can be tested against Weibull's even where nothing can be simulated.
pub fn run(
    study: &Study,
    request: &CheckModel<LifeModel>,
    fitted: &Fitted<LifeModel>,
) -> Result<(Tests, Evidence)> {
    let tally = study.answer(&Observe)?;
    let mut evidence = Evidence { censoring: tally.censoring, rounded_to: None, tests: Vec::new() };
    let simulated = simulate(study, request, fitted, &tally, &mut evidence);
    let (test, method) = Checker::ratio_test();
    let is_made = simulated.as_ref().is_ok_and(|tests| tests.results.get(&test.name).is_some());
    let Some(RatioTest { statistic, p_value }) = ratio_test(study, &request.fit).filter(|_| !is_made) else {
        return Ok((simulated?, evidence));
    };
    let result = MonteCarloP { statistic, p_value, p_value_se: 0.0, draws: 0, beyond: 0 };
    let entry = (test.name.clone(), TestResult { result, method });
    let tests = match simulated {
        Ok(mut tests) => {
            tests.results.0.push(entry);
            tests
        }
        Err(reason) => Tests {
            warnings: vec![format!("only the likelihood ratio is given, as {reason}").into()],
            ..Tests::new([entry].into_iter().collect(), &[&test.name], study.seed())?
        },
    };
    evidence.tests.push(test);
    Ok((tests, evidence))
}

fn ratio_test(study: &Study, request: &FitLaw) -> Option<RatioTest> {
    let height = |law: Law| Some(study.answer(&FitLaw::new(law)).ok()?.fit.log_likelihood);
    if *request != FitLaw::new(Law::EXPONENTIAL) {
        return None;
    }
    Some(RatioTest::new(height(Law::WEIBULL)?, height(Law::EXPONENTIAL)?, false))
}

fn simulate(
    study: &Study,
    request: &CheckModel<LifeModel>,
    fitted: &Fitted<LifeModel>,
    tally: &Tally,
    evidence: &mut Evidence,
) -> Result<Tests> {
    let rows = tally.simulated_rows();
    require!(
        rows <= MOST_SIMULATED_ROWS,
        "tests by simulation take at most {MOST_SIMULATED_ROWS} failures and ages of running parts, and this \
         table has {rows}; with so many, any law is rejected for flaws too small to matter, so judge by \
         the probability plot"
    );
    if !(request.fit.model.is_pooled() && tally.censoring.is_plain()) {
        return simulate_part_by_part(study, request, fitted, tally, evidence);
    }
    let checker =
        Checker::new(request.fit.model.law, &fitted.fit, request.fit.is_constrained(), study.lifetimes()?)?;
    let (mut statistics, mut warnings) = (Vec::new(), Vec::new());
    for ((test, method), &observed) in checker.tests().into_iter().zip(&checker.observed) {
        statistics.push(Statistic { name: test.name.clone(), observed, tail: test.tail, method });
        warnings.extend((!observed.is_finite()).then(|| undefined(&test)));
        evidence.tests.push(test);
    }
    let is_defined = |name: &&str| statistics.iter().any(|it| it.name == *name && it.observed.is_finite());
    let primary = Vec::from_iter(checker.leads.iter().copied().find(is_defined));
    let usual_draws = usual_draws(rows * if checker.has_battery() { 1 } else { refit_cost(fitted) });
    let draw = |random: &mut Random| {
        let statistics = checker.draw(random);
        (!statistics.is_empty()).then_some(Measures { statistics, curves: Vec::new() })
    };
    let tests = request.run(study, TestPlan { statistics, primary: &primary, usual_draws }, &draw)?;
    evidence.rounded_to = checker.rounding.map(|rounding| rounding.step);
    warnings.extend(ties(tally, &checker).into_iter().chain(narrowing(&request.fit, tally)));
    Ok(Tests { warnings: warnings.into_iter().map(Warning::from).chain(tests.warnings).collect(), ..tests })
}

/// For late entry, intervals, covariates, groups and modes, under which none of the classic tests holds.
fn simulate_part_by_part(
    study: &Study,
    request: &CheckModel<LifeModel>,
    fitted: &Fitted<LifeModel>,
    tally: &Tally,
    evidence: &mut Evidence,
) -> Result<Tests> {
    let is_tied = tally.interval_failures == 0 && tally.failure_times < tally.failures;
    evidence.rounded_to = Rounding::step_of(study.lifetimes()?).filter(|_| is_tied);
    let rounding = evidence.rounded_to.map(|step| Rounding { step, is_upward: false });
    let (checker, test) =
        (ResidualChecker::new(&fitted.specification, &fitted.fit, rounding)?, ResidualChecker::test());
    let statistics = vec![Statistic::upper(&test.name, checker.observed, Calibration::Bootstrap)];
    let usual_draws = usual_draws(
        tally.simulated_rows().max(fitted.specification.rows.len() as u64) * 2 * refit_cost(fitted),
    );
    let draw =
        |random: &mut Random| Some(Measures { statistics: vec![checker.draw(random)?], curves: Vec::new() });
    let tests = request.run(study, TestPlan { statistics, primary: &[&test.name], usual_draws }, &draw)?;
    evidence.tests.push(test);
    Ok(tests)
}

fn refit_cost(fitted: &Fitted<LifeModel>) -> u64 {
    let pairs = (fitted.fit.free_parameters as u64).div_ceil(2).max(1);
    REFIT_COST * pairs * pairs
}

/// For draws of this cost each.
fn usual_draws(cost: u64) -> usize {
    (USUAL_WORK / cost.max(1)).clamp(FEWEST_DRAWS, MOST_DRAWS) as usize
}

/// Why some of the usual tests are missing.
fn narrowing(request: &FitLaw, tally: &Tally) -> Option<String> {
    let reason = match tally.censoring {
        _ if ![Law::EXPONENTIAL, Law::WEIBULL].contains(&request.model.law) => return None,
        _ if request.is_constrained() => {
            "the exact tests let every parameter go free, so a constrained fit gets the bootstrap alone"
        }
        Censoring::None => return None,
        Censoring::Stopped => {
            "the table is censored at its last failure, so the tests that need a complete sample are left out"
        }
        Censoring::Scattered | Censoring::LateEntry | Censoring::Interval => {
            "under this censoring no test is exact, so the usual ones are left out, and a bootstrap that \
                 reproduces the censoring stands in for them"
        }
    };
    Some(reason.into())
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
