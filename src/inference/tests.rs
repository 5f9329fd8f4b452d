//! Inference on a binomial and a Poisson count, where every answer is known by hand, and on awkward peaks.

use super::*;
use crate::model::events::{EventModel, Specification};
use crate::model::{Constraints, Likelihood, Parameter, Scale};
use crate::numeric::Real;
use crate::present::testing::open;

/// `hits` in 10 trials, `count` events in 100 hours, and a parameter that does nothing.
struct Counts {
    hits: f64,
    count: f64,
    parameters: Vec<Parameter>,
}

fn counts(hits: f64, count: f64) -> Counts {
    let parameters = vec![
        Parameter::new("p", "", Scale::Share, &[0.5, 0.9]),
        Parameter::positive("rate", "", 0.01, &[1.0]).level(),
        Parameter::new("idle", "", Scale::Share, &[0.5]),
    ];
    Counts { hits, count, parameters }
}

impl Likelihood for Counts {
    fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    fn log_likelihood<R: Real>(&self, values: &[R]) -> R {
        let term = |x: R, times: f64| if times == 0.0 { R::from(0.0) } else { x.ln() * times };
        term(values[0], self.hits)
            + term(values[0].complement(), 10.0 - self.hits)
            + term(values[1], self.count)
            - values[1] * 100.0
    }

    fn observations(&self) -> usize {
        10
    }
}

fn near(found: Option<f64>, wanted: f64, relative: f64) -> bool {
    (found.unwrap() - wanted).abs() <= relative * wanted.abs()
}

#[test]
fn estimates_errors_and_criteria_are_the_textbook_ones() {
    let fit = Fit::new(&counts(3.0, 4.0), &Constraints::default().holding("idle", 0.2)).unwrap();
    let (p, rate) = (fit.parameters.get("p").unwrap(), fit.parameters.get("rate").unwrap());
    assert!(fit.converged && fit.starts_agreeing == 2);
    assert!(near(Some(p.estimate), 0.3, 1e-4) && near(p.se, 0.021_f64.sqrt(), 1e-4));
    assert!(near(rate.se, 0.02, 1e-4) && near(rate.upper, 0.04 * (1.959964_f64 / 2.0).exp(), 1e-4));
    let top = 3.0 * 0.3_f64.ln() + 7.0 * 0.7_f64.ln() + 4.0 * 0.04_f64.ln() - 4.0;
    assert!(near(Some(fit.aic), 4.0 - 2.0 * top, 1e-9) && near(fit.aicc, fit.aic + 12.0 / 7.0, 1e-9));
    assert!(near(Some(fit.bic), 2.0 * 10_f64.ln() - 2.0 * top, 1e-9));
}

#[test]
fn bounds_runaways_and_idle_parameters_are_said_in_words() {
    let fit = Fit::new(&counts(10.0, 0.0), &Constraints::default()).unwrap();
    assert_eq!(
        fit.warnings.iter().map(ToString::to_string).collect::<Vec<_>>(),
        [
            "p is on its bound, 1, which is as far as the model lets it go",
            "rate is on its bound, 0, which is as far as the model lets it go",
            "idle is not identified by these data"
        ]
    );
    assert_eq!((fit.values[0], fit.values[1], fit.log_likelihood), (1.0, 0.0, 0.0));
    assert!(fit.parameters.iter().all(|(_, estimate)| estimate.se.is_none()));
}

#[test]
fn profile_limits_on_a_bound_are_one_sided() {
    let records = counts(10.0, 0.0);
    let mut fit = Fit::new(&records, &Constraints::default()).unwrap();
    fit.use_profile_intervals(&records);
    let (p, rate) = (fit.parameters.get("p").unwrap(), fit.parameters.get("rate").unwrap());
    // 10 ln p = −1.9207 and 100 × rate = 1.9207.
    assert!(near(p.lower, (-0.19207_f64).exp(), 1e-3) && p.upper == Some(1.0));
    assert!(rate.lower == Some(0.0) && near(rate.upper, 0.019207, 2e-3));
}

#[test]
fn the_delta_method_matches_the_derivative_by_hand() {
    let fit = Fit::new(&counts(3.0, 4.0), &Constraints::default()).unwrap();
    let error = fit.standard_errors(|values| vec![values[0] * values[1]])[0];
    assert!(near(Some(error), (0.04_f64.powi(2) * 0.021 + 0.09 * 0.0004).sqrt(), 1e-4));
}

#[test]
fn constraints_name_what_is_wrong() {
    let refusal = |name, value| {
        Fit::new(&counts(3.0, 4.0), &Constraints::default().holding(name, value)).unwrap_err().0
    };
    assert_eq!(refusal("q", 0.5), "the model has no parameter q; it has p, rate, idle");
    assert_eq!(refusal("p", 1.5), "p cannot be 1.5: it is at most 1");
    assert!(refusal("p", 0.0).contains("impossible"));
}

#[test]
fn a_group_with_no_failure_has_a_one_sided_limit() {
    // With 4 failures in 100 hours against none in 50, the profile of the ratio r falls by 4 ln(1 + r/2).
    let limit = 2.0 * (1.920_729_f64 / 4.0).exp_m1();
    for (failing, sound) in [("A", "B"), ("B", "A")] {
        let failures = [10, 30, 55, 80].map(|time| format!("1,{time},CM,{failing}\n")).concat();
        let study =
            open(Some(&format!("unit,time,event,maker\n{failures}1,100,END,{failing}\n2,50,END,{sound}\n")));
        let log = study.events().unwrap();
        let specification =
            Specification::new(&EventModel::parse("exponential covariates=maker").unwrap(), log).unwrap();
        let likelihood = specification.likelihood(log.units());
        let fit = Fit::new(&likelihood, &Constraints::default()).unwrap();
        let found = fit.one_sided_interval(&likelihood, 1).unwrap();
        let of_sound = if found.estimate < 0.0 { found.map(f64::exp) } else { found.map(|it| (-it).exp()) };
        assert!(of_sound.lower == 0.0 && near(Some(of_sound.upper), limit, 1e-3), "{found:?}");
    }
    let ordinary = counts(3.0, 4.0);
    let fit = Fit::new(&ordinary, &Constraints::default()).unwrap();
    assert!((0..3).all(|index| fit.one_sided_interval(&ordinary, index).is_none()));
}

#[test]
fn a_peak_against_the_greatest_possible_age_is_followed_along_that_wall() {
    let study = open(Some(include_str!("../../tests/fixtures/haupt-schabe-wall.csv")));
    let log = study.events().unwrap();
    let specification =
        Specification::new(&EventModel::parse("haupt-schabe cm=arainf").unwrap(), log).unwrap();
    let fit = Fit::new(&specification.likelihood(log.units()), &Constraints::default()).unwrap();
    // A separate likelihood, on a grid along the wall, reaches −197.199.
    assert!(fit.converged && (fit.log_likelihood + 197.194).abs() < 0.01, "{fit:?}");
    assert!(fit.parameters.iter().all(|(_, estimate)| estimate.identified), "{fit:?}");
    assert!(fit.warnings.iter().any(|warning| warning.to_string().starts_with("t_max is as low")));
}

/// Counts whose every evaluation costs this many of the meter's steps.
struct Dear(Counts, usize);

impl Likelihood for Dear {
    fn parameters(&self) -> &[Parameter] {
        self.0.parameters()
    }

    fn log_likelihood<R: Real>(&self, values: &[R]) -> R {
        crate::numeric::count_steps::<f64>(self.1);
        self.0.log_likelihood(values)
    }

    fn observations(&self) -> usize {
        self.0.observations()
    }
}

#[test]
fn ever_dearer_models_lose_their_profiles_then_some_starts_then_their_fit_and_say_so() {
    let mut outcomes = Vec::new();
    for cost in crate::numeric::log_grid(1e4, 1e8, 40) {
        let likelihood = Dear(counts(3.0, 4.0), cost as usize);
        let meter = crate::numeric::Meter::start();
        outcomes.push(match Fit::new(&likelihood, &Constraints::default().holding("idle", 0.2)) {
            Ok(mut fit) => {
                fit.use_profile_intervals(&likelihood);
                assert!(near(Some(fit.values[0]), 0.3, 1e-3) && meter.seconds() < 9.0, "{cost}");
                assert!(fit.warnings.is_empty() || !fit.affords(2), "{cost}");
                fit.warnings.first().map_or(String::new(), ToString::to_string)
            }
            Err(refusal) => refusal.0,
        });
    }
    outcomes.dedup();
    assert_eq!(outcomes.len(), 4, "{outcomes:?}");
    for (outcome, words) in outcomes[1..].iter().zip(["some are Wald's", "cut short", "too slow to fit"]) {
        assert!(outcome.contains(words), "{outcomes:?}");
    }
}
