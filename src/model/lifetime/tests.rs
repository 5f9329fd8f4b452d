use statrs::function::gamma::gamma_ur;

use super::*;
use crate::inference::Fit;
use crate::model::{Constraints, Likelihood};
use crate::numeric::{Function, Random, derivatives, integrate, mean, variance};
use crate::records::{Lifetimes, Observation};

/// Laws with lives of about 100, as working values.
pub fn examples() -> [(Law, Vec<f64>); 6] {
    [
        (Law::EXPONENTIAL, vec![0.01]),
        (Law::WEIBULL, vec![-2.5 * 100_f64.ln(), 2.5]),
        (Law::LogNormal, vec![4.5, 0.7]),
        (Law::Gamma, vec![3.0, 30.0]),
        (Law::Gamma, vec![0.5, 200.0]),
        (Law::Baseline(Family::LogLinear), vec![-6.0, 0.02]),
    ]
}

/// From (time, failed, count).
pub fn table(rows: &[(f64, bool, u32)]) -> Lifetimes {
    let row = |&(time, failed, count): &(f64, bool, u32)| {
        if failed { Observation::failed_at(time) } else { Observation::running_at(time) }.times(count)
    };
    Lifetimes::new(rows.iter().map(row).collect()).unwrap()
}

/// Unsorted and tied, with the first row censored.
pub fn awkward() -> Lifetimes {
    table(&[
        (5.0, false, 1),
        (3.0, true, 2),
        (1.0, false, 1),
        (8.0, true, 1),
        (3.0, false, 1),
        (9.0, false, 2),
    ])
}

pub fn fit(law: Law, lifetimes: &Lifetimes) -> Fit {
    Fit::new(&LifeLikelihood::new(law, lifetimes), &Constraints::default()).unwrap()
}

/// Each part is watched up to a uniform age below twice the median life.
fn censored(distribution: &Distribution, parts: usize, random: &mut Random) -> Lifetimes {
    let longest = 2.0 * distribution.quantile(0.5);
    let lives = distribution.sample(parts, random).into_iter().map(|life| (life, longest * random.uniform()));
    table(&lives.map(|(life, end)| (life.min(end), life < end, 1)).collect::<Vec<_>>())
}

impl Function for LifeLikelihood {
    fn at<R: Real>(&self, values: &[R]) -> R {
        self.log_likelihood(values)
    }
}

#[test]
fn likelihoods_by_hand() {
    // Three failures in a total time of 41.
    let exponential = fit(Law::EXPONENTIAL, &awkward());
    assert!((exponential.values[0] - 3.0 / 41.0).abs() < 1e-7);
    assert!((exponential.log_likelihood - 3.0 * ((3.0_f64 / 41.0).ln() - 1.0)).abs() < 1e-9);
    // With a shape of 2 and a scale of 1, f = t e⁻ᵗ and S = (1 + t) e⁻ᵗ.
    let gamma = LifeLikelihood::new(Law::Gamma, &awkward()).log_likelihood(&[2.0, 1.0]);
    assert!((gamma - ((3.0_f64 * 3.0 * 8.0 * 6.0 * 2.0 * 4.0 * 10.0 * 10.0).ln() - 41.0)).abs() < 1e-11);
    // A complete log-normal sample is fitted by the mean and deviation of its logarithms.
    let log_normal = fit(Law::LogNormal, &table(&[(1_f64.exp(), true, 1), (5_f64.exp(), true, 1)]));
    assert!((log_normal.values[0] - 3.0).abs() < 1e-4 && (log_normal.values[1] - 2.0).abs() < 1e-4);
}

#[test]
fn the_gamma_tail_matches_another_implementation() {
    for shape in [0.05, 0.5, 1.0, 2.7, 40.0, 3000.0] {
        let distribution = Law::Gamma.at(&[shape, 1.0]).unwrap();
        for x in [0.01, 0.9 * shape, shape + 2.99, shape + 3.01, 1.1 * shape + 30.0] {
            assert!((distribution.survival(x) / gamma_ur(shape, x) - 1.0).abs() < 1e-9, "{shape}, {x}");
        }
    }
}

#[test]
fn derivatives_match_differences_at_whole_shapes_and_in_far_tails() {
    let far = table(&[(2.0, true, 1), (0.5, false, 1), (6.0, false, 3), (900.0, false, 1)]);
    for (law, point) in [(Law::Gamma, [1.0, 1.0]), (Law::Gamma, [2.0, 0.7]), (Law::LogNormal, [0.5, 0.15])] {
        let likelihood = LifeLikelihood::new(law, &far);
        let exact = derivatives(&likelihood, &point);
        for index in 0..2 {
            let [up, down] = [1e-5, -1e-5].map(|step| {
                let mut point = point;
                point[index] += step;
                derivatives(&likelihood, &point)
            });
            assert!(((up.value - down.value) / 2e-5 / exact.gradient[index] - 1.0).abs() < 1e-6, "{law}");
            let curvature = (up.gradient - down.gradient) / 2e-5;
            assert!((&curvature - exact.hessian.column(index)).norm() < 1e-6 * curvature.norm(), "{law}");
        }
    }
}

/// The examples above, then the own example of each classic or listed law.
fn shared_cases() -> impl Iterator<Item = (Law, Vec<f64>)> {
    examples().into_iter().chain(classic_and_listed().map(|law| (law, law.example())))
}

/// Other baselines have the tests of hazards.
fn classic_and_listed() -> impl Iterator<Item = Law> {
    Law::all().filter(|law| Law::USUAL.contains(law) || !law.is_baseline())
}

#[test]
fn each_example_gives_lives_of_a_few_hundred() {
    for law in Law::all() {
        let median = law.at(&law.example()).unwrap().quantile(0.5);
        let least = if classic_and_listed().any(|known| known == law) { 100.0 } else { 0.0 };
        assert!((least..1000.0).contains(&median), "{law}: {median}");
    }
}

#[test]
fn a_laws_scale_stretches_its_lives() {
    for (law, scaling) in Law::all().filter_map(|law| Some((law, law.about().scaling?))) {
        let median = |scale: f64| law.at(&scaling.values(scale.ln(), 1.5)).unwrap().quantile(0.5);
        assert!((median(7.0) / median(1.0) - 7.0).abs() < 1e-8, "{law}");
    }
}

#[test]
fn hazards_quantiles_and_means_agree_with_integrals() {
    for (law, values) in shared_cases() {
        let distribution = law.at(&values).unwrap();
        let grown = distribution.cumulative_hazard(150.0) - distribution.cumulative_hazard(110.0);
        assert!(
            (integrate(110.0, 150.0, |age| distribution.hazard(age)) / grown - 1.0).abs() < 1e-8,
            "{law}"
        );
        let ever = distribution.share_failed(1e7);
        for share in [1e-9, 0.1, 0.999_999].map(|share| share * ever) {
            assert!(
                (distribution.share_failed(distribution.quantile(share)) / share - 1.0).abs() < 1e-8,
                "{law}"
            );
        }
        let share_of_mean = distribution.times_in_service(&[1e7])[0] / distribution.mean();
        assert!((share_of_mean - f64::from(ever == 1.0)).abs() < 1e-7, "{law}: {share_of_mean}");
    }
}

#[test]
fn the_score_averages_zero_and_the_fit_recovers_the_values() {
    for (law, values) in shared_cases() {
        let (distribution, mut random) = (law.at(&values).unwrap(), Random::stream(2, 0));
        let score =
            |_| derivatives(&LifeLikelihood::new(law, &censored(&distribution, 20, &mut random)), &values);
        let scores: Vec<_> = (0..400).map(score).collect();
        let fit = fit(law, &censored(&distribution, 5000, &mut random));
        assert!(fit.converged, "{law}");
        for (index, error) in fit.standard_errors(<[f64]>::to_vec).into_iter().enumerate() {
            let column: Vec<f64> = scores.iter().map(|at| at.gradient[index]).collect();
            assert!(mean(&column).abs() < 4.0 * (variance(&column) / 400.0).sqrt(), "{law}");
            assert!((fit.values[index] - values[index]).abs() < 4.0 * error, "{law}");
        }
    }
}

#[test]
fn a_change_of_time_unit_changes_nothing() {
    for (law, factor) in classic_and_listed().flat_map(|law| [(law, 1e-90), (law, 1e90)]) {
        let lives = match law.is_compound() {
            true => censored(&law.at(&law.example()).unwrap(), 100, &mut Random::stream(1, 0)),
            false => awkward(),
        };
        let scale = |row: &Observation| Observation {
            lower: row.lower * factor,
            upper: row.upper.map(|age| age * factor),
            ..*row
        };
        let scaled = Lifetimes::new(lives.observations().iter().map(scale).collect()).unwrap();
        let (plain, scaled) = (fit(law, &lives), fit(law, &scaled));
        let shift = plain.observations as f64 * factor.ln();
        assert!((scaled.log_likelihood + shift - plain.log_likelihood).abs() < 1e-7, "{law}");
        let b20 = |fit: &Fit| law.at(&fit.values).unwrap().quantile(0.2);
        assert!((b20(&scaled) / factor / b20(&plain) - 1.0).abs() < 1e-4, "{law}");
    }
}

#[test]
fn a_stopped_test_is_simulated_as_one() {
    let stopped = table(&[(2.0, true, 1), (4.0, true, 2), (4.0, false, 1_000_000_000)]);
    let simulated =
        Scheme::like(&stopped).simulate(&Law::EXPONENTIAL.at(&[1.0]).unwrap(), &mut Random::stream(0, 0));
    let tally = Tally::of(&simulated.unwrap());
    assert_eq!((tally.censoring, tally.failures, tally.running()), (Censoring::Stopped, 3, 1_000_000_000));
}

#[test]
fn scattered_censoring_is_reproduced() {
    let (distribution, mut random) = (Distribution::weibull(100.0, 2.0).unwrap(), Random::stream(3, 0));
    let real = censored(&distribution, 20_000, &mut random);
    let simulated = Tally::of(&Scheme::like(&real).simulate(&distribution, &mut random).unwrap());
    let real = Tally::of(&real);
    assert_eq!(simulated.parts, real.parts);
    assert!(simulated.failures.abs_diff(real.failures) < 300);
    assert!((simulated.exposure / real.exposure - 1.0).abs() < 0.02);
}

#[test]
fn the_step_of_rounded_times_is_found() {
    let step = |times: &[f64]| {
        Rounding::step_of(&table(&times.iter().map(|&time| (time, true, 2)).collect::<Vec<_>>()))
    };
    assert_eq!(step(&[48.0, 120.0, 240.0]), Some(24.0));
    assert_eq!(step(&[0.2, 0.7, 1000.1]), Some(0.1));
    assert!((step(&[0.00274, 0.00822, 0.10959, 1.0]).unwrap() * 365.0 - 1.0).abs() < 1e-4);
    assert_eq!(step(&(2..12).map(|whole| f64::from(whole).sqrt()).collect::<Vec<_>>()), None);
}

#[test]
fn a_model_name_reads_back_as_it_is_written() {
    for name in
        ["gamma modes=\"Failure mode\"", "weibull covariates=a,b levels=c arrhenius=T degrees=K power=V"]
    {
        assert_eq!(LifeModel::parse(name).unwrap().to_string(), name);
    }
    assert!(LifeModel::parse("weibull groups=a modes=b").unwrap_err().0.contains("only one"));
    assert!(Law::all().all(|law| Law::parse(law.name()) == Ok(law)));
    assert!(LifeModel::parse("weibull cm=ara1").unwrap_err().0.contains("\"cm\""));
    assert!(Law::parse("normal").unwrap_err().0.contains("lognormal"));
}
