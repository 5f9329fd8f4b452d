//! What is concluded of simulated fleets whose truth is known, and which none of the product's models made.

use std::rc::Rc;

use wearline::import::Source;
use wearline::numeric::Random;
use wearline::planning::pm::Costs;
use wearline::records::calendar::iso_date;
use wearline::study::events::Benefit;
use wearline::study::findings::Findings;
use wearline::study::{Advice, Ageing, BlockingHost, Doubt, Settings, Study};

const DAYS: f64 = 1460.0;
const PM_PERIOD: f64 = 120.0;
const FIRST_DAY: f64 = 18_262.0;

/// Failures a day, from the unit's number, the day, and the days since its last PM.
type Rate = fn(usize, f64, f64) -> f64;

/// Twenty units with a PM every 120 days, dated to the day. A share of repairs is redone within days.
fn log(rate: Rate, rework: f64, age_at_start: f64) -> String {
    let (mut random, mut file) = (Random::stream(1, 0), "unit,date,event,in service\n".to_owned());
    for unit in 0..20 {
        let mut row = |day: f64, event: &str| {
            let (date, in_service) = (iso_date(FIRST_DAY + day), iso_date(FIRST_DAY - age_at_start));
            file += &format!("U{unit},{date},{event},{in_service}\n");
        };
        if age_at_start > 0.0 {
            row(0.0, "START");
        }
        let phase = if age_at_start > 0.0 { 6.0 * unit as f64 } else { 0.0 };
        for day in (1..DAYS as u32).map(f64::from) {
            let since_pm = (day + phase) % PM_PERIOD;
            if since_pm == 0.0 {
                row(day, "PM");
            }
            if random.chance(rate(unit, day, since_pm)) {
                row(day, "CM");
                if random.chance(rework) {
                    row((day + 3.0 * random.exponential()).min(DAYS), "CM");
                }
            }
        }
        row(DAYS, "END");
    }
    file
}

fn findings(file: String, cost_of_failure: Option<f64>) -> Findings {
    let mut settings = Settings::default().with(Some(120.0), cost_of_failure.map(|cm| Costs { cm, pm: 1.0 }));
    settings.import.accept = true;
    let study = Study::new(Some(Source::open(file.into()).unwrap()), &settings, Rc::new(BlockingHost));
    Findings::new(&study, &settings).unwrap()
}

fn assert_no_ageing(found: &Findings) {
    let claims = (found.ageing, found.repair, found.pm);
    let none = Some(Benefit::NoneShown);
    assert_eq!(claims, (Some(Ageing::NoneShown), none, none), "{:?}", found.model);
    assert!(!matches!(found.plan.as_ref().unwrap().advice, Advice::Change { .. }));
}

/// H(t) = (t/150)^2.5 since the last PM, which renews.
const WEAR: Rate = |_, _, age| 2.5 / 150.0 * (age / 150.0).powf(1.5);

#[test]
fn unlike_units_are_not_wear_and_the_worst_are_listed_first() {
    let found = findings(log(|unit, _, _| if unit < 4 { 0.02 } else { 0.003 }, 0.0, 0.0), Some(5.0));
    assert_no_ageing(&found);
    assert_eq!(found.units_differ, Some(true));
    let forecast = found.forecast.unwrap();
    assert!(forecast.units.iter().take(4).all(|(name, _)| ["U0", "U1", "U2", "U3"].contains(&name)));
    assert!((forecast.lower..forecast.upper).contains(&(120.0 * (4.0 * 0.02 + 16.0 * 0.003))));
}

#[test]
fn repeat_failures_are_not_a_burn_in() {
    let found = findings(log(|_, _, _| 0.006, 0.25, 0.0), Some(5.0));
    assert_no_ageing(&found);
    assert_eq!((found.repeats, found.calendar), (Some(true), Some(false)));
}

#[test]
fn a_step_common_to_all_units_is_not_wear() {
    let found = findings(log(|_, day, _| if day < 900.0 { 0.004 } else { 0.012 }, 0.0, 0.0), Some(5.0));
    assert_no_ageing(&found);
    assert_eq!(found.calendar, Some(true));
    assert!((found.forecast.unwrap().expected / (20.0 * 120.0 * 0.012) - 1.0).abs() < 0.2);
}

#[test]
fn wear_on_old_units_gets_the_period_of_the_closed_form() {
    let found = findings(log(WEAR, 0.0, 3000.0), Some(8.0));
    assert_eq!(
        (found.ageing, found.pm, found.repair),
        (Some(Ageing::Wears), Some(Benefit::Helps), Some(Benefit::NoneShown))
    );
    let best = 150.0 * (1.0_f64 / (8.0 * 1.5)).powf(1.0 / 2.5);
    let Advice::Change { period } = found.plan.unwrap().advice else { panic!("no change is advised") };
    assert!((period / best - 1.0).abs() < 0.25, "{period} for {best}");
}

#[test]
fn a_period_that_is_already_right_is_kept_and_made_up_costs_give_no_advice() {
    // The best period is 120 days when 1.5 (120/150)^2.5 failures cost as much as one PM.
    let suited = 1.0 / (1.5 * 0.8_f64.powf(2.5));
    assert_eq!(findings(log(WEAR, 0.0, 0.0), Some(suited)).plan.unwrap().advice, Advice::Keep);
    let what_if = findings(log(WEAR, 0.0, 0.0), None);
    assert_eq!(what_if.plan.unwrap().advice, Advice::CannotTell);
    assert!(what_if.doubts.iter().any(|doubt| matches!(doubt, Doubt::PlaceholderCosts)));
}

#[test]
fn pm_is_stopped_only_if_it_cannot_pay_at_its_best() {
    let advice = |cost: f64| findings(log(|_, _, _| 0.01, 0.0, 0.0), Some(cost)).plan.unwrap().advice;
    assert_eq!([advice(0.5), advice(500.0)], [Advice::Stop, Advice::CannotTell]);
}

#[test]
fn a_trend_that_the_model_leaves_out_is_a_doubt() {
    // Failures crowd at both ends, and are too few for a bathtub to be believed.
    let times = (1..=11).map(|it| (7.0 * f64::from(it).powf(1.3)).round()).chain([300.0, 440.0]);
    let rows: String =
        times.flat_map(|time| [time, 1001.0 - time]).map(|time| format!("A,{time},CM\n")).collect();
    let found = findings(format!("unit,time,event\n{rows}A,1000,END\n"), None);
    assert_eq!(found.ageing, Some(Ageing::NoneShown));
    assert!(found.doubts.iter().any(|doubt| matches!(doubt, Doubt::TrendLeftOut)));
    let steady = findings(log(|_, _, _| 0.01, 0.0, 0.0), None);
    assert!(!steady.doubts.iter().any(|doubt| matches!(doubt, Doubt::TrendLeftOut)));
}

#[test]
fn a_log_of_failed_units_alone_is_a_doubt_about_its_model() {
    let failures: String = (0..40).map(|row| format!("U{},{},CM\n", row % 30, 50 + 23 * row)).collect();
    let ends: String = (0..100).map(|unit| format!("U{unit},1000,END\n")).collect();
    let is_doubted = |rows: &str| {
        let found = findings(format!("unit,time,event\n{rows}"), None);
        found.doubts.iter().any(|doubt| matches!(doubt, Doubt::QuietUnitsMissing { .. }))
    };
    assert!(is_doubted(&failures));
    assert!(!is_doubted(&(failures + &ends)));
}

#[test]
fn a_forecast_far_above_the_recent_rate_says_so() {
    let is_doubted = |rate: Rate| {
        let found = findings(log(rate, 0.0, 0.0), None);
        found.doubts.iter().any(|doubt| matches!(doubt, Doubt::AboveRecentRate { .. }))
    };
    assert!(is_doubted(|_, day, _| 2e-4 * (day / 300.0).exp()));
    assert!(!is_doubted(WEAR));
}
