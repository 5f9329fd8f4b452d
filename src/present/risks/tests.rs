use super::*;
use crate::model::risks::Dependence;
use crate::present::testing::{blocking, open, shown, use_every_control};
use crate::study::Settings;
use crate::study::risks::Rank;

const EDF1: &str = include_str!("../../../samples/edf1.csv");
const EDF2: &str = include_str!("../../../samples/edf2.csv");
const ALERTS: &str = include_str!("../../../samples/alerts.csv");
const PUMPS: &str = include_str!("../../../samples/pumps.csv");

fn viewing(view: View, model: Option<&str>) -> Settings {
    let risks = Choices { view, model: model.map(String::from), ..Choices::default() };
    Settings { risks, ..Settings::default() }
}

/// A hurried study whose ranking, which every view waits for, is done.
fn ranked(file: &str) -> Study {
    let study = open(Some(file));
    drop(study.answer(&Rank));
    study
}

/// Charts are checked too, which the shared check leaves out.
fn show(study: &mut Study, settings: &Settings) -> Screen {
    let screen = shown(study, Step::Risks, settings).unwrap();
    assert!(!format!("{screen:?}").contains("NaN") && screen.details.len() <= 3, "{screen:?}");
    screen
}

fn answer(study: &mut Study, view: View, model: Option<&str>) -> String {
    words::plain(&show(study, &viewing(view, model)).answer)
}

#[test]
fn every_control_of_every_view_leads_to_a_sound_screen() {
    let cases = [
        (EDF1, None),
        (EDF2, Some("weibull cm=ara1 pm=ara1 risks=ipra")),
        (ALERTS, Some("cigcr memory=last")),
    ];
    for (file, model) in cases {
        let mut study = ranked(file);
        for (_, view) in VIEWS {
            show(&mut study, &viewing(view, model));
            assert_eq!(use_every_control(&mut study, Step::Risks, &viewing(view, model)), [], "{view:?}");
        }
    }
}

#[test]
fn every_dependence_has_every_view() {
    let mut study = ranked(EDF1);
    let start = RiskModel::parse("weibull cm=agan pm=agan risks=ipra").unwrap();
    for &dependence in Dependence::ALL {
        let model = start.with_dependence(dependence);
        for (_, view) in &VIEWS[1..] {
            let screen = show(&mut study, &viewing(*view, Some(&model.to_string())));
            let is_refused = screen.cautions.iter().any(|caution| caution.contains("could not be fitted"));
            assert!(!screen.blocks.is_empty() && is_refused == model.has_lattice(), "{model}: {screen:?}");
        }
    }
}

#[test]
fn drafts_lead_to_the_finished_screen() {
    let (settings, mut study) = (viewing(View::Gaps, None), open(Some(EDF1)));
    let mut drafts = (0..100).map(|_| (show(&mut study, &settings), study.paused_at()));
    let (last, _) = drafts.find(|(_, paused_at)| paused_at.is_none()).unwrap();
    assert_eq!(last, show(&mut blocking(Some(EDF1)), &settings));
}

#[test]
fn the_sample_with_alerts_is_recognised_and_a_wrong_model_fails_its_check() {
    let mut study = blocking(Some(ALERTS));
    assert!(show(&mut study, &viewing(View::Gaps, None)).details[0].contains("follows an alert"));
    assert!(answer(&mut study, View::Models, None).contains("gives an alert"));
    let wrong = Some("weibull cm=agan pm=agan risks=doubly-independent");
    assert!(answer(&mut study, View::Check, wrong).contains("wrong about which maintenances are PM"));
}

#[test]
fn planned_pm_and_a_missing_kind_are_said_so() {
    let cases = [
        (PUMPS, "look planned"),
        ("unit,time,event\nA,5,CM\nA,9,CM\n", "no PM"),
        ("unit,time,event\nA,5,PM\nA,9,END\n", "no failure"),
    ];
    for (file, said) in cases {
        assert!(answer(&mut blocking(Some(file)), View::Gaps, None).contains(said), "{said}");
    }
}

#[test]
fn tiny_and_tied_logs_give_a_screen_in_every_view() {
    for rows in ["A,5,CM\nA,5,PM\n", "A,1,PM\nA,2,CM\n", "A,0,PM\nA,3,CM\nA,3,PM\nA,8,CM\nB,4,PM\nB,9,END\n"]
    {
        let mut study = ranked(&format!("unit,time,event\n{rows}"));
        for (_, view) in VIEWS {
            let tabs = show(&mut study, &viewing(view, None)).views;
            let current = tabs.iter().find(|tab| tab.is_current).unwrap();
            assert_eq!(Settings::default().edited(&current.edits).unwrap(), viewing(view, None));
        }
    }
}
