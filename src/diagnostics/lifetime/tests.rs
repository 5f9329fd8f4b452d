use statrs::function::gamma::gamma;

use super::generalised::{Generalised, Standardised};
use super::*;
use crate::diagnostics::uniform::Distances;
use crate::model::lifetime::tests::{awkward, fit, table};
use crate::model::lifetime::{Distribution, Law, Rounding};
use crate::numeric::{Random, log_grid, mean, minimise};
use crate::records::Lifetimes;

const TIMES: [f64; 7] = [0.4, 1.0, 1.7, 2.0, 3.5, 5.0, 11.0];

fn complete(times: &[f64]) -> Lifetimes {
    table(&times.iter().map(|&time| (time, true, 1)).collect::<Vec<_>>())
}

fn statistic(battery: &Battery, times: &[f64], name: &str) -> f64 {
    battery.statistics(times)[battery.tests().iter().position(|test| test.name == name).unwrap()]
}

#[test]
fn kaplan_meier_by_hand() {
    // Seven parts are at risk at age 3, where two fail; three at age 8, where one does.
    let curve = survival_curve(&awkward());
    assert_eq!(curve.iter().map(|step| step.time).collect::<Vec<_>>(), [3.0, 8.0]);
    assert!((curve[1].before - 5.0 / 7.0).abs() < 1e-15 && (curve[1].after - 10.0 / 21.0).abs() < 1e-15);
    let factor = (1.959_964 * (2.0 / 35.0 + 1.0 / 6.0_f64).sqrt() / 2.1_f64.ln()).exp();
    assert!((curve[1].interval().lower - (10.0 / 21.0_f64).powf(factor)).abs() < 1e-6);
}

#[test]
fn the_time_on_test_by_hand() {
    // Of a total time of 41, the parts have run 22 by age 3, where two fail, and 39 by age 8.
    let by_hand = Distances::of(&[22.0 / 41.0, 22.0 / 41.0, 39.0 / 41.0]).anderson_darling;
    let [.., found] = any_law::statistics(&Law::EXPONENTIAL.at(&[0.3]).unwrap(), &awkward());
    assert!((found - by_hand).abs() < 1e-12);
}

#[test]
fn least_squares_and_moments_by_hand() {
    let on_a_line: Vec<f64> = [0.125_f64, 0.375, 0.625, 0.875].map(|p| 7.0 * (-(1.0 - p).ln()).sqrt()).into();
    let line = Line::by_least_squares(&complete(&on_a_line), None);
    assert!((line.shape - 2.0).abs() < 1e-12 && (line.log_scale - 7_f64.ln()).abs() < 1e-12);
    // The logarithms 0, 1 and 2 have a mean and a deviation of 1.
    let line = Line::by_moments(&complete(&[1.0, 1_f64.exp(), 2_f64.exp()]));
    assert!((line.shape - 1.282_55).abs() < 1e-5 && (line.log_scale - 1.450_05).abs() < 1e-5);
}

#[test]
fn a_count_stands_for_as_many_rows() {
    let (counted, repeated) =
        (table(&[(1.0, true, 3), (4.0, true, 2)]), complete(&[1.0, 1.0, 1.0, 4.0, 4.0]));
    let shape = |table| Line::by_least_squares(table, None).shape;
    assert!((shape(&counted) - shape(&repeated)).abs() < 1e-12);
    assert_eq!(survival_curve(&counted), survival_curve(&repeated));
}

#[test]
fn the_quick_likelihood_ratio_is_that_of_the_general_fits() {
    for running in [0, 40] {
        let rows =
            TIMES.iter().map(|&time| (time, true, 1)).chain((running > 0).then_some((11.0, false, running)));
        let lifetimes = table(&rows.collect::<Vec<_>>());
        let gain =
            fit(Law::WEIBULL, &lifetimes).log_likelihood - fit(Law::EXPONENTIAL, &lifetimes).log_likelihood;
        let battery = Battery::new(Null::Exponential, 7 + u64::from(running), 7).unwrap();
        assert!((statistic(&battery, &TIMES, "weibull-lr") - 2.0 * gain).abs() < 1e-8);
    }
}

#[test]
fn exponential_statistics_by_hand() {
    // Three failures of five parts: the spacings are 5, 8 and 3.
    let stopped = Battery::new(Null::Exponential, 5, 3).unwrap().statistics(&[1.0, 3.0, 4.0]);
    assert!((stopped[0] - 14.0 / 32.0).abs() < 1e-12 && (stopped[1] - 5.0 / 5.5).abs() < 1e-12);

    let sample = TIMES.map(|time| time / mean(&TIMES));
    let term = |a: f64, b: f64| {
        let c = a + b + 1.0;
        (1.0 - a) * (1.0 - b) / c + (2.0 * a * b - a - b) / c.powi(2) + 2.0 * a * b / c.powi(3)
    };
    let double_sum: f64 = sample.iter().flat_map(|&a| sample.map(|b| term(a, b))).sum();
    let integral = statistic(&Battery::complete(Null::Exponential, 7).unwrap(), &TIMES, "baringhaus-henze");
    assert!((integral / (double_sum / 7.0) - 1.0).abs() < 1e-8);
}

#[test]
fn the_laplace_test_equals_its_plain_sum() {
    let sample = Line::by_moments(&complete(&TIMES)).standardise(&TIMES.map(f64::ln));
    let gap = |t: f64| mean(&sample.iter().map(|y| (-t * y).exp()).collect::<Vec<_>>()) - gamma(1.0 - t);
    let grid = (-100..0).map(|k| f64::from(k) / 100.0);
    let sum: f64 = grid.map(|t| gap(t).powi(2) * (-5.0 * t - (-5.0 * t).exp()).exp()).sum();
    let found = statistic(&Battery::complete(Null::Weibull, 7).unwrap(), &TIMES, "lt-me");
    assert!((found / (7.0 * sum) - 1.0).abs() < 1e-9);
}

#[test]
fn each_wider_family_has_the_slopes_and_the_peak_of_its_likelihood() {
    let sample = Standardised::new(&[-2.9, -1.3, -0.8, -0.4, 0.0, 0.2, 0.5]);
    for family in Generalised::with(Estimator::Likelihood) {
        let gain = |theta: f64| family.gain(&sample, theta);
        let (score, information) = family.slope(&sample, 0.8);
        assert!(((gain(0.8001) - gain(0.7999)) / 2e-4 - score).abs() < 1e-5, "{family:?}");
        assert!(
            ((2.0 * gain(0.8) - gain(0.8001) - gain(0.7999)) / 1e-8 - information).abs() < 1e-3,
            "{family:?}"
        );
        let (_, least) =
            minimise(|theta| -gain(theta), &log_grid(0.01, 100.0, 200).collect::<Vec<_>>()).unwrap();
        assert!((family.statistics(&sample)[2] + 2.0 * least).abs() < 1e-8, "{family:?}");
    }
}

/// This is what makes the tests exact.
#[test]
fn no_statistic_depends_on_the_parameters() {
    for (null, power, parts) in [
        (Null::Weibull, 0.3, 7),
        (Null::Weibull, 4.0, 20),
        (Null::Exponential, 1.0, 7),
        (Null::Exponential, 1.0, 20),
    ] {
        let battery = Battery::new(null, parts, 7).unwrap();
        let (plain, moved) =
            (battery.statistics(&TIMES), battery.statistics(&TIMES.map(|time| 1e40 * time.powf(power))));
        assert_eq!(plain.len(), battery.tests().len());
        for ((test, plain), moved) in battery.tests().iter().zip(plain).zip(moved) {
            assert!((plain - moved).abs() <= 1e-7 * plain.abs(), "{}: {plain}, {moved}", test.name);
        }
    }
}

#[test]
fn small_and_lopsided_samples_give_finite_statistics() {
    let mut random = Random::stream(4, 0);
    for size in [3, 4, 10] {
        let battery = Battery::complete(Null::Weibull, size).unwrap();
        assert!(
            (0..300).all(|_| battery.null_draw(&mut random).iter().all(|statistic| statistic.is_finite()))
        );
    }
    let outlier: Vec<f64> = (0..19).map(|rank| 100.0 + f64::from(rank)).chain([1e6]).collect();
    assert!(
        Battery::complete(Null::Weibull, 20)
            .unwrap()
            .statistics(&outlier)
            .iter()
            .all(|value| value.is_finite())
    );
}

#[test]
fn p_values_by_hand() {
    let p_value = |tail: Tail, statistic| tail.p_value(statistic, (1..=9).map(f64::from)).p_value;
    assert_eq!([Tail::Upper, Tail::Lower, Tail::Both].map(|tail| p_value(tail, 8.0)), [0.3, 0.9, 0.6]);
    assert_eq!(p_value(Tail::Both, 5.0), 1.0);
}

/// How many of 200 tables the lead test rejects at the 20% level: 40 ± 6 under a right law.
fn rejections(law: Law, sample: impl Fn(&mut Random) -> Lifetimes) -> usize {
    let rejects = |&seed: &u64| {
        let mut random = Random::stream(seed, 0);
        let lifetimes = sample(&mut random);
        let fit = fit(law, &lifetimes);
        let checker = Checker::new(law, &fit, false, &lifetimes).unwrap();
        let lead = checker.tests().iter().position(|(test, _)| test.name == checker.leads[0]).unwrap();
        (0..4).all(|_| checker.draw(&mut random)[lead] < checker.observed[lead])
    };
    (0..200).filter(rejects).count()
}

#[test]
fn whole_days_cause_no_false_rejections() {
    for is_upward in [false, true] {
        let (truth, rounding) = (Distribution::weibull(4.0, 1.0).unwrap(), Rounding { step: 1.0, is_upward });
        let days = |random: &mut Random| {
            complete(
                &truth.sample(60, random).into_iter().map(|life| rounding.apply(life)).collect::<Vec<_>>(),
            )
        };
        let rejected = rejections(Law::EXPONENTIAL, days);
        assert!((15..58).contains(&rejected), "{rejected}");
    }
}

#[test]
fn the_bootstrap_under_censoring_keeps_its_level_and_sees_a_wrong_law() {
    let censored = |random: &mut Random| {
        let lives = Distribution::weibull(1.0, 2.0).unwrap().sample(40, random).into_iter();
        let rows = lives
            .map(|life| (life, 2.0 * random.uniform()))
            .map(|(life, end)| (life.min(end), life < end, 1));
        table(&rows.collect::<Vec<_>>())
    };
    assert!((22..58).contains(&rejections(Law::WEIBULL, censored)));
    assert!(rejections(Law::EXPONENTIAL, censored) > 160);
}
