use nalgebra::DMatrix;

use super::generator::Generator;
use super::*;
use crate::inference::Fit;
use crate::model::{Constraints, Likelihood};
use crate::numeric::{Function, Random, Real, derivatives, mean, variance};
use crate::records::{Inspections, Part, State};

pub const GEAR_RATES: [f64; 6] = [1e-4, 5e-4, 15e-4, 3e-4, 1e-4, 5.0];

pub fn model(words: &str) -> Markov {
    Markov::parse(&format!("markov {words}"), None).unwrap()
}

pub fn gears() -> Markov {
    model("wear=tolerance crack=no-tolerance link=wear:crack")
}

pub fn gear_records(parts: usize, period: Option<f64>, seed: u64) -> Inspections {
    simulate(&gears(), &GEAR_RATES, parts, 9000.0, period, &mut Random::stream(seed, 0)).unwrap()
}

/// A state is its digit, or `?` if not examined; a final `!` marks a failure of unknown cause.
pub fn table(model: &Markov, rows: &[(f64, &str)]) -> Inspections {
    let part = |(&(hours, text), row): (&(f64, &str), usize)| {
        let state = |letter: char| Some(MechanismKind::Tolerance.states()[letter.to_digit(10)? as usize]);
        let states = text.trim_end_matches('!').chars().map(state).collect();
        Part { name: String::new(), row, hours, states, failed: text.ends_with('!'), earlier: Vec::new() }
    };
    let names = model.mechanisms().iter().map(|mechanism| mechanism.name.clone()).collect();
    Inspections::new(names, rows.iter().zip(2..).map(part).collect()).unwrap()
}

pub fn edited(records: &Inspections, edit: impl FnMut(&mut Part)) -> Inspections {
    let mut parts = records.parts().to_vec();
    parts.iter_mut().for_each(edit);
    Inspections::new(records.mechanisms().into(), parts).unwrap()
}

fn log_density(model: &Markov, values: &[f64], schedule: Option<Schedule>, row: (f64, &str)) -> f64 {
    MarkovLikelihood::new(model, &table(model, &[row]), schedule).unwrap().log_likelihood(values)
}

fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-11 * expected.abs().max(1.0), "{found} for {expected}");
}

struct Surface(MarkovLikelihood);

impl Function for Surface {
    fn at<R: Real>(&self, logs: &[R]) -> R {
        self.0.log_likelihood(&logs.iter().map(|log| log.exp()).collect::<Vec<_>>())
    }
}

#[test]
fn awkward_rows_match_their_closed_forms() {
    let (crack, wear) = (model("crack=no-tolerance"), model("wear=tolerance"));
    let cracked = |t: f64| 0.3 / (0.3 - 0.1) * ((-0.1 * t).exp() - (-0.3 * t).exp());
    assert_near(log_density(&crack, &[0.3, 0.1], None, (0.5, "0")), -0.15);
    assert_near(log_density(&crack, &[0.3, 0.1], None, (7.0, "2")), cracked(7.0).ln());
    assert_near(log_density(&crack, &[0.3, 0.1], None, (7.0, "3")), (0.1 * cracked(7.0)).ln());
    // Equal rates give Erlang's density, at an age where it is far too small for a float.
    assert_near(log_density(&wear, &[2.0; 3], None, (1e4, "3")), (8.0 * 1e8 / 2.0_f64).ln() - 2e4);
    // A last step that takes no time leaves the density of the first two.
    assert_near(log_density(&wear, &[0.3, 0.1, 1e14], None, (7.0, "3")), (0.1 * cracked(7.0)).ln());
    assert_eq!(log_density(&wear, &[0.3, 0.0, 1.0], None, (7.0, "2")), f64::NEG_INFINITY);

    let inspected =
        |tolerance, row| log_density(&crack, &[0.3, 0.1], Schedule::new(2.0, tolerance).ok(), row);
    assert_near(inspected(0.0, (6.0, "2")), -0.3 * 4.0 + cracked(2.0).ln());
    assert_near(inspected(0.0, (6.1, "2")), -0.3 * 6.0 + cracked(0.1).ln());
    assert_near(inspected(0.2, (6.1, "2")), -0.3 * 4.0 + cracked(2.1).ln());
    assert_near(inspected(0.2, (6.1, "3")), -0.3 * 6.0 + (0.1 * cracked(0.1)).ln());
}

#[test]
fn what_was_not_recorded_is_summed_over() {
    for schedule in [None, Schedule::new(1000.0, 0.0).ok()] {
        let density = |states: &&str| log_density(&gears(), &GEAR_RATES, schedule, (4321.0, states)).exp();
        let cases: [(&str, &[&str]); 4] = [
            ("?2", &["02", "12", "22"]),
            ("3?", &["30", "32"]),
            ("22!", &["32", "23"]),
            ("??!", &["30", "32", "03", "13", "23"]),
        ];
        for (vague, precise) in cases {
            assert_near(density(&vague) / precise.iter().map(density).sum::<f64>(), 1.0);
        }
    }
}

#[test]
fn transitions_of_four_mechanisms_match_the_matrix_exponential() {
    let model = model("a=tolerance b=no-tolerance c=tolerance d=no-tolerance link=c:a");
    let values = [0.2, 0.5, 0.5, 0.3, 0.1, 0.2, 0.7, 1.5, 0.05, 0.05, 2.5];
    let generator = Generator::new(&model, &model.groups().concat(), &values);
    let mut rates = -DMatrix::from_diagonal(&generator.exits.clone().into());
    generator.moves.iter().for_each(|step| rates[(step.from, step.to)] = step.rate);
    for time in [0.01, 1.0, 6.0] {
        let mut difference = (&rates * time).exp();
        for &(from, to, probability) in Process::new(&model, &values).transitions(time).entries() {
            difference[(from, to)] -= probability;
        }
        assert!(difference.amax() < 1e-13);
    }
}

#[test]
fn derivatives_hold_at_equal_rates() {
    let surface = Surface(MarkovLikelihood::new(&gears(), &gear_records(60, None, 1), None).unwrap());
    let point = [3e-4, 3e-4, 3e-4, 3e-4, 3e-4, 1.0].map(f64::ln);
    let exact = derivatives(&surface, &point);
    for index in 0..point.len() {
        let [up, down] = [1e-5, -1e-5].map(|step| {
            let mut moved = point;
            moved[index] += step;
            derivatives(&surface, &moved)
        });
        assert!((exact.gradient[index] - (up.value - down.value) / 2e-5).abs() < 1e-6);
        assert!((exact.hessian.column(index) - (up.gradient - down.gradient) / 2e-5).amax() < 1e-6);
    }
}

#[test]
fn the_score_averages_zero_on_simulated_jumps_with_gaps() {
    for period in [None, Some(1000.0)] {
        let schedule = period.map(|period| Schedule::new(period, 0.0).unwrap());
        let score = |seed| {
            let records = edited(&gear_records(300, period, seed), |part| match part.row % 5 {
                0 if part.failed => part.states.fill(None),
                1 if part.failed || period.is_none() => {
                    part.states = vec![None, part.states[1].min(Some(State::OutOfTolerance))];
                }
                _ => {}
            });
            let likelihood = MarkovLikelihood::new(&gears(), &records, schedule).unwrap();
            derivatives(&Surface(likelihood), &GEAR_RATES.map(f64::ln)).gradient
        };
        let scores: Vec<_> = (0..100).map(score).collect();
        for index in 0..GEAR_RATES.len() {
            let column: Vec<f64> = scores.iter().map(|score| score[index]).collect();
            assert!(mean(&column).abs() < 3.5 * (variance(&column) / 100.0).sqrt(), "{period:?} {index}");
        }
    }
}

#[test]
fn four_mechanisms_are_recovered_from_their_simulation() {
    let model = model("a=tolerance b=no-tolerance c=tolerance d=no-tolerance link=a:d");
    let truth = [0.2, 0.5, 0.9, 0.15, 0.1, 0.1, 0.4, 0.6, 0.1, 0.3, 4.0];
    for period in [None, Some(2.0)] {
        let records = simulate(&model, &truth, 1500, 8.0, period, &mut Random::stream(2, 0)).unwrap();
        let schedule = period.map(|period| Schedule::new(period, 0.0).unwrap());
        let likelihood = MarkovLikelihood::new(&model, &records, schedule).unwrap();
        let fit = Fit::new(&likelihood, &Constraints::default()).unwrap();
        for ((name, found), truth) in fit.parameters.iter().zip(truth) {
            assert!((found.estimate - truth).abs() < 3.5 * found.se.unwrap(), "{name}: {found:?}");
        }
    }
}

#[test]
fn a_change_of_time_unit_only_rescales_the_rates() {
    let [hours, years] = [1.0, 8766.0].map(|unit| {
        let records = edited(&gear_records(400, Some(1000.0), 3), |part| part.hours /= unit);
        let likelihood = MarkovLikelihood::new(&gears(), &records, Schedule::new(1000.0 / unit, 0.0).ok());
        Fit::new(&likelihood.unwrap(), &Constraints::default()).unwrap().values
    });
    for (index, (hours, years)) in hours.iter().zip(years).enumerate() {
        let factor = if index == gears().link_factor() { 1.0 } else { 8766.0 };
        assert!((hours * factor / years - 1.0).abs() < 1e-4);
    }
}

#[test]
fn mean_life_and_failure_shares_match_simulated_lives() {
    let model = gears();
    let mut random = Random::stream(4, 0);
    let ends: Vec<Part> =
        (0..20_000).map(|_| Life::draw(&model, &GEAR_RATES, &mut random).record(f64::MAX, None)).collect();
    let ages: Vec<f64> = ends.iter().map(|part| part.hours).collect();
    let by_wear: Vec<f64> =
        ends.iter().map(|part| f64::from(part.states[0] == Some(State::Failed))).collect();
    let process = Process::new(&model, &GEAR_RATES);
    for (sample, exact) in [(ages, process.mean_life()), (by_wear, process.failure_shares().unwrap()[0])] {
        assert!((mean(&sample) - exact).abs() < 3.5 * (variance(&sample) / 20_000.0).sqrt());
    }
}

#[test]
fn resampled_records_keep_the_ages_and_the_gaps_of_the_real_ones() {
    let records = edited(&gear_records(4000, Some(1000.0), 5), |part| {
        if part.failed && part.row % 2 == 0 {
            part.states.fill(None);
        }
    });
    let model = gears();
    let resampler = Resampler::new(&model, &records, Schedule::new(1000.0, 0.0).ok());
    let twin = resampler.draw(&GEAR_RATES, &mut Random::stream(6, 0)).unwrap();
    let summary = |records: &Inspections| {
        let ages: Vec<f64> = records.parts().iter().map(|part| part.hours).collect();
        (mean(&ages), records.parts().iter().filter(|part| part.states[0].is_none()).count() as f64)
    };
    let ((age, gaps), (twin_age, twin_gaps)) = (summary(&records), summary(&twin));
    assert!((twin_age / age - 1.0).abs() < 0.04 && (twin_gaps / gaps - 1.0).abs() < 0.3);
}

#[test]
fn names_read_back_and_mistakes_are_named() {
    let spaced = model("\"flank wear\"=tolerance crack=no-tolerance link=\"flank wear\":crack");
    assert_eq!(Markov::parse(&spaced.to_string(), None).unwrap(), spaced);
    let records = table(&model("wear=tolerance crack=tolerance"), &[(1.0, "00"), (2.0, "01")]);
    let refusal = |name: &str| {
        let model = Markov::parse(name, Some(&records));
        model.and_then(|model| MarkovLikelihood::new(&model, &records, None)).err().unwrap().0
    };
    assert!(refusal("markov crack=no-tolerance").starts_with("row 3: crack"));
    assert!(refusal("markov rust=tolerance").contains("no mechanism rust"));
    assert!(refusal("markov link=wear:wear").contains("two different"));
    assert!(refusal("markov wear=yes").contains("wear=tolerance"));
}

#[test]
fn an_earlier_look_splits_a_part_into_the_ways_it_can_have_been_found() {
    let (model, hours) = (gears(), 4000.0);
    let chance = |earlier: &[(f64, &str)]| {
        let look = |part: &Part| crate::records::EarlierLook {
            row: 1,
            hours: part.hours,
            states: part.states.clone(),
        };
        let looks: Vec<_> = earlier.iter().map(|&row| look(&table(&model, &[row]).parts()[0])).collect();
        let records = edited(&table(&model, &[(hours, "23")]), |part| part.earlier = looks.clone());
        MarkovLikelihood::new(&model, &records, None).unwrap().log_likelihood(&GEAR_RATES).exp()
    };
    let ways: f64 =
        ["00", "10", "20", "02", "12", "22"].map(|states| chance(&[(1500.0, states)])).iter().sum();
    assert!((ways / chance(&[]) - 1.0).abs() < 1e-10);
    let partly = chance(&[(1500.0, "10"), (2500.0, "2?")]);
    let wholly = chance(&[(1500.0, "10"), (2500.0, "20")]) + chance(&[(1500.0, "10"), (2500.0, "22")]);
    assert!((partly / wholly - 1.0).abs() < 1e-10);
}
