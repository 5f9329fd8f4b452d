//! Late entry, intervals, covariates and modes.

use std::rc::Rc;

use super::*;
use crate::inference::Fit;
use crate::model::{Constraints, Likelihood};
use crate::numeric::{Random, integrate};
use crate::records::{Attribute, AttributeValues, Labels, Lifetimes, Modes, Observation};

pub fn laid_out(model: &str, lifetimes: &Lifetimes) -> Rc<Specification> {
    Rc::new(Specification::new(&LifeModel::parse(model).unwrap(), lifetimes).unwrap())
}

pub fn fitted(specification: &Rc<Specification>) -> Fit {
    Fit::new(&LifeLikelihood::of(specification), &Constraints::default()).unwrap()
}

pub fn with_numbers(name: &str, rows: Vec<(Observation, f64)>) -> Lifetimes {
    let (rows, values) = rows.into_iter().map(|(row, value)| (row, Some(value))).unzip();
    let attributes = vec![Attribute { name: name.into(), values: AttributeValues::Numbers(values) }];
    Lifetimes::labelled(rows, Labels { attributes, ..Labels::default() }).unwrap()
}

fn with_modes(rows: &[(Observation, Option<&str>)]) -> Lifetimes {
    let modes =
        Modes { header: "mode".into(), values: rows.iter().map(|row| row.1.map(String::from)).collect() };
    Lifetimes::labelled(
        rows.iter().map(|row| row.0).collect(),
        Labels { modes: Some(modes), ..Labels::default() },
    )
    .unwrap()
}

/// Looked at every `step`, up to five times.
pub fn inspected(life: f64, step: f64) -> Observation {
    let lower = (life / step).floor() * step;
    if lower >= 5.0 * step {
        Observation::running_at(5.0 * step)
    } else {
        Observation::failed_between(lower, lower + step)
    }
}

#[test]
fn every_law_gives_each_kind_of_row_its_chance() {
    let rows = vec![
        Observation::failed_at(150.0).entered_at(120.0),
        Observation::failed_between(0.0, 200.0).times(3),
        Observation::failed_between(0.0, 300.0).entered_at(130.0),
        Observation::running_at(250.0).entered_at(110.0).times(2),
        Observation::running_at(0.0),
    ];
    let lifetimes = Lifetimes::new(rows).unwrap();
    for law in Law::all() {
        let distribution = law.at(&law.example()).unwrap();
        let survival = |age| distribution.survival(age);
        let chance = distribution.hazard(150.0) * survival(150.0) / survival(120.0)
            * (1.0 - survival(200.0)).powi(3)
            * (1.0 - survival(300.0) / survival(130.0))
            * (survival(250.0) / survival(110.0)).powi(2);
        let found = LifeLikelihood::new(law, &lifetimes).log_likelihood(&law.example());
        assert!((found - chance.ln()).abs() < 1e-9, "{law}: {found}");
    }
}

#[test]
fn a_covariate_stretches_the_ages_under_every_law() {
    let rows = [
        Observation::failed_at(3.0).entered_at(1.0),
        Observation::failed_between(2.0, 5.0),
        Observation::running_at(4.0),
    ];
    let doubled = rows.map(|row| Observation {
        entry: 2.0 * row.entry,
        lower: 2.0 * row.lower,
        upper: row.upper.map(|age| 2.0 * age),
        count: 1,
    });
    let both = with_numbers("x", [rows.map(|row| (row, 0.0)), doubled.map(|row| (row, 1.0))].concat());
    for law in Law::USUAL {
        let pooled = tests::fit(law, &Lifetimes::new(rows.into()).unwrap());
        let fit = fitted(&laid_out(&format!("{law} covariates=x"), &both));
        assert!((fit.values.last().unwrap() - 2_f64.ln()).abs() < 1e-3, "{law}");
        // Doubling its age halves the density of the one exact failure.
        assert!((fit.log_likelihood - 2.0 * pooled.log_likelihood + 2_f64.ln()).abs() < 1e-6, "{law}");
    }
}

#[test]
fn stress_laws_recover_their_constants_in_any_unit_and_reach_the_use_condition() {
    let lives = |stresses: [f64; 2], ratio: f64| {
        let rows = [1.0, 2.0, 4.0].map(|life| [(life * ratio, stresses[0]), (life, stresses[1])]).concat();
        rows.into_iter().map(|(life, stress)| (Observation::failed_at(life), stress)).collect::<Vec<_>>()
    };
    // 0.7 eV, between 350 K and 400 K.
    let ratio = (0.7 / 8.617_333e-5 * (1.0 / 350.0 - 1.0 / 400.0_f64)).exp();
    for (header, stresses) in [("T", [350.0, 400.0]), ("T", [76.85, 126.85]), ("T(°F)", [170.33, 260.33])] {
        let fit = fitted(&laid_out(
            &format!("weibull arrhenius={header}"),
            &with_numbers(header, lives(stresses, ratio)),
        ));
        assert!((fit.values[2] - 0.7).abs() < 1e-4, "{stresses:?}");
    }
    let specification = laid_out("lognormal power=load", &with_numbers("load", lives([10.0, 20.0], 8.0)));
    let subject =
        specification.subject(&Condition { numbers: [("load".into(), 5.0)].into(), ..Condition::default() });
    let law = specification.distribution(&fitted(&specification).values, subject.unwrap().traits()).unwrap();
    assert!((law.quantile(0.5) / 128.0 - 1.0).abs() < 1e-3);
}

#[test]
fn a_mode_found_at_a_look_has_the_integral_of_its_density() {
    let rows = [
        (Observation::failed_between(0.0, 8.0), Some("a")),
        (Observation::failed_between(4.0, 12.0), Some("b")),
        (Observation::failed_at(5.0), None),
    ];
    let likelihood = LifeLikelihood::of(&laid_out("weibull modes=mode", &with_modes(&rows)));
    let survival = |age: f64| (-age / 20.0 - (age / 10.0).powi(3)).exp();
    let (first, second) = (0.05, |age: f64| 0.003 * age * age);
    let chance = integrate(0.0, 8.0, |age| first * survival(age))
        * integrate(4.0, 12.0, |age| second(age) * survival(age))
        * (first + second(5.0))
        * survival(5.0);
    let found = likelihood.log_likelihood(&[20_f64.ln(), 1.0, 10_f64.ln(), 3.0]);
    assert!((found - chance.ln()).abs() < 2e-3, "{found}, {}", chance.ln());
}

#[test]
fn a_large_table_is_screened_on_a_few_rows_with_nearly_its_peak() {
    let mut random = Random::stream(5, 0);
    let row = |_| {
        let load = random.uniform();
        (inspected(load.exp() * random.exponential().sqrt(), 0.3 + 0.2 * random.uniform()), load)
    };
    let specification =
        laid_out("weibull covariates=load", &with_numbers("load", (0..6000).map(row).collect()));
    let (fit, part) = (fitted(&specification), LifeLikelihood::of(&specification).subsample().unwrap());
    assert_eq!(part.observations(), fit.observations);
    let screened = Fit::new(&part, &Constraints::default()).unwrap();
    for (position, truth) in [0.0, 2.0, 1.0].into_iter().enumerate() {
        assert!(
            (fit.values[position] - truth).abs() < 0.07 && (screened.values[position] - truth).abs() < 0.25
        );
    }
}

#[test]
fn simulated_parts_keep_their_entries_and_their_looks() {
    let mut random = Random::stream(6, 0);
    let mut life = || 100.0 * random.exponential().sqrt();
    let shared: Vec<_> = (0..2000).map(|_| inspected(life(), 25.0)).collect();
    let own: Vec<_> = (0..2000).map(|part| inspected(life(), [20.0, 35.0][part % 2])).collect();
    let once = (0..2000).map(|part| f64::from(1 + part % 200)).map(|look| match life() <= look {
        true => Observation::failed_between(0.0, look),
        false => Observation::running_at(look),
    });
    let once: Vec<_> = once.collect();
    let late = (0..3000).map(|part| (life(), f64::from(part % 100))).filter(|(life, entry)| life > entry);
    let late: Vec<_> =
        late.map(|(life, entry)| Observation::of_life(life, 150.0).entered_at(entry)).collect();
    // Parts on their own steps stop at their own ages, which the one law of censoring ages blurs.
    for (rows, slack) in [(shared, 0.025), (own, 0.06), (once, 1e-9), (late, 0.025)] {
        let specification = laid_out("weibull", &Lifetimes::new(rows).unwrap());
        let simulated =
            Watches::like(&specification, None).simulate(&[-2.0 * 100_f64.ln(), 2.0], &mut random).unwrap();
        let measures: [fn(&Row) -> f64; 5] =
            [|_| 1.0, |row| row.entry, |row| row.has_failed().into(), |row| row.age() - row.lower, Row::age];
        for (measure, tolerance) in measures.into_iter().zip([1e-9, 1e-9, 0.06, 0.08, slack]) {
            let [real, drawn] = [&specification.rows, &simulated]
                .map(|rows| rows.iter().map(|row| row.count * measure(row)).sum::<f64>());
            assert!((drawn - real).abs() <= tolerance * real, "{drawn}, {real}");
        }
    }
}
