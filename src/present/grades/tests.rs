use serde_json::{Value, json};

use crate::numeric::Random;
use crate::present::testing::{blocking, open, shown, use_every_control};
use crate::present::{Step, words};
use crate::study::findings::Findings;
use crate::study::{Advice, Settings, Verdict};

const CULVERTS: &str = include_str!("../../../samples/culverts.csv");
const STEPS: [Step; 4] = [Step::Models, Step::Checks, Step::Forecast, Step::Plan];

fn settings(inspections: Value) -> Settings {
    let import = json!({ "accept": true, "states": "grades" });
    serde_json::from_value(json!({ "import": import, "inspections": inspections })).unwrap()
}

fn with_costs(failure: f64, current_period: Option<f64>) -> Settings {
    let plan = json!({ "cost_failure": failure, "cost_replacement": 10, "cost_inspection": 0.5 });
    settings(json!({ "plan": plan, "current_period": current_period, "grades": { "rejected": "2" } }))
}

fn findings(file: &str, settings: &Settings) -> Findings {
    let mut study = blocking(Some(file));
    study.update(settings);
    Findings::new(&study, settings).unwrap()
}

/// Parts with four grades, looked at every 2 up to 20. `stay` draws the time in a grade, for the part of that number.
fn table(stay: impl Fn(usize, &mut Random) -> f64) -> String {
    let (mut file, mut random) = ("part,age,grade\n".to_owned(), Random::stream(1, 0));
    for part in 0..200 {
        let (mut grade, mut leaves_at) = (0, stay(part, &mut random));
        for age in (0..=20).step_by(2) {
            while grade < 3 && leaves_at <= f64::from(age) {
                (grade, leaves_at) = (grade + 1, leaves_at + stay(part, &mut random));
            }
            file += &format!("P{part},{age},{grade}\n");
        }
    }
    file
}

#[test]
fn every_control_of_every_step_works_on_the_sample() {
    let mut study = open(Some(&CULVERTS.lines().take(500).collect::<Vec<_>>().join("\n")));
    for step in STEPS {
        assert_eq!(use_every_control(&mut study, step, &settings(json!({}))), [], "{step:?}");
    }
}

#[test]
fn the_sample_gets_the_covariate_that_was_simulated_and_no_other() {
    let found = findings(CULVERTS, &settings(json!({})));
    assert_eq!(found.model.as_deref(), Some("markov Rating=grades covariates=Site"));
    assert_eq!(found.plan.unwrap().advice, Advice::CannotTell);
}

#[test]
fn a_change_is_advised_only_away_from_the_best_period() {
    let file = table(|_, random| 6.0 * random.exponential());
    let Advice::Change { period } = findings(&file, &with_costs(100.0, Some(8.0))).plan.unwrap().advice
    else {
        panic!("no change is advised")
    };
    assert_eq!(findings(&file, &with_costs(100.0, Some(period))).plan.unwrap().advice, Advice::Keep);
    assert_eq!(findings(&file, &with_costs(10.0, None)).plan.unwrap().advice, Advice::Stop);
}

#[test]
fn the_rejected_grade_is_proposed_from_where_the_looks_stop() {
    let all = table(|_, random| 6.0 * random.exponential());
    let mut seen = std::collections::HashSet::new();
    let is_kept =
        |line: &&str| !line.ends_with(['2', '3']) || seen.insert(line.split(',').next().unwrap().to_owned());
    let withdrawn = all.lines().filter(is_kept).collect::<Vec<_>>().join("\n");
    for (file, practice) in [(&all, "only when they fail"), (&withdrawn, "once they are found in grade 2")] {
        let screen = shown(&mut open(Some(file)), Step::Plan, &settings(json!({}))).unwrap();
        assert!(screen.cautions.iter().any(|caution| caution.contains(practice)), "{:?}", screen.cautions);
    }
}

#[test]
fn stays_that_age_and_parts_that_differ_fail_the_check_and_get_no_advice() {
    let ageing = table(|_, random| 7.0 * random.exponential().powf(0.3));
    let unlike = table(|part, random| if part % 2 == 0 { 2.0 } else { 20.0 } * random.exponential());
    for (file, cause) in [(ageing, "understates"), (unlike, "than")] {
        let (settings, found) = (with_costs(100.0, None), findings(&file, &with_costs(100.0, None)));
        assert!(matches!(found.check, Some(Verdict::Misfit { .. })));
        assert_eq!(found.plan.unwrap().advice, Advice::CannotTell);
        let checks = shown(&mut blocking(Some(&file)), Step::Checks, &settings).unwrap();
        assert!(checks.details[1].contains(cause), "{:?}", checks.details);
    }
}

#[test]
fn a_step_never_seen_gives_a_ceiling_on_the_risk_and_never_zero() {
    let file = "part,age,grade\na,0,0\na,10,1\na,40,1\nb,5,1\nb,35,1\nc,9,2\n";
    let settings = settings(json!({ "current_period": 10 }));
    let screen = shown(&mut blocking(Some(file)), Step::Forecast, &settings).unwrap();
    // Two parts stayed 60 in all, so each fails within 10 with a chance of at most 1 − 20^(−1/6) = 39%.
    assert!(words::plain(&screen.answer).contains("about 0.79 to fail"), "{}", screen.answer);
    assert!(screen.cautions.iter().any(|caution| caution.contains("risks are ceilings")));
    assert_eq!(findings(file, &with_costs(100.0, None)).plan.unwrap().advice, Advice::CannotTell);
}

#[test]
fn thin_records_get_an_answer_on_every_step() {
    let tables = [
        "a,0,0\na,5,1",
        "a,0,0\na,5,4\nb,1,0\nb,2,0",
        "a,1,3\na,2,3\nb,1,0\nb,1e9,0",
        "a,0,0\na,1e-6,9\nb,0,0\nb,4,5\nb,8,6",
    ];
    for rows in tables {
        let mut study = open(Some(&format!("part,age,grade\n{rows}\n")));
        for step in STEPS {
            shown(&mut study, step, &with_costs(100.0, None))
                .unwrap_or_else(|refusal| panic!("{rows}: {refusal}"));
        }
    }
}
