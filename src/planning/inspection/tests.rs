use super::*;
use crate::inference::Fit;
use crate::model::Constraints;
use crate::model::markov::tests::{GEAR_RATES, gear_records, gears, model, table};
use crate::model::markov::{Life, Markov, MarkovLikelihood, Process};
use crate::numeric::{Random, grid, mean, variance};
use crate::records::Inspections;

const COSTS: Costs = Costs { failure: 80_000.0, replacement: 3000.0, inspection: 400.0 };
const DRAWS: usize = 30_000;

/// One part under the policy: how long it stays, whether it ends by failing, and its inspections.
fn follow(model: &Markov, period: f64, miss: f64, random: &mut Random) -> (f64, bool, f64) {
    let life = Life::draw(model, &GEAR_RATES, random);
    let mut date = (life.out_of_tolerance_at() / period).ceil();
    while date * period < life.fails_at() && random.chance(miss) {
        date += 1.0;
    }
    if date * period < life.fails_at() {
        (date * period, false, date)
    } else {
        (life.fails_at(), true, (life.fails_at() / period).floor())
    }
}

fn assert_averages(sample: &[f64], expected: f64) {
    let error = (variance(sample) / sample.len() as f64).sqrt();
    assert!((mean(sample) - expected).abs() < 3.5 * error, "{} ± {error} for {expected}", mean(sample));
}

fn fitted(model: &Markov, records: &Inspections) -> (Rates, Unseen) {
    let likelihood = MarkovLikelihood::new(model, records, None).unwrap();
    let fit = Fit::new(&likelihood, &Constraints::default()).unwrap();
    let unseen = Unseen::new(model, records, &likelihood, &fit);
    (Rates::fitted(model.clone(), &fit, &unseen).unwrap(), unseen)
}

#[test]
fn reliability_and_cost_match_a_monte_carlo_of_the_policy() {
    let model = gears();
    let process = Process::new(&model, &GEAR_RATES);
    let mut random = Random::stream(1, 0);
    for (period, miss) in [(750.0, 0.0), (750.0, 0.4), (3100.0, 0.15)] {
        let policy = Policy::every(period, miss);
        let survives = |_| {
            let (mut age, mut failed) = (0.0, false);
            while age < 8000.0 && !failed {
                let part = follow(&model, period, miss, &mut random);
                (age, failed) = (age + part.0, part.1);
            }
            f64::from(age >= 8000.0)
        };
        assert_averages(&(0..DRAWS).map(survives).collect::<Vec<_>>(), policy.reliability(&process, 8000.0));

        let rate = COSTS.rate(&process, policy);
        let balance = |_| {
            let (length, failed, inspections) = follow(&model, period, miss, &mut random);
            let end = if failed { COSTS.failure } else { COSTS.replacement };
            end + inspections * COSTS.inspection - rate * length
        };
        assert_averages(&(0..DRAWS).map(balance).collect::<Vec<_>>(), 0.0);
    }
}

#[test]
fn a_curve_passes_through_the_reliabilities_and_blind_inspections_change_nothing() {
    let model = gears();
    let process = Process::new(&model, &GEAR_RATES);
    let blind = Policy::every(700.0, 1.0);
    for policy in [Policy::NEVER, blind, Policy::every(13.0, 0.2), Policy::every(2500.0, 0.0)] {
        let curve = policy.curve(&process, 10_000.0);
        assert!((100..=202).contains(&curve.len()));
        assert!(
            curve.iter().all(|&(age, height)| (height - policy.reliability(&process, age)).abs() < 1e-11)
        );
    }
    assert!((blind.reliability(&process, 5000.0) - process.reliability(5000.0)).abs() < 1e-12);
}

#[test]
fn the_cheapest_period_can_be_finite_or_not() {
    let model = gears();
    let process = Process::new(&model, &GEAR_RATES);
    let Cheapest::Every { period, cost_rate } = COSTS.cheapest(&process, 0.1) else { panic!("no optimum") };
    assert!(
        [0.99, 1.01].iter().all(|shift| COSTS.rate(&process, Policy::every(shift * period, 0.1)) > cost_rate)
    );
    assert_eq!(Costs { inspection: 0.0, ..COSTS }.cheapest(&process, 0.0), Cheapest::Continuous);
    assert_eq!(Costs { replacement: 80_000.0, ..COSTS }.cheapest(&process, 0.0), Cheapest::Never);
}

#[test]
fn a_part_that_cannot_fail_costs_only_its_inspections_and_replacements() {
    let model = model("crack=no-tolerance");
    let rate = |values: &[f64]| COSTS.rate(&Process::new(&model, values), Policy::every(2.0, 0.0));
    let by_hand = (COSTS.inspection + COSTS.replacement * (1.0 - (-0.6_f64).exp())) / 2.0;
    assert!((rate(&[0.3, 0.0]) / by_hand - 1.0).abs() < 1e-6);
    assert!((rate(&[0.0, 0.0]) / (COSTS.inspection / 2.0) - 1.0).abs() < 1e-6);
}

#[test]
fn the_longest_period_just_meets_the_requirement() {
    let (rates, _) = fitted(&gears(), &gear_records(600, None, 2));
    let longest = |required| LongestPeriod::new(&rates, 8000.0, 0.1, required);
    let at = |longest: Longest| match longest {
        Longest::Found { period } => rates.reliability(Policy::every(period, 0.1), 8000.0),
        other => panic!("{other:?}"),
    };
    assert!((at(longest(0.8).by_estimate).estimate - 0.8).abs() < 1e-6);
    assert!((at(longest(0.8).by_lower_bound.unwrap()).lower - 0.8).abs() < 1e-6);
    assert_eq!(longest(0.1).by_lower_bound, Some(Longest::NotNeeded));
    assert!(matches!(longest(0.999_999).by_estimate, Longest::OutOfReach { .. }));
}

#[test]
fn parts_that_are_all_sound_give_the_exponential_bound() {
    let model = model("wear=tolerance");
    let (rates, unseen) = fitted(&model, &table(&model, &[(100.0, "0"), (300.0, "0"), (600.0, "0")]));
    let bound = 20_f64.ln() / 1000.0;
    assert!((unseen.bounds[0].upper.unwrap() / bound - 1.0).abs() < 1e-4);
    let reliability = rates.reliability(Policy::NEVER, 200.0);
    assert!(reliability.upper == 1.0 && (reliability.lower - (-200.0 * bound).exp()).abs() < 1e-4);
}

#[test]
fn the_two_step_distance_is_the_integral_and_beats_the_in_service_rates() {
    let (model, in_service) = (model("wear=tolerance"), [8e-5, 4e-4, 2e-3]);
    let found = TwoStep::new(&model, &in_service, 800.0).unwrap();
    let service = Process::new(&model, &in_service);
    let distance = |values: &[f64]| {
        let process = Process::new(&model, values);
        let term = |age: f64| {
            let gap = Policy::every(800.0, 0.0).reliability(&process, age) - service.reliability(age);
            gap * gap * (service.reliability(age - 25.0) - service.reliability(age + 25.0))
        };
        grid(25.0, 99_975.0, 2000).map(term).sum::<f64>()
    };
    assert!((found.distance / distance(&found.values) - 1.0).abs() < 0.01);
    assert!(found.distance < 0.01 * distance(&in_service) && found.values[0] <= found.values[1]);
}
