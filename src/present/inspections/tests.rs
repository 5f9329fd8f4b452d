use serde_json::{Value, json};

use crate::inference::IntervalMethod;
use crate::present::testing::{self, open, shown};
use crate::present::{Step, words};
use crate::study::inspections::{Choices, InspectionModel};
use crate::study::{ModelFamily, Settings, Study, WithIntervals};

const GEARS: &str = include_str!("../../../samples/gears.csv");
const INSPECTED_GEARS: &str = include_str!("../../../samples/gears-inspected.csv");
const STEPS: [Step; 4] = [Step::Models, Step::Checks, Step::Forecast, Step::Plan];

fn settings(inspections: Value) -> Settings {
    serde_json::from_value(json!({ "inspections": inspections })).unwrap()
}

fn use_every_control(study: &mut Study, step: Step, settings: &Settings) {
    assert_eq!(testing::use_every_control(study, step, settings), []);
}

#[test]
fn every_control_of_every_step_works_on_the_samples() {
    let settings =
        settings(json!({ "link": { "source": "wear", "target": "crack" }, "plan": { "pinned": [2000] } }));
    for sample in [GEARS, INSPECTED_GEARS] {
        let mut study = open(Some(&sample.lines().take(301).collect::<Vec<_>>().join("\n")));
        for step in STEPS {
            shown(&mut open(Some(sample)), step, &Settings::default()).unwrap();
            use_every_control(&mut study, step, &settings);
        }
    }
}

#[test]
fn every_control_of_the_what_if_works_with_no_file() {
    let four = json!({ "mechanism_count": 4, "link": { "source": 2, "target": 0 }, "current_period": 1000 });
    let by_mtbf = json!({ "form": "failure-finding", "hidden_failure": { "rate_from": "mtbf" } });
    let none_found = json!({ "form": "failure-finding", "hidden_failure": { "failures": 0 } });
    let ideal = json!({ "form": "pf-interval", "pf_interval": { "spread": 0 } });
    let forms = ["pf-interval", "failure-finding"].map(|form| json!({ "form": form }));
    for what_if in [json!({}), four, by_mtbf, none_found, ideal].into_iter().chain(forms) {
        use_every_control(&mut open(None), Step::InspectionWhatIf, &settings(json!({ "what_if": what_if })));
    }
}

#[test]
fn the_inspected_sample_opens_on_its_schedule_and_with_its_link() {
    let mut study = open(Some(INSPECTED_GEARS));
    let usual = shown(&mut study, Step::Models, &Settings::default()).unwrap();
    assert!(usual.cautions.join(" ").contains("inspected every 1,000"), "{:?}", usual.cautions);
    assert!(usual.details[0].starts_with("Once wear is out of tolerance, crack"), "{:?}", usual.details);
    let unlinked = shown(&mut study, Step::Models, &settings(json!({ "independent": true }))).unwrap();
    assert!(unlinked.cautions.join(" ").contains("wear acts on crack"), "{:?}", unlinked.cautions);
    let denied = shown(&mut study, Step::Plan, &settings(json!({ "inspected": false }))).unwrap();
    assert!(denied.cautions.join(" ").contains("understate the risk"));
}

#[test]
fn thin_records_get_an_answer_on_every_step() {
    let tables = [
        "a,100,0,0",
        "a,100,3,0",
        "a,100,0,0\nb,250,1,0\nc,400,2,2\nd,0,0,0",
        "a,100,3,\nb,200,3,\nc,900,3,",
        "a,100,1,2\nb,100,,\nc,1e9,0,0\nd,0.001,2,3",
    ];
    let linked = json!({ "link": { "source": "wear", "target": "crack" }, "inspected": true, "compare_two_step": true });
    for rows in tables {
        let mut study = open(Some(&format!("part,hours,wear,crack\n{rows}\n")));
        for step in STEPS {
            for choices in [json!({}), linked.clone()] {
                shown(&mut study, step, &settings(choices))
                    .unwrap_or_else(|refusal| panic!("{rows}: {refusal}"));
            }
        }
    }
}

#[test]
fn with_no_failure_the_forecast_is_a_one_sided_bound() {
    let mut study = open(Some("part,hours,wear\na,400,0\nb,600,0\n"));
    let screen = shown(&mut study, Step::Forecast, &settings(json!({ "horizon": 100 }))).unwrap();
    // exp(−100 ln(20) / 1000) = 0.741.
    assert!(words::plain(&screen.answer).contains("at least 74%"), "{}", screen.answer);
    let request = InspectionModel::wanted(&study, &Choices::default()).unwrap();
    let described = study.answer(&WithIntervals(request, Some(IntervalMethod::Bootstrap))).unwrap();
    assert_eq!(described.fit.parameters.get("wear.02").unwrap().upper, None);
}

#[test]
fn mean_times_and_rates_give_the_same_plan() {
    let answer = |what_if: Value| {
        shown(&mut open(None), Step::InspectionWhatIf, &settings(json!({ "what_if": what_if })))
            .unwrap()
            .answer
    };
    let by_time = answer(json!({ "mechanisms": { "1": { "values": { "23": 250 } } } }));
    assert_eq!(
        by_time,
        answer(json!({ "entry": "rates", "mechanisms": { "1": { "values": { "23": 0.004 } } } }))
    );
    assert_ne!(by_time, answer(json!({})));
}

#[test]
fn a_link_cannot_ask_for_nonsense_or_endless_work() {
    for (what_if, cause) in [
        (json!({ "mechanism_count": 99 }), "1 to 4 mechanisms"),
        (json!({ "mechanism_count": 2, "link": { "source": 1, "target": 1 } }), "link"),
        (json!({ "mechanisms": { "1": { "values": { "01": 0 } } } }), "from 1e-12 to 1e12"),
        (json!({ "mechanisms": { "1": { "name": "\u{2}" } } }), "plain text"),
        (json!({ "current_period": -1 }), "period"),
        (json!({ "plan": { "period": 1e-6, "service_life": 1e12 } }), "inspections"),
        (json!({ "plan": { "pinned": [1, 2, 3, 4, 5] } }), "can be pinned"),
        (json!({ "plan": { "miss_probability": 2 } }), "miss"),
        (json!({ "plan": { "required_reliability": 1 } }), "reliability required"),
        (json!({ "plan": { "cost_failure": -1 } }), "cost"),
        (json!({ "form": "pf-interval", "pf_interval": { "interval": 0 } }), "P-F interval must"),
        (json!({ "form": "pf-interval", "pf_interval": { "shape": 1e-9 } }), "shape"),
        (json!({ "form": "pf-interval", "pf_interval": { "plan": { "miss_probability": 1 } } }), "miss"),
        (json!({ "form": "failure-finding", "hidden_failure": { "availability": 1 } }), "availability"),
        (json!({ "form": "failure-finding", "hidden_failure": { "failures": 0.5 } }), "whole number"),
    ] {
        let refusal =
            shown(&mut open(None), Step::InspectionWhatIf, &settings(json!({ "what_if": what_if })))
                .unwrap_err();
        assert!(refusal.0.contains(cause), "{what_if}: {refusal}");
    }
}

#[test]
fn a_kind_that_the_records_contradict_gives_way_to_the_proposed_one() {
    let screen =
        shown(&mut open(Some(GEARS)), Step::Plan, &settings(json!({ "kinds": { "wear": "no-tolerance" } })));
    let cautions = screen.unwrap().cautions.join(" ");
    assert!(
        cautions.contains("could not be fitted: row ") && cautions.contains("usual choice"),
        "{cautions}"
    );
}

#[test]
fn extreme_typed_values_still_give_numbers() {
    for (onset, failure) in [(1e-12, 1e12), (1e12, 1e-12), (1e12, 1e12), (1e-12, 1e-12)] {
        for (period, life) in [(1e-9, 1e-8), (1.0, 100.0), (1e15, 1e15), (1e15, 1e-9)] {
            let what_if = json!({
                "mechanism_count": 2,
                "link": { "source": 0, "target": 1 },
                "mechanisms": { "1": { "values": { "01": onset, "23": failure } } },
                "plan": { "period": period, "service_life": life },
            });
            shown(&mut open(None), Step::InspectionWhatIf, &settings(json!({ "what_if": what_if }))).unwrap();
        }
    }
}
