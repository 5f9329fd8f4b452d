use serde_json::{Value, json};

use crate::diagnostics::lifetime::Calibration;
use crate::inference::IntervalMethod;
use crate::model::lifetime::{Law, LifeLikelihood};
use crate::model::{Constraints, Likelihood};
use crate::numeric::{log_grid, minimise};
use crate::present::screen::Block;
use crate::present::testing::{blocking, open, shown, use_every_control};
use crate::present::{Step, terminal};
use crate::study::lifetimes::{FitLaw, ForecastParts};
use crate::study::{CheckModel, Settings, WithIntervals};

const BEARINGS: &str = include_str!("../../../samples/bearings.csv");
pub(super) const STEPS: [Step; 4] = [Step::Models, Step::Checks, Step::Forecast, Step::Plan];

const NEARLY_ALL_RUNNING: &str = "120,1,1\n340,1,1\n410,1,1\n700,1,2\n500,0,2000000\n900,0,3000000";
const ALL_RUNNING: &str = "400,0,1\n600,0,1";
const HEAVY_TIES: &str = "1,1,14\n2,1,22\n3,1,11\n4,1,3";
const STOPPED: &str = "3,1,1\n7,1,1\n8,1,1\n12,1,1\n12,0,6";
const ONE_LAST_FAILURE: &str = "50,0,3\n80,1,1";

const HARD_TABLES: [&str; 13] = [
    NEARLY_ALL_RUNNING,
    ALL_RUNNING,
    HEAVY_TIES,
    STOPPED,
    ONE_LAST_FAILURE,
    "5,0,1\n30,1,1\n42,1,1\n61,1,1\n70,0,1",
    "80,1,1\n200,0,9",
    "7,1,1",
    "7,1,30",
    "1e-60,1,1\n3e-60,1,1\n4e-60,1,1\n9e-60,0,1",
    "1e60,1,1\n3e60,1,1\n4e60,1,1\n9e60,0,1",
    "1e-9,1,1\n0.01,1,1\n50,1,1\n1e9,1,1",
    "1000,1,1000000000\n1001,1,1000000000\n1003,1,1000000000\n1004,0,1000000000\n1005,0,1000000000",
];

fn file(rows: &str) -> String {
    format!("time,status,count\n{rows}\n")
}

pub(super) fn settings(lifetimes: Value) -> Settings {
    serde_json::from_value(json!({ "lifetimes": lifetimes })).unwrap()
}

pub(super) fn text(file: &str, step: Step, choices: Value) -> String {
    terminal::render(&shown(&mut blocking(Some(file)), step, &settings(choices)).unwrap())
}

#[test]
fn every_control_of_every_step_works_on_the_sample_and_on_hard_tables() {
    for file in HARD_TABLES.map(file).into_iter().chain([BEARINGS.into()]) {
        let mut study = open(Some(&file));
        for step in STEPS {
            assert_eq!(use_every_control(&mut study, step, &Settings::default()), [], "{file}");
        }
    }
}

#[test]
fn every_usual_law_gives_finished_screens_and_charts_on_hard_tables() {
    for file in HARD_TABLES.map(file) {
        let mut study = blocking(Some(&file));
        for (law, step) in Law::USUAL.into_iter().flat_map(|law| STEPS.map(|step| (law, step))) {
            let screen = shown(&mut study, step, &settings(json!({ "model": law.name() })))
                .unwrap_or_else(|refusal| panic!("{file}, {law}: {refusal}"));
            let charts = screen.blocks.iter().filter(|block| matches!(block, Block::Chart(_)));
            assert!(
                charts.map(|chart| format!("{chart:?}")).all(|chart| !chart.contains("NaN")),
                "{file}, {law}"
            );
        }
    }
}

#[test]
fn any_baseline_hazard_can_be_checked_and_planned_with() {
    let mut study = open(Some(BEARINGS));
    for (law, step) in Law::all().flat_map(|law| STEPS.map(|step| (law, step))) {
        let screen = shown(&mut study, step, &settings(json!({ "model": law.name() }))).unwrap();
        assert!(!screen.cautions.join(" ").contains("could not be fitted"), "{law}: {:?}", screen.cautions);
    }
}

#[test]
fn the_sample_wears_out_and_its_interval_holds_the_simulated_shape() {
    let models = text(BEARINGS, Step::Models, json!({}));
    assert!(models.contains("The parts wear out") && models.contains("finds no misfit"), "{models}");
    let fitted = blocking(Some(BEARINGS)).answer(&FitLaw::new(Law::WEIBULL)).unwrap();
    let shape = fitted.fit.parameters.get("beta").unwrap();
    assert!(shape.lower < Some(2.2) && shape.upper > Some(2.2));
    assert!(text(BEARINGS, Step::Checks, json!({ "model": "exponential" })).starts_with("Not fully"));
}

#[test]
fn at_each_limit_of_b10_the_best_likelihood_is_down_by_half_a_chi_square() {
    for file in [BEARINGS.into(), file(NEARLY_ALL_RUNNING)] {
        let study = blocking(Some(&file));
        let fitted = |law: Law| study.answer(&WithIntervals(FitLaw::new(law), None)).unwrap();
        assert!(
            Law::USUAL.into_iter().all(|law| fitted(law).summary.life_interval == IntervalMethod::Profile)
        );
        let (fitted, shapes) = (fitted(Law::Gamma), log_grid(0.1, 10.0, 200).collect::<Vec<_>>());
        let likelihood = LifeLikelihood::new(Law::Gamma, study.lifetimes().unwrap());
        for limit in [fitted.summary.life.b10.lower, fitted.summary.life.b10.upper] {
            let scale = |shape| limit / Law::Gamma.at(&[shape, 1.0]).unwrap().quantile(0.1);
            let drop = |shape| fitted.fit.log_likelihood - likelihood.log_likelihood(&[shape, scale(shape)]);
            assert!((minimise(drop, &shapes).unwrap().1 - 3.841 / 2.0).abs() < 0.01, "{limit}");
        }
    }
}

#[test]
fn replacement_pays_only_with_wear() {
    let costs = |failure: f64| json!({ "cost_failure": failure, "cost_replacement": 1 });
    let answer = |choices| text(BEARINGS, Step::Plan, choices);
    assert!(answer(json!({ "plan": costs(5.0) })).starts_with("Replace each part at an age of 5,500"));
    assert!(answer(json!({ "plan": costs(1.1) })).starts_with("Run each part until it fails"));
    assert!(answer(json!({})).starts_with("A what-if, until you enter your costs"));
    assert!(
        answer(json!({ "model": "exponential", "plan": costs(5.0) }))
            .starts_with("No replacement age is advised: the law fails")
    );
}

#[test]
fn with_no_failure_the_life_has_a_one_sided_bound() {
    // 1000 / ln 20, and √(520000 / ln 20) Γ(3/2).
    assert!(text(&file(ALL_RUNNING), Step::Models, json!({})).contains("mean life is at least 334"));
    assert!(text(&file(ALL_RUNNING), Step::Models, json!({ "assumed_shape": 2 })).contains("at least 369"));
}

#[test]
fn a_last_single_failure_gives_no_shape_unless_one_is_held() {
    let free = text(&file(ONE_LAST_FAILURE), Step::Models, json!({ "model": "weibull" }));
    assert!(
        free.contains("likelihood is unbounded") && free.contains("That is by the exponential law"),
        "{free}"
    );
    let held = FitLaw::under(Law::WEIBULL.into(), Constraints::default().holding("beta", 2.0));
    let eta =
        blocking(Some(&file(ONE_LAST_FAILURE))).answer(&held).unwrap().summary.life.characteristic.estimate;
    assert!((eta - (3.0 * 2500.0 + 6400.0_f64).sqrt()).abs() < 1e-3);
}

#[test]
fn each_test_says_how_its_p_value_was_found() {
    let check = |rows: &str, law: Law| {
        blocking(Some(&file(rows))).answer(&CheckModel { fit: FitLaw::new(law), draws: Some(19) }).unwrap()
    };
    let method = |rows, law, name| check(rows, law).tests.results.get(name).map(|outcome| outcome.method);
    assert_eq!(method(STOPPED, Law::WEIBULL, "los"), Some(Calibration::Exact));
    assert_eq!(method(STOPPED, Law::WEIBULL, "bootstrap-ad"), Some(Calibration::Bootstrap));
    assert_eq!(method(STOPPED, Law::WEIBULL, "ad"), None);
    assert_eq!(method(NEARLY_ALL_RUNNING, Law::EXPONENTIAL, "weibull-lr"), Some(Calibration::ChiSquare));
    assert_eq!(method(HEAVY_TIES, Law::WEIBULL, "ad"), Some(Calibration::Bootstrap));
    let tied = check(HEAVY_TIES, Law::WEIBULL);
    assert_eq!(tied.evidence.rounded_to, Some(1.0));
    assert!(
        tied.tests.results.get("los").is_none()
            && tied.tests.warnings[0].clause.contains("a tie in the first or last spacing")
    );
}

#[test]
fn a_forecast_counts_the_running_parts() {
    let request = ForecastParts { part: FitLaw::new(Law::EXPONENTIAL).into(), horizon: 10.0 };
    let forecast = blocking(Some(&file(STOPPED))).answer(&request).unwrap();
    // Four failures in a total time of 102.
    assert!((forecast.expected_failures.estimate - 6.0 * (1.0 - (-40.0 / 102.0_f64).exp())).abs() < 1e-5);
}

#[test]
fn nonsense_is_refused_with_its_cause() {
    let refusal =
        |file: &str, choices| shown(&mut open(Some(file)), Step::Plan, &settings(choices)).unwrap_err().0;
    assert!(refusal(BEARINGS, json!({ "plan": { "replacement_age": 0 } })).contains("replacement age"));
    assert!(refusal(BEARINGS, json!({ "plan": { "mission": -1 } })).contains("mission"));
    assert!(refusal(BEARINGS, json!({ "plan": { "cost_failure": -1 } })).contains("cost"));
    assert!(refusal(&file(ALL_RUNNING), json!({ "assumed_shape": 0 })).contains("shape"));
    assert!(refusal(&file("4,1,1\n0,1,1"), json!({})).contains("row 3"));
    assert!(refusal(&file("4,1,1\n5,1,1\n-2,0,1"), json!({})).contains("row 4"));
}

#[test]
fn extreme_plans_still_give_numbers() {
    let mut study = blocking(Some(BEARINGS));
    for (age, mission, failure, replacement) in
        [(1e-200, 1e9, 0.0, 0.0), (1e200, 1e-200, 1e90, 0.0), (1.0, 1e200, 0.0, 1.0), (5e3, 1e4, 1e90, 1e-90)]
    {
        let plan = json!({ "replacement_age": age, "mission": mission, "cost_failure": failure, "cost_replacement": replacement });
        shown(&mut study, Step::Plan, &settings(json!({ "plan": plan }))).unwrap();
    }
}
