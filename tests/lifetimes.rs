//! Lifetimes as they are really recorded, through the command.
//!
//! The fitted values are those of separate likelihoods maximised with SciPy, which R's survival, lifelines and SurPyval
//! confirm where they have the model.

use std::process::{Command, Output};

use serde_json::Value;

fn run(command: &str, file: &str, flags: &[&str]) -> Output {
    let path = format!("tests/fixtures/lifetimes/{file}.csv");
    let mut wearline = Command::new(env!("CARGO_BIN_EXE_wearline"));
    wearline.args([command, &path, "--accept", "--json"]).args(flags).output().unwrap()
}

fn json(command: &str, file: &str, flags: &[&str]) -> Value {
    let output = run(command, file, flags);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

fn assert_near(found: &Value, wanted: f64, within: f64) {
    assert!((found.as_f64().unwrap() - wanted).abs() <= within, "{found} is not {wanted}");
}

#[test]
fn each_model_reaches_the_peak_that_the_peers_find() {
    for (file, model, log_likelihood, key, value) in [
        ("late-entry", "weibull", -211.304_138, "/parameters/beta/estimate", 2.825_600),
        ("late-entry", "lognormal", -212.819_395, "/parameters/sigma/estimate", 0.494_948),
        ("interval", "weibull", -296.777_915, "/parameters/beta/estimate", 1.811_521),
        ("interval", "lognormal", -310.510_308, "/parameters/mu/estimate", 7.985_259),
        (
            "covariates",
            "weibull covariates=maker,load",
            -1_067.091_615,
            "/covariates/maker=Borel/life_ratio/estimate",
            0.659_863,
        ),
        (
            "covariates",
            "lognormal covariates=maker,load",
            -1_082.908_655,
            "/parameters/mu/estimate",
            9.317_929,
        ),
        ("modes", "weibull modes=mode", -986.576_418, "/life/b10/estimate", 1_017.670),
        ("threshold", "weibull-threshold", -755.417_824, "/parameters/threshold/estimate", 2_112.149),
        ("mixture", "weibull-mixture", -1_537.244_161, "/parameters/eta_1/estimate", 566.278_6),
    ] {
        let fit = json("fit", file, &["--model", model, "--interval", "wald"]);
        assert_near(&fit["log_likelihood"], log_likelihood, 1e-4);
        assert_near(fit.pointer(key).unwrap(), value, 1e-3 * value);
    }
}

#[test]
fn survival_is_by_kaplan_meier_with_entry_or_by_turnbull() {
    assert_near(&json("survival", "late-entry", &["--at", "100"])["reliability"], 0.620_226_6, 1e-6);
    assert_near(&json("survival", "interval", &["--at", "2500"])["reliability"], 0.711_353_0, 1e-5);
    let beyond = json("survival", "few-defective", &["--at", "900"]);
    assert_eq!(beyond["range"][0], 0.0);
    assert!(beyond["warnings"].to_string().contains("only an upper limit"));
}

#[test]
fn a_threshold_with_no_peak_is_said_to_have_none() {
    let output = run("fit", "threshold-no-peak", &["--model", "weibull-threshold"]);
    assert!(String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).contains("unbounded"));
}

#[test]
fn a_defective_few_bring_no_more_failures() {
    let found = json("findings", "few-defective", &["--horizon", "700"]);
    assert_eq!([&found["model"], &found["plan"]["advice"]], ["weibull-defective", "keep"]);
    assert_eq!([&found["forecast"]["horizon"], &found["forecast"]["upper"]], [700.0, 0.0]);
}

#[test]
fn unlike_suppliers_get_no_common_age_and_no_silent_pooled_fit() {
    let found = json("findings", "suppliers", &["--cost-cm", "5", "--cost-pm", "1"]);
    assert_eq!([&found["model"], &found["plan"]["advice"]], ["weibull covariates=Supplier", "cannot-tell"]);
    assert_eq!(found["units_differ"], true);
    assert!(
        json("fit", "suppliers", &["--model", "weibull"])["warnings"]
            .to_string()
            .contains("Life clearly differs")
    );
}

#[test]
fn an_age_is_advised_at_real_costs_alone() {
    assert_eq!(json("findings", "late-entry", &[])["plan"]["advice"], "cannot-tell");
    assert_eq!(
        json("findings", "late-entry", &["--cost-cm", "10", "--cost-pm", "1"])["plan"]["advice"],
        "change"
    );
}

#[test]
fn life_at_a_use_condition_follows_from_the_parameters() {
    let model = ["--model", "weibull arrhenius=Temperature"];
    let fit = json("fit", "temperature", &model);
    let [eta, beta, energy] = ["eta", "beta", "activation_energy:Temperature"]
        .map(|name| fit["parameters"][name]["estimate"].as_f64().unwrap());
    let eta = eta * (energy / 8.617_333e-5 / 313.15).exp();
    let life = json(
        "life",
        "temperature",
        &[&model[..], &["--profile", "Temperature=40", "--at", "20000", "--b-life", "1"]].concat(),
    );
    assert_near(&life["reliability"]["estimate"], (-(20_000.0 / eta).powf(beta)).exp(), 1e-6);
    assert_near(&life["b_life"]["estimate"], eta * (-0.99_f64.ln()).powf(1.0 / beta), 0.1);
    assert!(!run("life", "temperature", &[&model[..], &["--profile", "Load=3"]].concat()).status.success());
}

#[test]
fn rank_regression_refuses_intervals() {
    let output = run("fit", "interval", &["--model", "weibull", "--method", "median-ranks"]);
    assert!(String::from_utf8_lossy(&output.stderr).contains("needs exact failure times"));
}
