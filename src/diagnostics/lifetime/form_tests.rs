//! Late entry, intervals, covariates and median ranks.

use super::*;
use crate::model::lifetime::form_tests::{fitted, inspected, laid_out, with_numbers};
use crate::model::lifetime::tests::{fit, table};
use crate::model::lifetime::{Law, Row};
use crate::numeric::Random;
use crate::records::{Lifetimes, Observation};

fn curve(rows: Vec<Observation>) -> SurvivalCurve {
    SurvivalCurve::of(&Row::all(&Lifetimes::new(rows).unwrap()), 1_000_000)
}

fn at(steps: &[SurvivalStep], age: f64) -> f64 {
    steps.iter().rfind(|step| step.time <= age).map_or(1.0, |step| step.after)
}

#[test]
fn a_part_is_at_risk_only_after_its_entry() {
    let rows = vec![
        Observation::failed_at(2.0),
        Observation::running_at(9.0),
        Observation::failed_at(5.0).entered_at(2.0),
        Observation::failed_at(5.0).entered_at(3.0),
        Observation::running_at(7.0).entered_at(5.0),
    ];
    let steps = curve(rows).steps;
    assert_eq!(steps.len(), 2);
    assert!((steps[0].after - 0.5).abs() < 1e-12 && (steps[1].after - 0.5 / 3.0).abs() < 1e-12);
}

#[test]
fn with_one_look_each_turnbull_pools_the_shares_that_are_out_of_order() {
    let looks = [(1.0, 1, 9), (2.0, 5, 5), (3.0, 6, 24), (4.0, 9, 1)];
    let rows = looks.map(|(age, failed, sound)| {
        [Observation::failed_between(0.0, age).times(failed), Observation::running_at(age).times(sound)]
    });
    let found = curve(rows.concat());
    assert!(found.converged);
    for (age, failed) in [(1.0, 0.1), (2.0, 11.0 / 40.0), (3.0, 11.0 / 40.0), (4.0, 0.9)] {
        assert!((at(&found.steps, age) - 1.0 + failed).abs() < 1e-6, "{age}");
    }
}

#[test]
fn turnbull_is_kaplan_meier_when_the_intervals_are_thin() {
    let mut random = Random::stream(1, 0);
    let spells =
        (0..300).map(|part| (random.exponential(), f64::from(part % 3) * 0.2, 3.0 * random.uniform()));
    let seen = spells.filter(|(life, entry, end)| life.min(*end) > entry + 1e-6);
    let exact: Vec<_> =
        seen.map(|(life, entry, end)| Observation::of_life(life, end).entered_at(entry)).collect();
    let thin = exact
        .iter()
        .map(|&row| Observation { lower: row.lower - if row.has_failed() { 1e-9 } else { 0.0 }, ..row });
    let (turnbull, kaplan_meier) = (curve(thin.collect()), curve(exact));
    assert!(turnbull.is_turnbull && turnbull.converged && !kaplan_meier.is_turnbull);
    for step in &kaplan_meier.steps {
        assert!((at(&turnbull.steps, step.time) - step.after).abs() < 1e-5, "{step:?}");
    }
}

/// At the top, moving a little mass to any age gains nothing: Σ 1[age in a part's interval] / its chance ≤ n.
#[test]
fn turnbull_reaches_the_top_on_overlapping_intervals() {
    let mut random = Random::stream(2, 0);
    let rows: Vec<_> =
        (0..400).map(|_| inspected(random.exponential().sqrt(), 0.1 + 0.4 * random.uniform())).collect();
    let found = curve(rows.clone());
    assert!(found.converged);
    for age in rows.iter().filter_map(|row| row.upper) {
        let holding = rows.iter().filter(|row| row.lower < age && row.upper.is_none_or(|upper| age <= upper));
        let slope: f64 = holding
            .map(|row| {
                1.0 / (at(&found.steps, row.lower) - row.upper.map_or(0.0, |upper| at(&found.steps, upper)))
            })
            .sum();
        assert!(slope < 400.001, "{age}: {slope}");
    }
}

/// The adjusted ranks are 1.125, 2.4375, 3.75, 5.0625 and 6.375 of 8. The lines through them were fitted apart.
#[test]
fn median_ranks_allow_for_suspensions() {
    let failed = [30.0, 49.0, 82.0, 90.0, 96.0].map(|age| (age, true, 1));
    let lives = table(&[&failed[..], &[10.0, 45.0, 100.0].map(|age| (age, false, 1))].concat());
    for (response, held, shape, eta) in [
        (Response::Age, None, 2.024_259, 94.997_94),
        (Response::Rank, None, 1.929_418, 96.889_40),
        (Response::Age, Some(3.0), 3.0, 83.379_82),
    ] {
        let line = Line::by_median_ranks(&lives, response, held);
        assert!((line.shape - shape).abs() < 1e-5 && (line.log_scale.exp() - eta).abs() < 1e-4);
    }
    let shape = |rows: &[_]| Line::by_median_ranks(&table(rows), Response::Age, None).shape;
    assert!(
        (shape(&[(1.0, true, 2), (2.0, false, 1), (4.0, true, 1)])
            - shape(&[(1.0, true, 1), (1.0, true, 1), (2.0, false, 1), (4.0, true, 1)]))
        .abs()
            < 1e-12
    );
}

#[test]
fn the_classic_tests_refuse_intervals_and_late_entry() {
    let exact = [1.0, 2.0, 3.0, 5.0].map(Observation::failed_at);
    for other in [Observation::failed_between(1.0, 4.0), Observation::failed_at(4.0).entered_at(1.0)] {
        let lifetimes = Lifetimes::new([&exact[..], &[other]].concat()).unwrap();
        assert!(Checker::new(Law::WEIBULL, &fit(Law::WEIBULL, &lifetimes), false, &lifetimes).is_err());
    }
}

#[test]
fn the_check_of_a_regression_on_intervals_keeps_its_level_and_sees_a_wrong_law() {
    // Of 100 tables at the 20% level: 20 ± 4 under a right law.
    let rejections = |model: &str| {
        let rejects = |&seed: &u64| {
            let mut random = Random::stream(seed, 0);
            let row = |part: u32| {
                let load = f64::from(part % 2);
                (inspected(load.exp() * random.exponential().sqrt(), 0.3 + 0.1 * f64::from(part % 3)), load)
            };
            let specification = laid_out(model, &with_numbers("load", (0..60).map(row).collect()));
            let fit = fitted(&specification);
            let checker = ResidualChecker::new(&specification, &fit, None).unwrap();
            (0..4).all(|_| checker.draw(&mut random).unwrap() < checker.observed)
        };
        (0..100).filter(rejects).count()
    };
    let (right, wrong) = (rejections("weibull covariates=load"), rejections("exponential covariates=load"));
    assert!((9..32).contains(&right) && wrong > 85, "{right}, {wrong}");
}
