//! The command, as a script sees it.

use std::process::{Command, Output};

use serde_json::Value;

const STORED_STUDY: &str = "tests/fixtures/studies/format-1.wearline";

fn run(arguments: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_wearline")).args(arguments).output().unwrap()
}

fn json(arguments: &[&str]) -> Value {
    let output = run(&[arguments, &["--json"]].concat());
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

fn assert_near(found: &Value, wanted: f64, within: f64) {
    assert!((found.as_f64().unwrap() - wanted).abs() <= within, "{found} is not {wanted}");
}

/// The values are those of R's VAM 0.3.7, SurPyval 0.30 and R's survival.
#[test]
fn the_edf_fleets_give_what_the_peers_give() {
    assert_near(&json(&["trend", "samples/edf2.csv"])["fleet"]["laplace"]["statistic"], -3.542122, 1e-5);
    assert_near(&json(&["mcf", "samples/edf1.csv", "--at", "4500"])["se"], 0.1913685, 1e-6);
    let fit = json(&["fit", "samples/edf1.csv", "--model", "weibull cm=agan pm=agan"]);
    assert_near(&fit["log_likelihood"], -117.161209, 1e-5);
    assert_near(&fit["parameters"]["beta"]["se"], 0.2118616, 1e-4);
    // A narrow peak next to a bound.
    assert_near(
        &json(&["fit", "samples/edf2.csv", "--model", "weibull cm=ara1 pm=ara1"])["log_likelihood"],
        -328.8858,
        2e-3,
    );
}

#[test]
fn a_simulation_is_seeded_and_reads_back() {
    let arguments = [
        "simulate",
        "--model",
        "exponential",
        "--fix",
        "lambda=0.1",
        "--units",
        "50",
        "--horizon",
        "200",
        "--period",
        "60",
    ];
    let csv = run(&arguments).stdout;
    assert!(csv == run(&arguments).stdout && csv != run(&[&arguments[..], &["--seed", "1"]].concat()).stdout);
    let path = format!("{}/simulated.csv", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, csv).unwrap();
    assert_eq!(json(&["read", &path])["counts"]["pm"], 150);
    assert_near(
        &json(&["fit", &path, "--model", "exponential"])["parameters"]["lambda"]["estimate"],
        0.1,
        0.012,
    );
}

#[test]
fn a_plan_with_no_file_has_the_textbook_optimum() {
    let model = ["plan", "--model", "weibull pm=agan", "--fix", "alpha=1e-6", "--fix", "beta=2"];
    let plan = json(
        &[&model[..], &["--period", "400", "--at", "800", "--cost-cm", "4000", "--cost-pm", "1000"]].concat(),
    );
    assert_near(&plan["reliability"], (-0.32_f64).exp(), 1e-12);
    assert_near(&plan["cost_rate"], 4.1, 1e-12);
    assert_near(&plan["optimum"]["period"], 500.0, 0.01);
}

#[test]
fn the_staged_search_puts_the_change_points_on_failures() {
    let fit = json(&[
        "fit",
        "samples/edf2.csv",
        "--unit",
        "Tr1",
        "--model",
        "three-period",
        "--method",
        "staged",
        "--interval",
        "wald",
    ]);
    let log = include_str!("../samples/edf2.csv");
    for name in ["t_j", "t_v"] {
        assert!(
            log.contains(&format!("Tr1,{},CM", fit["parameters"][name]["estimate"].as_f64().unwrap())),
            "{name}"
        );
    }
    assert_eq!(fit["free_parameters"], 7);
}

#[test]
fn a_study_of_the_first_format_keeps_its_choices() {
    let study = json(&["run", STORED_STUDY]);
    let steps = &study["steps"];
    assert_eq!(study["seed"], 7);
    assert!(steps["models"]["answer"].as_str().unwrap().contains("A repair removes 25%"));
    assert!(steps["forecast"]["answer"].as_str().unwrap().contains("next 150 days"));
    assert!(steps["plan"]["details"].to_string().contains("With a PM every 222 days"));
    assert!(json(&["report", STORED_STUDY])["html"].as_str().unwrap().contains("<svg"));
}

#[test]
fn a_study_of_the_first_format_says_when_its_figures_have_changed() {
    let warnings = |study: &str| json(&["read", study])["warnings"].to_string();
    let changed = warnings("tests/fixtures/studies/format-1-dated.wearline");
    assert!(changed.contains("its figures have changed: the records begin on 3 Jan 2022"), "{changed}");
    assert!(!warnings(STORED_STUDY).contains("earlier Wearline"));
}

#[test]
fn a_study_of_the_second_format_keeps_its_files_and_choices() {
    let indicators = json(&["indicators", "tests/fixtures/studies/format-2.wearline"]);
    assert_eq!(
        (&indicators["fleet"]["failures"], &indicators["units"]["C"]["failures"]),
        (&2.into(), &0.into())
    );
    assert_eq!(indicators["repeats"]["within"], 3.0);
}

const MTBF: f64 = 49.1797;
const EXPORT: [&str; 10] = [
    "samples/work-orders.csv",
    "--with",
    "samples/equipment.csv",
    "--accept",
    "--code",
    "PM01=CM",
    "--code",
    "PM02=PM",
    "--code",
    "*=skip",
];

/// The values were worked out from the same files with pandas.
#[test]
fn the_sample_export_gives_its_indicators() {
    let read = json(&[&["read"], &EXPORT[..]].concat());
    assert_eq!(read["window"], serde_json::json!({ "from": "2021-01-04", "to": "2023-12-29" }));
    assert_eq!(
        (&read["ages_known"], &read["columns"]["end"], &read["attributes"][0]),
        (&true.into(), &"Malfunct. end".into(), &"Maker".into())
    );
    let indicators = json(&[&["indicators"], &EXPORT[..]].concat());
    let fleet = &indicators["fleet"];
    assert_eq!(
        (&fleet["failures"], &indicators["components"]["Gearbox"]["acute"]),
        (&487.into(), &true.into())
    );
    assert_near(&fleet["cost"], 477_898.30, 0.01);
    assert_near(&fleet["mttr"], 0.311084, 1e-6);
    assert_near(&fleet["mtbf"], MTBF, 1e-4);
    let constant = json(&[&["fit", "--model", "exponential"], &EXPORT[..]].concat());
    assert_near(&constant["parameters"]["lambda"]["estimate"], 1.0 / fleet["mtbf"].as_f64().unwrap(), 1e-7);
}

#[test]
fn a_unit_that_left_is_in_no_forecast() {
    let forecast = json(&[&["forecast", "--model", "exponential", "--horizon", "365"], &EXPORT[..]].concat());
    assert!(forecast["units"].get("Lathe 17").is_none() && forecast["units"].get("Lathe 5").is_some());
    assert_near(&forecast["fleet"]["expected"], 23.0 * 365.0 / MTBF, 1.5);
}

#[test]
fn bad_input_exits_2_with_its_cause() {
    for (arguments, cause) in [
        (
            &["fit", "samples/edf1.csv", "--model", "weibull cm=ara1", "--fix", "rho=0.5"][..],
            "no parameter rho",
        ),
        (&["fit", "samples/edf1.csv", "--model", "weibull covariates=maker"], "no column \"maker\""),
        (&["fit", "samples/edf1.csv", "--model", "weibull", "--current-period", "5"], "markov"),
        (&["simulate", "--model", "weibull", "--units", "1", "--horizon", "1"], "alpha, beta"),
        (&["trend", "samples/gears.csv"], "does not apply"),
        (&["read", "samples/pumps.csv", "--keep", "maker=Acme"], "--only \"maker=Acme\""),
        (&["read", "samples/bearings.csv", "--merge", "1h"], "applies to a log"),
        (&["read", "samples/work-orders.csv"], "2 things must be settled"),
        (&["trend", "missing.csv"], "cannot read missing.csv"),
    ] {
        let output = run(arguments);
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(2) && message.contains(cause), "{arguments:?}: {message}");
    }
}

#[test]
fn a_plan_says_that_pm_before_the_records_is_unknown_and_names_a_unit_that_seems_idle() {
    let register = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("register-with-a-spare.csv");
    let listed = std::fs::read_to_string(EXPORT[2]).unwrap();
    std::fs::write(&register, listed + "Spare 1;Acme;15.03.2010\n").unwrap();
    let cautions = |register: &str| {
        let run = json(&[&["run", "--step", "plan", EXPORT[0], "--with", register], &EXPORT[3..]].concat());
        run["steps"]["plan"]["cautions"].to_string()
    };
    let (plain, with_spare) = (cautions(EXPORT[2]), cautions(register.to_str().unwrap()));
    assert!(
        plain.contains("maintained then as the fleet is now") && !plain.contains("stood idle"),
        "{plain}"
    );
    assert!(with_spare.contains("no failure and no PM for 1 unit, such as “Spare 1”"), "{with_spare}");
}

#[test]
fn findings_give_the_conclusions_of_the_steps_as_data() {
    let found =
        json(&["findings", "samples/pumps.csv", "--horizon", "500", "--cost-cm", "5", "--cost-pm", "1"]);
    assert_eq!([&found["ageing"], &found["repair"], &found["pm"]], ["wears", "helps", "helps"]);
    let units = found["forecast"]["units"].as_object().unwrap().values();
    let total: f64 = units.map(|unit| unit["expected"].as_f64().unwrap()).sum();
    assert_near(&found["forecast"]["expected"], total, 0.05 * total);
    let lives = json(&["findings", "samples/bearings.csv"]);
    assert_eq!(
        [&lives["model"], &lives["ageing"], &lives["check"]["verdict"]],
        ["weibull", "wears", "no-misfit"]
    );
    assert!(lives["trend"].is_null() && lives["doubts"][0]["kind"] == "example-costs");
}

/// The values are those of separate likelihoods, maximised with SciPy, on simulated fleets.
#[test]
fn unlike_units_repeats_and_kinds_of_pm_give_what_separate_likelihoods_give() {
    let fit = |file: &str, model: &str| {
        json(&["fit", &format!("tests/fixtures/wider/{file}.csv"), "--model", model, "--interval", "wald"])
    };
    let unlike = fit("frailty", "weibull units=unlike");
    assert_near(&unlike["log_likelihood"], -1171.839938, 1e-3);
    assert_near(&unlike["multipliers"]["U01"], 2.457008, 0.02);
    let repeats = fit("hawkes", "exponential repeats=fading");
    assert_near(&repeats["log_likelihood"], -1515.249849, 1e-3);
    assert_near(&repeats["parameters"]["repeat_share"]["estimate"], 0.351021, 3e-3);
    let kinds = fit("pm-kinds", "weibull pm=arainf");
    assert_near(&kinds["log_likelihood"], -3128.357749, 1e-3);
    assert_near(&kinds["parameters"]["rho_pm:minor"]["estimate"], 0.214508, 4e-3);
}

#[test]
fn a_forecast_that_leaves_out_the_logs_pm_says_so() {
    let warnings = |more: &[&str]| {
        let forecast = ["forecast", "samples/pumps.csv", "--model", "weibull pm=arainf", "--horizon", "500"];
        json(&[&forecast[..], more].concat())["warnings"].to_string()
    };
    assert!(
        warnings(&[]).contains("no further PM") && !warnings(&["--period", "700"]).contains("no further PM")
    );
}

fn scratch(name: &str, content: &str) -> String {
    let path = format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, content).unwrap();
    path
}

#[test]
fn no_output_replaces_an_input_under_any_of_its_names() {
    let content = "unit,time,event\nA,5,CM\nA,9,END\n";
    let (log, register) = (scratch("kept.csv", content), scratch("kept-register.csv", "unit,maker\nA,x\n"));
    for output in [log.replace("/kept", "/./kept"), register.clone()] {
        let refused = run(&["report", &log, "--with", &register, "--output", &output]);
        assert!(String::from_utf8_lossy(&refused.stderr).contains("would replace the input"));
    }
    assert_eq!(std::fs::read_to_string(log).unwrap(), content);
}

#[test]
fn a_closed_standard_error_is_no_panic() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let status =
        Command::new(env!("CARGO_BIN_EXE_wearline")).args(["read", "missing.csv"]).stderr(writer).status();
    assert_eq!(status.unwrap().code(), Some(2));
}

#[test]
fn odd_letters_in_a_name_reach_neither_the_terminal_nor_a_chart() {
    let log =
        scratch("odd.csv", "unit,time,event\nA\u{202e}\u{ffff}z,5,CM\nA\u{202e}\u{ffff}z,9,END\nB,9,END\n");
    assert!(!String::from_utf8(run(&["indicators", &log]).stdout).unwrap().contains('\u{202e}'));
    let report = String::from_utf8(run(&["report", &log]).stdout).unwrap();
    let charts: Vec<_> =
        report.split("<svg").skip(1).filter_map(|rest| rest.split("</svg>").next()).collect();
    assert!(charts.iter().any(|chart| chart.contains("z\n") || chart.contains("z<")));
    assert!(charts.iter().all(|chart| !chart.contains('\u{ffff}')));
}

#[test]
fn the_brief_report_has_the_doubts_and_the_workbook_every_table() {
    let brief = String::from_utf8(run(&["report", "samples/bearings.csv", "--brief"]).stdout).unwrap();
    assert!(brief.contains("only examples") && !brief.contains("Appendix") && !brief.contains("AIC"));
    let path = scratch("tables.xlsx", "");
    assert!(run(&["report", "samples/bearings.csv", "--workbook", "--output", &path]).status.success());
    let sheets = calamine::Reader::sheet_names(&calamine::open_workbook_auto(&path).unwrap());
    let steps = json(&["run", "samples/bearings.csv"])["steps"].as_object().unwrap().clone();
    let tables: usize = steps.values().map(|step| step["tables"].as_array().unwrap().len()).sum();
    assert_eq!(sheets.len(), 1 + tables);
}

#[test]
fn a_forecast_past_its_budget_is_refused_or_says_that_it_is_rough() {
    let model = ["forecast", "samples/pumps.csv", "--model", "weibull cm=ara1 pm=arainf"];
    let refused = run(&[&model[..], &["--horizon", "800", "--period", "0.01"]].concat());
    assert!(String::from_utf8_lossy(&refused.stderr).contains("too short for this horizon"));
    let long = json(&[&model[..], &["--horizon", "8000", "--period", "1"]].concat());
    assert!(long["fleet"]["draws"].as_u64().unwrap() < 100, "{}", long["fleet"]["draws"]);
    assert!(long["warnings"].to_string().contains("fewer than usual"));
}
