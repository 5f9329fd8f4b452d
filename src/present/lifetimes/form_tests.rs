//! The steps on tables with late entry, intervals, groups and modes.

use serde_json::json;

use super::tests::{STEPS, settings, text};
use crate::model::Likelihood;
use crate::model::lifetime::{Law, LifeLikelihood, LifeModel};
use crate::numeric::{Function, Real, log_grid, maximise, minimise};
use crate::present::screen::Block;
use crate::present::testing::{blocking, open, shown, use_every_control};
use crate::present::{Step, terminal};
use crate::study::lifetimes::{Choices, FitLaw};
use crate::study::{ModelFamily, Settings, WithIntervals};

const SUPPLIERS: &str = include_str!("../../../tests/fixtures/lifetimes/suppliers.csv");
const MIXTURE: &str = include_str!("../../../tests/fixtures/lifetimes/mixture.csv");
const TEMPERATURE: &str = include_str!("../../../tests/fixtures/lifetimes/temperature.csv");

const ONE_GROUP_NEVER_FAILS: &str =
    "time,status,count,maker\n10,1,1,B\n14,1,1,B\n19,1,1,B\n22,1,1,B\n30,1,1,B\n35,0,1,B\n40,0,12,A";
const ONLY_THE_HOTTEST_FAILS: &str = "time,status,count,temperature\n10,1,1,150\n14,1,1,150\n19,1,1,150\n22,1,1,150\n30,1,1,150\n40,0,8,100\n40,0,8,60";
const ONE_LOOK_AT_ONE_AGE: &str = "lower,upper,count\n0,10,12\n10,,30";
const MODES: &str =
    "time,status,mode\n2,1,a\n5,1,a\n30,1,a\n61,1,a\n50,1,b\n58,1,b\n66,1,b\n71,1,b\n40,1,c\n80,0,\n0,0,";

const LATE_ENTRY: &str = "time,status,entry\n5,1,4\n30,1,20\n31,1,20\n44,1,21\n50,0,22\n25,0,25";

const HARD_TABLES: [&str; 9] = [
    ONE_GROUP_NEVER_FAILS,
    ONLY_THE_HOTTEST_FAILS,
    ONE_LOOK_AT_ONE_AGE,
    MODES,
    "lower,upper,count\n100,200,9\n50,,3",
    "lower,upper,count\n0,10,8\n10,,2\n0,20,3\n20,,7",
    "lower,upper,count\n0,1e-40,2\n1e-40,3e-40,4\n2e-40,2e-40,1\n3e-40,,1000000000",
    LATE_ENTRY,
    "time,status,entry\n50,0,22\n25,0,25",
];

#[test]
fn every_control_of_every_step_works_on_every_form() {
    for file in [ONE_GROUP_NEVER_FAILS, ONLY_THE_HOTTEST_FAILS, ONE_LOOK_AT_ONE_AGE, MODES, LATE_ENTRY] {
        let mut study = open(Some(file));
        for step in STEPS {
            assert_eq!(use_every_control(&mut study, step, &Settings::default()), [], "{file}");
        }
    }
}

#[test]
fn no_sentence_or_chart_of_a_hard_table_holds_a_number_that_is_not_finite() {
    for file in HARD_TABLES {
        let mut study = blocking(Some(file));
        for step in STEPS {
            let screen =
                shown(&mut study, step, &settings(json!({ "b_life": 99.9, "reliability_at": 1e300 })))
                    .unwrap();
            let sentences =
                [&[screen.answer.clone()][..], &screen.details, &screen.cautions].concat().join(" ");
            assert!(!sentences.contains('∞'), "{}", terminal::render(&screen));
            let mut charts = screen.blocks.iter().filter(|block| matches!(block, Block::Chart(_)));
            assert!(charts.all(|chart| !format!("{chart:?}").contains("NaN")), "{file}");
        }
    }
}

#[test]
fn groups_that_differ_lead_and_are_never_pooled_without_a_word() {
    assert!(
        text(SUPPLIERS, Step::Models, json!({}))
            .starts_with("Life depends on Supplier: against Acme, Borel lasts 2.54")
    );
    for step in [Step::Models, Step::Checks, Step::Forecast, Step::Plan] {
        assert!(
            text(SUPPLIERS, step, json!({ "model": "weibull" }))
                .contains("Life clearly differs by “Supplier”")
        );
    }
    for file in [ONE_GROUP_NEVER_FAILS, ONLY_THE_HOTTEST_FAILS] {
        assert!(text(file, Step::Models, json!({})).contains("with no failure, lasts at least"), "{file}");
    }
}

/// Forty lives of each maker, at the quantiles of Weibull laws of one characteristic life.
fn makers(shapes: [f64; 2]) -> String {
    let rows = (0..80).map(|part| {
        let life = (-(1.0 - (f64::from(part / 2) + 0.5) / 40.0).ln()).powf(1.0 / shapes[part as usize % 2]);
        format!("{life},1,{}\n", ["A", "B"][part as usize % 2])
    });
    format!("time,status,maker\n{}", rows.collect::<String>())
}

#[test]
fn groups_get_their_own_shapes_only_when_those_differ() {
    let lead =
        |shapes| LifeModel::usual(&blocking(Some(&makers(shapes))), &Choices::default()).unwrap().to_string();
    assert_eq!(lead([1.0, 4.0]), "weibull groups=maker");
    assert_eq!(lead([2.0, 2.2]), "weibull");
}

#[test]
fn life_is_given_at_a_typed_temperature_with_a_word_on_extrapolating() {
    let choices =
        json!({ "condition": { "numbers": { "Temperature": 40 } }, "reliability_at": 10000, "b_life": 1 });
    let said = text(TEMPERATURE, Step::Models, choices);
    // 1,381 hours at 85 °C, times exp(0.695 × 11,604.5 × (1/313.15 − 1/358.15)).
    assert!(said.contains("With Temperature 40, one part in ten fails by 35,"), "{said}");
    assert!(
        said.contains("the B1 life")
            && said.contains("a new part lasts 10,000")
            && said.contains("from 85 to 125 only")
    );
}

#[test]
fn one_look_at_one_age_cannot_tell_a_shape() {
    let said = text(ONE_LOOK_AT_ONE_AGE, Step::Models, json!({ "model": "weibull" }));
    assert!(said.contains("cannot tell") && said.contains("That is by the exponential law"), "{said}");
    assert!(text(ONE_LOOK_AT_ONE_AGE, Step::Checks, json!({})).starts_with("It cannot be tested"));
    let plan = text(
        ONE_LOOK_AT_ONE_AGE,
        Step::Plan,
        json!({ "plan": { "cost_failure": 9, "cost_replacement": 1 } }),
    );
    assert!(plan.starts_with("No replacement age is advised"), "{plan}");
}

#[test]
fn a_mixture_leads_on_two_kinds_and_not_on_an_abrupt_start_or_a_few_readouts() {
    let lead = |file: &str| LifeModel::usual(&blocking(Some(file)), &Choices::default()).unwrap().law;
    assert_eq!(lead(MIXTURE), Law::Mixture);
    assert!(!lead(include_str!("../../../tests/fixtures/lifetimes/threshold-no-peak.csv")).is_compound());
    assert_ne!(
        lead("lower,upper,count\n0,1,4\n1,2,5\n2,3,4\n3,4,40\n4,5,3\n5,6,5\n6,7,4\n7,,50"),
        Law::Mixture
    );
}

/// The log-likelihood of a mixture over its other values, with the first scale set so that B10 is given.
struct AtB10<'a>(&'a LifeLikelihood, f64);

impl Function for AtB10<'_> {
    fn at<R: Real>(&self, point: &[R]) -> R {
        let [first_shape, second_scale, second_shape, share] = [0, 1, 2, 3].map(|at| point[at].exp());
        let of_second = -(-(second_scale.recip() * self.1).pow(second_shape)).exp_m1() * share.complement();
        let hazard = -(-(-of_second + 0.1) / share).ln_1p();
        let first_scale = hazard.pow(first_shape.recip()).recip() * self.1;
        self.0.log_likelihood(&[first_scale, first_shape, second_scale, second_shape, share])
    }
}

#[test]
fn at_each_limit_of_a_mixtures_b10_the_best_likelihood_is_down_by_half_a_chi_square() {
    let study = blocking(Some(MIXTURE));
    let fitted = study.answer(&WithIntervals(FitLaw::new(Law::Mixture), None)).unwrap();
    let (likelihood, b10) = (LifeLikelihood::of(&fitted.specification), fitted.summary.life.b10);
    let start: Vec<f64> = fitted.fit.values[1..].iter().map(|value| value.ln()).collect();
    for limit in [b10.lower, b10.upper] {
        let top = maximise(&AtB10(&likelihood, limit), &start, &[(-50.0, 50.0); 4], 1e-8).unwrap();
        assert!((fitted.fit.log_likelihood - top.at.value - 3.841 / 2.0).abs() < 0.01, "{limit}");
    }
}

#[test]
fn a_threshold_just_below_the_first_failure_does_not_cut_the_interval_of_b10_short() {
    let lives =
        (0..40).map(|rank| 5000.0 + 1000.0 * (-(1.0 - (f64::from(rank) + 0.5) / 40.0).ln()).powf(1.0 / 1.3));
    let study =
        blocking(Some(&format!("time\n{}", lives.map(|life| format!("{life}\n")).collect::<String>())));
    let fitted = study.answer(&WithIntervals(FitLaw::new(Law::Threshold), None)).unwrap();
    let (likelihood, b10) = (LifeLikelihood::of(&fitted.specification), fitted.summary.life.b10);
    let first = study.lifetimes().unwrap().observations()[0].lower;
    for limit in [b10.lower, b10.upper] {
        let best_at = |threshold: f64| {
            let eta = |beta: f64| (limit - threshold) / (-0.9_f64.ln()).powf(1.0 / beta);
            let drop = |beta: f64| {
                fitted.fit.log_likelihood - likelihood.log_likelihood(&[eta(beta), beta, threshold])
            };
            minimise(drop, &[1.0, 1.2, 1.5, 2.0, 3.0]).unwrap().1
        };
        let thresholds: Vec<f64> = log_grid(1e-6, 500.0, 30).rev().map(|gap| first - gap).collect();
        assert!((minimise(best_at, &thresholds).unwrap().1 - 3.841 / 2.0).abs() < 0.02, "{limit}");
    }
}

#[test]
fn with_a_known_law_the_band_and_the_spares_are_binomial() {
    // Each of 100 parts fails with a chance of 0.2. The binomial law has 4.7% up to 13, 94.4% up to 26, and 87% up to 24.
    let horizon = -(0.8_f64.ln());
    let choices = json!({ "model": "exponential", "constraints": { "fix": { "lambda": 1 } }, "horizon": horizon, "service_level": 0.84 });
    let said = text("time,status,count\n1,1,1\n2,0,100", Step::Forecast, choices);
    assert!(said.contains("expect 20 to fail") && said.contains("A stock of 24 spares"), "{said}");
    assert!(said.contains("band 14 to 26") || said.contains("band 14 to 27"), "{said}");
    // ln 2 more, whatever the age.
    assert!(said.contains("0.6931"), "{said}");
}
