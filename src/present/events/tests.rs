use crate::present::testing::{blocking, open, shown, use_every_control};
use crate::present::{Step, words};
use crate::study::Settings;

const STEPS: [Step; 5] = [Step::Trend, Step::Models, Step::Checks, Step::Forecast, Step::Plan];

fn settings(json: &str) -> Settings {
    Settings::from_json(json).unwrap()
}

/// The whole wording of a step, with all its slow parts.
fn wording(file: &str, step: Step, settings: &Settings) -> String {
    let mut study = blocking(Some(file));
    let screen = shown(&mut study, step, settings).unwrap();
    words::plain(&[vec![screen.answer], screen.details, screen.cautions].concat().join(" "))
}

fn first_rows(sample: &str, count: usize) -> String {
    sample.lines().take(count).collect::<Vec<_>>().join("\n")
}

#[test]
fn every_control_of_every_step_works() {
    let mut study = open(Some(&first_rows(include_str!("../../../samples/pumps.csv"), 90)));
    for step in STEPS {
        let settings = settings(r#"{"events": {"model": "weibull cm=ara1 pm=arainf covariates=load"}}"#);
        assert_eq!(use_every_control(&mut study, step, &settings), []);
    }
    assert_eq!(use_every_control(&mut open(None), Step::PmWhatIf, &Settings::default()), []);
}

#[test]
fn awkward_logs_give_a_screen_or_a_reason() {
    for rows in [
        "A,5,CM",
        "A,5,END",
        "A,1,CM\nA,1,CM\nA,1,CM\nA,2,END",
        "A,1,CM\nA,2,CM\nA,3,CM\nA,4,CM",
        "A,1e-9,CM\nA,1e9,CM\nB,0,PM\nB,1e12,CM",
    ] {
        let mut study = open(Some(&format!("unit,time,event\n{rows}\n")));
        shown(&mut study, Step::Trend, &Settings::default()).unwrap();
        for step in STEPS {
            if let Err(refusal) = shown(&mut study, step, &Settings::default()) {
                assert!(refusal.0.contains("failure"), "{rows}: {step:?}: {refusal}");
            }
        }
    }
}

#[test]
fn a_fleet_with_no_wear_is_told_what_could_be_hidden_and_when_pm_would_pay() {
    let edf1 = include_str!("../../../samples/edf1.csv");
    let models = wording(edf1, Step::Models, &Settings::default());
    assert!(
        models.starts_with("The records show no wear") && models.contains("could still hide"),
        "{models}"
    );
    let plan = wording(edf1, Step::Plan, &Settings::default());
    assert!(plan.contains("This PM can stop") && plan.contains("it pays only if a failure costs"), "{plan}");
}

#[test]
fn a_log_with_no_pm_gets_a_what_if_and_no_advice() {
    let times = [30, 52, 66, 79, 88, 96, 103, 109].map(|time| format!("A,{time},CM\nB,{},CM\n", time + 3));
    let text = wording(
        &format!("unit,time,event\n{}", times.concat()),
        Step::Plan,
        &settings(r#"{"events": {"model": "weibull cm=ara1"}}"#),
    );
    assert!(
        text.starts_with("These records cannot tell: the log has no PM")
            && text.contains("As a what-if only")
            && text.contains("than doing no PM")
            && text.contains("service life"),
        "{text}"
    );
}

#[test]
fn a_model_that_cannot_be_fitted_gives_way_to_the_best_with_a_reason() {
    let text = wording(
        "unit,time,event\nA,4,CM\nA,9,CM\nA,9,CM\nA,15,CM\nA,20,END\n",
        Step::Models,
        &settings(r#"{"events": {"model": "weibull cm=agan"}}"#),
    );
    assert!(text.contains("unit A has tied failures at 9"), "{text}");
}

#[test]
fn a_model_whose_failures_run_away_is_used_only_on_request_and_with_a_warning() {
    let edf2 = include_str!("../../../samples/edf2.csv");
    assert!(!wording(edf2, Step::Forecast, &Settings::default()).contains("=qr"));
    let chosen =
        wording(edf2, Step::Forecast, &settings(r#"{"events": {"model": "weibull cm=qr pm=agan"}}"#));
    assert!(chosen.contains("fails without end") && chosen.contains("Trust only short horizons"), "{chosen}");
}

#[test]
fn a_pm_that_does_nothing_is_never_advised() {
    // With a falling hazard, cutting the intervals of ARA1 repairs short lowers the model's failure rate.
    let edf2 = include_str!("../../../samples/edf2.csv");
    let text = wording(edf2, Step::Plan, &settings(r#"{"events": {"model": "weibull cm=ara1"}}"#));
    assert!(text.starts_with("These records cannot tell") && !text.contains("cheapest plan"), "{text}");
    assert!(text.contains("Assume what a PM does") && !text.contains("costs are"), "{text}");
}

#[test]
fn a_plan_warns_when_pm_in_the_log_follows_wear() {
    let warns = |sample| {
        let settings = settings(r#"{"events": {"model": "weibull pm=arainf"}}"#);
        wording(sample, Step::Plan, &settings).contains("follows signs of wear")
    };
    assert!(warns(include_str!("../../../samples/alerts.csv")));
    assert!(!warns(include_str!("../../../samples/pumps.csv")));
}

#[test]
fn a_link_whose_lives_hold_too_many_failures_is_refused_with_the_cause() {
    let link = r#"{"events": {"what_if": {"plan": {"service_life": 3.3e6, "over_service_life": true}}}}"#;
    let meter = crate::numeric::Meter::start();
    let refusal = shown(&mut open(None), Step::PmWhatIf, &Settings::from_json(link).unwrap()).unwrap_err();
    assert!(refusal.0.contains("would fail too many times"), "{refusal}");
    assert!(meter.seconds() < 1.0);
}

#[test]
fn a_plan_whose_lives_are_long_keeps_to_one_budget_and_says_that_it_is_rough() {
    let link = r#"{"events": {"what_if": {"plan": {"service_life": 3e4, "over_service_life": true}}}}"#;
    let meter = crate::numeric::Meter::start();
    let screen = shown(&mut blocking(None), Step::PmWhatIf, &settings(link)).unwrap();
    assert!(screen.cautions.concat().contains("lives are simulated"), "{:?}", screen.cautions);
    assert!(meter.seconds() < 4.0, "{}", meter.seconds());
}
