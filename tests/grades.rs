//! Repeated inspections, through the command. The files are simulated, and the values are those of R's msm.

use std::process::Command;

use serde_json::Value;

fn json(command: &str, file: &str, model: &str, flags: &[&str]) -> Value {
    let file = format!("tests/fixtures/grades/{file}.csv");
    let arguments = [&[command, &file, "--model", model, "--json"], flags].concat();
    let output = Command::new(env!("CARGO_BIN_EXE_wearline")).args(arguments).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

fn assert_near(found: &Value, wanted: f64, within: f64) {
    assert!((found.as_f64().unwrap() - wanted).abs() <= within, "{found} is not {wanted}");
}

#[test]
fn a_part_listed_several_times_is_one_part_as_mechanism_or_as_grades() {
    let as_mechanism = json("fit", "repeated-inspections", "markov wear=tolerance", &[]);
    let as_grades =
        json("fit", "repeated-inspections", "markov wear=grades", &["--exact-failures", "--from-new"]);
    for fit in [as_mechanism, as_grades] {
        assert_near(&fit["log_likelihood"], -333.7064, 1e-3);
        assert_near(&fit["mean_life"]["estimate"], 5938.926, 1.0);
    }
}

#[test]
fn each_way_of_seeing_the_first_and_last_grade_has_its_likelihood() {
    let cases: [(&str, &[&str], f64, f64, f64); 4] = [
        ("panel-look", &[], -271.792_703, 5000.0, 0.409_680),
        ("panel-exact", &["--exact-failures"], -536.045_593, 5000.0, 0.467_495),
        ("panel-grades", &[], -184.744_657, 175_200.0, 0.111_287),
        ("panel-grades", &["--from-new"], -380.791_451, 175_200.0, 0.147_661),
    ];
    for (file, flags, log_likelihood, horizon, from_best_to_fourth) in cases {
        assert_near(&json("fit", file, "markov state=grades", flags)["log_likelihood"], log_likelihood, 1e-4);
        let horizon = horizon.to_string();
        let forecast =
            json("forecast", file, "markov state=grades", &[flags, &["--horizon", &horizon]].concat());
        assert_near(&forecast["transitions"]["state"]["0"]["3"], from_best_to_fourth, 1e-4);
    }
}

#[test]
fn covariates_multiply_every_rate_and_are_not_centred() {
    let fit =
        json("fit", "panel-covariates", "markov state=grades covariates=site,duty", &["--exact-failures"]);
    assert_near(&fit["log_likelihood"], -788.366_401, 1e-4);
    assert_near(&fit["parameters"]["state.01"]["estimate"], 2.588_08e-4, 1e-7);
    assert_near(&fit["parameters"]["coef:site=inland"]["estimate"], -0.480_110, 1e-3);
    assert_near(&fit["parameters"]["coef:duty"]["estimate"], 0.372_050, 1e-3);
}

#[test]
fn a_plan_of_four_grades_is_that_of_the_mechanism() {
    let flags =
        ["--period", "700", "--at", "9000", "--cost-cm", "200", "--cost-pm", "10", "--cost-inspection", "1"];
    let as_mechanism = json("plan", "repeated-inspections", "markov wear=tolerance", &flags);
    let flags = [&flags[..], &["--exact-failures", "--from-new", "--replace-at", "2"]].concat();
    let as_grades = json("plan", "repeated-inspections", "markov wear=grades", &flags);
    for key in ["reliability", "cost_rate"] {
        let wanted = as_mechanism[key].as_f64().unwrap();
        assert_near(&as_grades[key], wanted, 1e-4 * wanted);
    }
    assert!(
        as_grades["optimum"]["cost_rate"].as_f64()
            <= as_mechanism["optimum"]["cost_rate"].as_f64().map(|it| 1.0001 * it)
    );
}
