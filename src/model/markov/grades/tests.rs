use nalgebra::DMatrix;

use super::*;
use crate::inference::Fit;
use crate::model::markov::{Markov, MarkovLikelihood};
use crate::model::{Constraints, Likelihood};
use crate::numeric::{Function, Random, Real, derivatives};
use crate::records::{GradeContext, GradedPart, Grades, Grading, State};

/// exp(Qt) by scaling and squaring, which shares nothing with the convolutions.
fn by_matrix(rates: &[f64], time: f64) -> DMatrix<f64> {
    let mut generator = DMatrix::zeros(rates.len() + 1, rates.len() + 1);
    for (grade, rate) in rates.iter().enumerate() {
        (generator[(grade, grade)], generator[(grade, grade + 1)]) = (-rate, *rate);
    }
    (generator * time).exp()
}

#[test]
fn chances_match_the_matrix_exponential_with_equal_close_and_far_rates() {
    let ladders: [&[f64]; 4] = [
        &[0.7; 9],
        &[0.5, 0.5 + 1e-12, 0.5 - 1e-7, 0.501],
        &[1e-3, 40.0, 0.2, 0.2, 7.0],
        &[1.0, 1.0, 1.0, 1.0, 2.01, 2.01, 2.01, 2.01, 2.01],
    ];
    for (rates, time) in ladders.into_iter().flat_map(|rates| [0.01, 1.0, 12.0].map(|time| (rates, time))) {
        let (ladder, expected) = (Ladder::new(rates.to_vec()), by_matrix(rates, time));
        for from in 0..=rates.len() {
            for (to, chance) in ladder.chances(from, time).into_iter().enumerate() {
                assert!((chance - expected[(from, to)]).abs() < 1e-10, "{rates:?} {time} {from} {to}");
            }
        }
    }
}

#[test]
fn the_time_to_a_risk_is_the_inverse_of_that_risk() {
    let ladder = Ladder::new(vec![0.1, 2.0, 0.3]);
    assert!((ladder.time_to_risk(2, 0.05) + 0.95_f64.ln() / 0.3).abs() < 1e-9);
    for risk in [1e-6, 0.05, 0.99] {
        assert!((ladder.risk(0, ladder.time_to_risk(0, risk)) / risk - 1.0).abs() < 1e-8);
    }
}

const TRUTH: [(&str, f64); 5] =
    [("state.01", 0.3), ("state.12", 0.2), ("state.23", 0.2), ("state.34", 0.5), ("coef:load", 0.8)];

fn simulated(parts: usize, exact_failures: bool) -> (GradeModel, Grades) {
    let model = GradeModel::parse("markov state=grades covariates=load", None).unwrap();
    let held = TRUTH.iter().fold(Constraints::default(), |held, (name, value)| held.holding(name, *value));
    let survey = Survey { parts, horizon: 12.0, period: 2.0, exact_failures };
    let records = survey.of_held(&model, &held, &mut Random::stream(1, 0)).unwrap();
    (model, records)
}

#[test]
fn a_fit_recovers_the_rates_simulated_whether_or_not_failures_are_dated() {
    for exact_failures in [false, true] {
        let (model, records) = simulated(1500, exact_failures);
        let stretches = Stretch::all(&records);
        let layout = GradeLayout::for_records(&model, &records, &stretches).unwrap();
        let fit = Fit::new(&layout.likelihood(&stretches), &Constraints::default()).unwrap();
        for (name, truth) in TRUTH {
            let found = fit.parameters.get(name).unwrap();
            assert!((found.estimate - truth).abs() < 3.0 * found.se.unwrap(), "{name}: {found:?}");
        }
    }
}

#[test]
fn derivatives_through_a_covariate_match_finite_differences() {
    struct Plain<'a>(GradeLikelihood<'a>);
    impl Function for Plain<'_> {
        fn at<R: Real>(&self, point: &[R]) -> R {
            self.0.log_likelihood(point)
        }
    }
    let (model, records) = simulated(40, true);
    let stretches = Stretch::all(&records);
    let layout = GradeLayout::for_records(&model, &records, &stretches).unwrap();
    let (function, point) = (Plain(layout.likelihood(&stretches)), TRUTH.map(|(_, value)| value));
    let found = derivatives(&function, &point);
    for slot in 0..point.len() {
        let [up, down] = [1e-6, -1e-6].map(|step| {
            let mut moved = point;
            moved[slot] += step;
            derivatives(&function, &moved)
        });
        assert!(((up.value - down.value) / 2e-6 - found.gradient[slot]).abs() < 1e-5);
        assert!(((up.gradient - down.gradient) / 2e-6 - found.hessian.column(slot)).amax() < 1e-4);
    }
}

#[test]
fn one_look_from_new_with_exact_failures_is_the_mechanism_with_tolerance() {
    let (markov, values) = (Markov::parse("markov wear=tolerance", None).unwrap(), [0.4, 0.7, 1.1]);
    let parts = crate::model::markov::simulate(&markov, &values, 60, 6.0, None, &mut Random::stream(2, 0));
    let parts = parts.unwrap();
    let graded = |part: &crate::records::Part| GradedPart {
        name: part.name.clone(),
        looks: vec![Grading {
            row: 0,
            age: part.hours,
            grade: part.states[0].unwrap_or(State::Sound) as usize,
        }],
        origin: None,
        follows_work: false,
        is_current: true,
    };
    let grades = ["0", "1", "2", "3"].map(String::from).into();
    let context = GradeContext { grades, exact_failures: true, from_new: true, ..GradeContext::default() };
    let records = Grades::new(context, parts.parts().iter().map(graded).collect(), Vec::new()).unwrap();
    let (model, stretches) = (GradeModel::parse("markov", None).unwrap(), Stretch::all(&records));
    let layout = GradeLayout::for_records(&model, &records, &stretches).unwrap();
    let as_mechanism = MarkovLikelihood::new(&markov, &parts, None).unwrap().log_likelihood(&values);
    assert!((layout.likelihood(&stretches).log_likelihood(&values) - as_mechanism).abs() < 1e-9);
}
