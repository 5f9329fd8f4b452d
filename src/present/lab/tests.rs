use crate::present::testing::{blocking, open, shown, use_every_control};
use crate::present::{Step, words};
use crate::study::Settings;
use crate::study::lab::{Choices, Experiment, StudyEstimators, StudyTests, Sweep};

fn settings(lab: &str) -> Settings {
    Settings::from_json(&format!("{{\"lab\": {lab}}}")).unwrap()
}

#[test]
fn every_model_and_every_slider_simulates() {
    for kind in ["events", "risks", "inspections", "lifetimes"] {
        let refusals = use_every_control(
            &mut open(None),
            Step::Lab,
            &settings(&format!(r#"{{"kind": "{kind}", "units": 6}}"#)),
        );
        for (label, refusal) in refusals {
            assert!(
                label == "Any model, by name"
                    || ["too fast", "too many", "negative"].iter().any(|cause| refusal.0.contains(cause)),
                "{kind}: {label}: {refusal}"
            );
        }
        for view in ["estimators", "tests"] {
            shown(
                &mut open(None),
                Step::Lab,
                &settings(&format!(r#"{{"kind": "{kind}", "units": 12, "view": "{view}"}}"#)),
            )
            .unwrap();
        }
    }
}

#[test]
fn a_link_cannot_ask_for_unbounded_work() {
    for lab in [
        r#"{"units": 1000000000}"#,
        r#"{"period": 1e-9}"#,
        r#"{"horizon": 1e9, "period": 0}"#,
        r#"{"values": {"eta": 1e-9}}"#,
        r#"{"kind": "risks", "horizon": 1e9}"#,
        r#"{"view": "estimators", "draws": 1000000000}"#,
        r#"{"view": "exercises", "exercise": 99}"#,
    ] {
        assert!(shown(&mut open(None), Step::Lab, &settings(lab)).is_err(), "{lab}");
    }
}

#[test]
fn each_exercise_starts_unsolved_and_has_a_solution() {
    for (exercise, solution) in [0.58, 0.75, 2.5, 350.0, 84.0].into_iter().enumerate() {
        let verdict = |attempt: &str| {
            let lab = format!(r#"{{"view": "exercises", "exercise": {exercise}, "attempt": {attempt}}}"#);
            words::plain(&shown(&mut blocking(None), Step::Lab, &settings(&lab)).unwrap().details[1])
        };
        assert!(verdict("null").contains("Not yet"), "{exercise}");
        assert!(verdict(&solution.to_string()).contains("That is it"), "{}", verdict(&solution.to_string()));
    }
}

#[test]
fn the_studies_match_what_theory_gives_for_a_constant_rate() {
    let choices = Choices { model: Some("exponential".into()), ..Choices::default() };
    let sweep =
        Sweep { experiment: Experiment::new(&choices), against: None, settings: vec![10.0], draws: 1500 };
    // 50 failures are expected in 10,000 units of time, so the estimate has no bias and a variance of 50/10⁸.
    let found = &blocking(None)
        .answer(&StudyEstimators(sweep.clone(), crate::inference::IntervalMethod::Profile))
        .unwrap()[0];
    assert!(found.bias.abs() < 4.0 * found.bias_se && (found.variance / 5e-7 - 1.0).abs() < 0.12);
    assert!((found.coverage.unwrap().share - 0.95).abs() < 0.02);
    let size = blocking(None).answer(&StudyTests(sweep)).unwrap().get("laplace").unwrap()[0].unwrap();
    assert!((size.share - 0.05).abs() < 4.0 * size.se);
}
